package io.fitq.state;

import io.fitq.items.SharedTastes;
import io.fitq.items.TagNews;
import io.fitq.model.Description;
import io.fitq.model.Innovation;
import io.fitq.model.NamedBeliefs;
import io.fitq.model.Weights;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The bytes of a group of tags, in its store and on its topic, and of the news on its way there.
 * All are since format 3. The trait and the group's number are in the key.
 */
public final class TagLayout implements StageLayout<TagNews, NamedBeliefs> {
  public static final TagLayout INSTANCE = new TagLayout();

  private static final int MOST_NAMES = Description.MOST_FEATURES + Description.MOST_TAGS;

  private TagLayout() {}

  /** Returns the group that a key names; throws {@link StoredFormatException} if it names none. */
  public static int group(String key) {
    for (int group = 0; group < SharedTastes.GROUPS; group++) {
      if (Integer.toString(group).equals(key)) {
        return group;
      }
    }
    throw StoredFormatException.damaged("a key names no group of tags");
  }

  public byte[] published(NamedBeliefs state) {
    return TastesLayout.write(new ValueWriter(256).begin(), state).toBytes();
  }

  /** Throws {@link StoredFormatException} if the value is none that this release knows. */
  public NamedBeliefs followed(byte[] value) {
    return ValueReader.versioned(value, this::readState);
  }

  @Override
  public void writeNews(ValueWriter out, TagNews news) {
    out.count(news.weights().size());
    for (int at = 0; at < news.weights().size(); at++) {
      out.text(news.weights().name(at)).shortNumber(news.weights().value(at));
    }
    TastesLayout.write(out, news.seen());
    out.number(news.innovation().gradient()).number(news.innovation().curvature());
  }

  @Override
  public TagNews readNews(String key, ValueReader in) {
    SortedMap<String, Double> weights = new TreeMap<>();
    for (int left = in.count(MOST_NAMES); left > 0; left--) {
      weights.put(in.text(), (double) in.finiteShortNumber());
    }
    return new TagNews(
        group(key),
        Weights.of(weights),
        TastesLayout.readBeliefs(in, MOST_NAMES),
        new Innovation(in.number(), in.number()));
  }

  @Override
  public void writeState(ValueWriter out, NamedBeliefs state) {
    TastesLayout.write(out, state);
  }

  @Override
  public NamedBeliefs readState(ValueReader in) {
    return TastesLayout.readNamed(in, SharedTastes.NAMES_PER_GROUP);
  }
}

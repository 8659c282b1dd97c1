package io.fitq.state;

import io.fitq.model.Beliefs;
import io.fitq.model.Description;
import io.fitq.model.HiddenTastes;
import io.fitq.model.NamedBeliefs;
import io.fitq.model.RatingHabit;
import io.fitq.model.Tastes;
import java.util.ArrayList;
import java.util.List;

/** The bytes of a user's tastes, and of the parts that items and tags share. Since format 3. */
final class TastesLayout {
  private TastesLayout() {}

  static ValueWriter write(ValueWriter out, Tastes tastes) {
    if (tastes.equals(Tastes.NONE)) {
      return out.flag(false);
    }
    write(out.flag(true), tastes.named());
    out.shortNumbers(tastes.hidden().meanArray()).shortNumbers(tastes.hidden().rowArray());
    RatingHabit ratings = tastes.ratings();
    return out.count(Integer.toUnsignedLong(ratings.scaleDigest())).bytes(ratings.counts());
  }

  static Tastes read(ValueReader in) {
    return in.predates(FormatVersion.THIRD) || !in.flag()
        ? Tastes.NONE
        : new Tastes(
            readNamed(in, Tastes.MOST_NAMED),
            HiddenTastes.of(in.shortNumbers(), in.shortNumbers()),
            new RatingHabit((int) in.longCount(), in.bytes()));
  }

  static ValueWriter write(ValueWriter out, NamedBeliefs named) {
    out.count(named.size());
    for (int at = 0; at < named.size(); at++) {
      out.text(named.name(at));
    }
    return write(out, named.beliefs());
  }

  static NamedBeliefs readNamed(ValueReader in, int most) {
    String[] names = new String[in.count(most)];
    for (int at = 0; at < names.length; at++) {
      names[at] = in.text();
    }
    return NamedBeliefs.of(names, readBeliefs(in, most));
  }

  static ValueWriter write(ValueWriter out, Beliefs beliefs) {
    out.count(beliefs.size());
    for (int at = 0; at < beliefs.size(); at++) {
      out.shortNumber(beliefs.mean(at)).shortNumber(beliefs.variance(at));
    }
    return out;
  }

  static Beliefs readBeliefs(ValueReader in, int most) {
    float[] means = new float[in.count(most)];
    float[] variances = new float[means.length];
    for (int at = 0; at < means.length; at++) {
      means[at] = in.shortNumber();
      variances[at] = in.shortNumber();
      if (!(Float.isFinite(means[at]) && Float.isFinite(variances[at]) && variances[at] >= 0)) {
        throw StoredFormatException.damaged("a belief's numbers are impossible");
      }
    }
    return means.length == 0 ? Beliefs.NONE : new Beliefs(means, variances);
  }

  static ValueWriter writeTags(ValueWriter out, List<String> tags) {
    out.count(tags.size());
    tags.forEach(out::text);
    return out;
  }

  static List<String> readTags(ValueReader in) {
    List<String> tags = new ArrayList<>();
    for (int left = in.count(Description.MOST_TAGS); left > 0; left--) {
      tags.add(in.text());
    }
    return Description.of(tags).tags();
  }
}

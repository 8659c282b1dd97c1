package io.fitq.items;

import io.fitq.model.Belief;
import io.fitq.model.Beliefs;
import io.fitq.model.Innovation;
import io.fitq.model.NamedBeliefs;
import io.fitq.model.News;
import io.fitq.model.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What a response says about g, everybody's liking of its item's tags and features, for the names
 * of one {@linkplain SharedTastes#groupOf group}.
 *
 * @param weights the coefficient of each name's g in the user's value for the item
 * @param seen what the sender believed of each g
 */
public record TagNews(int group, Weights weights, Beliefs seen, Innovation innovation)
    implements News {
  public static final String STAGE = "fitq-tag-news";

  /** An item's other tags move too while news is on its way, and mostly in the same direction. */
  private static final int MOVING_TOGETHER = 3;

  /** Throws {@link IllegalArgumentException} if the parts do not fit. */
  public TagNews {
    if (weights.size() != seen.size()
        || !Double.isFinite(innovation.gradient() + innovation.curvature())) {
      throw new IllegalArgumentException("the news of tags is impossible");
    }
  }

  /** Returns one piece of news for each group that has any of these names. */
  static List<TagNews> of(Weights weights, SharedTastes shared, double prior, Innovation news) {
    List<TagNews> all = new ArrayList<>();
    int[] groups = new int[weights.size()];
    Arrays.setAll(groups, at -> SharedTastes.groupOf(weights.name(at)));
    for (int group : Arrays.stream(groups).distinct().toArray()) {
      Weights own = weights.only(at -> groups[at] == group);
      float[] means = new float[own.size()];
      float[] variances = new float[own.size()];
      for (int i = 0; i < own.size(); i++) {
        Belief belief = shared.about(own.name(i), prior);
        means[i] = (float) belief.mean();
        variances[i] = (float) belief.variance();
      }
      all.add(new TagNews(group, own, new Beliefs(means, variances), news));
    }
    return all;
  }

  /** Returns an operator's request to forget a group. */
  public static TagNews deletion(int group) {
    return new TagNews(group, Weights.NONE, Beliefs.NONE, Innovation.NONE);
  }

  @Override
  public boolean deletes() {
    return weights.size() == 0;
  }

  @Override
  public String stage() {
    return STAGE;
  }

  @Override
  public String key() {
    return Integer.toString(group);
  }

  /**
   * Returns a group's beliefs after this news. A name that it lacks starts as the sender saw it.
   */
  public NamedBeliefs applied(NamedBeliefs before) {
    Belief[] after = new Belief[weights.size()];
    for (int i = 0; i < after.length; i++) {
      Belief was = before.about(weights.name(i), new Belief(seen.mean(i), seen.variance(i)));
      double precision = Math.max(0, innovation.curvature()) * weights.value(i) * weights.value(i);
      double variance = was.variance() / (1 + was.variance() * precision);
      double outdated = Math.min(1, MOVING_TOGETHER * variance * precision);
      after[i] =
          new Belief(
              was.mean()
                  + variance * weights.value(i) * innovation.gradient()
                  - outdated * (was.mean() - seen.mean(i)),
              variance);
    }
    return before.with(weights, after, SharedTastes.NAMES_PER_GROUP);
  }
}

package io.fitq.model;

import java.util.HashMap;
import java.util.Map;

/**
 * Holds a catalog to {@link Description#MOST_FEATURES}. Past that, a user's tastes would displace
 * each other. It is not safe to share between threads while it changes.
 */
public final class FeatureNames {
  public static final String REFUSAL =
      "a catalog may have " + Description.MOST_FEATURES + " features, but its items name more";

  /** The refusal of an item that would pass the limit. */
  public static final class TooMany extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private TooMany() {
      super(REFUSAL);
    }
  }

  /** How many items have each. */
  private final Map<String, Integer> uses = new HashMap<>();

  public FeatureNames copy() {
    FeatureNames copy = new FeatureNames();
    copy.uses.putAll(uses);
    return copy;
  }

  /** Counts a further item; or throws {@link TooMany}, and changes nothing. */
  public void add(Description item) {
    replace(Description.NONE, item);
  }

  /** Counts an item in place of one that was counted; or throws likewise. */
  public void replace(Description was, Description now) {
    count(was, -1);
    count(now, 1);
    if (uses.size() > Description.MOST_FEATURES) {
      count(now, -1);
      count(was, 1);
      throw new TooMany();
    }
  }

  private void count(Description item, int change) {
    for (String name : item.features().keySet()) {
      uses.merge(name, change, (had, more) -> had + more == 0 ? null : had + more);
    }
  }
}

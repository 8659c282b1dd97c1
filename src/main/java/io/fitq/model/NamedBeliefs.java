package io.fitq.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** A bounded set of independent normal beliefs about tags and features, sorted by name. */
public final class NamedBeliefs {
  public static final NamedBeliefs NONE = new NamedBeliefs(new String[0], Beliefs.NONE);

  private final String[] names;
  private final Beliefs beliefs;

  private NamedBeliefs(String[] names, Beliefs beliefs) {
    this.names = names;
    this.beliefs = beliefs;
  }

  /** Throws {@link IllegalArgumentException} unless the names ascend, with one belief each. */
  public static NamedBeliefs of(String[] names, Beliefs beliefs) {
    boolean sound = names.length == beliefs.size();
    for (int i = 1; i < names.length; i++) {
      sound &= names[i - 1].compareTo(names[i]) < 0;
    }
    if (!sound) {
      throw new IllegalArgumentException("named beliefs must be sorted, with one for each name");
    }
    return names.length == 0 ? NONE : new NamedBeliefs(names, beliefs);
  }

  public int size() {
    return names.length;
  }

  public String name(int index) {
    return names[index];
  }

  public Beliefs beliefs() {
    return beliefs;
  }

  /** Returns the belief about a name, or else the prior. */
  public Belief about(String name, Belief prior) {
    int at = Arrays.binarySearch(names, name);
    return at < 0 ? prior : new Belief(beliefs.mean(at), beliefs.variance(at));
  }

  /**
   * Returns these with a new belief for each of the weights' names. Past the limit, the widest
   * beliefs go, since they differ least from the prior. A flood of one-off names thus displaces
   * only its own kind.
   */
  public NamedBeliefs with(Weights changed, Belief[] updates, int limit) {
    if (changed.size() == 0) {
      return this;
    }
    int most = size() + changed.size();
    String[] merged = new String[most];
    float[] means = new float[most];
    float[] variances = new float[most];
    boolean[] fresh = new boolean[most];
    int size = 0;
    for (int old = 0, next = 0; old < size() || next < changed.size(); size++) {
      int order =
          next == changed.size()
              ? -1
              : old == size() ? 1 : names[old].compareTo(changed.name(next));
      fresh[size] = order >= 0;
      merged[size] = order > 0 ? changed.name(next) : names[old];
      means[size] = fresh[size] ? (float) updates[next].mean() : beliefs.mean(old);
      variances[size] = fresh[size] ? (float) updates[next].variance() : beliefs.variance(old);
      old += order <= 0 ? 1 : 0;
      next += order >= 0 ? 1 : 0;
    }
    NamedBeliefs all =
        new NamedBeliefs(
            Arrays.copyOf(merged, size),
            new Beliefs(Arrays.copyOf(means, size), Arrays.copyOf(variances, size)));
    return size <= limit ? all : all.narrowest(limit, fresh);
  }

  /** A name that was just met needs a turn, or a full set could never take up another. */
  private NamedBeliefs narrowest(int count, boolean[] fresh) {
    int[] kept =
        IntStream.range(0, size())
            .boxed()
            .sorted(Comparator.comparingDouble(at -> beliefs.variance(at) * (fresh[at] ? 0.5 : 1)))
            .limit(count)
            .mapToInt(Integer::intValue)
            .sorted()
            .toArray();
    String[] keptNames = new String[count];
    float[] means = new float[count];
    float[] variances = new float[count];
    for (int i = 0; i < count; i++) {
      keptNames[i] = names[kept[i]];
      means[i] = beliefs.mean(kept[i]);
      variances[i] = beliefs.variance(kept[i]);
    }
    return new NamedBeliefs(keptNames, new Beliefs(means, variances));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof NamedBeliefs those
        && Arrays.equals(names, those.names)
        && beliefs.equals(those.beliefs);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(names) + beliefs.hashCode();
  }

  @Override
  public String toString() {
    return Arrays.toString(names) + " at " + beliefs;
  }
}

package io.fitq.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** How much of each tag and feature an item has: the f of the model, sorted by name. */
public final class Weights {
  public static final Weights NONE = new Weights(new String[0], new float[0]);

  private final String[] names;
  private final float[] values;

  private Weights(String[] names, float[] values) {
    this.names = names;
    this.values = values;
  }

  /** Each of n tags weighs 1/√n, so that many tags leave a user no less predictable than few. */
  public static Weights ofTags(List<String> tags) {
    if (tags.isEmpty()) {
      return NONE;
    }
    String[] names = tags.toArray(new String[0]);
    Arrays.sort(names);
    float[] values = new float[names.length];
    Arrays.fill(values, (float) (1 / Math.sqrt(names.length)));
    return new Weights(names, values);
  }

  /** Leaves out the names that weigh nothing. */
  public static Weights of(SortedMap<String, Double> byName) {
    String[] names = new String[byName.size()];
    float[] values = new float[byName.size()];
    int size = 0;
    for (Map.Entry<String, Double> entry : byName.entrySet()) {
      names[size] = entry.getKey();
      values[size] = entry.getValue().floatValue();
      size += values[size] == 0 ? 0 : 1;
    }
    return size == 0 ? NONE : new Weights(Arrays.copyOf(names, size), Arrays.copyOf(values, size));
  }

  /** Returns these weights plus a multiple of others. */
  public Weights plus(double factor, Weights other) {
    if (other.size() == 0) {
      return this;
    }
    SortedMap<String, Double> sum = new TreeMap<>();
    for (int i = 0; i < size(); i++) {
      sum.put(names[i], (double) values[i]);
    }
    for (int i = 0; i < other.size(); i++) {
      sum.merge(other.names[i], factor * other.values[i], Double::sum);
    }
    return of(sum);
  }

  /** Returns the weights at the chosen places. */
  public Weights only(IntPredicate chosen) {
    SortedMap<String, Double> kept = new TreeMap<>();
    IntStream.range(0, size())
        .filter(chosen)
        .forEach(at -> kept.put(names[at], (double) values[at]));
    return of(kept);
  }

  public int size() {
    return names.length;
  }

  public String name(int index) {
    return names[index];
  }

  public float value(int index) {
    return values[index];
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Weights those
        && Arrays.equals(names, those.names)
        && Arrays.equals(values, those.values);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(names) + Arrays.hashCode(values);
  }
}

package io.fitq.selection;

import io.fitq.model.Belief;
import io.fitq.model.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * Numbers the distinct weights of a table's items, so that those which many share are summed once.
 */
final class WeightSets {
  /** For each set, the belief about what its tags and features add to a user's value. */
  @SuppressWarnings("ArrayRecordComponent") // It lives for one search.
  record Sums(float[] means, float[] variances) {}

  private record Key(Weights weights, boolean isNew) {}

  private final Map<Key, Integer> numbers = new HashMap<>();
  private final List<Key> keys = new ArrayList<>();
  private final List<int[]> namesOfSet = new ArrayList<>();
  private final Map<String, Integer> names = new HashMap<>();

  int size() {
    return keys.size();
  }

  int numberOf(Weights weights, boolean isNew) {
    return numbers.computeIfAbsent(
        new Key(weights, isNew),
        key -> {
          int[] own = new int[weights.size()];
          Arrays.setAll(own, at -> names.computeIfAbsent(weights.name(at), name -> names.size()));
          keys.add(key);
          namesOfSet.add(own);
          return keys.size() - 1;
        });
  }

  Sums sums(Function<String, Belief> tastes, ToDoubleFunction<String> shared) {
    float[] own = new float[names.size()];
    float[] withShared = new float[names.size()];
    float[] spread = new float[names.size()];
    names.forEach(
        (name, number) -> {
          Belief taste = tastes.apply(name);
          own[number] = (float) taste.mean();
          withShared[number] = (float) (taste.mean() + shared.applyAsDouble(name));
          spread[number] = (float) taste.variance();
        });
    Sums sums = new Sums(new float[size()], new float[size()]);
    for (int set = 0; set < size(); set++) {
      Weights weights = keys.get(set).weights();
      float[] means = keys.get(set).isNew() ? withShared : own;
      int[] numbered = namesOfSet.get(set);
      float mean = 0;
      float variance = 0;
      for (int i = 0; i < numbered.length; i++) {
        mean += weights.value(i) * means[numbered[i]];
        variance += weights.value(i) * weights.value(i) * spread[numbered[i]];
      }
      sums.means[set] = mean;
      sums.variances[set] = variance;
    }
    return sums;
  }
}

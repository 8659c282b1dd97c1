package io.fitq.calibration;

import io.fitq.calibration.ItemCalibration.Fitted;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Items that are on one scale, because a chain of people who answered two of them joins them all.
 * Between such sets the answers cannot tell harder items from weaker people.
 *
 * @param people how many answered any of the items
 */
public record LinkedSet(List<String> items, int people) {
  /** Returns the sets into which the fitted items fall, the largest first. */
  public static List<LinkedSet> of(Answers<String> answers, ItemCalibration fit) {
    return among(answers, fit.items().stream().map(Fitted::id).collect(Collectors.toSet()));
  }

  static List<LinkedSet> among(Answers<String> answers, Set<String> fitted) {
    List<String> ids = answers.questions();
    int[] parents = IntStream.range(0, ids.size()).toArray();
    int[] peopleByFirstItem = new int[ids.size()];
    for (int person = 0; person < answers.people(); person++) {
      int first = -1;
      for (int i = answers.start(person); i < answers.start(person + 1); i++) {
        int item = answers.question(i);
        if (!fitted.contains(ids.get(item))) {
          continue;
        }
        if (first < 0) {
          first = item;
          peopleByFirstItem[item]++;
        }
        parents[root(parents, item)] = root(parents, first);
      }
    }
    Map<Integer, List<Integer>> byRoot = new LinkedHashMap<>();
    for (int item = 0; item < ids.size(); item++) {
      if (fitted.contains(ids.get(item))) {
        byRoot.computeIfAbsent(root(parents, item), root -> new ArrayList<>()).add(item);
      }
    }
    return byRoot.values().stream()
        .map(
            items ->
                new LinkedSet(
                    items.stream().map(ids::get).toList(),
                    items.stream().mapToInt(item -> peopleByFirstItem[item]).sum()))
        .sorted(Comparator.comparingInt(set -> -set.items().size()))
        .toList();
  }

  private static int root(int[] parents, int item) {
    int node = item;
    while (parents[node] != node) {
      parents[node] = parents[parents[node]];
      node = parents[node];
    }
    return node;
  }
}

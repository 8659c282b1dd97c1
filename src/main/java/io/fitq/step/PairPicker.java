package io.fitq.step;

import io.fitq.model.Belief;
import io.fitq.selection.UsedItem;
import io.fitq.session.Limits;
import io.fitq.user.AnswerLog;
import io.fitq.user.Pair;
import io.fitq.user.Question;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Picks the most informative pair among a few items that are drawn by lot. So the cost does not
 * grow with the catalog, and users who ask at the same moment do not all get the same pair.
 *
 * @param explore the share of pairs that are picked at random, which tie distant ranks together
 */
record PairPicker(ItemSource source, double slope, double explore) {
  private static final int DRAWN = 16;

  private record Drawn(String id, Belief difficulty) {}

  private record Option(String first, String second, double merit) {}

  /**
   * Returns a pair of these items, or null if fewer than two are allowed.
   *
   * @param isStale says by a pair's key whether it is to be asked only if no other is found
   */
  @Nullable Question pick(
      List<String> ids, Set<String> excluded, Predicate<String> isStale, SplittableRandom lot) {
    List<Drawn> drawn = draw(ids, excluded, lot);
    double[] weights = drawn.stream().mapToDouble(item -> weight(item, drawn)).toArray();
    List<Option> options = new ArrayList<>();
    for (int j = 1; j < drawn.size(); j++) {
      for (int i = 0; i < j; i++) {
        Pair pair = new Pair(slope, drawn.get(i).difficulty, drawn.get(j).difficulty);
        options.add(
            new Option(drawn.get(i).id, drawn.get(j).id, pair.merit(weights[i], weights[j])));
      }
    }
    if (options.isEmpty()) {
      return null;
    }
    // The draw is in random order, so each item is shown first half of the time.
    Option any = options.get(0);
    boolean explores = lot.nextDouble() < explore;
    if (!explores) {
      options.sort(Comparator.comparingDouble(option -> -option.merit));
    }
    Option best =
        options.stream()
            .filter(option -> !isStale.test(Pair.key(option.first, option.second)))
            .findFirst()
            .orElse(any);
    Question pair = source.pair(best.first, best.second, slope);
    return explores ? pair.exploring() : pair;
  }

  /** Returns the test for a pair that the user has voted on, or has lately skipped. */
  static Predicate<String> staleFor(Tally tally, AnswerLog answers) {
    List<String> recent =
        tally.usedItems().last(Limits.RECENT_ITEMS).stream().map(UsedItem::id).toList();
    return key -> recent.contains(key) || answers.has(key);
  }

  /**
   * The top of a board matters most, so an item weighs 1 over the rank that it may hope for. That
   * about halves the variances there, and leaves their mean as it is under random pairs.
   */
  private static double weight(Drawn item, List<Drawn> all) {
    double hope = item.difficulty.mean() - Math.sqrt(item.difficulty.variance());
    long better = all.stream().filter(other -> other.difficulty.mean() < hope).count();
    return 1.0 / (1 + better);
  }

  /** The start of a Fisher–Yates shuffle, which keeps only the places that it has changed. */
  private List<Drawn> draw(List<String> ids, Set<String> excluded, SplittableRandom lot) {
    List<Drawn> drawn = new ArrayList<>();
    Map<Integer, Integer> moved = new HashMap<>();
    for (int left = ids.size(); left > 0 && drawn.size() < DRAWN; left--) {
      int place = lot.nextInt(left);
      String id = ids.get(moved.getOrDefault(place, place));
      moved.put(place, moved.getOrDefault(left - 1, left - 1));
      Belief difficulty = excluded.contains(id) ? null : source.difficulty(id);
      if (difficulty != null) {
        drawn.add(new Drawn(id, difficulty));
      }
    }
    return drawn;
  }
}

package io.fitq.step;

import io.fitq.model.Belief;
import io.fitq.model.Description;
import io.fitq.selection.UsedItem;
import io.fitq.session.Limits;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.user.Pair;
import io.fitq.user.Question;
import io.fitq.user.TasteModel;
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
 */
record PairPicker(ItemSource source, Picker.Occasion now) implements Picker {
  private static final int DRAWN = 16;

  private record Drawn(String id, Question question, Belief difficulty) {}

  private record Option(Drawn first, Drawn second, double merit) {}

  /** Returns null if fewer than two items are allowed. */
  @Override
  public @Nullable Question pick() {
    List<String> candidates = now.event().candidates();
    SplittableRandom lot = new SplittableRandom(now.seed());
    List<Drawn> drawn =
        draw(
            candidates == null ? source.ids() : candidates.stream().distinct().toList(),
            now.excluded(),
            lot);
    double[] weights = drawn.stream().mapToDouble(item -> weight(item, drawn)).toArray();
    // The draw is in random order, so each item is shown first half of the time.
    List<Option> options = new ArrayList<>();
    for (int j = 1; j < drawn.size(); j++) {
      for (int i = 0; i < j; i++) {
        Drawn first = drawn.get(i);
        Drawn second = drawn.get(j);
        double forBoard = pair(first, second).merit(weights[i], weights[j]);
        options.add(new Option(first, second, forBoard + forUser(first, second)));
      }
    }
    if (options.isEmpty()) {
      return null;
    }
    Option any = options.get(0);
    boolean explores =
        settings().learnsItems() && lot.nextDouble() < settings().get(Setting.EXPLORE);
    if (!explores) {
      options.sort(Comparator.comparingDouble(option -> -option.merit));
    }
    Predicate<String> isStale = stale();
    Option best =
        options.stream()
            .filter(option -> !isStale.test(Pair.key(option.first.id, option.second.id)))
            .findFirst()
            .orElse(any);
    Question asked = question(best.first, best.second);
    return explores ? asked.exploring() : asked;
  }

  /** A user's tastes are always less known than a board, so they count only where none is meant. */
  private double forUser(Drawn first, Drawn second) {
    boolean personal = settings().tastes() > 0 || !settings().learnsItems();
    return personal && now.profiling().model() instanceof TasteModel tastes
        ? tastes.information(question(first, second))
        : 0;
  }

  private Settings settings() {
    return now.header().settings();
  }

  private Pair pair(Drawn first, Drawn second) {
    return new Pair(settings().get(Setting.SLOPE), first.difficulty, second.difficulty);
  }

  private Question question(Drawn first, Drawn second) {
    return pair(first, second).of(first.question, second.question);
  }

  /**
   * Returns the test for a pair that the user has voted on, or has lately skipped. It comes last.
   */
  private Predicate<String> stale() {
    List<String> recent =
        now.tally().usedItems().last(Limits.RECENT_ITEMS).stream().map(UsedItem::id).toList();
    return key -> recent.contains(key) || now.profiling().answers().has(key);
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
      Question question = excluded.contains(id) ? null : source.named(id, null, Description.NONE);
      if (question != null) {
        drawn.add(new Drawn(id, question, source.difficulty(id)));
      }
    }
    return drawn;
  }
}

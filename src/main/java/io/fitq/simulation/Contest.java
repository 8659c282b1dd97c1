package io.fitq.simulation;

import io.fitq.items.Leaderboard.Place;
import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Limits;
import io.fitq.session.Query;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Simulated users vote on the pairs that a trait asks, and its leaderboard is held against the
 * truth at a few points on the way.
 *
 * @param questions how many pairs each user is shown
 */
public record Contest(Settings settings, Behaviour behaviour, int users, int questions) {
  private static final int TOP = 10;

  private static final int[] PERCENTS = {10, 30, 50, 70, 100};

  /** The half-width of a 90% interval, in standard errors. */
  private static final double NINETY = 1.645;

  /** Coverage takes every two items, so on a larger board it takes only so many. */
  private static final int MOST_COMPARED = 1000;

  /**
   * The board after so many votes. An item without votes counts as one with the mean score.
   *
   * @param squaredError the mean for the scores of all items
   * @param squaredErrorAtTop the mean for the {@link #TOP} items that are really the best
   * @param found the share of those that the board has among its own best
   * @param coverage the share of differences between two scores that their 90% interval covers
   */
  public record Stage(
      double votes, double squaredError, double squaredErrorAtTop, double found, double coverage) {
    /** Returns the mean of the same stage on several boards. */
    public static Stage mean(List<Stage> boards) {
      return new Stage(
          Measured.mean(boards, Stage::votes).value(),
          Measured.mean(boards, Stage::squaredError).value(),
          Measured.mean(boards, Stage::squaredErrorAtTop).value(),
          Measured.mean(boards, Stage::found).value(),
          Measured.mean(boards, Stage::coverage).value());
    }
  }

  /** An item's true score, what the board has more, and the standard error that it claims. */
  private record Miss(String id, double truth, double miss, double error) {}

  public Contest {
    Limits.checkQuestions(questions);
  }

  /** Returns the same contest on pairs that are picked at random. */
  public Contest atRandom() {
    return new Contest(
        settings.toBuilder().set(Setting.EXPLORE, 1.0).build(), behaviour, users, questions);
  }

  /** Runs one board from the items' ids alone, and calls {@code onUser} after each user. */
  public List<Stage> run(Catalog truth, RandomGenerator random, Runnable onUser) {
    if (truth.ids().size() < 2) {
      throw new InvalidSettingException("pairs need at least two items");
    }
    ClosedLoop loop =
        new ClosedLoop(settings, truth.ids().stream().map(ListedItem::unknown).toList());
    List<Stage> stages = new ArrayList<>();
    int done = 0;
    for (int until :
        IntStream.of(PERCENTS)
            .map(percent -> (int) Math.ceil(users * (percent / 100.0)))
            .distinct()
            .toArray()) {
      for (; done < until; done++) {
        loop.visit(settings, voter(truth, random), questions, true, random.nextLong());
        onUser.run();
      }
      stages.add(measured(truth, loop.items().leaderboard().places()));
    }
    return stages;
  }

  /**
   * Returns the share of the last stage's votes after which these stages had reached an error at
   * the top, or NaN if they did not. Between two stages, precision is taken to grow evenly.
   */
  public static double shareToReach(double squaredErrorAtTop, List<Stage> stages) {
    double votes = 0;
    double precision = 0;
    for (Stage stage : stages) {
      double next = 1 / stage.squaredErrorAtTop;
      if (stage.squaredErrorAtTop <= squaredErrorAtTop) {
        double part = (1 / squaredErrorAtTop - precision) / (next - precision);
        return (votes + part * (stage.votes - votes)) / stages.get(stages.size() - 1).votes;
      }
      votes = stage.votes;
      precision = next;
    }
    return Double.NaN;
  }

  private Function<Query, Event> voter(Catalog truth, RandomGenerator random) {
    Respondent respondent = new Respondent(settings, behaviour, random);
    return query -> {
      // To prefer the first item is to say yes to it as a user who stands at the second.
      Item first = Item.of(settings.get(Setting.SLOPE), difficulty(truth, query.itemId()));
      String shown = query.itemId() + "\0" + query.versus();
      return respondent.event(shown, first, difficulty(truth, query.versus()));
    };
  }

  private static double difficulty(Catalog truth, @Nullable String id) {
    return Objects.requireNonNull(truth.get(Objects.requireNonNull(id))).item().difficulty();
  }

  private Stage measured(Catalog truth, Map<String, Place> board) {
    double slope = settings.get(Setting.SLOPE);
    List<CatalogItem> items = truth.items();
    double centre = Measured.mean(items, item -> item.item().difficulty()).value();
    List<Miss> misses = new ArrayList<>();
    for (CatalogItem item : items) {
      double score = slope * (centre - item.item().difficulty());
      Place place = board.get(item.id());
      misses.add(
          place == null
              ? new Miss(item.id(), score, -score, slope * settings.get(Setting.ITEM_DEVIATION))
              : new Miss(item.id(), score, place.score() - score, place.error()));
    }
    List<Miss> top =
        misses.stream().sorted(Comparator.comparingDouble(each -> -each.truth)).limit(TOP).toList();
    List<String> claimed = board.keySet().stream().limit(TOP).toList();
    return new Stage(
        (double) board.values().stream().mapToLong(Place::votes).sum() / 2,
        Measured.mean(misses, each -> each.miss * each.miss).value(),
        Measured.mean(top, each -> each.miss * each.miss).value(),
        Measured.rate(top, each -> claimed.contains(each.id)).value(),
        coverage(misses.subList(0, Math.min(MOST_COMPARED, misses.size()))));
  }

  private static double coverage(List<Miss> misses) {
    double covered = 0;
    for (int i = 0; i < misses.size(); i++) {
      Miss one = misses.get(i);
      for (Miss other : misses.subList(0, i)) {
        covered +=
            Math.abs(one.miss - other.miss) <= NINETY * Math.hypot(one.error, other.error) ? 1 : 0;
      }
    }
    return covered / (misses.size() * (misses.size() - 1.0) / 2);
  }
}

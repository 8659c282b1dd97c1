package io.fitq.simulation;

import io.fitq.inference.Outcome;
import io.fitq.model.Beliefs;
import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.ListedItem;
import io.fitq.session.Limits;
import io.fitq.session.Profile;
import io.fitq.session.Query;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ClosedLoop} that starts from the items' ids alone, measured at a few points on its way.
 *
 * @param truth the items' real curves, which the learner never sees
 * @param abilities where the users stand, or null to draw them from the trait's prior
 * @param mostQuestions a session is closed after so many
 */
public record ColdStart(
    Settings settings,
    Catalog truth,
    @Nullable Span abilities,
    Behaviour behaviour,
    int mostQuestions) {

  /** The points of measurement, in hundredths of the users. */
  private static final int[] PERCENTS = {1, 3, 10, 30, 100};

  /** A bank whose mean lies this many prior deviations off is taken to be on another scale. */
  private static final double FAR_OFF = 2;

  /**
   * The items after so many users, and how the users since the last stage have fared.
   *
   * @param responses by all users so far
   * @param settled the share of the items
   * @param userRmse the root mean square error of the profiles
   * @param questions shown in a session, on average
   * @param decided the share of sessions that were certified or classified
   * @param wrong the share in which the rule said something false
   */
  public record Stage(
      int users,
      long responses,
      ItemErrors items,
      double settled,
      double userRmse,
      double questions,
      Measured decided,
      Measured wrong) {}

  private record Visited(Ending ending, int questions, long responses, double error) {}

  public ColdStart {
    Limits.checkQuestions(mostQuestions);
  }

  /** Runs so many users, one after another, and calls {@code onUser} after each. */
  public List<Stage> run(int users, RandomGenerator random, Runnable onUser) {
    ClosedLoop loop =
        new ClosedLoop(
            settings,
            truth.items().stream()
                .map(
                    item ->
                        new ListedItem(
                            item.id(),
                            null,
                            null,
                            0,
                            1,
                            null,
                            null,
                            item.group(),
                            item.description(),
                            Beliefs.NONE))
                .toList());
    List<Stage> stages = new ArrayList<>();
    int done = 0;
    long responses = 0;
    for (int until : stops(users)) {
      List<Visited> visits = new ArrayList<>();
      for (; done < until; done++) {
        visits.add(new User(random).visit(loop));
        onUser.run();
      }
      responses += visits.stream().mapToLong(Visited::responses).sum();
      stages.add(stage(loop, done, responses, visits));
    }
    return stages;
  }

  /** Returns a line for each way in which the truth is not what the learner takes it to be. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    double centre = settings.get(Setting.INITIAL_ESTIMATE);
    if (abilities != null || behaviour.drift() != 0) {
      warnings.add(
          ("items are learnt on the scale on which the users have a mean of %s (initialEstimate)"
                  + " and a deviation of %s (priorDeviation). %s, so the errors include the"
                  + " difference between that scale and the true one")
              .formatted(
                  Span.at(centre),
                  Span.at(settings.get(Setting.PRIOR_DEVIATION)),
                  abilities == null ? "These users drift away" : "These come from --theta"));
    }
    double mean =
        truth.items().stream().mapToDouble(item -> item.item().difficulty()).average().orElse(0);
    if (Math.abs(mean - centre) > FAR_OFF * settings.get(Setting.ITEM_DEVIATION)) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "the true difficulties have a mean of %.3g, far from initialEstimate, and the learner"
                  + " cannot see that; give --initial-estimate and --slope on the items' scale",
              mean));
    }
    if (truth.items().stream().anyMatch(item -> item.item().span() < 1)) {
      warnings.add(
          "the true items have floors or ceilings, which are not learnt; the learner's curves have"
              + " none, and the errors include that");
    }
    return warnings;
  }

  static int[] stops(int users) {
    return IntStream.of(PERCENTS)
        .map(percent -> (int) ((long) users * percent / 100))
        .filter(stop -> stop > 0)
        .distinct()
        .toArray();
  }

  private Stage stage(ClosedLoop loop, int users, long responses, List<Visited> visits) {
    long settled =
        truth.items().stream().filter(item -> loop.items().find(item.id()).isSettled()).count();
    return new Stage(
        users,
        responses,
        ItemErrors.of(truth.items(), id -> loop.items().find(id).belief()),
        (double) settled / truth.items().size(),
        Math.sqrt(Measured.mean(visits, visit -> visit.error() * visit.error()).value()),
        Measured.mean(visits, Visited::questions).value(),
        Measured.rate(visits, visit -> isDecision(visit.ending().outcome())),
        Measured.rate(visits, visit -> visit.ending().failed()));
  }

  private static boolean isDecision(Outcome outcome) {
    return outcome == Outcome.CERTIFIED || outcome == Outcome.CLASSIFIED;
  }

  private final class User implements Function<Query, Event> {
    private final Respondent respondent;
    private final long seed;
    private final double start;
    private double theta;
    private int questions;
    private int responses;

    User(RandomGenerator random) {
      respondent = new Respondent(settings, behaviour, random);
      seed = random.nextLong();
      start = abilities == null ? MadeUp.user(settings, random) : abilities.draw(random);
      theta = start;
    }

    Visited visit(ClosedLoop loop) {
      ClosedLoop.Visit visit = loop.visit(settings, this, mostQuestions, true, seed);
      Profile profile = visit.profile();
      return new Visited(
          Ending.of(visit.result(), settings, theta, false),
          questions,
          profile == null ? 0 : profile.responses(),
          (profile == null ? settings.get(Setting.INITIAL_ESTIMATE) : profile.estimate()) - theta);
    }

    @Override
    public Event apply(Query query) {
      String id = Objects.requireNonNull(query.itemId());
      Item item = Objects.requireNonNull(truth.get(id)).item();
      theta = start + behaviour.drift() * responses;
      Event reply = respondent.event(id, item, theta);
      questions++;
      responses += reply.type() == Event.Type.SKIP ? 0 : 1;
      return reply;
    }
  }
}

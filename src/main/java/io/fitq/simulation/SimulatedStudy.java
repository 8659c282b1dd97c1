package io.fitq.simulation;

import io.fitq.crowd.Goal;
import io.fitq.crowd.Plan;
import io.fitq.crowd.Study;
import io.fitq.crowd.StudyOutcome;
import io.fitq.crowd.Terms;
import io.fitq.crowd.Ticket;
import io.fitq.crowd.Verdict;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.UUID;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A study of a simulated crowd. Time is counted in people who arrive.
 *
 * @param crowd gives the share of people who say yes in time to a difficulty
 */
public record SimulatedStudy(Terms terms, DoubleUnaryOperator crowd, Timing timing) {
  /**
   * How many more people arrive before something reaches its place.
   *
   * @param yes a yes, the study
   * @param no a no or a time-out, the study
   * @param plan a new plan, those who ask
   */
  public record Timing(int yes, int no, int plan) {
    /** So many questions are open if half say yes, and a yes comes ten times sooner than a no. */
    public static Timing open(int questions) {
      return new Timing((int) Math.round(questions / 5.5), (int) Math.round(questions / 0.55), 0);
    }
  }

  /**
   * How one study went.
   *
   * @param people all who were asked before it ended
   * @param wrong whether it gave a certificate that is false
   * @param bandMissed whether the band missed the crowd anywhere, whenever a plan was due
   */
  public record Result(StudyOutcome outcome, int people, boolean wrong, boolean bandMissed) {}

  private record Delayed<T>(T what, int due) {}

  public Result run(RandomGenerator random) {
    double[] shares = Arrays.stream(terms.difficulties()).map(crowd).toArray();
    Study study = new Study(new UUID(0, 0), terms);
    Deque<Delayed<Ticket>> yeses = new ArrayDeque<>();
    Deque<Delayed<Ticket>> noes = new ArrayDeque<>();
    Deque<Delayed<Plan>> plans = new ArrayDeque<>();
    Plan plan = study.plan();
    boolean missed = false;
    for (int now = 0; study.end() == null; now++) {
      if (study.asks()) {
        Ticket ticket = plan.draw(random.nextDouble());
        study.ask(ticket, 0);
        boolean yes = random.nextDouble() < shares[ticket.level()];
        (yes ? yeses : noes).add(new Delayed<>(ticket, now + (yes ? timing.yes : timing.no)));
      }
      deliver(yeses, true, study, now);
      deliver(noes, false, study, now);
      boolean due = study.takeDuePlan();
      missed |= due && study.bandMisses(shares);
      if (due && study.asks()) {
        plans.add(new Delayed<>(study.plan(), now + timing.plan));
      }
      while (!plans.isEmpty() && plans.element().due <= now) {
        plan = plans.remove().what;
      }
    }
    Verdict end = Objects.requireNonNull(study.end());
    return new Result(
        Objects.requireNonNull(end.outcome()),
        study.people(),
        end.outcome() == StudyOutcome.CERTIFIED && !isRight(end),
        missed);
  }

  private static void deliver(Deque<Delayed<Ticket>> queue, boolean yes, Study study, int now) {
    while (!queue.isEmpty() && queue.element().due <= now) {
      study.answer(queue.remove().what, yes);
    }
  }

  private boolean isRight(Verdict certificate) {
    if (terms.goal() == Goal.REVENUE) {
      double best =
          IntStream.range(0, terms.count())
              .mapToDouble(level -> earning(terms.difficulty(level)))
              .max()
              .orElseThrow();
      return earning(Objects.requireNonNull(certificate.estimate()))
          >= (1 - terms.tolerance()) * best;
    }
    double low = crowd.applyAsDouble(Objects.requireNonNull(certificate.lower())) - terms.share();
    double high = crowd.applyAsDouble(Objects.requireNonNull(certificate.upper())) - terms.share();
    return terms.rising() ? low < 0 && high > 0 : low > 0 && high < 0;
  }

  private double earning(double price) {
    return (price - terms.cost()) * crowd.applyAsDouble(price);
  }
}

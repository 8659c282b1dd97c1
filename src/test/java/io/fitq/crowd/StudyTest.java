package io.fitq.crowd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fitq.literal.LiteralStudy;
import io.fitq.simulation.MonteCarlo;
import io.fitq.simulation.SimulatedStudy;
import io.fitq.simulation.SimulatedStudy.Timing;
import io.fitq.simulation.StudySummary;
import io.fitq.support.Pairs;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The argument of docs/crowd.md, piece by piece. bench.CrowdStudies measures it at length. */
class StudyTest {
  private static final UUID ID = new UUID(0, 1);
  private static final String COARSE = "range=-4,4 epsilon=1 spacing=0.5 ";
  private static final DoubleUnaryOperator LOGISTIC = x -> 1 / (1 + Math.exp(x - 0.3));

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.25, 0.5, 0.95})
  void noBetGainsOnAverageOnTheWrongSideAndAnOpenOneNeverGains(double share) {
    for (double bet = 0.02; bet < 0.99; bet += 0.04) {
      double open = factor(bet, share, null);
      double yes = factor(bet, share, true);
      double no = factor(bet, share, false);
      assertThat(open).isCloseTo(Math.min(yes, no), within(1e-12));
      assertThat(share * yes + (1 - share) * no).isCloseTo(1, within(1e-12));
      for (double truth = 0; truth <= 1; truth += 0.125) {
        if ((truth - share) * (bet - share) <= 0) {
          assertThat(truth * yes + (1 - truth) * no).isLessThan(1 + 1e-12);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.03, 0.3, 0.5})
  void theExactChanceThatTheBandEverMissesOneLevelIsWithinDelta(double truth) {
    double delta = 0.2;
    double[] notYetMissed = {1};
    double missed = 0;
    for (int asked = 1; asked <= 200; asked++) {
      double[] next = new double[asked + 1];
      for (int yes = 0; yes <= asked; yes++) {
        double chance =
            (yes < asked ? notYetMissed[yes] * (1 - truth) : 0)
                + (yes > 0 ? notYetMissed[yes - 1] * truth : 0);
        Sums sums = Sums.empty(1);
        sums.asked()[0] = asked;
        sums.yes()[0] = yes;
        Band band = Band.of(sums, delta);
        boolean misses = band.lower()[0] > truth || band.upper()[0] < truth;
        assertThat(Band.misses(sums, delta, new double[] {truth})).isEqualTo(misses);
        missed += misses ? chance : 0;
        next[yes] = misses ? 0 : chance;
      }
      notYetMissed = next;
    }
    assertThat(missed).isBetween(delta / 20, delta);
  }

  @ParameterizedTest
  @CsvSource({"0, spacing=0.16", "0, share=0.25", "30, share=0.5", "100, share=0.7"})
  void aLiteralStudyStopsAtTheSamePersonWithTheSameBand(int open, String setting) {
    record Pending(Ticket ticket, LiteralStudy.Question literal) {}
    Terms terms = terms(COARSE + setting);
    for (int seed = 0; seed < 3; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Study study = new Study(ID, terms);
      LiteralStudy literal = new LiteralStudy(terms.count(), terms.share(), terms.delta());
      List<Plan> plans = new ArrayList<>();
      List<Pending> pending = new ArrayList<>();
      while (study.end() == null) {
        assertThat(
                literal.lower() >= 0
                    && literal.upper() - literal.lower() <= terms.window()
                    && literal.upper() < terms.count())
            .isFalse();
        if (study.takeDuePlan()) {
          plans.add(study.plan());
        }
        if (pending.size() <= open) {
          // Some instances are a plan or two behind.
          Plan plan = plans.get(Math.max(0, plans.size() - 1 - random.nextInt(3)));
          Ticket ticket = plan.draw(random.nextDouble());
          study.ask(ticket, 0);
          pending.add(
              new Pending(
                  ticket, literal.ask(ticket.round(), ticket.level(), ticket.prediction())));
        } else {
          Pending next = pending.remove(random.nextInt(pending.size()));
          boolean yes =
              random.nextDouble() < LOGISTIC.applyAsDouble(terms.difficulty(next.ticket.level()));
          study.answer(next.ticket, yes);
          literal.answer(next.literal, yes);
        }
      }
      Findings findings = study.findings();
      assertThat(findings.certified()).isTrue();
      assertThat(literal.upper() - literal.lower()).isLessThanOrEqualTo(terms.window());
      // The literal study admits all the rounds that are due before anybody looks at it.
      double further = open == 0 ? 0 : terms.epsilon();
      assertThat(terms.difficulty(literal.lower()))
          .isBetween(findings.lower(), findings.lower() + further);
      assertThat(terms.difficulty(literal.upper()))
          .isBetween(findings.upper() - further, findings.upper());
      if (seed == 0) {
        assertSameBand(findings, literal);
      }
    }
  }

  @Test
  void quickYesesDoNotGetInAheadOfSlowNoes() {
    Study study = new Study(ID, terms(COARSE));
    Ticket slow = new Ticket(ID, 0, 8, 0.5);
    Ticket bold = new Ticket(ID, 1, 8, 0.9);
    study.ask(slow, 0);
    for (int person = 0; person < 100; person++) {
      study.ask(bold, 0);
    }
    for (int person = 0; person < 50; person++) {
      study.answer(bold, true);
    }
    assertThat(study.findings().lower()).as("while the round waits").isNull();
    study.answer(slow, false);
    assertThat(study.findings().lower()).as("while half of it is open").isNull();
    for (int person = 0; person < 50; person++) {
      study.answer(bold, true);
    }
    assertThat(study.findings().lower()).isZero();
  }

  @Test
  void aLostAnswerHoldsUpTheNextRoundsForTwoTimeOuts() {
    Study study = new Study(ID, terms(COARSE + "idleTimeout=1s"));
    Ticket bold = new Ticket(ID, 1, 8, 0.9);
    study.ask(new Ticket(ID, 0, 8, 0.5), 0);
    for (int person = 0; person < 20; person++) {
      study.ask(bold, 100);
      study.answer(bold, true);
    }
    study.ask(bold, 2100);
    assertThat(study.findings().lower()).isNull();
    study.ask(bold, 2101);
    assertThat(study.findings().lower()).isZero();
  }

  @Test
  void anAnswerThatNoQuestionWaitsForCountsForNothing() {
    Study study = new Study(ID, terms(COARSE));
    Ticket ticket = new Ticket(ID, 0, 8, 0.9);
    study.ask(ticket, 0);
    study.answer(new Ticket(new UUID(0, 2), 0, 8, 0.9), true);
    study.answer(ticket, false);
    study.answer(ticket, true);
    assertThat(study.findings().levels().get(8))
        .extracting("asked", "yes", "open")
        .containsExactly(1, 0, 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 200})
  void aCrowdThatSitsAtTheShareEndsEarlyOnlyWithinDelta(int open) {
    StudySummary flat =
        simulate(COARSE + "delta=0.2 maxQuestions=1500", x -> 0.5, Timing.open(open), 100);
    assertThat(flat.outcomes().get(StudyOutcome.MAX_QUESTIONS)).isGreaterThanOrEqualTo(80);
    assertThat(flat.bandMissed().value()).isLessThan(0.2);
  }

  @Test
  void aLogisticCrowdIsCertifiedFromAFewHundredPeople() {
    StudySummary summary = simulate("", LOGISTIC, Timing.open(0), 60);
    assertThat(summary.certified().value()).isEqualTo(1);
    assertThat(summary.wrong().value()).isLessThan(0.05);
    assertThat(summary.medianPeople()).isLessThan(620);
  }

  @Test
  void theBestPriceAllowsForTheCost() {
    String prices = "goal=revenue range=10,100 spacing=10 tolerance=0.2 cost=40";
    StudySummary summary = simulate(prices, x -> 1 - x / 110, Timing.open(0), 20);
    assertThat(summary.certified().value()).isEqualTo(1);
    assertThat(summary.wrong().value()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"share=0.25", "goal=revenue"})
  void aShareThatClearlyRisesIsNeverCertified(String goal) {
    String prices = "range=10,100 spacing=10 epsilon=10 " + goal;
    assertThat(simulate(prices, x -> x / 200, Timing.open(0), 20).certified().value()).isZero();
  }

  @Test
  void aDipBesideAPlateauEndsAsTheWrongDirection() {
    StudySummary summary =
        simulate(COARSE, x -> x < -2 ? 0.5 : x < 0 ? 0.1 : 0.5, Timing.open(0), 20);
    assertThat(summary.outcomes().get(StudyOutcome.WRONG_DIRECTION)).isGreaterThan(15);
  }

  private static void assertSameBand(Findings findings, LiteralStudy literal) {
    int last = findings.levels().size() - 1;
    double leastYes = 0;
    double leastNo = 0;
    for (int level = 0; level <= last; level++) {
      leastYes = Math.max(leastYes, literal.leastShare(last - level, true));
      leastNo = Math.max(leastNo, literal.leastShare(level, false));
      assertThat(findings.levels().get(last - level).lower()).isCloseTo(leastYes, within(1e-4));
      assertThat(findings.levels().get(level).upper()).isCloseTo(1 - leastNo, within(1e-4));
    }
  }

  private static double factor(double bet, double share, Boolean answer) {
    Sums sums = Sums.empty(1);
    Ticket ticket = new Ticket(ID, 0, 0, bet);
    sums.ask(ticket, share);
    if (answer != null) {
      sums.answer(ticket, answer, share);
    }
    return Math.exp((bet > share ? sums.evidenceAbove() : sums.evidenceBelow())[0]);
  }

  private static StudySummary simulate(
      String settings, DoubleUnaryOperator crowd, Timing timing, int runs) {
    return StudySummary.of(
        new MonteCarlo(1, 1).repeat(runs, new SimulatedStudy(terms(settings), crowd, timing)::run));
  }

  private static Terms terms(String settings) {
    return Pairs.trait(("rule=crowd " + settings).strip()).build().terms();
  }
}

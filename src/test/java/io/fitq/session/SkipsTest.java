package io.fitq.session;

import static io.fitq.session.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.inference.Outcome;
import io.fitq.simulation.Behaviour;
import io.fitq.simulation.MonteCarlo;
import io.fitq.simulation.QueryRule;
import io.fitq.simulation.Scenario;
import io.fitq.simulation.Span;
import io.fitq.simulation.Summary;
import io.fitq.state.Snapshots;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Skips under the default of {@code onSkip}. */
class SkipsTest {
  private static final String RULE = "cut=0 budget=60 standardError=0.3 rule=";

  @ParameterizedTest
  @ValueSource(strings = {"confidence", "sharp", "robust", "classify"})
  void hidingNoesBreaksAPromiseOnlyIfSkipsAreIgnored(String rule) {
    Behaviour.Builder users = Behaviour.builder().skipFailures(0.5);

    assertThat(simulate(RULE + rule, users).failures().value()).isLessThanOrEqualTo(0.05);
    assertThat(simulate(RULE + rule + " onSkip=ignore", users).failures().value())
        .isGreaterThan(0.4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"confidence", "sharp", "robust", "classify"})
  void aFewSkipsStillEndInADecision(String rule) {
    Summary summary =
        simulate(RULE + rule, Behaviour.builder().skipFailures(0.03).skipSuccesses(0.03));

    assertThat(summary.finished().value()).isGreaterThanOrEqualTo(0.95);
  }

  @Test
  void aQuizKeepsItsLengthAndItsIntervalHolds() {
    Behaviour.Builder users = Behaviour.builder().skipFailures(0.7);
    Summary summary = simulate(RULE + "budget", users);

    assertThat(summary.share(Outcome.BUDGET_SPENT)).isEqualTo(1);
    assertThat(summary.questions().value()).isEqualTo(60);
    assertThat(summary.intervalMisses().value()).isLessThanOrEqualTo(0.05);
    assertThat(simulate(RULE + "budget onSkip=ignore", users).intervalMisses().value())
        .isGreaterThan(0.4);
  }

  @Test
  void skippedNoesDoNotPutAUserOutOfRange() {
    String watched = "range=-4,-0.4 onOutOfRange=stop maxQuestions=100";
    Behaviour.Builder users = Behaviour.builder().skipFailures(0.7);

    assertThat(simulate(watched, users).share(Outcome.OUT_OF_RANGE)).isLessThanOrEqualTo(0.05);
    assertThat(simulate(watched + " onSkip=ignore", users).share(Outcome.OUT_OF_RANGE))
        .isGreaterThan(0.4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"confidence", "sharp", "robust", "classify"})
  void aUserWhoOnlySkipsIsSoonLetGo(String rule) {
    Learner learner = Learner.start(settings(RULE + rule), 1);
    for (int skips = 0; skips < 13 && learner.isOpen(); skips++) {
      learner.skip();
    }

    assertThat(learner.result())
        .extracting(Estimate::outcome, Estimate::responses, Estimate::lower, Estimate::upper)
        .containsExactly(Outcome.MAX_SKIPS, 0, null, null);
  }

  @Test
  void aSkipUsesUpItsDraw() {
    Learner learner = Learner.start(Settings.defaults(), 1);
    double drawn = learner.query().difficulty();
    learner.skip();

    assertThat(learner.query().difficulty()).isNotEqualTo(drawn);
  }

  @ParameterizedTest
  @ValueSource(strings = {"budget profile=true", "precision profile=true", "track"})
  void estimatesAndProfilesLeaveSkipsOut(String rule) {
    Learner counting = Learner.start(settings("driftPerDay=0 " + RULE + rule));
    Learner ignoring = Learner.start(settings("driftPerDay=0 onSkip=ignore " + RULE + rule));
    for (int step = 0; step < 200 && ignoring.isOpen(); step++) {
      assertThat(counting.query()).isEqualTo(ignoring.query());
      reply(counting, 3);
      reply(ignoring, 3);
    }

    assertThat(counting.close().estimate()).isEqualTo(ignoring.close().estimate());
    assertThat(counting.profile().estimate()).isEqualTo(ignoring.profile().estimate());
  }

  @ParameterizedTest
  @ValueSource(strings = {"confidence", "sharp onOutOfRange=stop", "robust", "classify delta=1e-6"})
  void aSavedSessionKeepsItsSkips(String rule) {
    Learner kept = Learner.start(settings(RULE + rule), 1);
    Learner saved = Learner.start(settings(RULE + rule), 1);
    while (kept.isOpen()) {
      saved = Snapshots.restoreLearner(Snapshots.save(saved));
      assertThat(saved.query()).isEqualTo(kept.query());
      reply(kept, 20);
      reply(saved, 20);
    }

    assertThat(kept.result().skips()).isGreaterThan(2);
    assertThat(saved.result())
        .usingRecursiveComparison()
        .ignoringFields("startedAt", "endedAt")
        .isEqualTo(kept.result());
  }

  private static void reply(Learner learner, int skipsEvery) {
    Query query = learner.query();
    if (query.step() % skipsEvery == 0) {
      learner.skip();
    } else {
      SplittableRandom random = new SplittableRandom(query.step());
      learner.respond(Fixtures.answer(Settings.defaults(), 0.5, query.difficulty(), random));
    }
  }

  private static Summary simulate(String pairs, Behaviour.Builder users) {
    return new Scenario(settings(pairs), null, new QueryRule.Fitq(), Span.at(-0.5), users.build())
        .simulate(new MonteCarlo(1, 1), 100);
  }
}

package io.fitq.step;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.inference.AppendLog;
import io.fitq.inference.Fit;
import io.fitq.inference.Observation;
import io.fitq.session.Fixtures;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.support.Pairs;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Counts the stored responses that a session reads, with its history archived after each step. */
class HistoryReadsTest {
  private final List<Observation> archive = new ArrayList<>();
  private long entriesRead;

  /** Rereading everything would cost half the session's length per response. */
  @ParameterizedTest
  @CsvSource({
    "logistic, 0.7, 0, , 3",
    "logistic, 11, 0, , 3",
    "logistic, -1, 2, , 3",
    "logistic, 0.7, 0, 3, 3",
    "probit, 0.7, 0, , 3",
    "probit, 5.5, 0, , 3",
    "probit, -7, 0, , 4",
    "probit, -1, 2, , 5",
    "probit, 0.7, 0, -1, 3",
    "algebraic-2, 0.7, 0, , 3",
    "algebraic-2, 12, 0, , 40",
    "algebraic-4, 0.7, 0, , 3",
    "algebraic-4, 4.8, 0, , 3",
    "algebraic-4, -7, 0, , 15",
    "algebraic-4, -1, 2, , 8",
    "algebraic-4, 0.7, 0, 0, 3",
    "algebraic-4, 0.7, 0, 3, 5",
    "algebraic-8, 0.7, 0, , 3",
    "algebraic-8, 0.7, 0, -0.3, 3",
    "algebraic-8, 5.5, 0, , 6",
    "algebraic-16, 0.7, 0, , 4"
  })
  void readsPerResponseStayFewHoweverLongTheSession(
      String curve, double theta, double drift, Double staticQuery, double most) {
    for (int length : new int[] {1000, 10_000}) {
      Settings settings =
          Fixtures.settings("epsilon=0.005 maxQuestions=" + length + " model=" + curve);
      double reads = readsPerResponse(settings, theta, drift, staticQuery);
      assertThat(archive).hasSize(length - 1);
      assertThat(reads).as("of %d responses", length).isBetween(1.0, most);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "rule=confidence epsilon=0.0175, 4",
    "rule=sharp epsilon=0.0135, 8",
    "rule=budget budget=100000, 2",
    "rule=precision standardError=0.0063, 4",
    "rule=classify cut=0.7 epsilon=0.0001, 2"
  })
  void aSessionOfAboutAHundredThousandResponsesReadsItsHistoryAFewTimes(String rule, double most) {
    double reads = readsPerResponse(Fixtures.settings(rule + " maxQuestions=120000"), 0.7, 0, null);
    assertThat(archive).hasSizeGreaterThan(50_000);
    assertThat(reads).isBetween(1.0, most);
  }

  @Test
  void aUserWhoAlwaysSaysYesIsReadOnlyForTheResult() {
    assertThat(readsPerResponse(Pairs.PAPER, 1000, 0, null)).isEqualTo(1);
  }

  private double readsPerResponse(
      Settings settings, double theta, double drift, Double staticQuery) {
    archive.clear();
    entriesRead = 0;
    SplittableRandom random = new SplittableRandom(1);
    StepContext around = new StepContext("ada", settings, null, 0, () -> new UUID(0, 0));
    Session session =
        Sessions.step(UserState.NONE, Event.of(Event.Type.START, "default"), around).session();
    while (session instanceof Session.Open open) {
      double now = theta + drift * archive.size() / settings.get(Setting.MAX_QUESTIONS);
      double shown = staticQuery == null ? open.query().difficulty() : staticQuery;
      Event event =
          Event.response("default", Fixtures.answer(settings, now, shown, random), shown, null);
      session = Sessions.step(UserState.of(archived(open), null), event, around).session();
    }
    return (double) entriesRead / archive.size();
  }

  private Session archived(Session.Open open) {
    Evidence tally = (Evidence) open.tally();
    Fit fit = tally.fit();
    archive.addAll(fit.history().unarchived());
    AppendLog<Observation> history =
        AppendLog.archived(
            archive.size(),
            () -> {
              entriesRead += archive.size();
              return archive;
            });
    Fit stored =
        new Fit(
            fit.model(),
            history,
            fit.skips(),
            fit.aboveFloor(),
            fit.belowCeiling(),
            fit.estimate(),
            fit.standardError(),
            fit.window());
    return new Session.Open(
        open.header(),
        new Evidence(
            stored,
            tally.ruleMemory(),
            tally.progress(),
            tally.skips(),
            0,
            false,
            tally.usedItems(),
            null),
        open.step(),
        open.pending(),
        open.lastEventAt());
  }
}

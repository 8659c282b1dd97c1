package io.fitq.step;

import io.fitq.inference.AnytimeInterval;
import io.fitq.inference.Fit;
import io.fitq.inference.Memory;
import io.fitq.inference.Observation;
import io.fitq.inference.Outcome;
import io.fitq.inference.Verdict;
import io.fitq.inference.Verdict.Decision;
import io.fitq.session.Checkpoint;
import io.fitq.session.Estimate;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds the result of a session, and its checkpoints. Every number in it comes from the history
 * itself.
 */
public final class Results {
  private Results() {}

  static Estimate of(SessionHeader header, Evidence tally, Decision decision, long now) {
    Settings settings = header.settings();
    double epsilon = settings.get(Setting.EPSILON);
    double delta = settings.get(Setting.DELTA);
    Fit fit = tally.fit().exact();
    double lower = decision.estimate() - epsilon;
    double upper = decision.estimate() + epsilon;
    if (decision.outcome() != Outcome.CERTIFIED) {
      AnytimeInterval interval = tally.ruleMemory().interval(fit, delta);
      lower = interval.lower();
      upper = interval.upper();
    }
    return new Estimate(
        header.userId(),
        header.trait(),
        header.sessionId(),
        decision.outcome(),
        finite(decision.estimate()),
        finite(lower),
        finite(upper),
        finite(fit.standardError()),
        epsilon,
        delta,
        finite(settings.procedure().strategy().statistic(fit)),
        tally.responses(),
        tally.skips(),
        settings.get(Setting.RULE),
        fit.model().name(),
        decision.classification(),
        finite(settings.procedure().strategy().personFit(fit)),
        Instant.ofEpochMilli(header.startedAt()),
        Instant.ofEpochMilli(now),
        tally.study());
  }

  /** Returns a result that needs nothing from the response curve. Its numbers may be NaN. */
  static Estimate withoutEvidence(
      SessionHeader header,
      Tally tally,
      Outcome outcome,
      double estimate,
      double standardError,
      long now) {
    Settings settings = header.settings();
    return new Estimate(
        header.userId(),
        header.trait(),
        header.sessionId(),
        outcome,
        finite(estimate),
        /* lower= */ null,
        /* upper= */ null,
        finite(standardError),
        settings.get(Setting.EPSILON),
        settings.get(Setting.DELTA),
        /* statistic= */ null,
        tally.responses(),
        tally.skips(),
        settings.get(Setting.RULE),
        settings.plain().model().name(),
        /* classification= */ null,
        /* personFit= */ null,
        Instant.ofEpochMilli(header.startedAt()),
        Instant.ofEpochMilli(now),
        tally.study());
  }

  /** Returns up to {@code count} evenly spaced checkpoints; the last is the present one. */
  public static List<Checkpoint> trace(Session.Open session, int count) {
    List<Observation> history = session.tally().history().all();
    if (history.isEmpty()) {
      return List.of();
    }
    int stride = Math.max(1, (history.size() + count - 1) / count);
    List<Checkpoint> trace = new ArrayList<>();
    Evidence empty = Evidence.start(session.header(), Profiling.OFF);
    Verdict verdict = Verdict.goOn(empty.fit(), empty.ruleMemory(), 0);
    for (Observation observation : history) {
      verdict = verdict.memory().plus(verdict.fit(), observation);
      int counted = verdict.fit().history().size();
      if (counted % stride == 0 || counted == history.size()) {
        trace.add(checkpoint(session.header().settings(), verdict.fit(), verdict.memory()));
      }
    }
    return trace;
  }

  static Checkpoint checkpoint(Settings settings, Fit fit, Memory memory) {
    AnytimeInterval interval = memory.interval(fit, settings.get(Setting.DELTA));
    return new Checkpoint(
        fit.responses(),
        finite(fit.estimate()),
        finite(interval.lower()),
        finite(interval.upper()));
  }

  static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? Double.valueOf(value) : null;
  }
}

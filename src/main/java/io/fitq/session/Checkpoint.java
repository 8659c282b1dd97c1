package io.fitq.session;

import io.fitq.inference.AnytimeInterval;
import io.fitq.inference.Fit;
import io.fitq.inference.Memory;
import io.fitq.inference.Observation;
import io.fitq.inference.Verdict;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The estimate and the any-time interval after some number of responses. Null stands for infinite.
 *
 * @param responses how many responses had been counted
 * @param estimate the estimate at that point
 * @param lower the interval's lower end
 * @param upper the interval's upper end
 */
public record Checkpoint(
    int responses, @Nullable Double estimate, @Nullable Double lower, @Nullable Double upper) {

  /** Returns where an open session stands now. */
  public static Checkpoint of(Session.Open session) {
    return of(session.tally().fit(), session.tally().ruleMemory(), session);
  }

  /** Returns up to {@code count} evenly spaced checkpoints; the last is the present one. */
  public static List<Checkpoint> trace(Session.Open session, int count) {
    List<Observation> history = session.tally().fit().history().all();
    int stride = Math.max(1, (history.size() + count - 1) / count);
    List<Checkpoint> trace = new ArrayList<>();
    Tally empty = Tally.empty(session.header(), null);
    Fit fit = empty.fit();
    Memory memory = empty.ruleMemory();
    for (Observation observation : history) {
      Verdict verdict = memory.plus(fit, observation);
      fit = verdict.fit();
      memory = verdict.memory();
      int counted = fit.history().size();
      if (counted % stride == 0 || counted == history.size()) {
        trace.add(of(fit, memory, session));
      }
    }
    return trace;
  }

  private static Checkpoint of(Fit fit, Memory memory, Session.Open session) {
    AnytimeInterval interval = memory.interval(fit, session.header().settings().get(Setting.DELTA));
    return new Checkpoint(
        memory.responses(fit),
        Results.finite(fit.estimate()),
        Results.finite(interval.lower()),
        Results.finite(interval.upper()));
  }
}

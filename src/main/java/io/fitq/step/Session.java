package io.fitq.step;

import io.fitq.session.Checkpoint;
import io.fitq.session.Estimate;
import io.fitq.session.Query;
import io.fitq.session.Setting;
import io.fitq.user.Question;
import java.time.Duration;
import java.util.UUID;

/** One run of questions to a user. Times are milliseconds since the epoch. */
public sealed interface Session {
  UUID sessionId();

  /** Returns the number of the latest query. */
  int step();

  /** Returns when an open session expires, or when an ended one is dropped. */
  long deadline();

  /** A session that waits for the response to its pending question. */
  record Open(SessionHeader header, Tally tally, int step, Question pending, long lastEventAt)
      implements Session {

    @Override
    public UUID sessionId() {
      return header.sessionId();
    }

    @Override
    public long deadline() {
      return lastEventAt + header.settings().get(Setting.IDLE_TIMEOUT).toMillis();
    }

    /** Returns the estimate with its any-time interval. It may read the whole history. */
    public Checkpoint checkpoint() {
      return tally.checkpoint(header.settings());
    }

    public Query query() {

      return new Query(
          header.userId(),
          header.trait(),
          header.sessionId(),
          step,
          pending.item().difficulty(),
          pending.itemId(),
          tally.responses(),
          Results.finite(tally.estimate()),
          Results.finite(tally.standardError()),
          tally.progress(),
          tally.study(),
          pending.versusId(),
          pending.explores());
    }
  }

  /** A session of which only the result is left, and what it takes to know a late repeat. */
  record Ended(Estimate estimate, int step, long deadline) implements Session {
    static Ended of(SessionHeader header, int step, Estimate result) {
      Duration kept = header.settings().get(Setting.RESULT_RETENTION);
      return new Ended(result, step, result.endedAt().toEpochMilli() + kept.toMillis());
    }

    @Override
    public UUID sessionId() {
      return estimate.sessionId();
    }
  }
}

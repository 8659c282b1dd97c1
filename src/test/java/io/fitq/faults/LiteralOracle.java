package io.fitq.faults;

import io.fitq.literal.LiteralSession;
import io.fitq.literal.LiteralTrait;
import io.fitq.step.Event;
import io.fitq.wire.RecordType;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** One user's events replayed through the literal algorithm, and what each must have yielded. */
final class LiteralOracle extends Oracle {
  private static final Map<String, LiteralTrait> TRAITS =
      Trait.RELEASED.stream()
          .collect(Collectors.toMap(Trait::id, trait -> new LiteralTrait(trait.settings())));

  private LiteralSession open;
  private String sessionId;
  private int step;
  private double asked;
  private long activeAt;

  LiteralOracle(Set<String> allSessionIds, Expiries expiries) {
    super(allSessionIds, expiries);
  }

  @Override
  String openSession() {
    return open == null ? null : sessionId;
  }

  @Override
  long activeAt() {
    return activeAt;
  }

  @Override
  String expire(Seen expiry) {
    return estimate(expiry, "EXPIRED");
  }

  @Override
  String forget() {
    open = null;
    sessionId = null;
    return null;
  }

  @Override
  String check(Event event, long sentAt, Seen seen) {
    if (event.type() == Event.Type.START) {
      if (open == null) {
        open = TRAITS.get(event.trait()).start();
        sessionId = seen.sessionId();
        step = 1;
        activeAt = seen.time();
        if (!isNew(sessionId)) {
          return "a new session was due";
        }
      }
      return query(seen);
    }
    String refusal = refusal(event);
    if (refusal != null) {
      boolean right = seen.type() == RecordType.REJECTION && refusal.equals(seen.verdict());
      return right ? null : "rejection " + refusal + " was due";
    }
    if (event.type() == Event.Type.CLOSE) {
      return estimate(seen, "CLOSED");
    }
    if (event.type() == Event.Type.RESPONSE) {
      open.respond(asked, event.response());
      if (open.outcome() != null) {
        return estimate(seen, open.outcome());
      }
    }
    step++;
    activeAt = seen.time();
    return query(seen);
  }

  private String refusal(Event event) {
    if (sessionId == null) {
      return "NO_SESSION";
    }
    if (event.sessionId() != null && !event.sessionId().equals(sessionId)) {
      return "WRONG_SESSION";
    }
    if (event.step() != null && event.step() < step) {
      return "DUPLICATE";
    }
    return open == null ? "SESSION_ENDED" : null;
  }

  private String query(Seen seen) {
    // The user saw the service's number, so that is what counts; it must match the literal one.
    boolean right =
        seen.type() == RecordType.QUERY
            && seen.step() == step
            && Seen.near(open.query(), seen.difficulty())
            && agrees(seen);
    asked = right ? seen.difficulty() : open.query();
    return right ? null : "query %d at %s was due".formatted(step, open.query());
  }

  private String estimate(Seen seen, String outcome) {
    boolean right =
        seen.type() == RecordType.ESTIMATE && outcome.equals(seen.verdict()) && agrees(seen);
    String due = "%s at %s after %d was due".formatted(outcome, open.estimate(), open.responses());
    // The last step of these was never answered.
    step += outcome.equals("CLOSED") || outcome.equals("EXPIRED") ? 0 : 1;
    open = null;
    return right ? null : due;
  }

  private boolean agrees(Seen seen) {
    return seen.sessionId().equals(sessionId)
        && seen.responses() == open.responses()
        && Seen.near(open.estimate(), seen.estimate());
  }
}

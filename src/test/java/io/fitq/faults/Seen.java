package io.fitq.faults;

import io.fitq.wire.RecordReader;
import io.fitq.wire.RecordType;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;

/**
 * What the checker needs of one output or published profile.
 *
 * @param verdict the outcome of an estimate, or the reason of a rejection
 * @param estimate NaN for null
 * @param error a standard error, or a profile's deviation
 * @param sessionId for a profile, that of its certificate
 * @param time when the service made it
 */
record Seen(
    RecordType type,
    String userId,
    String sessionId,
    int step,
    int responses,
    double difficulty,
    String itemId,
    double estimate,
    double error,
    String verdict,
    long time) {
  private static final RecordReader READER = new RecordReader(null);

  static Seen of(RecordType type, Map<String, Object> fields, long time) {
    Map<?, ?> certified = fields.get("certificate") instanceof Map<?, ?> nested ? nested : fields;
    return new Seen(
        type,
        text(fields.get("userId")),
        text(certified.get("sessionId")),
        (int) number(fields.get("step")),
        (int) number(fields.get("responses")),
        number(fields.get("difficulty")),
        text(fields.get("itemId")),
        number(fields.get("estimate")),
        number(fields.get(type == RecordType.PROFILE ? "deviation" : "standardError")),
        text(fields.get(type == RecordType.ESTIMATE ? "outcome" : "reason")),
        time);
  }

  static Seen ofJson(RecordType type, String json, long time) {
    return of(type, READER.fields(json.getBytes(StandardCharsets.UTF_8)), time);
  }

  static Seen rejection(String userId, String reason, long time) {
    return bare(RecordType.REJECTION, userId, reason, time);
  }

  /** Stands for a user's having no profile, or with the type of a query, no session. */
  static Seen nothing(RecordType type, String userId, long time) {
    return bare(type, userId, null, time);
  }

  Seen at(long otherTime) {
    return new Seen(
        type,
        userId,
        sessionId,
        step,
        responses,
        difficulty,
        itemId,
        estimate,
        error,
        verdict,
        otherTime);
  }

  /** Says whether the two agree in all that does not depend on which items were asked. */
  boolean countsLike(Seen other) {
    return type == other.type
        && Objects.equals(sessionId, other.sessionId)
        && step == other.step
        && responses == other.responses
        && Objects.equals(verdict, other.verdict);
  }

  boolean hasNumbersOf(Seen other) {
    return near(other.difficulty, difficulty)
        && near(other.estimate, estimate)
        && near(other.error, error);
  }

  static boolean near(double due, double seen) {
    return Double.isFinite(due) ? Math.abs(due - seen) <= 1e-6 : Double.isNaN(seen);
  }

  private static Seen bare(RecordType type, String userId, String verdict, long time) {
    double none = Double.NaN;
    return new Seen(type, userId, null, 0, 0, none, null, none, none, verdict, time);
  }

  private static String text(Object value) {
    return value == null ? null : value.toString().intern();
  }

  private static double number(Object value) {
    return value == null ? Double.NaN : ((Number) value).doubleValue();
  }
}

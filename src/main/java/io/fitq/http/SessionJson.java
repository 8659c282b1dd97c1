package io.fitq.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.fitq.inference.Observation;
import io.fitq.session.Checkpoint;
import io.fitq.session.Estimate;
import io.fitq.session.PlainQuestions;
import io.fitq.session.Query;
import io.fitq.session.Rule;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.session.ValueType;
import io.fitq.step.Results;
import io.fitq.step.Session;
import io.fitq.streams.SessionLookup;
import io.fitq.wire.PlainJson;
import java.util.List;
import java.util.UUID;

/** A session as the API shows it. Its query and its result are the topics' own records. */
final class SessionJson {
  private static final int TRACE_POINTS = 200;
  private static final int ANSWERS = 100;

  /** Each point reads the history so far, so points times responses is held under this. */
  private static final int TRACE_WORK = 200_000;

  private SessionJson() {}

  static ObjectNode of(Session session, boolean trace) {
    ObjectNode json =
        session instanceof Session.Open open ? of(open) : of(((Session.Ended) session).estimate());
    if (trace) {
      ArrayNode points = json.putArray("trace");
      traceOf(session).forEach(point -> put(points.addObject(), point));
      putAnswers(json.putArray("answers"), session);
    }
    return json;
  }

  private static void putAnswers(ArrayNode answers, Session session) {
    if (session instanceof Session.Open open && hasHistory(open)) {
      PlainQuestions plain = open.header().settings().plain();
      List<Observation> history =
          open.tally().history().all().stream().filter(one -> !one.skipped()).toList();
      for (Observation one :
          history.subList(Math.max(0, history.size() - ANSWERS), history.size())) {
        answers
            .addObject()
            .put("difficulty", one.item().difficulty())
            .put("response", plain.counted(one.yes()));
      }
    }
  }

  private static ObjectNode of(Session.Open open) {
    Query query = open.query();
    Settings settings = open.header().settings();
    ObjectNode json = identity(query.userId(), query.trait(), query.sessionId(), "OPEN");
    put(
        json,
        settings.get(Setting.RULE),
        settings.get(Setting.EPSILON),
        settings.get(Setting.DELTA));
    put(
        json,
        hasHistory(open)
            ? open.checkpoint()
            : new Checkpoint(query.responses(), query.estimate(), null, null));
    return json.putRawValue("query", new RawValue(PlainJson.of(query))).putNull("result");
  }

  private static ObjectNode of(Estimate result) {
    ObjectNode json = identity(result.userId(), result.trait(), result.sessionId(), "ENDED");
    put(json, result.rule(), result.epsilon(), result.delta());
    put(
        json,
        new Checkpoint(result.responses(), result.estimate(), result.lower(), result.upper()));
    return json.putNull("query").putRawValue("result", new RawValue(PlainJson.of(result)));
  }

  private static List<Checkpoint> traceOf(Session session) {
    if (!(session instanceof Session.Open open) || !hasHistory(open)) {
      return List.of();
    }
    int counted = Math.max(1, open.tally().history().size());
    return Results.trace(open, Math.min(TRACE_POINTS, TRACE_WORK / counted));
  }

  private static boolean hasHistory(Session.Open open) {
    return open.tally().history().size() <= SessionLookup.HISTORY_LIMIT;
  }

  private static ObjectNode identity(String userId, String trait, UUID sessionId, String status) {
    return Replies.object()
        .put("userId", userId)
        .put("trait", trait)
        .put("sessionId", sessionId.toString())
        .put("status", status);
  }

  private static void put(ObjectNode json, Rule rule, double epsilon, double delta) {
    json.put("rule", ValueType.lowerCase(rule)).put("epsilon", epsilon).put("delta", delta);
  }

  private static void put(ObjectNode json, Checkpoint point) {
    json.put("responses", point.responses())
        .put("estimate", point.estimate())
        .put("lower", point.lower())
        .put("upper", point.upper());
  }
}

package io.fitq.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.session.Refusal;
import io.fitq.wire.RegistryException;
import io.javalin.http.Context;
import io.javalin.http.Header;
import io.javalin.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/** An error response, in the shape of a rejection: a stable reason, then the cause and the cure. */
final class Problem extends RuntimeException {
  static final String SERVER_FAILED = "the server failed; its log says why";

  private static final long serialVersionUID = 1;

  private final int status;
  private final String reason;
  private final @Nullable String eventId;

  Problem(HttpStatus status, String reason, String message) {
    this(status.getCode(), reason, message, null);
  }

  private Problem(int status, String reason, String message, @Nullable String eventId) {
    super(message, null, false, false);
    this.status = status;
    this.reason = reason;
    this.eventId = eventId;
  }

  /** Returns the problem of a request that reached no route, or that broke one. */
  static Problem ofStatus(int status, String message) {
    String reason =
        switch (status) {
          case 404 -> "NO_ROUTE";
          case 405 -> "METHOD_NOT_ALLOWED";
          case 413, 414, 431 -> Refusal.Reason.TOO_LARGE.name();
          case 500 -> "INTERNAL_ERROR";
          case 503 -> "STOPPING";
          default -> "BAD_REQUEST";
        };
    return new Problem(HttpStatus.forStatus(status), reason, message);
  }

  static Problem badRequest(String message) {
    return ofStatus(400, message);
  }

  static Problem notFound(String reason, String message) {
    return new Problem(HttpStatus.NOT_FOUND, reason, message);
  }

  /** Returns the problem of an event or a look-up that the session does not allow. */
  static Problem conflict(Refusal refusal) {
    return conflict(refusal.reason(), refusal.message());
  }

  static Problem conflict(Refusal.Reason reason, String message) {
    return new Problem(HttpStatus.CONFLICT, reason.name(), message);
  }

  static Problem invalid(Refusal.Reason reason, String message) {
    return new Problem(HttpStatus.BAD_REQUEST, reason.name(), message);
  }

  static Problem unavailable(String reason, String message) {
    return new Problem(HttpStatus.SERVICE_UNAVAILABLE, reason, message);
  }

  static Problem withoutRegistry(RegistryException e) {
    return unavailable("REGISTRY_UNAVAILABLE", String.valueOf(e.getMessage()));
  }

  static Problem modelFailure(ArithmeticException e) {
    return conflict(Refusal.Reason.MODEL_FAILURE, e.getMessage() + "; check the trait's model");
  }

  static Problem rebalancing() {
    return unavailable("REBALANCING", "partitions are moving or being restored; try again");
  }

  static Problem invalidField(String message) {
    return invalid(Refusal.Reason.INVALID_FIELD, message);
  }

  static Problem unknownTrait() {
    return notFound(
        Refusal.Reason.UNKNOWN_TRAIT.name(),
        "no trait of this name is configured; check the spelling, or add it under traits");
  }

  /** Returns this problem with more advice, and with the eventId that a retry must carry. */
  Problem followedBy(String advice, @Nullable String retryId) {
    return new Problem(status, reason, getMessage() + ". " + advice, retryId);
  }

  byte[] json() {
    ObjectNode json = Replies.object().put("reason", reason).put("message", getMessage());
    if (eventId != null) {
      json.put("eventId", eventId);
    }
    return Replies.bytes(json);
  }

  Reply reply() {
    return new Reply(status, json());
  }

  void send(Context context) {
    if (status == HttpStatus.UNAUTHORIZED.getCode()) {
      context.header(Header.WWW_AUTHENTICATE, "Bearer");
    }
    Replies.json(context, status, json());
  }
}

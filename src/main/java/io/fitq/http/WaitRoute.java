package io.fitq.http;

import com.fasterxml.jackson.databind.util.RawValue;
import io.fitq.cluster.ClusterException;
import io.fitq.session.Estimate;
import io.fitq.session.Output;
import io.fitq.session.Query;
import io.fitq.session.Refusal;
import io.fitq.step.Event;
import io.fitq.step.Repeats;
import io.fitq.streams.OutputWatch;
import io.fitq.streams.SessionLookup;
import io.fitq.wire.PlainJson;
import io.fitq.wire.RecordWriter;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.streams.state.HostInfo;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers an event with its committed output. The instance that holds the user writes the event and
 * waits, since it alone hears the output without reading a topic.
 *
 * @param json writes an event for another instance
 */
record WaitRoute(
    EventRoute events,
    SessionLookup lookup,
    OutputWatch outputs,
    Forwarder forwarder,
    RecordWriter json,
    WaitingRoom room) {
  private static final Logger LOG = LoggerFactory.getLogger(WaitRoute.class);

  /** Lets the owner's own time-out, which says more, arrive first. */
  private static final Duration FORWARDING = Duration.ofSeconds(2);

  void post(Context context, String userId, Event given) {
    boolean forwarded = forwarder.acknowledge(context);
    if (!outputs.seesCommits()) {
      throw new Problem(
          HttpStatus.NOT_IMPLEMENTED,
          "WAIT_UNSUPPORTED",
          "wait=true needs the defaults of kafka.processing.guarantee,"
              + " kafka.enable.transactional.statestores and"
              + " kafka.default.interactive.query.isolation.level. The event was not sent");
    }
    Event event = Repeats.recognisable(given, UUID.randomUUID().toString());
    HostInfo owner = lookup.otherOwnerOf(userId);
    if (owner != null && forwarded) {
      throw notSent();
    }
    room.admit(
        context,
        () -> owner == null ? here(context, userId, event) : there(context, owner, userId, event),
        failure -> Retries.advise(explain(failure), event));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Each failure ends up in the output's future.
  private CompletableFuture<Reply> here(Context context, String userId, Event event) {
    CompletableFuture<Optional<Output>> output =
        new CompletableFuture<Optional<Output>>()
            .orTimeout(room.patience().toMillis(), TimeUnit.MILLISECONDS);
    Header ticket = outputs.expect(userId, output);
    if (ticket == null) {
      throw notSent();
    }
    try {
      events
          .submit(context, userId, event, List.of(ticket))
          .whenComplete(
              (written, failure) -> {
                if (failure != null) {
                  output.completeExceptionally(failure);
                }
              });
    } catch (RuntimeException e) {
      output.completeExceptionally(e);
      throw e;
    }
    return output.thenApply(committed -> committed.map(WaitRoute::reply).orElse(Reply.NO_CONTENT));
  }

  private CompletableFuture<Reply> there(
      Context context, HostInfo owner, String userId, Event event) {
    return forwarder.post(
        owner,
        Target.waitingEvent(userId),
        EventRoute.passedOn(context),
        json.write(event),
        room.patience().plus(FORWARDING));
  }

  private static Reply reply(Output output) {
    if (output instanceof Refusal refusal) {
      return Problem.conflict(refusal).reply();
    }
    var body = Replies.object().putNull("query").putNull("result");
    if (output instanceof Query query) {
      body.putRawValue("query", new RawValue(PlainJson.of(query)));
    } else {
      body.putRawValue("result", new RawValue(PlainJson.of((Estimate) output)));
    }
    return new Reply(200, Replies.bytes(body));
  }

  private static Problem explain(Throwable failure) {
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    if (cause instanceof Problem problem) {
      return problem;
    }
    if (cause instanceof TimeoutException) {
      return Problem.unavailable("TIMED_OUT", "the event's output was not committed in time");
    }
    if (cause instanceof OutputWatch.TaskClosedException) {
      return Problem.unavailable(
          "REBALANCING", "the user's partition moved or restarted while the request waited");
    }
    if (cause instanceof ClusterException) {
      return Problem.unavailable("KAFKA_UNAVAILABLE", String.valueOf(cause.getMessage()));
    }
    LOG.error("A waiting request failed", failure);
    return Problem.ofStatus(500, Problem.SERVER_FAILED);
  }

  private static Problem notSent() {
    return Problem.unavailable(
        "REBALANCING",
        "partitions are moving or being restored. The event was not sent; try again");
  }
}

package io.fitq.http;

import io.fitq.cluster.ClusterException;
import io.fitq.cluster.Connection;
import io.fitq.cluster.EventPublisher;
import io.fitq.step.Event;
import io.fitq.wire.RegistryException;
import io.javalin.http.Context;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** Writes an event to the events topic, for backends that have no Kafka client. */
final class EventRoute implements AutoCloseable {
  static final int WAIT_MS = 5000;

  /** The settings of a producer for which a request waits. */
  static final Map<String, Object> IMPATIENT =
      Map.of(
          ProducerConfig.LINGER_MS_CONFIG, 0,
          ProducerConfig.MAX_BLOCK_MS_CONFIG, WAIT_MS,
          ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, WAIT_MS,
          ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, WAIT_MS);

  private static final List<String> PASSED_ON = List.of("traceparent", "tracestate");

  private final EventPublisher publisher;

  EventRoute(Connection connection) {
    this.publisher = new EventPublisher(connection, IMPATIENT);
  }

  /** Returns the request's headers that become the event's. */
  static Map<String, String> passedOn(Context context) {
    Map<String, String> headers = new LinkedHashMap<>();
    for (String name : PASSED_ON) {
      String value = context.header(name);
      if (value != null) {
        headers.put(name, value);
      }
    }
    return headers;
  }

  void post(Context context, String userId, Event event) {
    RecordMetadata written = confirmed(submit(context, userId, event, List.of()));
    Replies.json(
        context,
        202,
        Replies.object().put("partition", written.partition()).put("offset", written.offset()));
  }

  /** Queues an event. The future fails with a {@link ClusterException}, at worst. */
  CompletableFuture<RecordMetadata> submit(
      Context context, String userId, Event event, List<Header> own) {
    List<Header> headers = new ArrayList<>(own);
    passedOn(context)
        .forEach(
            (name, value) ->
                headers.add(new RecordHeader(name, value.getBytes(StandardCharsets.ISO_8859_1))));
    try {
      return publisher.submit(userId, event, headers);
    } catch (ClusterException e) {
      return CompletableFuture.failedFuture(e);
    } catch (RegistryException e) {
      throw Problem.withoutRegistry(e);
    }
  }

  @Override
  public void close() {
    publisher.close();
  }

  private static RecordMetadata confirmed(CompletableFuture<RecordMetadata> written) {
    try {
      return written.get(2L * WAIT_MS, TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw unconfirmed(e.getCause());
    } catch (TimeoutException e) {
      throw unconfirmed(null);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw unconfirmed(null);
    }
  }

  private static Problem unconfirmed(@Nullable Throwable cause) {
    return Problem.unavailable(
        "KAFKA_UNAVAILABLE",
        (cause instanceof ClusterException ? cause.getMessage() : "Kafka did not confirm in time")
            + ". The event may still arrive; with step or eventId it is safe to send again");
  }
}

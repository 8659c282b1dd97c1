package io.fitq.streams;

import io.fitq.cluster.ClusterException;
import io.fitq.cluster.Connection;
import io.fitq.crowd.Bulletin;
import io.fitq.items.LiveItems;
import io.fitq.selection.Catalog;
import io.fitq.session.Traits;
import io.fitq.state.StoredFormatException;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.errors.TaskAssignmentException;
import org.apache.kafka.streams.processor.internals.StreamThread;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/** The topology as an application of its own. */
public final class FitqService implements AutoCloseable {
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(20);

  private final Connection connection;
  private final FitqTopology topology;
  private final KafkaStreams streams;
  private final GroupWatch group;
  private final OutputWatch outputs;
  private final CompletableFuture<Void> running = new CompletableFuture<>();
  private final CompletableFuture<RuntimeException> failure = new CompletableFuture<>();

  /** Prepares the service. The connection's properties go on top of the defaults. */
  public FitqService(Connection connection, Traits traits, Observer observer) {
    this.connection = connection;
    this.topology = new FitqTopology(connection, traits, observer);
    StreamsBuilder builder = new StreamsBuilder();
    topology.addTo(builder);
    Map<String, Object> settings = StreamsDefaults.under(connection.cluster().properties());
    Properties properties = new Properties();
    properties.putAll(settings);
    try {
      StreamsConfig config = new StreamsConfig(properties);
      this.streams =
          new KafkaStreams(
              builder.build(), config, FitqTopology.clients(config.getKafkaClientSupplier()));
    } catch (KafkaException e) {
      topology.close();
      throw blame(e);
    }
    this.group = new GroupWatch(streams, connection.cluster(), settings);
    this.outputs = new OutputWatch(topology.shared().waiters(), lookup(), settings);
    streams.setUncaughtExceptionHandler(this::onThreadDeath);
    streams.setStateListener(
        (state, previous) -> {
          if (state == KafkaStreams.State.RUNNING && !running.isDone()) {
            group.joined();
            running.complete(null);
          } else if (state == KafkaStreams.State.ERROR) {
            failure.complete(new ClusterException("Kafka Streams stopped; its log says why"));
          }
        });
  }

  /** Loads the catalogs and joins the group. */
  public void start() {
    try {
      streams.start();
    } catch (KafkaException e) {
      throw explain(e);
    }
  }

  /** Completes when the service first has its partitions and their state. */
  public CompletableFuture<Void> running() {
    return running;
  }

  /** Completes with the error that stopped the service, if one ever does. */
  public CompletableFuture<RuntimeException> failure() {
    return failure;
  }

  /** Returns a reader of the committed sessions, which any thread may use. */
  public SessionLookup lookup() {
    Object self = connection.cluster().properties().get(StreamsConfig.APPLICATION_SERVER_CONFIG);
    return new SessionLookup(
        streams,
        topology.shared(),
        group::isMember,
        topology.partitions(),
        self == null ? null : HostInfo.buildFromEndpoint(self.toString()));
  }

  /** Returns what hears the committed outputs of the events that this instance applies. */
  public OutputWatch outputs() {
    return outputs;
  }

  /** Returns a trait's catalog, or null until its first import is whole. */
  public @Nullable Catalog catalog(String trait) {
    return topology.shared().catalogs().find(trait);
  }

  /** Returns a trait's items as they are being learnt, or null unless it learns them. */
  public @Nullable LiveItems liveItems(String trait) {
    return topology.shared().catalogs().live(trait);
  }

  /** Returns what a trait's study has published, or null unless its rule is crowd. */
  public @Nullable Bulletin study(String trait) {
    return topology.shared().studies().find(trait);
  }

  public KafkaStreams streams() {
    return streams;
  }

  @Override
  public void close() {
    topology.close();
    group.close();
    // A member that stays in the group makes the next start wait for its session to time out.
    streams.close(
        CloseOptions.timeout(CLOSE_TIMEOUT)
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    outputs.close();
  }

  private StreamThreadExceptionResponse onThreadDeath(Throwable error) {
    // Only a stream thread can be replaced, and not the one that follows the catalogs.
    StreamThreadExceptionResponse response =
        Thread.currentThread() instanceof StreamThread
            ? topology.exceptionHandler().handle(error)
            : StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    if (response != StreamThreadExceptionResponse.REPLACE_THREAD) {
      failure.complete(explain(error));
    }
    return response;
  }

  /** Streams has no type for the faults of its directory, which are none of the cluster's. */
  private ClusterException blame(Throwable error) {
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      StackTraceElement[] stack = cause.getStackTrace();
      if (stack.length > 0 && stack[0].getClassName().endsWith(".StateDirectory")) {
        return new ClusterException(
            "the state directory cannot be used; each instance needs its own, which it can write: "
                + cause.getMessage());
      }
    }
    return connection.cluster().explain(error);
  }

  private RuntimeException explain(Throwable error) {
    Throwable root = error;
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      root = cause;
      if (cause instanceof StoredFormatException unreadable) {
        return unreadable;
      }
      if (cause instanceof TaskAssignmentException) {
        return new ClusterException(
            "the partitions cannot be assigned; if some were added to the events topic, see"
                + " docs/operations.md: "
                + cause.getMessage());
      }
    }
    return root instanceof KafkaException
        ? blame(error)
        : new IllegalStateException("the service failed", error);
  }
}

package io.fitq.http;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.Connection;
import io.fitq.cluster.Topics;
import io.fitq.session.Output;
import io.fitq.session.Traits;
import io.fitq.step.Event;
import io.fitq.streams.FitqService;
import io.fitq.streams.Observer;
import io.fitq.streams.SessionLookup;
import io.fitq.support.Pairs;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An instance inside the test's process, so that a test can reach into its stream thread. */
final class Node implements AutoCloseable {
  static final String TOKEN = "s3cret";

  final Connection connection;
  final Client client;

  /** Runs on the stream thread after an event has been stored, and before the commit. */
  volatile Runnable beforeCommit = () -> {};

  private final HttpServer server =
      new HttpServer(new HttpSettings("127.0.0.1", 0, true, null, TOKEN));
  private final FitqService service;
  private final Traits traits;
  private Runnable detach;

  Node(String servers, Path state) {
    this(servers, state, "fitq", Traits.of(Map.of(Event.DEFAULT_TRAIT, Pairs.PAPER)));
  }

  Node(String servers, Path state, String prefix, Traits traits) {
    this.traits = traits;
    Cluster cluster =
        new Cluster(
            Map.of(
                "bootstrap.servers",
                servers,
                "application.id",
                prefix,
                "application.server",
                server.advertisedAddress(),
                "state.dir",
                state.toString()));
    connection = Connection.of(cluster, new Topics(prefix, 4, null), null, null);
    client = Client.of(server.url().getPort()).with("Authorization: Bearer " + TOKEN);
    Observer hook =
        new Observer() {
          @Override
          public void handled(Event.Type type) {
            server.observer().handled(type);
            beforeCommit.run();
          }

          @Override
          public void emitted(Output output) {
            server.observer().emitted(output);
          }
        };
    service = new FitqService(connection, traits, hook);
    detach = server.serve(service, connection, traits);
    service.start();
  }

  boolean holds(String user) {
    return service.lookup().find(user, Event.DEFAULT_TRAIT) instanceof SessionLookup.Found;
  }

  boolean forwards(String user) {
    return service.lookup().otherOwnerOf(user) != null;
  }

  /** Says whether both are ready, and each forwards some users to the other. */
  boolean sharesUsersWith(Node other) {
    return Stream.of(this, other)
        .allMatch(
            node ->
                node.client.get("/health/ready").status() == 200
                    && IntStream.range(0, 20).anyMatch(user -> node.forwards("u" + user)));
  }

  /** Adds a route that fails as one does whose producer is closed, perhaps after a stop. */
  void addFailingRoute(String path, boolean stopsFirst) {
    server
        .javalin()
        .unsafe
        .routes
        .get(
            path,
            context -> {
              if (stopsFirst) {
                detach.run();
              }
              throw new IllegalStateException("the producer has been closed");
            });
  }

  void limitWaiting(WaitingRoom.Limits limits) {
    detach.run();
    detach = server.serve(service, connection, traits, limits);
  }

  @Override
  public void close() {
    detach.run();
    service.close();
    server.close();
  }
}

package io.fitq.http;

import io.fitq.cluster.Connection;
import io.fitq.session.Traits;
import io.fitq.streams.FitqService;
import io.fitq.streams.SessionLookup;
import io.fitq.wire.Format;
import io.fitq.wire.RecordReader;
import io.fitq.wire.RecordWriter;
import org.apache.kafka.streams.KafkaStreams;
import org.jspecify.annotations.Nullable;

/** The parts of the server that need Kafka, and so come later and go earlier than the socket. */
final class Backend implements AutoCloseable {
  private final FitqService service;
  private final ServedTraits traits;
  private final RecordReader reader;
  private final SessionRoute sessions;
  private final ProfileRoutes profiles;
  private final RankingRoute rankings;
  private final ItemRoutes items;
  private final CrowdRoute crowds;
  private final EventRoute events;
  private final WaitRoute waits;
  private final BrokerWatch broker;
  private volatile boolean closed;

  Backend(
      FitqService service,
      Connection connection,
      Traits configured,
      Access access,
      WaitingRoom room) {
    SessionLookup lookup = service.lookup();
    Forwarder forwarder = new Forwarder(connection.cluster(), access);
    RecordWriter json = new RecordWriter(Format.JSON, null, connection.topics().prefix());
    this.service = service;
    this.traits = new ServedTraits(configured, service);
    this.reader = connection.reader();
    this.sessions = new SessionRoute(lookup, configured, forwarder);
    this.profiles = new ProfileRoutes(traits, new ProfileFetcher(lookup, forwarder));
    this.rankings = new RankingRoute(traits, lookup, forwarder);
    this.items = new ItemRoutes(connection, traits);
    this.crowds = new CrowdRoute(connection, traits);
    this.events = new EventRoute(connection);
    this.waits = new WaitRoute(events, lookup, service.outputs(), forwarder, json, room);
    this.broker = new BrokerWatch(connection.cluster());
  }

  static Problem starting() {
    return Problem.unavailable("STARTING", "the service is starting; try again");
  }

  static Problem stopping() {
    return Problem.unavailable("STOPPING", "this instance is stopping; try another");
  }

  static boolean isReady(@Nullable Backend backend) {
    return backend != null && backend.obstacle() == null;
  }

  /** Returns why the instance cannot work now, or null if it can. */
  @Nullable Problem obstacle() {
    Problem outage = outage();
    if (outage != null || service.streams().state() == KafkaStreams.State.RUNNING) {
      return outage;
    }
    return service.running().isDone() ? Problem.rebalancing() : starting();
  }

  /** Returns what keeps it even from forwarding and publishing, as a rebalance does not. */
  @Nullable Problem outage() {
    KafkaStreams.State state = service.streams().state();
    if (state.hasNotStarted()) {
      return starting();
    }
    if (closed || !state.isRunningOrRebalancing()) {
      return stopping();
    }
    return broker.isReachable()
        ? null
        : Problem.unavailable("KAFKA_UNAVAILABLE", "Kafka does not answer; try again");
  }

  boolean isClosed() {
    return closed;
  }

  FitqService service() {
    return service;
  }

  ServedTraits traits() {
    return traits;
  }

  RecordReader reader() {
    return reader;
  }

  SessionRoute sessions() {
    return sessions;
  }

  EventRoute events() {
    return events;
  }

  WaitRoute waits() {
    return waits;
  }

  ProfileRoutes profiles() {
    return profiles;
  }

  RankingRoute rankings() {
    return rankings;
  }

  CrowdRoute crowds() {
    return crowds;
  }

  ItemRoutes items() {
    return items;
  }

  @Override
  public void close() {
    closed = true;
    waits.room().close();
    broker.close();
    events.close();
    items.close();
  }
}

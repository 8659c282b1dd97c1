package io.fitq.faults;

import io.fitq.support.JavaProcess;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Three brokers and a controller, as processes. A broker has a listener for each party that can be
 * cut off from it, and advertises a {@link Link} in that listener's place.
 */
final class ThreeBrokers implements AutoCloseable {
  static final int BROKERS = 3;

  /** The listener that is never cut. */
  static final String DIRECT = "DIRECT";

  private static final String HOST = "127.0.0.1";
  private static final String CONTROLLER = "CONTROLLER";
  private static final int CONTROLLER_ID = 9;

  /** The way from a party, named by its listener, to a node. */
  private record Way(String from, int to) {}

  private final Path directory;
  private final List<String> jvmOptions;
  private final List<String> listeners = new ArrayList<>();
  private final Set<Integer> takenPorts = new HashSet<>();
  private final Map<Way, Integer> ports = new HashMap<>();
  private final Map<Way, Link> links = new HashMap<>();
  private final Map<Integer, JavaProcess> nodes = new HashMap<>();
  private final int controllerPort = freePort();

  /** Takes the names of the listeners for the clients that can be cut off. */
  ThreeBrokers(Path directory, List<String> jvmOptions, List<String> clients) {
    this.jvmOptions = jvmOptions;
    this.directory = directory;
    listeners.add(DIRECT);
    listeners.addAll(clients);
    IntStream.range(0, BROKERS).forEach(broker -> listeners.add(peer(broker)));
    for (int broker = 0; broker < BROKERS; broker++) {
      links.put(new Way(peer(broker), CONTROLLER_ID), link(controllerPort));
      for (String listener : listeners) {
        Way way = new Way(listener, broker);
        ports.put(way, freePort());
        if (!listener.equals(DIRECT) && !listener.equals(peer(broker))) {
          links.put(way, link(ports.get(way)));
        }
      }
    }
  }

  void start() {
    nodes.put(
        CONTROLLER_ID, KafkaNode.start(directory.resolve("controller"), jvmOptions, controller()));
    IntStream.range(0, BROKERS).forEach(this::launch);
    nodes.values().forEach(JavaProcess::awaitReady);
  }

  String servers(String listener) {
    return IntStream.range(0, BROKERS)
        .mapToObj(broker -> address(new Way(listener, broker)))
        .collect(Collectors.joining(","));
  }

  /** Ends a broker, by SIGTERM or SIGKILL, and waits until it serves again. */
  void restart(int broker, boolean orderly) {
    if (orderly) {
      nodes.get(broker).stop();
    }
    nodes.get(broker).close();
    launch(broker);
    nodes.get(broker).awaitReady();
  }

  /** Returns the links from a client to all brokers. */
  List<Link> linksOf(String client) {
    return IntStream.range(0, BROKERS).mapToObj(to -> links.get(new Way(client, to))).toList();
  }

  /** Returns the links between a broker and the other two, and on request to the controller. */
  List<Link> linksOf(int broker, boolean toController) {
    List<Link> own = new ArrayList<>();
    for (int other = 0; other < BROKERS; other++) {
      if (other != broker) {
        own.add(links.get(new Way(peer(broker), other)));
        own.add(links.get(new Way(peer(other), broker)));
      }
    }
    if (toController) {
      own.add(links.get(new Way(peer(broker), CONTROLLER_ID)));
    }
    return own;
  }

  void requireAlive() {
    nodes.forEach(
        (id, node) -> {
          if (!node.isAlive()) {
            throw new AssertionError("Kafka's node " + id + " has exited\n" + node.err());
          }
        });
  }

  @Override
  public void close() {
    nodes.values().forEach(JavaProcess::close);
    links.values().forEach(Link::close);
  }

  private void launch(int broker) {
    nodes.put(
        broker, KafkaNode.start(directory.resolve("broker-" + broker), jvmOptions, broker(broker)));
  }

  private Map<String, String> controller() {
    Map<String, String> properties = common(CONTROLLER_ID, HOST + ":" + controllerPort);
    properties.put("process.roles", "controller");
    properties.put("listeners", CONTROLLER + "://" + HOST + ":" + controllerPort);
    // A broker that has come back soon leads again, so that harm to it is a test.
    properties.put("leader.imbalance.check.interval.seconds", "5");
    return properties;
  }

  private Map<String, String> broker(int broker) {
    Map<String, String> properties = common(broker, address(new Way(peer(broker), CONTROLLER_ID)));
    StringJoiner bound = new StringJoiner(",");
    StringJoiner advertised = new StringJoiner(",");
    for (String listener : listeners) {
      Way way = new Way(listener, broker);
      bound.add(listener + "://" + HOST + ":" + ports.get(way));
      advertised.add(listener + "://" + address(way));
    }
    properties.putAll(KafkaNode.BROKER_SETTINGS);
    properties.put("process.roles", "broker");
    properties.put("listeners", bound.toString());
    properties.put("advertised.listeners", advertised.toString());
    properties.put("inter.broker.listener.name", peer(broker));
    properties.put("offsets.topic.num.partitions", "3");
    properties.put("transaction.state.log.num.partitions", "3");
    properties.put("group.initial.rebalance.delay.ms", "0");
    properties.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
    properties.put("replica.lag.time.max.ms", "4000");
    properties.put("log.cleaner.dedupe.buffer.size", Integer.toString(16 << 20));
    return properties;
  }

  private Map<String, String> common(int id, String controllerAddress) {
    Map<String, String> properties = new HashMap<>();
    properties.put("node.id", Integer.toString(id));
    properties.put("controller.listener.names", CONTROLLER);
    properties.put("controller.quorum.voters", CONTROLLER_ID + "@" + controllerAddress);
    properties.put(
        "listener.security.protocol.map",
        String.join(":PLAINTEXT,", listeners) + ":PLAINTEXT," + CONTROLLER + ":PLAINTEXT");
    properties.put("default.replication.factor", "3");
    properties.put("min.insync.replicas", "2");
    properties.put("auto.create.topics.enable", "false");
    // Half of Kafka's default, so that a cut of some seconds costs a broker its partitions.
    properties.put("broker.session.timeout.ms", "4500");
    properties.put("broker.heartbeat.interval.ms", "500");
    properties.put("num.network.threads", "1");
    properties.put("num.io.threads", "2");
    return properties;
  }

  private String address(Way way) {
    return HOST + ":" + (links.containsKey(way) ? links.get(way).port() : ports.get(way));
  }

  /** A port that is meant for a node is free until that starts, and may be offered again. */
  private int freePort() {
    int port = JavaProcess.freePort();
    return takenPorts.add(port) ? port : freePort();
  }

  private Link link(int target) {
    Link link = new Link(target);
    if (takenPorts.add(link.port())) {
      return link;
    }
    link.close();
    return link(target);
  }

  /** Returns the listener at which a broker reaches the others. */
  private static String peer(int broker) {
    return "BROKER" + broker;
  }
}

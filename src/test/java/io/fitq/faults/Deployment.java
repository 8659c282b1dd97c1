package io.fitq.faults;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.TopicAdmin;
import io.fitq.cluster.Topics;
import io.fitq.support.BrokerProcess;
import io.fitq.support.JavaProcess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.random.RandomGenerator;

/** Kafka and two instances of the service, as real processes, and the harm to do to them. */
final class Deployment implements AutoCloseable {
  private static final String EVENTS = "fitq.events";
  private static final List<String> LISTENERS = List.of("INSTANCE0", "INSTANCE1");

  /** Longer than the brokers' patience with each other. */
  private static final Duration BROKER_CUT = Duration.ofSeconds(6);

  /** Room for the start of a store's file, so that a torn one is left. */
  private static final int BYTES_ON_FULL_DISK = 500;

  private final Setup setup;
  private final BrokerProcess loneBroker;
  private final ThreeBrokers brokers;
  private final List<Instance> instances = new ArrayList<>();
  private final Instance visitor;
  private final Roles roles;

  Deployment(Path directory, Setup setup) {
    this.setup = setup;
    Path kafka = directory.resolve("kafka");
    this.brokers = setup.replicated() ? new ThreeBrokers(kafka, LISTENERS) : null;
    this.loneBroker = setup.replicated() ? null : new BrokerProcess(kafka, JavaProcess.LIGHT);
    for (String listener : LISTENERS) {
      instances.add(
          new Instance(directory, "instance-" + instances.size(), setup, servers(listener)));
    }
    this.visitor = new Instance(directory, "visitor", setup, servers());
    this.roles = new Roles(servers());
  }

  void start() {
    if (brokers != null) {
      brokers.start();
    }
    instances.forEach(Instance::launch);
    instances.forEach(Instance::awaitReady);
    // The checker needs to know when an event arrived, not when it was sent.
    try (TopicAdmin admin = new TopicAdmin(new Cluster(Map.of("bootstrap.servers", servers())))) {
      if (!admin.trySet(EVENTS, "message.timestamp.type", "LogAppendTime")) {
        throw new AssertionError("the broker will not stamp the events");
      }
    }
  }

  String servers() {
    return servers(ThreeBrokers.DIRECT);
  }

  /** Returns the URLs of the instances that are up. Any thread may ask. */
  List<String> addresses() {
    return instances.stream().map(Instance::address).filter(Objects::nonNull).toList();
  }

  /** Does the harm, and returns when its cause is gone. */
  void inject(Fault fault, RandomGenerator random) {
    // A restarted instance gets partitions back only later, and until then harm to it is no test.
    int drawn = random.nextInt(2);
    int busy = roles.holdsPartitions(instances.get(drawn).name()) ? drawn : 1 - drawn;
    Instance victim = instances.get(busy);
    Duration aWhile = Duration.ofMillis(1000 + random.nextInt(2000));
    switch (fault) {
      case KILL, DELETE_STATE -> {
        victim.close();
        if (fault == Fault.DELETE_STATE) {
          victim.deleteState();
        }
        victim.start();
      }
      case PAUSE -> victim.pause(setup.transactionTimeout().plus(aWhile));
      case JOIN_AND_LEAVE -> {
        visitor.start();
        sleep(aWhile);
        visitor.stop();
      }
      case ROLLING_RESTART -> roll(victim.classPath(), aWhile);
      case UPGRADE -> {
        boolean upgraded = victim.classPath().equals(JavaProcess.OWN_CLASS_PATH);
        roll(upgraded ? setup.classPath() : JavaProcess.OWN_CLASS_PATH, aWhile);
      }
      case FULL_DISK, UNWRITABLE_DISK ->
          victim.runOutOfDisk(fault == Fault.FULL_DISK ? BYTES_ON_FULL_DISK : 0, aWhile);
      case STUTTER -> victim.stutter(random);
      case INSTANCE_CUT -> {
        // Some end before the transaction times out, and some after the group has moved on.
        long most = setup.sessionTimeout().plusSeconds(4).toMillis();
        cut(
            brokers.linksOf(LISTENERS.get(busy)),
            Duration.ofMillis(random.nextLong(1000, most)),
            random);
      }
      case BROKER_RESTART -> {
        loneBroker.close();
        loneBroker.start();
      }
      case LEADER_KILL, COORDINATOR_KILL, BROKER_ROLL, BROKER_CUT ->
          harmBrokers(fault, aWhile, random);
    }
  }

  void requireAlive() {
    instances.forEach(Instance::requireAlive);
    if (brokers != null) {
      brokers.requireAlive();
    }
  }

  void dumpThreads() {
    instances.forEach(Instance::dumpThreads);
    sleep(Duration.ofSeconds(2));
  }

  /**
   * Stops the instances, so that all is on disk, and returns what is wrong with the items' files.
   */
  List<String> checkItemStores() {
    instances.forEach(Instance::stop);
    if (itemStoresHold(Person.ID_PREFIX)) {
      return List.of("a user id in the files of the items' store");
    }
    return itemStoresHold(Person.ITEM_PREFIX)
        ? List.of()
        : List.of("the files of the items' store show no item, so a user id would not show either");
  }

  static void sleep(Duration time) {
    long until = System.nanoTime() + time.toNanos();
    while (System.nanoTime() < until) {
      LockSupport.parkNanos(until - System.nanoTime());
    }
  }

  @Override
  public void close() {
    instances.forEach(Instance::close);
    visitor.close();
    if (brokers != null) {
      brokers.close();
    } else {
      loneBroker.close();
    }
  }

  private void harmBrokers(Fault fault, Duration aWhile, RandomGenerator random) {
    roles.awaitFullReplication();
    int leader = roles.leaderOf(EVENTS, random.nextInt(Topics.DEFAULT_PARTITIONS));
    switch (fault) {
      case LEADER_KILL -> brokers.restart(leader, false);
      case COORDINATOR_KILL -> brokers.restart(roles.transactionCoordinator(), false);
      case BROKER_CUT ->
          cut(brokers.linksOf(leader, random.nextBoolean()), BROKER_CUT.plus(aWhile), random);
      default -> {
        for (int broker = 0; broker < ThreeBrokers.BROKERS; broker++) {
          roles.awaitFullReplication();
          brokers.restart(broker, true);
        }
      }
    }
  }

  private void roll(String classPath, Duration between) {
    for (Instance instance : instances) {
      instance.stop();
      instance.use(classPath);
      instance.start();
      sleep(between);
    }
  }

  private static void cut(List<Link> links, Duration time, RandomGenerator random) {
    boolean reset = random.nextBoolean();
    links.forEach(link -> link.cut(reset));
    sleep(time);
    links.forEach(Link::mend);
  }

  private boolean itemStoresHold(String text) {
    return instances.stream().anyMatch(instance -> instance.storeHolds(ItemTopics.STORE, text));
  }

  private String servers(String listener) {
    return brokers != null ? brokers.servers(listener) : loneBroker.servers();
  }
}

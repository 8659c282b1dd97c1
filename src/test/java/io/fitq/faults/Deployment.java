package io.fitq.faults;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.TopicAdmin;
import io.fitq.cluster.Topics;
import io.fitq.support.BrokerProcess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Kafka and two instances of the service, as real processes, and the harm to do to them. */
final class Deployment implements AutoCloseable {
  private static final String EVENTS = "fitq.events";
  private static final List<String> LISTENERS = List.of("INSTANCE0", "INSTANCE1");

  /** Longer than the brokers' patience with each other. */
  private static final Duration BROKER_CUT = Duration.ofSeconds(6);

  /** Room for the start of a store's file, so that a torn one is left. */
  private static final int BYTES_ON_FULL_DISK = 500;

  private static final int MOST_VISITS = 3;

  private final Setup setup;
  private final ClassArchive classes;
  private final BrokerProcess loneBroker;
  private final ThreeBrokers brokers;
  private final List<Instance> instances = new ArrayList<>();
  private final Instance visitor;
  private final Roles roles;

  Deployment(Path directory, Setup setup) {
    this.setup = setup;
    Path kafka = directory.resolve("kafka");
    this.classes = new ClassArchive(directory.resolve("classes"));
    List<String> jvm = classes.jvmOptions();
    this.brokers = setup.replicated() ? new ThreeBrokers(kafka, jvm, LISTENERS) : null;
    this.loneBroker =
        setup.replicated() ? null : new BrokerProcess(kafka, jvm, KafkaNode.BROKER_SETTINGS);
    for (String listener : LISTENERS) {
      instances.add(
          new Instance(directory, "instance-" + instances.size(), setup, servers(listener), jvm));
    }
    this.visitor = new Instance(directory, "visitor", setup, servers(), jvm);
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

  /** Call it once all parts have done some work. It takes effect a little later. */
  void speedUpRestarts() {
    classes.build();
  }

  /** Waits until no rebalance is under way. */
  void awaitSettledGroup() {
    roles.readersOf(EVENTS);
  }

  /**
   * Does the harm, and returns when its cause is gone.
   *
   * @param awaitOutputs waits until every partition answers again
   * @return false if the harm missed its aim
   */
  boolean inject(Fault fault, RandomGenerator random, Runnable awaitOutputs) {
    Duration aWhile = Duration.ofMillis(1000 + random.nextInt(2000));
    switch (fault) {
      case KILL, CRASH, DELETE_STATE -> {
        Instance victim = victim(random);
        victim.close();
        if (fault == Fault.DELETE_STATE) {
          victim.deleteState();
        } else if (fault == Fault.CRASH) {
          awaitOutputs.run();
        }
        victim.start();
      }
      case PAUSE -> victim(random).pause(setup.transactionTimeout().plus(aWhile));
      case JOIN_AND_LEAVE -> {
        return visit(aWhile);
      }
      case ROLLING_RESTART -> roll(aWhile);
      case FULL_DISK, UNWRITABLE_DISK -> {
        return victim(random)
            .runOutOfDisk(fault == Fault.FULL_DISK ? BYTES_ON_FULL_DISK : 0, aWhile);
      }
      case STUTTER -> {
        return victim(random).stutter(random);
      }
      case INSTANCE_CUT -> {
        // Some end before the transaction times out, and some after the group has moved on.
        long most = setup.sessionTimeout().plusSeconds(4).toMillis();
        return cut(
            brokers.linksOf(LISTENERS.get(instances.indexOf(victim(random)))),
            Duration.ofMillis(random.nextLong(1000, most)),
            random);
      }
      case BROKER_RESTART -> {
        loneBroker.close();
        loneBroker.start();
      }
      case LEADER_KILL -> brokers.restart(leader(random), false);
      case COORDINATOR_KILL -> {
        roles.awaitFullReplication();
        brokers.restart(roles.transactionCoordinator(), false);
      }
      case BROKER_ROLL -> {
        for (int broker = 0; broker < ThreeBrokers.BROKERS; broker++) {
          roles.awaitFullReplication();
          brokers.restart(broker, true);
        }
      }
      case BROKER_CUT -> {
        return cut(
            brokers.linksOf(leader(random), random.nextBoolean()), BROKER_CUT.plus(aWhile), random);
      }
    }
    return true;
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
    return ItemFiles.violations(
        Stream.concat(instances.stream(), Stream.of(visitor)).map(Instance::state).toList());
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
    classes.close();
    if (brokers != null) {
      brokers.close();
    } else {
      loneBroker.close();
    }
  }

  /** A restarted instance gets partitions back only later, and until then harm to it is no test. */
  private Instance victim(RandomGenerator random) {
    int drawn = random.nextInt(2);
    return instances.get(instances.get(drawn).isAmong(roles.readersOf(EVENTS)) ? drawn : 1 - drawn);
  }

  private int leader(RandomGenerator random) {
    roles.awaitFullReplication();
    return roles.leaderOf(EVENTS, random.nextInt(Topics.DEFAULT_PARTITIONS));
  }

  /**
   * Says whether the visitor got partitions. One that is far behind only copies their state, and
   * would get them at a rebalance a minute later. It gets them sooner by joining again.
   */
  private boolean visit(Duration time) {
    boolean worked = false;
    for (int visits = 1; visits <= MOST_VISITS && !worked; visits++) {
      visitor.start();
      sleep(time.multipliedBy(visits));
      worked = visitor.isAmong(roles.readersOf(EVENTS));
      visitor.stop();
    }
    return worked;
  }

  private void roll(Duration between) {
    for (Instance instance : instances) {
      sleep(instance == instances.get(0) ? Duration.ZERO : between);
      instance.stop();

      instance.start();
    }
  }

  /** Says whether a connection was cut. */
  private static boolean cut(List<Link> links, Duration time, RandomGenerator random) {
    boolean reset = random.nextBoolean();
    boolean inUse = false;
    for (Link link : links) {
      inUse |= link.cut(reset);
    }
    sleep(time);
    links.forEach(Link::mend);
    return inUse;
  }

  private String servers(String listener) {
    return brokers != null ? brokers.servers(listener) : loneBroker.servers();
  }
}

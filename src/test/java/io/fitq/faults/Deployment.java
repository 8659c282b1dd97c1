package io.fitq.faults;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.Topics;
import io.fitq.support.BrokerProcess;
import io.fitq.support.JavaProcess;
import io.fitq.support.Scratch;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.random.RandomGenerator;
import org.apache.kafka.clients.admin.Admin;

/** A broker and two instances of the service, as real processes, and the harm to do to them. */
final class Deployment implements AutoCloseable {
  enum Fault {
    KILL,
    PAUSE,
    DELETE_STATE,
    JOIN_AND_LEAVE,
    BROKER_RESTART
  }

  private static final String TRANSACTION_TIMEOUT = "FITQ_KAFKA_TRANSACTION_TIMEOUT_MS";
  private static final String GROUP = Topics.DEFAULT_PREFIX;
  private static final int VISITOR = 2;

  private final Path directory;
  private final Map<String, String> environment;
  private final BrokerProcess broker;
  private final JavaProcess[] instances = new JavaProcess[3];

  /** The settings are environment variables of the instances. */
  Deployment(Path directory, Map<String, String> settings) {
    this.directory = directory;
    this.broker = new BrokerProcess(directory.resolve("kafka"), JavaProcess.LIGHT);
    this.environment = new HashMap<>(settings);
    environment.put("FITQ_BOOTSTRAP_SERVERS", broker.servers());
    environment.put("FITQ_HTTP_PORT", "0");
    environment.put("FITQ_FORMAT", "avro");
    environment.put("FITQ_TRAITS_SHARP_RULE", "sharp");
  }

  void start() {
    start(0);
    start(1);
    instances[0].awaitReady();
    instances[1].awaitReady();
  }

  String servers() {
    return broker.servers();
  }

  /** Does the harm, and returns when its cause is gone. */
  void inject(Fault fault, RandomGenerator random) {
    int victim = busyInstance(random.nextInt(2));
    switch (fault) {
      case KILL, DELETE_STATE -> {
        instances[victim].close();
        if (fault == Fault.DELETE_STATE) {
          Scratch.delete(home(victim).resolve(".fitq"));
        }
        start(victim).awaitReady();
      }
      case PAUSE -> {
        instances[victim].signal("STOP");
        long timeout = Long.parseLong(environment.getOrDefault(TRANSACTION_TIMEOUT, "10000"));
        sleep(Duration.ofMillis(timeout + 1000 + random.nextInt(2000)));
        instances[victim].signal("CONT");
      }
      case JOIN_AND_LEAVE -> {
        start(VISITOR).awaitReady();
        sleep(Duration.ofMillis(1000 + random.nextInt(2000)));
        int code = instances[VISITOR].stop();
        instances[VISITOR].close();
        if (code != 0) {
          throw new AssertionError("SIGTERM gave exit code " + code + instances[VISITOR].err());
        }
        instances[VISITOR] = null;
      }
      case BROKER_RESTART -> {
        broker.close();
        broker.start();
      }
    }
  }

  /** No fault may make an instance give up: nobody restarts it here. */
  void requireAlive() {
    for (JavaProcess instance : List.of(instances[0], instances[1])) {
      if (!instance.isAlive()) {
        throw new AssertionError("an instance has exited:\n" + instance.err());
      }
    }
  }

  /** Makes each instance print its threads to its output file. */
  void dumpThreads() {
    instances[0].signal("QUIT");
    instances[1].signal("QUIT");
    sleep(Duration.ofSeconds(2));
  }

  static void sleep(Duration time) {
    long until = System.nanoTime() + time.toNanos();
    while (System.nanoTime() < until) {
      LockSupport.parkNanos(until - System.nanoTime());
    }
  }

  @Override
  public void close() {
    for (JavaProcess instance : instances) {
      if (instance != null) {
        instance.close();
      }
    }
    broker.close();
  }

  /** A restarted instance gets partitions back only later, and until then harm to it is no test. */
  private int busyInstance(int drawn) {
    try (Admin admin = new Cluster(Map.of("bootstrap.servers", servers())).admin()) {
      boolean busy =
          Cluster.await(admin.describeConsumerGroups(List.of(GROUP)).all())
              .get(GROUP)
              .members()
              .stream()
              .filter(member -> member.clientId().startsWith(name(drawn)))
              .anyMatch(member -> !member.assignment().topicPartitions().isEmpty());
      return busy ? drawn : 1 - drawn;
    }
  }

  private JavaProcess start(int number) {
    Map<String, String> own = new HashMap<>(environment);
    own.put("FITQ_KAFKA_CLIENT_ID", name(number));
    instances[number] = JavaProcess.fitq(home(number), own, "run");
    return instances[number];
  }

  private Path home(int number) {
    return directory.resolve(name(number));
  }

  private static String name(int number) {
    return "instance-" + number;
  }
}

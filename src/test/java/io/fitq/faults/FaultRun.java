package io.fitq.faults;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.Connection;
import io.fitq.cluster.Topics;
import io.fitq.faults.Checker.Findings;
import io.fitq.faults.Deployment.Fault;
import io.fitq.support.Scratch;
import io.fitq.wire.Format;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Harms a running deployment again and again, then checks everything that it committed. */
@Command(name = "faults", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class FaultRun implements Callable<Integer> {
  /** With Streams' own commit interval for that guarantee. */
  static final Map<String, String> AT_LEAST_ONCE =
      Map.of(
          "FITQ_KAFKA_PROCESSING_GUARANTEE", "at_least_once",
          "FITQ_KAFKA_COMMIT_INTERVAL_MS", "30000");

  /** Faults then heal sooner, so that more of them fit into a run. */
  static final Map<String, String> SHORT_TIMEOUTS =
      Map.of(
          "FITQ_KAFKA_TRANSACTION_TIMEOUT_MS", "3000",
          "FITQ_KAFKA_SESSION_TIMEOUT_MS", "6000");

  private static final int PARTITIONS = Topics.DEFAULT_PARTITIONS;
  private static final int USERS = 200;
  private static final Duration PATIENCE = Duration.ofMinutes(3);
  private static final Duration SUSPICIOUS = Duration.ofSeconds(40);

  @Option(names = "--faults", description = "How many to inject.")
  private int faults = 100;

  @Option(names = "--events", description = "The least number of events to send.")
  private long events = 1_000_000;

  @Option(names = "--seed", description = "Decides the faults, their timing and the users.")
  private long seed = 1;

  @Option(names = "--at-least-once", description = "Gives up exactly-once: the check must fail.")
  private boolean atLeastOnce;

  @Option(names = "--short-timeouts", description = "3 s for transactions and 6 s for members.")
  private boolean shortTimeouts;

  public static void main(String[] args) {
    System.exit(new CommandLine(new FaultRun()).execute(args));
  }

  @Override
  public Integer call() throws IOException {
    List<Fault> plan = new ArrayList<>();
    for (int i = 0; i < faults; i++) {
      plan.add(Fault.values()[i % Fault.values().length]);
    }
    Collections.shuffle(plan, new Random(seed));
    Scratch scratch = Scratch.create();
    System.err.println("Logs and data stay in " + scratch.path() + " if the run fails");
    Map<String, String> settings = new HashMap<>(shortTimeouts ? SHORT_TIMEOUTS : Map.of());
    settings.putAll(atLeastOnce ? AT_LEAST_ONCE : Map.of());
    Findings findings = run(scratch.path(), settings, plan, events, seed);
    findings.violations().stream().limit(10).forEach(System.out::println);
    System.out.printf(
        "%d faults, %d events, %d estimates, %d rejections: %d violations%n",
        faults,
        findings.events(),
        findings.estimates(),
        findings.rejections(),
        findings.violations().size());
    if (!findings.violations().isEmpty()) {
      return 1;
    }
    scratch.close();
    return 0;
  }

  static Findings run(
      Path directory, Map<String, String> settings, List<Fault> plan, long events, long seed) {
    Random random = new Random(seed);
    Map<Fault, List<Double>> silences = new EnumMap<>(Fault.class);
    try (Deployment deployment = new Deployment(directory, settings)) {
      deployment.start();
      Cluster cluster = new Cluster(Map.of("bootstrap.servers", deployment.servers()));
      Connection connection =
          Connection.of(
              cluster, new Topics(Topics.DEFAULT_PREFIX, PARTITIONS, null), Format.AVRO, null);
      Pulse pulse = new Pulse(PARTITIONS);
      try (Crowd crowd = new Crowd(connection, USERS, seed, pulse)) {
        awaitResumption(deployment, pulse);
        for (Fault fault : plan) {
          Deployment.sleep(Duration.ofMillis(500 + random.nextInt(2000)));
          deployment.inject(fault, random);
          double silence = awaitResumption(deployment, pulse);
          silences.computeIfAbsent(fault, key -> new ArrayList<>()).add(silence);
          System.err.printf(
              "%s: silent for %.1f s; %d events%n", fault, silence, crowd.eventsSent());
        }
        while (crowd.eventsSent() < events) {
          awaitResumption(deployment, pulse);
        }
      }
      silences.forEach(FaultRun::printSilences);
      Drain drain = new Drain(connection);
      await(deployment, drain::isDone, "the last events were not applied");
      return Checker.check(connection);
    }
  }

  private static double awaitResumption(Deployment deployment, Pulse pulse) {
    long since = System.nanoTime();
    await(deployment, () -> pulse.allAnsweredSince(since), "processing did not resume");
    return pulse.takeLongestSilence();
  }

  private static void await(Deployment deployment, BooleanSupplier condition, String otherwise) {
    long started = System.nanoTime();
    boolean dumped = false;
    while (!condition.getAsBoolean()) {
      deployment.requireAlive();
      long waited = System.nanoTime() - started;
      if (!dumped && waited > SUSPICIOUS.toNanos()) {
        System.err.println("Still waiting; the instances' threads are in their output files");
        deployment.dumpThreads();
        dumped = true;
      }
      if (waited > PATIENCE.toNanos()) {
        throw new AssertionError(otherwise);
      }
      Deployment.sleep(Duration.ofMillis(100));
    }
  }

  private static void printSilences(Fault fault, List<Double> seconds) {
    Collections.sort(seconds);
    System.out.printf(
        "%s x %d: longest silence of a partition, median %.1f s, worst %.1f s%n",
        fault, seconds.size(), seconds.get(seconds.size() / 2), seconds.get(seconds.size() - 1));
  }
}

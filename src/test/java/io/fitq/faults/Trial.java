package io.fitq.faults;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.Connection;
import io.fitq.cluster.Topics;
import io.fitq.faults.Checker.Findings;
import io.fitq.wire.Format;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;

/** Harms a running deployment again and again, then checks everything that it committed. */
final class Trial {
  /** How late a session usually expires, and an item's count is published. */
  private static final Duration TIMER_DELAY = Duration.ofSeconds(3);

  private static final int PARTITIONS = Topics.DEFAULT_PARTITIONS;
  private static final long EVENTS_FOR_TWO_CHUNKS = 40;
  private static final Duration PATIENCE = Duration.ofMinutes(3);
  private static final Duration SUSPICIOUS = Duration.ofSeconds(40);

  private final Deployment deployment;
  private final Setup setup;
  private final Load load;
  private final Connection connection;
  private final Pulse pulse = new Pulse(PARTITIONS);
  private final Map<Fault, List<Double>> silences = new EnumMap<>(Fault.class);
  private List<HttpChecks.Answer> answers = List.of();

  private Trial(Deployment deployment, Setup setup, Load load) {
    this.deployment = deployment;
    this.setup = setup;
    this.load = load;
    this.connection =
        Connection.of(
            new Cluster(Map.of("bootstrap.servers", deployment.servers())),
            new Topics(Topics.DEFAULT_PREFIX, PARTITIONS, null),
            Format.AVRO,
            null);
  }

  /** The plan is read one fault at a time, so it may end by the clock. */
  static Findings run(Path directory, Setup setup, Iterable<Fault> plan, Load load) {
    try (Deployment deployment = new Deployment(directory, setup)) {
      deployment.start();
      return new Trial(deployment, setup, load).run(plan);
    }
  }

  private Findings run(Iterable<Fault> plan) {
    try {
      harm(plan);
      await(new Drain(connection)::isDone, "the last events were not applied");
      Findings findings = checkOnceSettled();
      if (!setup.isReleased()) {
        findings.violations().addAll(deployment.checkItemStores());
      }
      return findings;
    } catch (AssertionError breakdown) {
      // What was committed until then often shows the cause.
      Findings findings = Checker.check(connection, setup, answers);
      findings.violations().add(0, breakdown.getMessage());
      findings.violations().addAll(findings.unsettled());
      return findings;
    } finally {
      silences.forEach(Trial::printSilences);
    }
  }

  private void harm(Iterable<Fault> plan) {
    Random random = new Random(load.seed());
    Callers callers =
        new Callers(deployment::addresses, setup.isReleased() ? List.of() : setup.traits(), load);
    try (callers;
        Crowd crowd = new Crowd(connection, setup, load, pulse)) {
      awaitResumption();
      for (Fault fault : plan) {
        // A revived task can harm a session's history only once that has some chunks.
        while (fault == Fault.STUTTER
            && crowd.eventsSent() < load.users() * EVENTS_FOR_TWO_CHUNKS) {
          awaitResumption();
        }
        Deployment.sleep(Duration.ofMillis(500 + random.nextInt(2000)));
        deployment.inject(fault, random);
        double silence = awaitResumption();
        silences.computeIfAbsent(fault, key -> new ArrayList<>()).add(silence);
        System.err.printf(
            "%tT %s: silent for %.1f s; %d events%n",
            System.currentTimeMillis(), fault, silence, crowd.eventsSent());
        if (fault == Fault.STUTTER && setup.expires()) {
          // What a revived task does wrong shows when its timers fire.
          Deployment.sleep(setup.idleTimeout().plus(TIMER_DELAY));
        }
      }
      while (crowd.eventsSent() < load.events()) {
        awaitResumption();
      }
    } finally {
      answers = callers.answers();
    }
  }

  private Findings checkOnceSettled() {
    if (setup.expires() || !setup.isReleased()) {
      Deployment.sleep(setup.expires() ? setup.idleTimeout().plus(TIMER_DELAY) : TIMER_DELAY);
    }
    AtomicReference<Findings> last = new AtomicReference<>();
    await(
        () -> {
          last.set(Checker.check(connection, setup, answers));
          return last.get().unsettled().isEmpty() || !last.get().violations().isEmpty();
        },
        "the service did not settle");
    return last.get();
  }

  private double awaitResumption() {
    long since = System.nanoTime();
    await(() -> pulse.allAnsweredSince(since), "processing did not resume");
    return pulse.takeLongestSilence();
  }

  private void await(BooleanSupplier condition, String otherwise) {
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
    deployment.requireAlive();
  }

  private static void printSilences(Fault fault, List<Double> seconds) {
    Collections.sort(seconds);
    System.out.printf(
        "%s x %d: longest silence of a partition, median %.1f s, worst %.1f s%n",
        fault, seconds.size(), seconds.get(seconds.size() / 2), seconds.get(seconds.size() - 1));
  }
}

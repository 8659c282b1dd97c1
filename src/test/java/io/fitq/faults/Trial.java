package io.fitq.faults;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.Connection;
import io.fitq.cluster.TopicReader;
import io.fitq.cluster.Topics;
import io.fitq.faults.Checker.Findings;
import io.fitq.wire.Format;
import java.nio.file.Path;
import java.time.Duration;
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
  private static final int FAULTS_WORTH_AN_ARCHIVE = 10;
  private static final Duration PATIENCE = Duration.ofMinutes(3);
  private static final Duration SUSPICIOUS = Duration.ofSeconds(40);

  private final Deployment deployment;
  private final Setup setup;
  private final Load load;
  private final Connection connection;
  private final Pulse pulse = new Pulse(PARTITIONS, System.nanoTime());
  private final Receipts receipts = new Receipts();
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

  static Findings run(Path directory, Setup setup, Plan plan, Load load) {
    try (Deployment deployment = new Deployment(directory, setup)) {
      deployment.start();
      return new Trial(deployment, setup, load).run(plan);
    }
  }

  private Findings run(Plan plan) {
    try {
      harm(plan);
      System.out.printf("%tT checking%n", System.currentTimeMillis());
      await(new Drain(connection)::isDone, "the last events were not applied");
      Findings findings = checkOnceSettled();
      if (!setup.isReleased()) {
        findings.violations().addAll(deployment.checkItemStores());
      }
      return findings;
    } catch (AssertionError | RuntimeException breakdown) {
      breakdown.printStackTrace();
      // What was committed until then often shows the cause.
      String caveat = drains() ? "" : " with events waiting, which may explain other violations";
      Findings findings = check();
      findings.violations().add(0, "the run broke down" + caveat + ": " + breakdown.getMessage());
      findings.violations().addAll(findings.unsettled());
      return findings;
    }
  }

  /** Says whether a service that may be broken still applies all its events. */
  private boolean drains() {
    Drain drain = new Drain(connection);
    for (long started = System.nanoTime(); System.nanoTime() - started < SUSPICIOUS.toNanos(); ) {
      if (drain.isDone()) {
        return true;
      }
    }
    return false;
  }

  private void harm(Plan plan) {
    Random random = new Random(load.seed());
    Callers callers =
        new Callers(deployment::addresses, setup.isReleased() ? List.of() : setup.traits(), load);
    try (callers;
        Replayers unused = setup.isReleased() ? null : new Replayers(connection, load, receipts);
        Crowd crowd = new Crowd(connection, setup, load, pulse, receipts)) {
      Runnable awaitOutputs = () -> awaitOutputs(crowd);
      awaitOutputs.run();
      if (plan.wanted() >= FAULTS_WORTH_AN_ARCHIVE) {
        deployment.speedUpRestarts();
      }
      settle(awaitOutputs, random);
      for (Fault fault = plan.next(); fault != null; fault = plan.next()) {
        // A revived task can harm a session's history only once that has some chunks.
        while (fault == Fault.STUTTER && receipts.count() < load.users() * EVENTS_FOR_TWO_CHUNKS) {
          awaitOutputs.run();
        }
        boolean hit = deployment.inject(fault, random, awaitOutputs);
        if (fault == Fault.STUTTER && setup.expires()) {
          // What a revived task does wrong shows when its timers fire.
          awaitOutputs.run();
          Deployment.sleep(setup.idleTimeout().plus(TIMER_DELAY));
        }
        record(plan, fault, hit, settle(awaitOutputs, random));
      }
      while (receipts.count() < load.events() && !plan.isOutOfTime()) {
        awaitOutputs.run();
      }
    } finally {
      answers = callers.answers();
    }
  }

  /** Waits out a fault's aftermath and a little more, and returns the worst since the last call. */
  private Pulse.Worst settle(Runnable awaitOutputs, Random random) {
    awaitOutputs.run();
    deployment.awaitSettledGroup();
    Deployment.sleep(Duration.ofMillis(500 + random.nextInt(1000)));
    awaitOutputs.run();
    return pulse.takeWorst();
  }

  private void record(Plan plan, Fault fault, boolean hit, Pulse.Worst worst) {
    if (hit) {
      plan.hit(fault, worst);
    } else {
      plan.missed(fault);
    }
    System.out.printf(
        "%tT %s %s: silence %.1f s, delay %.1f s; %d events so far%n",
        System.currentTimeMillis(),
        hit ? plan.done() : "missed",
        fault,
        worst.silence(),
        worst.delay(),
        receipts.count());
  }

  private Findings checkOnceSettled() {
    Deployment.sleep(setup.expires() ? setup.idleTimeout().plus(TIMER_DELAY) : TIMER_DELAY);
    AtomicReference<Findings> last = new AtomicReference<>();
    await(
        () -> {
          last.set(check());
          return last.get().unsettled().isEmpty() || !last.get().violations().isEmpty();
        },
        "the service did not settle");
    return last.get();
  }

  private Findings check() {
    Committed topics = (topic, action) -> TopicReader.readAll(connection, topic, action);
    return new Checker(connection, topics, setup, receipts, answers).check();
  }

  /** Waits until every partition has answered an event that is sent from now on. */
  private void awaitOutputs(Crowd crowd) {
    long since = System.nanoTime();
    await(
        () -> {
          crowd.requireAlive();
          return pulse.allAnsweredSince(since);
        },
        "processing did not resume");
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
}

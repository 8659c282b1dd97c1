package io.fitq.faults;

import io.fitq.faults.Checker.Findings;
import io.fitq.support.Scratch;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command that runs a {@link Trial}. */
@Command(name = "faults", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class FaultRun implements Callable<Integer> {
  /** Streams' own default for that guarantee. */
  private static final Duration AT_LEAST_ONCE_COMMITS = Duration.ofSeconds(30);

  @Option(names = "--faults", description = "How many to inject.")
  private int faults = 100;

  @Option(
      names = "--minutes",
      description = "After this long, ends the faults and the events, and goes on to the check.")
  private Double minutes;

  @Option(
      names = "--kinds",
      split = ",",
      description = "The faults to go round, of ${COMPLETION-CANDIDATES}. One may be named twice.")
  private List<Fault> kinds;

  @Option(names = "--events", description = "The least number of events to send.")
  private long events = 1_000_000;

  @Option(names = "--users", description = "How many write to Kafka.")
  private int users = 200;

  @Option(names = "--rate", description = "How often a second they may act, all together.")
  private int rate = 2000;

  @Option(names = "--seed", description = "Decides the faults, their timing and the users.")
  private long seed = 1;

  @Option(names = "--three-brokers", description = "With 3 replicas, of which 2 must be in sync.")
  private boolean threeBrokers;

  @Option(names = "--standbys", description = "The instances' standby replicas.")
  private int standbys;

  @Option(names = "--at-least-once", description = "Gives up exactly-once: the check must fail.")
  private boolean atLeastOnce;

  @Option(names = "--short-timeouts", description = "3 s for transactions and 6 s for members.")
  private boolean shortTimeouts;

  @Option(
      names = "--set",
      description = "A variable for the instances, such as FITQ_KAFKA_POLL_MS=9.")
  private Map<String, String> variables = new HashMap<>();

  @Option(names = "--expiry", description = "Sessions expire after this many seconds.")
  private Integer expiry;

  @Option(names = "--released", description = "Uses only what release 1.0.0 can do.")
  private boolean released;

  @Option(names = "--jar", description = "Starts the instances from this fitq.jar.")
  private Path jar;

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new FaultRun()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws IOException {
    kinds = kinds == null ? Fault.usual(threeBrokers) : kinds;
    for (Fault kind : kinds) {
      if (!kind.suits(threeBrokers)) {
        System.err.println(kind + " does not suit this run; see --three-brokers");
        return 2;
      }
    }
    Scratch scratch = Scratch.create();
    System.err.println("Logs and data stay in " + scratch.path() + " if the run fails");
    Duration limit = minutes == null ? null : Duration.ofMillis(Math.round(minutes * 60_000));
    Plan plan = new Plan(kinds, faults, limit, seed);
    Findings findings =
        Trial.run(scratch.path(), setup(), plan, new Load(users, rate, events, seed));
    print(plan, findings);
    if (!findings.violations().isEmpty()) {
      return 1;
    }
    scratch.close();
    return 0;
  }

  private Setup setup() throws IOException {
    Setup setup = Setup.SHIPPED.withStandbys(standbys);
    setup = shortTimeouts ? setup.withShortTimeouts() : setup;
    setup = threeBrokers ? setup.onThreeBrokers() : setup;
    setup = atLeastOnce ? setup.atLeastOnce(AT_LEAST_ONCE_COMMITS) : setup;
    setup = expiry == null ? setup : setup.withExpiry(Duration.ofSeconds(expiry));
    setup = kinds.contains(Fault.STUTTER) ? setup.withImpatientCommits() : setup;
    setup = released ? setup.released() : setup;
    return (jar == null ? setup : setup.running(jar.toRealPath().toString())).with(variables);
  }

  private static void print(Plan plan, Findings findings) {
    plan.summary().forEach(System.out::println);
    // The first of each kind, since one fault may leave thousands of the same.
    Set<String> seen = new HashSet<>();
    findings.violations().stream()
        .filter(violation -> seen.add(violation.replaceAll("(?s)Seen\\[.*|[-.\\d]+", "")))
        .limit(20)
        .map(violation -> violation.lines().findFirst().orElseThrow())
        .forEach(System.out::println);
    System.out.printf(
        "%d faults, %d events, %d estimates, %d expiries, %d rejections, %d profile records,"
            + " %d chunks of history,"
            + " %d answers to learnt items, %d second looks, %d updates of tags, %d HTTP answers,"
            + " %d replayed events, %d overtaken by a FORGET: %d violations%n",
        plan.done(),
        findings.events(),
        findings.estimates(),
        findings.expiries(),
        findings.rejections(),
        findings.profiles(),
        findings.chunks(),
        findings.itemAnswers(),
        findings.secondLooks(),
        findings.tagUpdates(),
        findings.httpAnswers(),
        findings.replayed(),
        findings.overtaken(),
        findings.violations().size());
  }
}

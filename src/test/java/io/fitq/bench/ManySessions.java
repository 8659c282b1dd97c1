package io.fitq.bench;

import io.fitq.cluster.Connection;
import io.fitq.support.JavaProcess;
import io.fitq.support.Pairs;
import io.fitq.support.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * {@code fitq run} in a 512 MB heap with a million open sessions, against one with 100,000. They
 * take turns at a million events, on sessions that are about half done. The larger gets two turns:
 * one in which all its users answer, and one in which a tenth of them do.
 */
public final class ManySessions implements AutoCloseable {
  private static final int REPEATS = 3;
  private static final int MILLION = 1_000_000;
  private static final int TENTH = MILLION / 10;
  private static final int HALF_DONE = 70;
  private static final int SPREAD = 32;

  private final Rig rig;
  private final String prefix;
  private final Connection connection;
  private final Path data;
  private final Workload workload;
  private JavaProcess service;

  private ManySessions(Rig rig, int users) {
    this.rig = rig;
    this.prefix = "open-" + users + "-users";
    this.connection = rig.connect(prefix, Map.of());
    this.data = rig.directory().resolve(prefix);
    this.workload =
        new Workload(
            Pairs.PAPER,
            users,
            script -> headStart(script, isAmong(TENTH, script, users) ? MILLION / TENTH : 1));
  }

  public static void main(String[] args) throws IOException {
    double[][] rates = new double[3][REPEATS];
    try (Rig rig = new Rig();
        ManySessions few = new ManySessions(rig, TENTH);
        ManySessions many = new ManySessions(rig, MILLION)) {
      few.open();
      many.open();
      for (int repeat = -1; repeat < REPEATS; repeat++) {
        // The first turns only warm up, and are overwritten.
        rates[0][Math.max(repeat, 0)] = few.eventsPerSecond(TENTH);
        rates[1][Math.max(repeat, 0)] = many.eventsPerSecond(MILLION);
        rates[2][Math.max(repeat, 0)] = many.eventsPerSecond(TENTH);
      }
      few.report();
      many.report();
    }
    System.out.printf(
        "events/s: %.0f of 100000 open; %.0f of a million, ratio %s; %.0f if a tenth answer, %s%n",
        Rig.median(rates[0]),
        Rig.median(rates[1]),
        Rig.ratios(rates[1], rates[0]),
        Rig.median(rates[2]),
        Rig.ratios(rates[2], rates[0]));
  }

  /** Spreads so many users evenly over the keys. */
  private static boolean isAmong(int active, int user, int users) {
    return user % (users / active) == 0;
  }

  /** Sessions that answer more often begin earlier, so that all are measured at the same stage. */
  private static int headStart(int script, int answersPerTurn) {
    int answersToMiddle = answersPerTurn + answersPerTurn * REPEATS / 2;
    return HALF_DONE - answersToMiddle - SPREAD + script % (2 * SPREAD);
  }

  private void open() {
    // The first start creates the changelog.
    start();
    service.stop();
    Scratch.delete(data);
    OpenedSessions.write(connection, prefix + "-fitq-sessions-changelog", workload);
    System.out.printf(
        "%d sessions: ready in %.1f s from the changelog%n", workload.users(), start());
  }

  private double eventsPerSecond(int active) {
    var ends =
        workload.publish(
            connection, MILLION / active, user -> isAmong(active, user, workload.users()));
    double rate = MILLION / rig.secondsUntilCommitted(prefix, ends, service::isAlive);
    System.err.printf("%s, %d answering: %.0f events/s%n", prefix, active, rate);
    return rate;
  }

  private void report() throws IOException {
    rig.requireNoRejections(connection);
    String peak = peakResidentMemory();
    service.stop();
    System.out.printf(
        "%d sessions: peak resident memory %s, %d bytes of disk a session, ready in"
            + " %.1f s from that disk%n",
        workload.users(), peak, bytesOnDisk() / workload.users(), start());
  }

  /** Returns the seconds until the service was ready. */
  private double start() {
    long started = System.nanoTime();
    service =
        JavaProcess.start(
            rig.directory(),
            Map.of(
                "FITQ_BOOTSTRAP_SERVERS",
                rig.servers(),
                "FITQ_TOPIC_PREFIX",
                prefix,
                "FITQ_DATA_DIR",
                data.toString(),
                "FITQ_FORMAT",
                "avro",
                "FITQ_HTTP_PORT",
                "0"),
            List.of("-Xmx512m"),
            "io.fitq.cli.Main",
            List.of("run", "--rule=confidence"));
    service.awaitReady();
    return (System.nanoTime() - started) / 1e9;
  }

  private String peakResidentMemory() throws IOException {
    Path status = Path.of("/proc", Long.toString(service.handle().pid()), "status");
    return !Files.exists(status)
        ? "unknown"
        : Files.readAllLines(status).stream()
            .filter(line -> line.startsWith("VmHWM"))
            .map(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024 + " MiB")
            .findFirst()
            .orElseThrow();
  }

  private long bytesOnDisk() throws IOException {
    try (Stream<Path> files = Files.walk(data)) {
      return files.mapToLong(file -> file.toFile().length()).sum();
    }
  }

  @Override
  public void close() {
    if (service != null) {
      service.close();
    }
  }
}

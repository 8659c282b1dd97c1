package io.fitq.bench;

import static io.fitq.bench.Rig.REPEATS;

import io.fitq.cluster.Connection;
import io.fitq.session.Settings;
import io.fitq.support.JavaProcess;
import io.fitq.support.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * {@code fitq run} in a 512 MB heap with a million open sessions, against one with 100,000. The two
 * take turns at a million events each, on sessions that are on average half done.
 */
public final class ManySessions implements AutoCloseable {
  private static final int TURN = 1_000_000;
  private static final int HALF_DONE = 70;
  private static final int SPREAD = 32;

  private final Rig rig;
  private final String prefix;
  private final Connection connection;
  private final Path data;
  private final int roundsPerTurn;
  private final Workload workload;
  private final double[] rates = new double[REPEATS];
  private JavaProcess service;

  private ManySessions(Rig rig, int users) {
    this.rig = rig;
    this.prefix = "open-" + users + "-users";
    this.connection = rig.connect(prefix, Map.of());
    this.data = rig.directory().resolve(prefix);
    this.roundsPerTurn = TURN / users;
    int roundsToMiddle = roundsPerTurn + roundsPerTurn * REPEATS / 2;
    this.workload =
        new Workload(
            Settings.defaults(),
            users,
            script -> HALF_DONE - roundsToMiddle - SPREAD + script % (2 * SPREAD));
  }

  public static void main(String[] args) throws IOException {
    try (Rig rig = new Rig();
        ManySessions few = new ManySessions(rig, TURN / 10);
        ManySessions many = new ManySessions(rig, TURN)) {
      few.open();
      many.open();
      for (int turn = 0; turn <= REPEATS; turn++) {
        few.takeTurn(turn);
        many.takeTurn(turn);
      }
      few.report();
      many.report();
      System.out.println("throughput ratio " + Rig.ratios(many.rates, few.rates));
    }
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

  private void takeTurn(int turn) {
    var ends = workload.publish(connection, turn * roundsPerTurn, (turn + 1) * roundsPerTurn);
    double rate = TURN / rig.secondsUntilCommitted(prefix, ends, service::isAlive);
    System.err.printf("%s: %.0f events/s%n", prefix, rate);
    // The first turn only warms up, and is overwritten.
    rates[Math.max(0, turn - 1)] = rate;
  }

  private void report() throws IOException {
    rig.requireNoRejections(connection);
    String peak = peakResidentMemory();
    service.stop();
    System.out.printf(
        "%d sessions: %.0f events/s, peak resident memory %s, %d bytes of disk a session, ready in"
            + " %.1f s from that disk%n",
        workload.users(), Rig.median(rates), peak, bytesOnDisk() / workload.users(), start());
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
            List.of("run"));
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

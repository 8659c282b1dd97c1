package io.fitq.bench;

import io.fitq.selection.Range;
import io.fitq.session.Rule;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.apache.kafka.common.TopicPartition;

/**
 * The service's throughput against the baseline's, and against its own with other settings, with
 * event ids or at ten times the session length. The two sides of a ratio take turns on one broker,
 * after warming up.
 */
public final class ServiceSpeed {
  private static final List<String> PARTS =
      List.of(
          "confidence",
          "sharp",
          "robust",
          "track",
          "backlog",
          "lz4",
          "zstd",
          "length",
          "robust-bytes");
  private static final int REPEATS = 5;
  private static final int LONG_REPEATS = 3;
  private static final int USERS = Rig.USERS;
  private static final int FEW_USERS = 100;

  /** Kafka Streams as one would tune it for a backlog alone. */
  private static final Map<String, Object> BULK =
      Map.of("commit.interval.ms", 200, "poll.ms", 100, "linger.ms", 20, "batch.size", 262_144);

  private record Input(
      String prefix, Settings settings, Workload workload, Map<TopicPartition, Long> ends) {}

  private record Run(
      double eventsPerSecond,
      double secondsPerResponse,
      double bytesPerResponse,
      double eventsPerCommit) {}

  private final Rig rig;
  private boolean warm;

  private ServiceSpeed(Rig rig) {
    this.rig = rig;
  }

  /** The arguments choose among the parts; none means all. */
  public static void main(String[] args) throws IOException {
    List<String> parts = args.length == 0 ? PARTS : List.of(args);
    if (!PARTS.containsAll(parts)) {
      throw new IllegalArgumentException("the parts are " + String.join(", ", PARTS));
    }
    try (Rig rig = new Rig()) {
      parts.forEach(new ServiceSpeed(rig)::measure);
    }
  }

  private void measure(String part) {
    switch (part) {
      case "confidence" -> againstBaseline(part, input(part, Rule.CONFIDENCE, 0.5));
      case "sharp" -> againstBaseline(part, input(part, Rule.SHARP, 0.5));
      case "backlog" -> backlog();
      case "track" -> againstBaseline(part, input(part, Rule.TRACK, 0.5));
      case "lz4", "zstd" -> againstUncompressed(part, input(part, Rule.CONFIDENCE, 0.5));
      case "length" ->
          againstShort(input("short", Rule.CONFIDENCE, 0.7), input("long", Rule.CONFIDENCE, 0.205));
      case "robust" -> {
        againstBaseline(part, robustInput(part, 0.5, 4, USERS));
        RobustWorkload.requireAllEnded(rig, part, USERS);
      }
      default -> {
        robustBytes("robust-long", 0.5 / Math.sqrt(10), 4);
        robustBytes("robust-wide", 0.5, 4000);
      }
    }
  }

  private Input input(String prefix, Rule rule, double epsilon) {
    Settings settings =
        Settings.builder().set(Setting.RULE, rule).set(Setting.EPSILON, epsilon).build();
    return publish(prefix, settings, new Workload(settings, USERS));
  }

  private Input robustInput(String prefix, double epsilon, double end, int users) {
    Settings settings =
        Settings.builder()
            .set(Setting.RULE, Rule.ROBUST)
            .set(Setting.EPSILON, epsilon)
            .set(Setting.RANGE, new Range(-end, end))
            .set(Setting.MAX_QUESTIONS, 100_000)
            .build();
    return publish(prefix, settings, RobustWorkload.afterStarts(rig, prefix, settings, users));
  }

  private Input publish(String prefix, Settings settings, Workload workload) {
    return new Input(
        prefix,
        settings,
        workload,
        workload.publish(rig.connect(prefix, Map.of()), workload.rounds()));
  }

  private void robustBytes(String name, double epsilon, double end) {
    Input input = robustInput(name, epsilon, end, FEW_USERS);
    double bytes = run(input, Map.of(), false).bytesPerResponse();
    RobustWorkload.requireAllEnded(rig, name, FEW_USERS);
    System.out.printf(
        "%s: %d responses a session; %.0f changelog bytes a response%n",
        name, input.workload().responses() / FEW_USERS, bytes);
  }

  private void warmUp(Input input) {
    // At first, the compilers of the broker and of this process need more than one pair to settle.
    for (int pair = warm ? 1 : 0; pair < 2; pair++) {
      // The service goes first, since it creates the topic of profiles.
      run(input, Map.of(), false);
      run(input, Map.of(), true);
    }
    warm = true;
  }

  private void againstBaseline(String name, Input input) {
    warmUp(input);
    compareRates(
        name,
        () -> run(input, Map.of(), false),
        "baseline",
        () -> run(input, Map.of(), true),
        REPEATS);
  }

  /** The defaults against the bulk settings, and events with ids against those without. */
  private void backlog() {
    Input plain = input("plain", Rule.CONFIDENCE, 0.5);
    Input named =
        publish("named", plain.settings(), new Workload(plain.settings(), USERS).withEventIds());
    Map<String, Object> byIntervalAlone = new HashMap<>(BULK);
    byIntervalAlone.put("statestore.uncommitted.max.bytes", -1);
    List<Run> bulk = new ArrayList<>();
    List<Run> defaults = new ArrayList<>();
    List<Run> withIds = new ArrayList<>();
    for (int repeat = -1; repeat < REPEATS; repeat++) {
      if (repeat == 0) {
        // The first turn only warms up.
        List.of(bulk, defaults, withIds).forEach(List::clear);
      }
      bulk.add(run(plain, byIntervalAlone, false));
      defaults.add(run(plain, Map.of(), false));
      withIds.add(run(named, Map.of(), false));
    }
    print("defaults", defaults, "bulk settings", bulk);
    print("event ids", withIds, "none", defaults);
  }

  private void againstUncompressed(String codec, Input input) {
    Supplier<Run> compressed = () -> run(input, Map.of("compression.type", codec), false);
    // To warm up.
    compressed.get();
    compareRates(
        codec, compressed, "uncompressed", () -> run(input, Map.of(), false), LONG_REPEATS);
  }

  private static void compareRates(
      String name, Supplier<Run> side, String otherName, Supplier<Run> otherSide, int repeats) {
    List<Run> others = new ArrayList<>();
    List<Run> runs = new ArrayList<>();
    for (int repeat = 0; repeat < repeats; repeat++) {
      others.add(otherSide.get());
      runs.add(side.get());
    }
    print(name, runs, otherName, others);
  }

  private static void print(String name, List<Run> runs, String otherName, List<Run> others) {
    System.out.printf(
        "%s: %.0f events/s, %s %.0f; ratio %s; %.0f changelog bytes a response;"
            + " %.0f events a commit against %.0f%n",
        name,
        median(runs, Run::eventsPerSecond),
        otherName,
        median(others, Run::eventsPerSecond),
        ratios(runs, others, Run::eventsPerSecond),
        median(runs, Run::bytesPerResponse),
        median(runs, Run::eventsPerCommit),
        median(others, Run::eventsPerCommit));
  }

  private void againstShort(Input brief, Input lengthy) {
    warmUp(brief);
    List<Run> shortRuns = new ArrayList<>();
    List<Run> longRuns = new ArrayList<>();
    for (int repeat = 0; repeat < LONG_REPEATS; repeat++) {
      shortRuns.add(run(brief, Map.of(), false));
      longRuns.add(run(lengthy, Map.of(), false));
    }
    System.out.printf(
        "length: %d against %d responses; time per response %s; changelog bytes per response"
            + " %.0f against %.0f, ratio %s%n",
        lengthy.workload().responses() / USERS,
        brief.workload().responses() / USERS,
        ratios(longRuns, shortRuns, Run::secondsPerResponse),
        median(longRuns, Run::bytesPerResponse),
        median(shortRuns, Run::bytesPerResponse),
        ratios(longRuns, shortRuns, Run::bytesPerResponse));
  }

  private Run run(Input input, Map<String, Object> tuning, boolean baseline) {
    try (Subject subject =
        baseline
            ? baseline(input)
            : Subject.service(rig, input.prefix(), tuning, input.settings())) {
      double seconds = subject.secondsUntilCommitted(input.ends());
      long responses = input.workload().responses();
      long events = responses + input.workload().users();
      Run run =
          new Run(
              events / seconds,
              seconds / responses,
              subject.changelogBytes() / responses,
              events / subject.commits());
      System.err.println((baseline ? "baseline " : "fitq ") + input.prefix() + " " + run);
      return run;
    }
  }

  /** The service's rival in a backlog is a baseline that is tuned for one. */
  private Subject baseline(Input input) {
    return input.settings().keepsProfiles()
        ? Subject.profileBaseline(rig, input.prefix(), BULK)
        : Subject.baseline(rig, input.prefix(), BULK);
  }

  private static double median(List<Run> runs, ToDoubleFunction<Run> figure) {
    return Rig.median(runs.stream().mapToDouble(figure).toArray());
  }

  private static String ratios(List<Run> over, List<Run> under, ToDoubleFunction<Run> figure) {
    return Rig.ratios(
        over.stream().mapToDouble(figure).toArray(), under.stream().mapToDouble(figure).toArray());
  }
}

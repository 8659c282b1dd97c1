package io.fitq.bench;

import io.fitq.session.Rule;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.kafka.common.TopicPartition;

/**
 * The service's throughput against the floor's, and against its own at ten times the session
 * length. The two sides of a ratio take turns on one broker, after turns to warm up.
 */
public final class ServiceSpeed {
  private static final int REPEATS = 5;
  private static final int LONG_REPEATS = 3;
  private static final int USERS = 10_000;

  /** The settings that docs/operations.md gives for bulk throughput. */
  private static final Map<String, Object> BULK =
      Map.of("commit.interval.ms", 200, "poll.ms", 100, "linger.ms", 20, "batch.size", 262_144);

  private record Input(
      String prefix, Settings settings, Workload workload, Map<TopicPartition, Long> ends) {}

  private record Run(double eventsPerSecond, double secondsPerResponse, double bytesPerResponse) {}

  private final Rig rig;

  private ServiceSpeed(Rig rig) {
    this.rig = rig;
  }

  /** The arguments choose among confidence, sharp, bulk and length; none means all. */
  public static void main(String[] args) throws IOException {
    List<String> parts =
        args.length == 0 ? List.of("confidence", "sharp", "bulk", "length") : List.of(args);
    try (Rig rig = new Rig()) {
      ServiceSpeed speed = new ServiceSpeed(rig);
      Input confidence = speed.input("confidence", Rule.CONFIDENCE, 0.5);
      // The compilers of the broker and of this process need more than one pair to settle.
      speed.warmUp(confidence, Map.of());
      for (String part : parts) {
        switch (part) {
          case "confidence" -> speed.againstFloor(part, confidence, Map.of());
          case "sharp" -> speed.againstFloor(part, speed.input(part, Rule.SHARP, 0.5), Map.of());
          case "bulk" -> speed.againstFloor(part, confidence, BULK);
          case "length" ->
              speed.againstShort(
                  speed.input("short", Rule.CONFIDENCE, 0.7),
                  speed.input("long", Rule.CONFIDENCE, 0.205));
          default -> throw new IllegalArgumentException("no such part: " + part);
        }
      }
    }
  }

  private Input input(String prefix, Rule rule, double epsilon) {
    Settings settings =
        Settings.builder().set(Setting.RULE, rule).set(Setting.EPSILON, epsilon).build();
    Workload workload = new Workload(settings, USERS);
    return new Input(
        prefix,
        settings,
        workload,
        workload.publish(rig.connect(prefix, Map.of()), workload.rounds()));
  }

  private void warmUp(Input input, Map<String, Object> tuning) {
    run(input, tuning, true);
    run(input, tuning, false);
  }

  private void againstFloor(String name, Input input, Map<String, Object> tuning) {
    warmUp(input, tuning);
    List<Run> floor = new ArrayList<>();
    List<Run> service = new ArrayList<>();
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      floor.add(run(input, tuning, true));
      service.add(run(input, tuning, false));
    }
    System.out.printf(
        "%s: %.0f events/s, floor %.0f; ratio %s%n",
        name,
        median(service, Run::eventsPerSecond),
        median(floor, Run::eventsPerSecond),
        ratios(service, floor, Run::eventsPerSecond));
  }

  private void againstShort(Input brief, Input lengthy) {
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

  private Run run(Input input, Map<String, Object> tuning, boolean floor) {
    try (Subject subject =
        floor
            ? Subject.floor(rig, input.prefix(), tuning)
            : Subject.service(rig, input.prefix(), tuning, input.settings())) {
      double seconds = subject.secondsUntilCommitted(input.ends());
      long responses = input.workload().responses();
      Run run =
          new Run(
              (responses + USERS) / seconds,
              seconds / responses,
              subject.changelogBytes() / responses);
      System.err.println((floor ? "floor " : "fitq  ") + input.prefix() + " " + run);
      return run;
    }
  }

  private static double median(List<Run> runs, ToDoubleFunction<Run> figure) {
    return Rig.median(runs.stream().mapToDouble(figure).toArray());
  }

  private static String ratios(List<Run> over, List<Run> under, ToDoubleFunction<Run> figure) {
    return Rig.ratios(
        over.stream().mapToDouble(figure).toArray(), under.stream().mapToDouble(figure).toArray());
  }
}

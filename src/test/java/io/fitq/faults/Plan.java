package io.fitq.faults;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;

/** Which fault comes next, and what came of those before. One that missed does not count. */
final class Plan {
  private final List<Fault> kinds;
  private final int wanted;
  private final Duration limit;
  private final Random random;
  private final long started = System.nanoTime();
  private final List<Fault> round = new ArrayList<>();
  private final Map<Fault, List<Pulse.Worst>> hits = new EnumMap<>(Fault.class);
  private final Map<Fault, Integer> misses = new EnumMap<>(Fault.class);

  /** A null limit is none. */
  Plan(List<Fault> kinds, int wanted, Duration limit, long seed) {
    this.kinds = kinds;
    this.wanted = wanted;
    this.limit = limit;
    this.random = new Random(seed);
  }

  static Plan oneOfEach(Fault... kinds) {
    return new Plan(List.of(kinds), kinds.length, null, 1);
  }

  int wanted() {
    return wanted;
  }

  int done() {
    return hits.values().stream().mapToInt(List::size).sum();
  }

  boolean isOutOfTime() {
    return limit != null && System.nanoTime() - started >= limit.toNanos();
  }

  /** Returns the next fault, or null at the end. Each round has every kind, in a new order. */
  Fault next() {
    int missed = misses.values().stream().mapToInt(count -> count).sum();
    if (done() == wanted || missed == wanted || isOutOfTime()) {
      return null;
    }
    if (round.isEmpty()) {
      round.addAll(kinds);
      Collections.shuffle(round, random);
    }
    return round.remove(0);
  }

  void hit(Fault fault, Pulse.Worst worst) {
    hits.computeIfAbsent(fault, key -> new ArrayList<>()).add(worst);
  }

  void missed(Fault fault) {
    misses.merge(fault, 1, Integer::sum);
  }

  /** Returns a line for each kind. */
  List<String> summary() {
    return kinds.stream().distinct().sorted().map(this::summary).toList();
  }

  private String summary(Fault kind) {
    List<Pulse.Worst> all = hits.getOrDefault(kind, List.of());
    String line = kind + " x " + all.size();
    if (misses.containsKey(kind)) {
      line += ", and " + misses.get(kind) + " that missed";
    }
    return all.isEmpty()
        ? line
        : "%s: silence %s; delay %s"
            .formatted(line, spread(all, Pulse.Worst::silence), spread(all, Pulse.Worst::delay));
  }

  private static String spread(List<Pulse.Worst> all, ToDoubleFunction<Pulse.Worst> measure) {
    double[] seconds = all.stream().mapToDouble(measure).sorted().toArray();
    return String.format(
        Locale.ROOT,
        "median %.1f s, worst %.1f s",
        seconds[seconds.length / 2],
        seconds[seconds.length - 1]);
  }
}

package io.fitq.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.inference.Outcome;
import io.fitq.items.LearntItem;
import io.fitq.session.Estimate;
import io.fitq.session.Output;
import io.fitq.session.Refusal;
import io.fitq.state.Repair;
import io.fitq.step.Event;
import io.fitq.streams.Observer;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Counts what the topology does. Every series exists from the start, so that an event costs no
 * look-up in the registry and an alert sees the step from 0 to 1.
 */
final class Meters implements Observer {
  private static final String UNREADABLE = "UNREADABLE";

  /** personFit is roughly standard normal if the model is right, so few sessions fall below it. */
  private static final double MISFIT = -3;

  private static final double[] QUESTIONS = {10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000};
  private static final long[] MICROS = {10, 25, 50, 100, 250, 1000, 10_000, 100_000, 1_000_000};

  private final Map<Event.Type, Counter> events;
  private final Counter unreadable;
  private final Map<Refusal.Reason, Counter> rejections;
  private final Map<Outcome, Counter> outcomes;
  private final Counter misfits;
  private final Counter queries;
  private final Counter detours;
  private final Counter skippedItems;
  private final Counter damagedSessions;
  private final Counter damagedItems;
  private final Counter overItemLimit;
  private final AtomicLong learntItems = new AtomicLong();
  private final AtomicLong backwardsItems = new AtomicLong();
  private final Map<Repair, Counter> repairs;
  private final DistributionSummary questions;
  private final Timer processing;

  Meters(MeterRegistry registry) {
    Family handled = new Family(registry, "fitq.events", "Events handled, rejected ones included");
    events = handled.by("type", Event.Type.class);
    unreadable = handled.counter("type", UNREADABLE);
    rejections =
        new Family(registry, "fitq.rejections", "Events that were not applied")
            .by("reason", Refusal.Reason.class);
    outcomes =
        new Family(registry, "fitq.sessions.ended", "Sessions ended").by("outcome", Outcome.class);
    misfits =
        new Family(registry, "fitq.sessions.misfit", "Sessions whose responses defied the model")
            .counter();
    queries = new Family(registry, "fitq.queries", "Queries emitted").counter();
    detours = new Family(registry, "fitq.detours", "Events sent on to their partition").counter();
    skippedItems =
        new Family(registry, "fitq.catalog.skipped", "Invalid catalog records skipped").counter();
    damagedSessions =
        new Family(registry, "fitq.sessions.damaged", "Stored sessions found damaged").counter();
    damagedItems =
        new Family(registry, "fitq.items.damaged", "Stored items found damaged").counter();
    overItemLimit =
        new Family(
                registry,
                "fitq.items.over.limit",
                "Responses that no item kept, because of maxLearntItems")
            .counter();
    Gauge.builder("fitq.items.learnt", learntItems::get)
        .description("Learnt items, of all traits")
        .register(registry);
    Gauge.builder("fitq.items.backwards", backwardsItems::get)
        .description("Learnt items whose responses run backwards")
        .register(registry);
    repairs =
        new Family(registry, "fitq.store.repairs", "Damaged bookkeeping records mended")
            .by("record", Repair.class);
    questions =
        DistributionSummary.builder("fitq.certificate.questions")
            .description("Responses that a certified session took")
            .serviceLevelObjectives(QUESTIONS)
            .register(registry);
    processing =
        Timer.builder("fitq.event.processing")
            .description("Time to read, apply and answer one event in 16, without the commit")
            .serviceLevelObjectives(
                LongStream.of(MICROS)
                    .mapToObj(micros -> Duration.ofNanos(1000 * micros))
                    .toArray(Duration[]::new))
            .register(registry);
  }

  @Override
  public void handled(Event.@Nullable Type type) {
    events.getOrDefault(type, unreadable).increment();
  }

  @Override
  public void timed(long nanos) {
    processing.record(nanos, TimeUnit.NANOSECONDS);
  }

  @Override
  public void emitted(Output output) {
    if (output instanceof Estimate estimate) {
      increment(outcomes, estimate.outcome());
      if (estimate.personFit() != null && estimate.personFit() < MISFIT) {
        misfits.increment();
      }
      if (estimate.certified()) {
        questions.record(estimate.responses());
      }
    } else if (output instanceof Refusal refusal) {
      increment(rejections, refusal.reason());
    } else {
      queries.increment();
    }
  }

  @Override
  public void detoured() {
    detours.increment();
  }

  @Override
  public void skippedItem() {
    skippedItems.increment();
  }

  @Override
  public void learnt(@Nullable LearntItem before, @Nullable LearntItem after) {
    count(before, -1);
    count(after, 1);
  }

  private void count(@Nullable LearntItem item, int change) {
    if (item != null) {
      learntItems.addAndGet(change);
      backwardsItems.addAndGet(item.backwards() ? change : 0);
    }
  }

  @Override
  public void overItemLimit() {
    overItemLimit.increment();
  }

  @Override
  public void damagedItem() {
    damagedItems.increment();
  }

  @Override
  public void damagedSession() {
    damagedSessions.increment();
  }

  @Override
  public void repaired(Repair repair) {
    increment(repairs, repair);
  }

  /** Returns the totals since this instance started. */
  ObjectNode totals() {
    ObjectNode totals = Replies.object();
    totals.set("events", counts(events).put(UNREADABLE, (long) unreadable.count()));
    totals.set("outcomes", counts(outcomes));
    totals.set("rejections", counts(rejections));
    return totals.put(
        "questionsPerCertificate",
        questions.count() == 0 ? null : Double.valueOf(questions.mean()));
  }

  private static <K> void increment(Map<K, Counter> counters, K key) {
    Objects.requireNonNull(counters.get(key)).increment();
  }

  private static ObjectNode counts(Map<? extends Enum<?>, Counter> counters) {
    ObjectNode counts = Replies.object();
    counters.forEach((key, counter) -> counts.put(key.name(), (long) counter.count()));
    return counts;
  }

  private record Family(MeterRegistry registry, String name, String description) {
    Counter counter(String... tags) {
      return Counter.builder(name).description(description).tags(tags).register(registry);
    }

    <E extends Enum<E>> Map<E, Counter> by(String label, Class<E> values) {
      Map<E, Counter> counters = new EnumMap<>(values);
      for (E value : values.getEnumConstants()) {
        counters.put(value, counter(label, value.name()));
      }
      return counters;
    }
  }
}

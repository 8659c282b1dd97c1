package io.fitq.streams;

import io.fitq.items.LearntItem;
import io.fitq.state.Repair;
import io.fitq.step.Event;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Counts what the topology reports and no topic shows. */
final class Tallies implements Observer {
  final AtomicInteger detours = new AtomicInteger();
  final AtomicInteger skippedItems = new AtomicInteger();
  final AtomicInteger damagedSessions = new AtomicInteger();
  final AtomicInteger overItemLimit = new AtomicInteger();
  final AtomicInteger damagedItems = new AtomicInteger();

  /** The responses that the followed items count. */
  final AtomicLong answers = new AtomicLong();

  final List<Repair> repairs = new CopyOnWriteArrayList<>();

  volatile Consumer<Event.Type> onHandled = type -> {};

  @Override
  public void handled(Event.Type type) {
    onHandled.accept(type);
  }

  @Override
  public void learnt(LearntItem before, LearntItem after) {
    answers.addAndGet(
        (after == null ? 0 : after.answers()) - (before == null ? 0 : before.answers()));
  }

  @Override
  public void damagedSession() {
    damagedSessions.incrementAndGet();
  }

  @Override
  public void repaired(Repair repair) {
    repairs.add(repair);
  }

  @Override
  public void detoured() {
    detours.incrementAndGet();
  }

  @Override
  public void skippedItem() {
    skippedItems.incrementAndGet();
  }

  @Override
  public void overItemLimit() {
    overItemLimit.incrementAndGet();
  }

  @Override
  public void damagedItem() {
    damagedItems.incrementAndGet();
  }
}

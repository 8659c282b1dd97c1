package io.fitq.streams;

import io.fitq.cluster.Deliveries;
import io.fitq.session.Limits;
import io.fitq.session.Output;
import io.fitq.session.Refusal;
import io.fitq.session.Traits;
import io.fitq.state.Erasures;
import io.fitq.state.Place;
import io.fitq.state.SessionStore;
import io.fitq.state.StoredSession;
import io.fitq.step.Event;
import io.fitq.step.Session;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import io.fitq.wire.Delivery;
import io.fitq.wire.RecordReader;
import io.fitq.wire.UnreadableException;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Applies one partition's events: read, step, store, emit. */
final class SessionProcessor implements Processor<byte[], Arrival, byte[], Outgoing> {
  private static final Refusal READ_AGAIN =
      new Refusal(
          Refusal.Reason.ALREADY_READ,
          "this offset has been handled before, so the group's offsets went back; nothing to resend");

  private static final Refusal FORGOTTEN =
      new Refusal(
          Refusal.Reason.FORGOTTEN,
          "by its timestamp, this event was written before a FORGET that came by another partition;"
              + " with partitioner=murmur2_random, a user's events keep their order");

  /** Timing every event would cost a fortieth of the throughput. */
  private static final int EVENTS_PER_TIMING = 16;

  private final Shared shared;
  private final Stages stages;
  private final int cacheBytes;
  private Runnable stop = () -> {};
  private long processed;

  @SuppressWarnings("NullAway.Init") // Streams calls init first.
  private ProcessorContext<byte[], Outgoing> context;

  @SuppressWarnings("NullAway.Init")
  private SessionStore store;

  @SuppressWarnings("NullAway.Init")
  private Erasures erasures;

  @SuppressWarnings("NullAway.Init")
  private DamagedSessions damaged;

  @SuppressWarnings("NullAway.Init")
  private Emitter emitter;

  SessionProcessor(Shared shared, Stages stages, int cacheBytes) {
    this.stages = stages;
    this.cacheBytes = cacheBytes;
    this.shared = shared;
  }

  /**
   * Streams calls this again on the same object when it revives a task after an aborted
   * transaction, or resumes one. All that knows the store is therefore made here, and all that
   * could act later is stopped by {@link #close}.
   */
  @Override
  public void init(ProcessorContext<byte[], Outgoing> processorContext) {
    context = processorContext;
    damaged = new DamagedSessions(shared.observer());
    store =
        new SessionStore(
            context.getStateStore(SessionTopology.STORE),
            shared.settings(),
            cacheBytes,
            damaged::repaired);
    erasures = new Erasures(context.getStateStore(SessionTopology.STORE));
    emitter = new Emitter(context, shared, stages);
    Expiry expiry = new Expiry(context, store, erasures, damaged, emitter, shared.caughtUpTo());
    expiry.start();
    int partition = context.taskId().partition();
    Runnable leave = shared.live().enter(partition);
    stop =
        () -> {
          expiry.stop();
          leave.run();
          shared.waiters().abandon(partition);
        };
  }

  @Override
  public void close() {
    stop.run();
  }

  @Override
  public void process(Record<byte[], Arrival> record) {
    if (processed++ % EVENTS_PER_TIMING == 0) {
      long started = System.nanoTime();
      handle(record);
      shared.observer().timed(System.nanoTime() - started);
    } else {
      handle(record);
    }
  }

  private void handle(Record<byte[], Arrival> record) {
    long now = context.currentSystemTimeMs();
    Arrival arrival = record.value();
    String userId = null;
    Event event = null;
    Output output;
    try {
      Delivery delivery = Deliveries.of(arrival.origin().topic(), record.headers());
      userId = RecordReader.userId(record.key(), delivery);
      if (arrival.isTooLarge()) {
        throw RecordReader.tooLarge(arrival.size());
      }
      RecordReader reader = shared.connection().reader();
      event = shared.registryWait().until(() -> reader.event(arrival.value(), delivery));
      output = apply(userId, event, arrival, now);
    } catch (UnreadableException e) {
      output = e.refusal();
    }
    if (output != null) {
      emitter.answer(record, userId, output, now);
    }
    Place place = arrival.place();
    if (shared.waiters().applied(record.headers(), context.taskId().partition(), place, output)) {
      // The caller is answered once the committed store shows this.
      store.pass(place);
    }
    shared.observer().handled(event == null ? null : event.type());
  }

  /** The session is saved last: nothing undoes a put, so a refusal must come before it. */
  private @Nullable Output apply(String userId, Event event, Arrival arrival, long now) {
    String trait = event.trait();
    Place place = arrival.place();
    StoredSession stored = damaged.attempt(userId, trait, () -> store.load(userId, trait));
    long writtenAt = arrival.origin().timestamp();
    if (store.hasHandled(place, stored)) {
      return READ_AGAIN;
    }
    if (event.type() == Event.Type.FORGET) {
      return forget(userId, event, place, writtenAt, now);
    }
    if (erasures.haveOvertaken(userId, trait, place, writtenAt, now)) {
      store.pass(place);
      return FORGOTTEN;
    }
    StepContext around =
        new StepContext(
            userId,
            shared.traits().find(trait),
            shared.catalogs().find(trait),
            shared.catalogs().live(trait),
            now,
            writtenAt,
            () -> arrival.sessionId(userId, trait),
            stages.listeners(trait),
            shared.studies().find(trait));
    Transition transition =
        damaged.contains(userId, trait)
            ? null
            : damaged.attempt(userId, trait, () -> step(stored, event, around));
    if (transition == null) {
      return applyToDamaged(event, around, place);
    }
    if (transition.session() instanceof Session.Open
        && !(stored != null && stored.session() instanceof Session.Open)
        && store.openSessions(userId) >= Limits.OPEN_TRAITS_PER_USER) {
      store.pass(place);
      return Refusal.TOO_MANY_TRAITS;
    }
    if (transition.changed() == null) {
      store.pass(place);
    } else {
      store.save(userId, trait, stored, transition.changed(), place, now);
    }
    if (transition.profile() != null) {
      emitter.publish(transition.profile(), now);
    }
    emitter.tell(trait, transition.news(), now);
    if (!transition.news().isEmpty()) {
      stages.told(trait);
    }
    return transition.output();
  }

  private @Nullable Refusal forget(
      String userId, Event event, Place place, long timestamp, long now) {
    String named = event.trait();
    if (!named.equals(Traits.ANY)
        && shared.traits().find(named) == null
        && !store.holds(userId, named)) {
      store.pass(place);
      return Refusal.NOTHING_TO_FORGET;
    }
    store
        .forget(userId, event.trait(), erased -> emitter.abandon(erased.session(), now))
        .forEach(trait -> emitter.retract(userId, trait, now));
    damaged.forgotten(userId, event);
    // Had it been written when all input had been applied, it would have been applied too.
    boolean credible = timestamp > shared.caughtUpTo().getAsLong() && timestamp <= now;
    erasures.add(userId, event.trait(), place, credible ? timestamp : now, now);
    store.pass(place);
    return null;
  }

  private Transition step(@Nullable StoredSession stored, Event event, StepContext around) {
    if (stored == null) {
      return Sessions.step(UserState.NONE, event, around);
    }
    Transition transition;
    if (stored.session() instanceof Session.Open open) {
      if (event.type() == Event.Type.START) {
        // START is the cure, so it must not repeat the query of a session that cannot end.
        store.readLogs(open);
      }
      transition = store.use(() -> Sessions.step(stored.state(), event, around));
    } else {
      transition = Sessions.step(stored.state(), event, around);
    }
    store.checkPages(stored, transition.after(stored.state()));
    return transition;
  }

  /** A START that is itself refused clears nothing, as no rejected event changes anything. */
  private Output applyToDamaged(Event event, StepContext around, Place place) {
    if (event.type() != Event.Type.START) {
      store.pass(place);
      return Refusal.SESSION_DAMAGED;
    }
    String userId = around.userId();
    UserState rest = store.salvage(userId, event.trait());
    Transition transition = Sessions.step(rest == null ? UserState.NONE : rest, event, around);
    if (transition.changed() == null) {
      store.pass(place);
    } else {
      if (rest == null && store.mayHoldProfile(userId, event.trait())) {
        // If one is lost with the session, nothing else would ever delete it from the topic.
        emitter.retract(userId, event.trait(), around.now());
      }
      store.clear(userId, event.trait());
      damaged.cleared(userId, event.trait());
      store.save(userId, event.trait(), null, transition.changed(), place, around.now());
      emitter.tell(event.trait(), transition.news(), around.now());
    }
    return transition.output();
  }
}

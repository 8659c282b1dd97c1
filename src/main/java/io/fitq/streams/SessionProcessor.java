package io.fitq.streams;

import io.fitq.cluster.Envelopes;
import io.fitq.session.Event;
import io.fitq.session.KeptProfile;
import io.fitq.session.Limits;
import io.fitq.session.Output;
import io.fitq.session.Profile;
import io.fitq.session.Refusal;
import io.fitq.session.Session;
import io.fitq.session.Sessions;
import io.fitq.session.Surroundings;
import io.fitq.session.Transition;
import io.fitq.state.Place;
import io.fitq.state.SessionStore;
import io.fitq.state.StoredSession;
import io.fitq.wire.Envelope;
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
          Refusal.Reason.DUPLICATE,
          "this offset has been handled before, so the group's offsets went back; nothing to resend");

  /** Timing every event would cost a fortieth of the throughput. */
  private static final int EVENTS_PER_TIMING = 16;

  private final Shared shared;
  private final int cacheBytes;
  private Runnable stop = () -> {};
  private long processed;

  @SuppressWarnings("NullAway.Init") // Streams calls init first.
  private ProcessorContext<byte[], Outgoing> context;

  @SuppressWarnings("NullAway.Init")
  private SessionStore store;

  @SuppressWarnings("NullAway.Init")
  private DamagedSessions damaged;

  @SuppressWarnings("NullAway.Init")
  private Emitter emitter;

  SessionProcessor(Shared shared, int cacheBytes) {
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
    emitter = new Emitter(context, shared);
    Expiry expiry = new Expiry(context, store, damaged, emitter, shared.caughtUpTo());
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
      Envelope envelope = Envelopes.of(arrival.origin().topic(), record.headers());
      userId = RecordReader.userId(record.key(), envelope);
      if (arrival.isTooLarge()) {
        throw RecordReader.tooLarge(arrival.size());
      }
      RecordReader reader = shared.connection().reader();
      event = shared.registryWait().until(() -> reader.event(arrival.value(), envelope));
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
    if (store.hasHandled(place, stored)) {
      return READ_AGAIN;
    }
    if (event.type() == Event.Type.FORGET) {
      store.forget(userId).forEach(profiled -> emitter.retract(userId, profiled, now));
      damaged.forgotten(userId);
      store.pass(place);
      return null;
    }
    Session before = stored == null ? null : stored.session();
    Surroundings around =
        new Surroundings(
            userId,
            shared.traits().find(trait),
            shared.catalogs().find(trait),
            shared.catalogs().live(trait),
            now,
            arrival.origin().timestamp(),
            () -> arrival.sessionId(userId, trait));
    Transition transition =
        damaged.contains(userId, trait)
            ? null
            : damaged.attempt(
                userId,
                trait,
                () -> step(before, stored == null ? null : stored.profile(), event, around));
    if (transition == null) {
      return applyToDamaged(event, around, place);
    }
    Session after = transition.changed();
    if (after instanceof Session.Open
        && !(before instanceof Session.Open)
        && store.openSessions(userId) >= Limits.OPEN_TRAITS_PER_USER) {
      store.pass(place);
      return Refusal.TOO_MANY_TRAITS;
    }
    KeptProfile moved = transition.profile();
    if (after == null) {
      store.pass(place);
    } else if (moved == null) {
      store.save(userId, trait, stored, after, place);
    } else {
      store.save(userId, trait, stored, after, moved, place);
      emitter.publish(moved.profile(), now);
    }
    transition.news().forEach(news -> emitter.tell(trait, news, now));
    return transition.output();
  }

  private Transition step(
      @Nullable Session before, @Nullable Profile profile, Event event, Surroundings around) {
    if (!(before instanceof Session.Open open)) {
      return Sessions.step(before, profile, event, around);
    }
    if (event.type() == Event.Type.START) {
      // START is the cure, so it must not repeat the query of a session that cannot end.
      store.readLogs(open);
    }
    return store.use(() -> Sessions.step(open, profile, event, around));
  }

  /** A START that is itself refused clears nothing, as no rejected event changes anything. */
  private Output applyToDamaged(Event event, Surroundings around, Place place) {
    if (event.type() != Event.Type.START) {
      store.pass(place);
      return Refusal.SESSION_DAMAGED;
    }
    KeptProfile kept = store.salvageProfile(around.userId(), event.trait());
    Transition transition =
        Sessions.step(null, kept == null ? null : kept.profile(), event, around);
    Session after = transition.changed();
    if (after == null) {
      store.pass(place);
    } else {
      if (kept == null && store.mayHoldProfile(around.userId(), event.trait())) {
        // If one is lost with the session, nothing else would ever delete it from the topic.
        emitter.retract(around.userId(), event.trait(), around.now());
      }
      store.clear(around.userId(), event.trait());
      damaged.cleared(around.userId(), event.trait());
      store.save(around.userId(), event.trait(), null, after, kept, place);
    }

    return transition.output();
  }
}

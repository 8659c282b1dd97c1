package io.fitq.step;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.selection.Catalog;
import io.fitq.session.Estimate;
import io.fitq.session.Output;
import io.fitq.session.Profile;
import io.fitq.session.Query;
import io.fitq.session.Refusal;
import io.fitq.session.Refusal.Reason;
import io.fitq.session.Settings;
import io.fitq.step.Event.Type;
import io.fitq.support.Pairs;
import java.util.UUID;

/** One user's stored session, and the given / when / then of the tests of {@link Sessions}. */
abstract class StepScenario {
  static final Event START = Event.of(Type.START, "default");
  static final Event SKIP = Event.of(Type.SKIP, "default");
  static final Event CLOSE = Event.of(Type.CLOSE, "default");
  static final Event YES = Event.response("default", true, null, null);
  static final Event NO = Event.response("default", false, null, null);

  Settings trait = Pairs.PAPER;
  Catalog catalog;
  Session stored;
  Profile profile;

  /** The rest of the state; tests may set the two fields above by themselves. */
  UserState state = UserState.NONE;

  long now = 1000;
  private long sessionsOpened;

  static Event shown(double difficulty, boolean yes) {
    return Event.response("default", yes, difficulty, null);
  }

  static Event shown(String itemId, boolean yes) {
    return Event.response("default", yes, null, itemId);
  }

  static Event start(Overrides overrides) {
    return new Event(Type.START, "default", null, null, null, null, null, null, overrides);
  }

  static Event echoing(Event event, UUID session, Integer step, String eventId) {
    return new Event(
        event.type(),
        event.trait(),
        event.response(),
        event.difficulty(),
        event.itemId(),
        session == null ? null : session.toString(),
        step,
        eventId,
        event.overrides());
  }

  void given(Event... events) {
    for (Event event : events) {
      assertThat(when(event)).isNotInstanceOf(Refusal.class);
    }
  }

  Query queryAfter(Event event) {
    return (Query) when(event);
  }

  Estimate resultAfter(Event event) {
    return (Estimate) when(event);
  }

  /** Returns the refusal's message. */
  String assertRefused(Event event, Reason reason) {
    Session before = stored;
    Output output = when(event);
    assertThat(output).isInstanceOf(Refusal.class).hasFieldOrPropertyWithValue("reason", reason);
    assertThat(stored).isSameAs(before);
    return ((Refusal) output).message();
  }

  Output when(Event event) {
    StepContext around =
        new StepContext("ada", trait, catalog, now, () -> new UUID(0, ++sessionsOpened));
    state = state.withSession(stored).withProfile(profile, state.answers());
    Transition transition = Sessions.step(state, event, around);
    state = transition.after(state);
    stored = state.session();
    profile = state.profile();
    return transition.output();
  }
}

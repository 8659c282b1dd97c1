package io.fitq.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.step.Event;
import io.fitq.step.Sessions;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import io.fitq.wire.PlainJson;
import io.fitq.wire.RecordType;
import java.util.HashSet;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each test plants one fault in the history of a START and a response. */
class StepOracleTest {
  private static final long NOW = 1_700_000_000_000L;
  private static final UUID SESSION = new UUID(1, 2);

  private final PublishedProfiles profiles = new PublishedProfiles();
  private Trait trait;
  private StepOracle oracle;
  private Transition started;

  @ParameterizedTest
  @EnumSource(names = {"PROFILED", "TRACK", "LEARNT", "TASTES"})
  void aSoundHistoryPassesUntilAProfileIsRepeated(Trait chosen) {
    start(chosen);
    Transition once = step(started, response(true));
    publish(once);

    assertThat(check(once)).isNull();
    assertThat(profiles.unexplained()).isEmpty();

    publish(once);
    assertThat(profiles.unexplained()).singleElement().asString().contains("no event changed");
  }

  @ParameterizedTest
  @EnumSource(names = {"ROBUST", "PROFILED", "TRACK", "LEARNT", "TASTES"})
  void aResponseThatCountedTwice(Trait chosen) {
    start(chosen);
    Transition twice = step(step(started, response(true)), response(true));

    assertThat(check(twice)).contains("was due");
  }

  @ParameterizedTest
  @EnumSource(names = {"PROFILED", "TRACK", "LEARNT", "TASTES"})
  void aProfileThatMovedTwice(Trait chosen) {
    start(chosen);
    Transition once = step(started, response(true));
    publish(step(once, response(true)));

    assertThat(check(once)).contains("the profile");
  }

  @Test
  void aProfileThatMovedTheWrongWay() {
    start(Trait.PROFILED);
    publish(step(started, response(false)));

    assertThat(check(step(started, response(true)))).contains("the profile");
  }

  @Test
  void aProfileThatWasNotPublished() {
    start(Trait.TRACK);

    assertThat(check(step(started, response(true)))).contains("moved no profile");
  }

  @Test
  void aProfileThatOutlivedForget() {
    start(Trait.TRACK);
    Transition once = step(started, response(true));
    publish(once);
    check(once);

    assertThat(oracle.forget()).contains("left the profile");
  }

  private void start(Trait chosen) {
    trait = chosen;
    oracle =
        new StepOracle(
            "u", trait, new HashSet<>(), new Expiries(null), profiles, new ItemChecks(trait));
    Event start = Event.of(Event.Type.START, trait.id());
    started = step(null, start);
    assertThat(oracle.check(start, NOW, StepOracle.seen(started.output(), NOW))).isNull();
  }

  private Event response(boolean yes) {
    return Event.response(trait.id(), yes, null, trait.settings().learnsItems() ? "item-1" : null);
  }

  private Transition step(Transition before, Event event) {
    return Sessions.step(
        before == null ? UserState.NONE : before.changed(),
        event,
        StepOracle.around("u", trait, NOW, NOW, SESSION));
  }

  private void publish(Transition moved) {
    profiles.add("u", Seen.ofJson(RecordType.PROFILE, PlainJson.of(moved.profile()), NOW));
  }

  /** Judges this as the output of a yes. */
  private String check(Transition transition) {
    return oracle.check(response(true), NOW, StepOracle.seen(transition.output(), NOW));
  }
}

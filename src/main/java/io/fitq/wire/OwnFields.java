package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;

import io.fitq.step.Event;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The fields of an event that are the producer's own. They are ignored, unless that could count the
 * event wrongly.
 */
final class OwnFields {
  /** A field of ours that an event can do without, so that its misspelling would go unnoticed. */
  private record Known(String name, Predicate<Object> takes, Set<Event.Type> mattersTo) {}

  private static final Predicate<Object> NUMBER = value -> value instanceof Number;
  private static final Set<Event.Type> ANY = EnumSet.allOf(Event.Type.class);
  private static final Set<Event.Type> START = EnumSet.of(Event.Type.START);
  private static final Set<Event.Type> STEP = EnumSet.complementOf(EnumSet.of(Event.Type.FORGET));

  private static final List<Known> OURS =
      List.of(
          new Known("type", EventFields::isType, ANY),
          new Known("trait", Fields::isText, ANY),
          new Known("response", value -> value instanceof Boolean || NUMBER.test(value), STEP),
          new Known("difficulty", NUMBER.or(Fields::isText), STEP),
          new Known("itemId", Fields::isText, STEP),
          // Without it, a vote would count as a yes or no to its first item.
          new Known("versus", Fields::isText, STEP),
          new Known("sessionId", Fields::isText, STEP),
          new Known("step", NUMBER, STEP),
          new Known("eventId", Fields::isText, STEP),
          // One candidate is a person who takes a test, so only a list can mean candidates.
          new Known("candidates", Fields::isNested, STEP),
          new Known("exclude", Fields::isNested, STEP),
          new Known("answeredAt", value -> !Fields.isNested(value), STEP),
          new Known("epsilon", NUMBER, START),
          new Known("delta", NUMBER, START),
          new Known("budget", NUMBER, START),
          new Known("initialEstimate", NUMBER, START));

  private record Suspect(String name, Known meant) {}

  private final List<Suspect> suspects = new ArrayList<>(0);
  private @Nullable String first;

  void accept(String name, @Nullable Object given) {
    Object value = Fields.plain(given);
    if (value == null) {
      return;
    }
    first = first == null ? name : first;
    for (Known ours : OURS) {
      if (ours.takes.test(value) && NearMiss.isMisspelling(name, ours.name)) {
        suspects.add(new Suspect(name, ours));
      }
    }
  }

  /** Throws if one of them looks like a field of ours that the event lacks. */
  void refuseMisspelling(Event.Type type, Fields ours) {
    for (Suspect suspect : suspects) {
      if (suspect.meant.mattersTo.contains(type) && !ours.has(suspect.meant.name)) {
        throw invalidField(Fields.misspelt(suspect.name, suspect.meant.name));
      }
    }
  }

  /**
   * Throws if one of them may be what a response or a skip answers, in place of the pending query.
   */
  void requireQuestion(Event event) {
    if (first != null && event.namesNothing()) {
      throw invalidField(
          "the event has a field of your own, "
              + Fields.quoted(first)
              + ", but does not say what it answers; add the query's step, or the difficulty or"
              + " itemId that was shown");
    }
  }
}

package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;
import static java.util.Objects.requireNonNullElse;

import io.fitq.model.Description;
import io.fitq.session.Traits;
import io.fitq.step.Event;
import io.fitq.step.Overrides;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers the fields of one event, and makes the event of them. */
final class EventFields implements BiConsumer<String, @Nullable Object> {
  private final Fields fields = new Fields(RecordType.EVENT.names(), this::acceptOther);
  private final OwnFields own = new OwnFields();
  private boolean spellsOutNulls;

  /** Says whether a value is one of the types of event, in any letter case. */
  static boolean isType(@Nullable Object value) {
    return value instanceof String name
        && Stream.of(Event.Type.values()).anyMatch(type -> type.name().equalsIgnoreCase(name));
  }

  @Override
  public void accept(String name, @Nullable Object value) {
    if (value == null) {
      spellsOutNulls |= name.equalsIgnoreCase("response");
    } else {
      fields.accept(name, value);
    }
  }

  Event event() {
    Event.Type type = type(fields.text("type"));
    own.refuseMisspelling(type, fields);
    Event event = event(type);
    own.requireQuestion(event);
    return event;
  }

  /**
   * A FORGET that names no trait erases them all. A writer that spells out the absent fields, as
   * Avro does, fills in the default trait where none was named.
   */
  private String trait(Event.Type type) {
    String named = fields.text("trait");
    boolean none = named == null || (spellsOutNulls && named.equals(Event.DEFAULT_TRAIT));
    return type == Event.Type.FORGET && none
        ? Traits.ANY
        : requireNonNullElse(named, Event.DEFAULT_TRAIT);
  }

  private Event event(Event.Type type) {
    // A FORGET has no use for a shortlist, a time, a rating, a pair or tags, so a fault in them
    // must not stop it.
    boolean forgets = type == Event.Type.FORGET;
    try {
      return new Event(
          type,
          trait(type),
          said(forgets),
          new Event.Shown(
              fields.number("difficulty"),
              fields.text("itemId"),
              forgets ? null : fields.text("versus"),
              forgets ? Description.NONE : Description.firstOf(fields.names("tags"))),
          new Event.Ids(fields.text("sessionId"), fields.count("step"), fields.text("eventId")),
          new Overrides(
              fields.number("epsilon"),
              fields.number("delta"),
              fields.count("budget"),
              fields.number("initialEstimate")),
          forgets
              ? Event.Next.ANY
              : new Event.Next(fields.ids("candidates"), fields.ids("exclude")),
          forgets ? null : fields.time("answeredAt"));
    } catch (IllegalArgumentException e) {
      throw invalidField(String.valueOf(e.getMessage()));
    }
  }

  private Event.Said said(boolean forgets) {
    boolean spelt = fields.is("response", "tie");
    Boolean tie = forgets ? null : fields.flag("tie");
    if (spelt && Boolean.FALSE.equals(tie)) {
      throw invalidField("response is tie, but tie is false; send only one of them");
    }
    return new Event.Said(
        spelt ? null : fields.flag("response"),
        forgets ? null : fields.number("rating"),
        spelt || Boolean.TRUE.equals(tie));
  }

  private void acceptOther(String name, @Nullable Object value) {
    // A client may send a whole query back with its response added.
    if (!RecordType.QUERY.hasField(name)) {
      own.accept(name, value);
    }
  }

  private static Event.Type type(@Nullable String name) {
    try {
      return name == null ? Event.Type.RESPONSE : Event.Type.valueOf(name.toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw invalidField(
          "type must be RESPONSE, START, SKIP, CLOSE or FORGET, but is "
              + Fields.quoted(String.valueOf(name)));
    }
  }
}

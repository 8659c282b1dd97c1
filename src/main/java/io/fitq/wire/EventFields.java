package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;
import static java.util.Objects.requireNonNullElse;

import io.fitq.session.Event;
import io.fitq.session.Overrides;
import io.fitq.session.Traits;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers the fields of one event, and makes the event of them. */
final class EventFields implements BiConsumer<String, @Nullable Object> {
  private final ExtraFields extras = new ExtraFields();

  /** The fields of later revisions are the extras, whose faults must not refuse the event. */
  private final Fields fields = new Fields(RecordType.EVENT.first(), this::acceptOther);

  private final OwnFields own = new OwnFields();
  private boolean hasSpecVersion;
  private boolean spellsOutNulls;
  private @Nullable Object source;
  private @Nullable Object id;
  private @Nullable String cloudEventId;

  /** Says whether a value is one of the types of event, in any letter case. */
  static boolean isType(@Nullable Object value) {
    return value instanceof String name
        && Stream.of(Event.Type.values()).anyMatch(type -> type.name().equalsIgnoreCase(name));
  }

  @Override
  public void accept(String name, @Nullable Object value) {
    spellsOutNulls |= value == null;
    fields.accept(name, value);
  }

  /** Takes the fields of an envelope. Those that are not an event's are its own business. */
  void acceptEnvelope(Map<String, @Nullable Object> envelope) {
    if (CloudEvent.is(envelope)) {
      cloudEventId =
          EventIdentity.ofCloudEvent(Names.first(envelope, "source"), Names.first(envelope, "id"));
    }
    envelope.forEach(
        (name, value) -> {
          if (RecordType.EVENT.hasField(name)) {
            fields.accept(name, value);
          }
        });
  }

  /** Says whether the record has the field that marks a CloudEvent. */
  boolean hasSpecVersion() {
    return hasSpecVersion;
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

  private @Nullable String eventId() {
    if (fields.has("eventId")) {
      return fields.text("eventId");
    }
    return hasSpecVersion ? EventIdentity.ofCloudEvent(source, id) : cloudEventId;
  }

  private Event event(Event.Type type) {
    try {
      return new Event(
          type,
          trait(type),
          fields.flag("response"),
          fields.number("difficulty"),
          fields.text("itemId"),
          fields.text("sessionId"),
          fields.count("step"),
          eventId(),
          new Overrides(
              fields.number("epsilon"),
              fields.number("delta"),
              fields.count("budget"),
              fields.number("initialEstimate")),
          extras.extras());
    } catch (IllegalArgumentException e) {
      throw invalidField(String.valueOf(e.getMessage()));
    }
  }

  private void acceptOther(String name, @Nullable Object value) {
    // A client may send a whole query back with its response added.
    if (RecordType.QUERY.hasField(name)) {
      return;
    }
    Revision latest = RecordType.EVENT.latest();
    int position = latest.position(name);
    if (position >= 0) {
      extras.accept(latest.nameAt(position), value);
    } else {
      own.accept(name, value);
      extras.accept(name, value);
      hasSpecVersion |= name.equalsIgnoreCase(CloudEvent.SPEC_VERSION);
      source = name.equalsIgnoreCase("source") ? value : source;
      id = name.equalsIgnoreCase("id") ? value : id;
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

package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;
import static java.util.Objects.requireNonNullElse;

import io.fitq.session.Event;
import io.fitq.session.Overrides;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Gathers the fields of one event, and makes the event of them. */
final class EventFields implements BiConsumer<String, @Nullable Object> {
  private static final List<String> NAMES =
      RecordType.EVENT.schema().getFields().stream().map(Schema.Field::name).toList();

  private final ExtraFields extras = new ExtraFields();

  /** The fields of later revisions are the extras, whose faults must not refuse the event. */
  private final Fields fields = new Fields(RecordType.EVENT.first(), this::acceptOther);

  private boolean hasSpecVersion;

  /** Says whether a value is one of the types of event, in any letter case. */
  static boolean isType(@Nullable Object value) {
    return value instanceof String name
        && Stream.of(Event.Type.values()).anyMatch(type -> type.name().equalsIgnoreCase(name));
  }

  @Override
  public void accept(String name, @Nullable Object value) {
    fields.accept(name, value);
  }

  /** Says whether the record has the field that marks a CloudEvent. */
  boolean hasSpecVersion() {
    return hasSpecVersion;
  }

  Event event() {
    try {
      return new Event(
          type(fields.text("type")),
          requireNonNullElse(fields.text("trait"), Event.DEFAULT_TRAIT),
          fields.flag("response"),
          fields.number("difficulty"),
          fields.text("itemId"),
          fields.text("sessionId"),
          fields.count("step"),
          fields.text("eventId"),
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
      refuseNearMiss(name);
      extras.accept(name, value);
      hasSpecVersion |= name.equalsIgnoreCase(CloudEvent.SPEC_VERSION);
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

  private static void refuseNearMiss(String name) {
    Optional<String> meant =
        name.equalsIgnoreCase("item") ? Optional.of("itemId") : NearMiss.of(name, NAMES);
    if (meant.isPresent()) {
      throw invalidField(Fields.misspelt(name, meant.get()));
    }
  }
}

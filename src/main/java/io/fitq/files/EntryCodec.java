package io.fitq.files;

import io.fitq.model.Description;
import io.fitq.step.Event;
import io.fitq.step.Overrides;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * A timed entry as bytes, for the temporary files of a sort. Data binding took twice as long as all
 * the rest of reading a log.
 */
final class EntryCodec {
  private static final List<Event.Type> TYPES = List.of(Event.Type.values());
  private static final List<String> NO_NAMES = List.of();

  private EntryCodec() {}

  static void write(LogEntry entry, Encoder out) throws IOException {
    Event event = entry.event();
    out.writeLong(entry.line());
    out.writeString(entry.user());
    out.writeInt(TYPES.indexOf(event.type()));
    out.writeString(event.trait());
    out.writeInt(event.response() == null ? -1 : event.response() ? 1 : 0);
    number(event.rating(), out);
    out.writeBoolean(event.tie());
    number(event.difficulty(), out);
    text(event.itemId(), out);
    text(event.versus(), out);
    names(event.tags().tags(), out);
    text(event.sessionId(), out);
    number(event.step(), out);
    text(event.eventId(), out);
    number(event.overrides().epsilon(), out);
    number(event.overrides().delta(), out);
    number(event.overrides().budget(), out);
    number(event.overrides().initialEstimate(), out);
    names(event.candidates(), out);
    names(event.exclude(), out);
    out.writeLong(Objects.requireNonNull(event.answeredAt()));
    out.writeBoolean(entry.implied());
  }

  static LogEntry read(Decoder in) throws IOException {
    return new LogEntry(
        in.readLong(),
        in.readString(),
        new Event(
            TYPES.get(in.readInt()),
            in.readString(),
            new Event.Said(response(in.readInt()), number(in), in.readBoolean()),
            new Event.Shown(
                number(in), text(in), text(in), Description.of(Objects.requireNonNull(names(in)))),
            new Event.Ids(text(in), count(in), text(in)),
            new Overrides(number(in), number(in), count(in), number(in)),
            new Event.Next(names(in), names(in)),
            in.readLong()),
        in.readBoolean());
  }

  private static @Nullable Boolean response(int code) {
    return code < 0 ? null : Boolean.valueOf(code == 1);
  }

  private static void number(@Nullable Number value, Encoder out) throws IOException {
    out.writeBoolean(value != null);
    if (value != null) {
      out.writeDouble(value.doubleValue());
    }
  }

  private static @Nullable Double number(Decoder in) throws IOException {
    return in.readBoolean() ? Double.valueOf(in.readDouble()) : null;
  }

  private static @Nullable Integer count(Decoder in) throws IOException {
    return in.readBoolean() ? Integer.valueOf((int) in.readDouble()) : null;
  }

  private static void text(@Nullable String value, Encoder out) throws IOException {
    out.writeBoolean(value != null);
    if (value != null) {
      out.writeString(value);
    }
  }

  private static @Nullable String text(Decoder in) throws IOException {
    return in.readBoolean() ? in.readString() : null;
  }

  private static void names(@Nullable List<String> names, Encoder out) throws IOException {
    out.writeInt(names == null ? -1 : names.size());
    for (String name : Objects.requireNonNullElse(names, NO_NAMES)) {
      out.writeString(name);
    }
  }

  private static @Nullable List<String> names(Decoder in) throws IOException {
    int count = in.readInt();
    if (count <= 0) {
      return count < 0 ? null : NO_NAMES;
    }
    List<String> names = new ArrayList<>(count);
    while (names.size() < count) {
      names.add(in.readString());
    }
    return names;
  }
}

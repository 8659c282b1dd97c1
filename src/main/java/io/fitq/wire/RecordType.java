package io.fitq.wire;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** The records of schemas/, each with its topic. */
@SuppressWarnings("ImmutableEnumChecker") // Schemas are never changed after parsing.
public enum RecordType {
  EVENT("UserEvent", "events"),
  QUERY("Query", "queries"),
  ESTIMATE("Estimate", "estimates"),
  REJECTION("Rejection", "rejected"),
  ITEM("Item", "items");

  private final String topicSuffix;
  private final Schema schema;
  private final long fingerprint;
  private final Map<String, Integer> positions = new HashMap<>();

  RecordType(String name, String topicSuffix) {
    this.topicSuffix = topicSuffix;
    // The file's schema: the generated class adds Java hints, which a registry counts as a change.
    try (InputStream file =
        RecordType.class.getResourceAsStream("/io/fitq/avro/" + name + ".avsc")) {
      byte[] text = Objects.requireNonNull(file).readAllBytes();
      this.schema = new Schema.Parser().parse(new String(text, StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    this.fingerprint = SchemaNormalization.parsingFingerprint64(schema);
    // Interned, so that the look-ups by literal on each event compare no characters.
    schema.getFields().forEach(field -> positions.put(field.name().intern(), field.pos()));
  }

  public String topic(String prefix) {
    return prefix + "." + topicSuffix;
  }

  Schema schema() {
    return schema;
  }

  /** Returns a field's place in the schema, or -1. */
  int position(String field) {
    return positions.getOrDefault(field, -1);
  }

  long fingerprint() {
    return fingerprint;
  }
}

package io.fitq.wire;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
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
  private final String[] names;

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
    this.names = schema.getFields().stream().map(Schema.Field::name).toArray(String[]::new);
  }

  public String topic(String prefix) {
    return prefix + "." + topicSuffix;
  }

  Schema schema() {
    return schema;
  }

  /** Returns a field's place in the schema, or -1. A right guess spares the look-up. */
  int position(String field, int guess) {
    if (names[guess].equals(field)) {
      return guess;
    }
    Schema.Field known = schema.getField(field);
    return known == null ? -1 : known.pos();
  }

  long fingerprint() {
    return fingerprint;
  }
}

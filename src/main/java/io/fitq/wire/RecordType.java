package io.fitq.wire;

import io.fitq.avro.KnownSchemas;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** The records of schemas/, each with its topic and the fields that it only reserves. */
@SuppressWarnings("ImmutableEnumChecker") // Schemas are never changed after parsing.
public enum RecordType {
  EVENT("events", "UserEvent"),
  QUERY("queries", "Query", "explore"),
  ESTIMATE("estimates", "Estimate"),
  REJECTION("rejected", "Rejection"),
  ITEM("items", "Item"),
  PROFILE("profiles", "Profile", "tastes", "vector"),
  ITEM_ESTIMATE("item-estimates", "ItemEstimate"),
  CROWD("crowds", "Crowd");

  /** Those whose topics every service has. */
  public static final List<RecordType> ESSENTIAL = List.of(EVENT, QUERY, ESTIMATE, REJECTION, ITEM);

  private final String topicSuffix;
  private final Schema schema;
  private final long fingerprint;
  private final FieldNames names;

  RecordType(String topicSuffix, String name, String... reserved) {
    this.topicSuffix = topicSuffix;
    this.schema = KnownSchemas.load(name);
    this.fingerprint = SchemaNormalization.parsingFingerprint64(schema);
    this.names =
        new FieldNames(schema.getFields().stream().map(Schema.Field::name).toList())
            .without(reserved);
  }

  public String topic(String prefix) {
    return prefix + "." + topicSuffix;
  }

  /** Says whether users' producers write to its topic too. */
  boolean isInput() {
    return this == EVENT || this == ITEM;
  }

  Schema schema() {
    return schema;
  }

  long fingerprint() {
    return fingerprint;
  }

  /** Returns the fields that are in use. */
  FieldNames names() {
    return names;
  }

  /** Says whether a field of this name, in any letter case, is in use. */
  boolean hasField(String name) {
    return names.position(name) >= 0;
  }
}

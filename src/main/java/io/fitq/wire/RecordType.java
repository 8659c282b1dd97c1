package io.fitq.wire;

import io.fitq.avro.KnownSchemas;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** The records of schemas/, each with its topic. */
@SuppressWarnings("ImmutableEnumChecker") // Schemas are never changed after parsing.
public enum RecordType {
  EVENT("events", "UserEvent"),
  QUERY("queries", "Query"),
  ESTIMATE("estimates", "Estimate"),
  REJECTION("rejected", "Rejection"),
  ITEM("items", "Item"),
  PROFILE("profiles", "Profile"),
  ITEM_ESTIMATE("item-estimates", "ItemEstimate"),
  CROWD("crowds", "Crowd");

  /** Those whose topics every service has. */
  public static final List<RecordType> ESSENTIAL = List.of(EVENT, QUERY, ESTIMATE, REJECTION, ITEM);

  private final String topicSuffix;
  private final Schema schema;
  private final long fingerprint;
  private final FieldNames names;

  RecordType(String topicSuffix, String name) {
    this.topicSuffix = topicSuffix;
    this.schema = KnownSchemas.load(name);
    this.fingerprint = SchemaNormalization.parsingFingerprint64(schema);
    this.names = new FieldNames(schema.getFields().stream().map(Schema.Field::name).toList());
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

  FieldNames names() {
    return names;
  }

  /** Says whether it has a field of this name, in any letter case. */
  boolean hasField(String name) {
    return names.position(name) >= 0;
  }
}

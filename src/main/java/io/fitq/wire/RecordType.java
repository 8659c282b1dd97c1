package io.fitq.wire;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** The records of schemas/, each with its topic and its revisions, the first one first. */
@SuppressWarnings("ImmutableEnumChecker") // Schemas are never changed after parsing.
public enum RecordType {
  EVENT("events", "UserEvent.avsc", "v2/UserEvent.avsc"),
  QUERY("queries", "Query.avsc"),
  ESTIMATE("estimates", "Estimate.avsc", "v2/Estimate.avsc"),
  REJECTION("rejected", "Rejection.avsc"),
  ITEM("items", "Item.avsc", "v2/Item.avsc"),
  PROFILE("profiles", "Profile.avsc"),
  ITEM_ESTIMATE("item-estimates", "ItemEstimate.avsc");

  /** Those whose topics every service has. */
  public static final List<RecordType> ESSENTIAL = List.of(EVENT, QUERY, ESTIMATE, REJECTION, ITEM);

  private final String topicSuffix;
  private final List<Revision> revisions;
  private final Map<String, Integer> positions = new HashMap<>();

  RecordType(String topicSuffix, String... files) {
    this.topicSuffix = topicSuffix;
    this.revisions = Stream.of(files).map(Revision::load).toList();
    // Interned, so that the look-ups by literal on each event compare no characters.
    fields().forEach(field -> positions.put(field.name().intern(), field.pos()));
  }

  public String topic(String prefix) {
    return prefix + "." + topicSuffix;
  }

  List<Revision> revisions() {
    return revisions;
  }

  Revision first() {
    return revisions.get(0);
  }

  Revision latest() {
    return revisions.get(revisions.size() - 1);
  }

  /** Returns the schema of the first revision. */
  Schema schema() {
    return first().schema();
  }

  /** Returns the fields that a reader takes by position. An event's later ones are read apart. */
  List<Schema.Field> fields() {
    return (topicSuffix.equals("events") ? first() : latest()).schema().getFields();
  }

  /** Returns a field's place among those, or -1. */
  int position(String field) {
    return positions.getOrDefault(field, -1);
  }
}

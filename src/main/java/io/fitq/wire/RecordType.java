package io.fitq.wire;

import java.util.List;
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

  RecordType(String topicSuffix, String... files) {
    this.topicSuffix = topicSuffix;
    this.revisions = Stream.of(files).map(Revision::load).toList();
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

  /** Says whether any revision has a field of this name, in any letter case. */
  boolean hasField(String name) {
    return latest().has(name);
  }
}

package io.fitq.cluster;

import io.fitq.wire.Format;
import io.fitq.wire.KeyFormat;
import io.fitq.wire.RecordReader;
import io.fitq.wire.RecordType;
import io.fitq.wire.RecordWriter;
import io.fitq.wire.SchemaRegistry;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.admin.TopicDescription;
import org.jspecify.annotations.Nullable;

/** All that it takes to read and write our topics on one cluster. */
public record Connection(Cluster cluster, Topics topics, RecordReader reader, RecordWriter writer) {
  /** Returns a connection; a null format means Avro with a registry and JSON without. */
  public static Connection of(
      Cluster cluster, Topics topics, @Nullable Format format, @Nullable SchemaRegistry registry) {
    Format chosen = format != null ? format : registry != null ? Format.AVRO : Format.JSON;
    return new Connection(
        cluster,
        topics,
        new RecordReader(registry),
        new RecordWriter(chosen, registry, topics.prefix()));
  }

  /** Returns this connection, taking the keys of events in these formats. */
  public Connection readingKeysAs(Set<KeyFormat> formats) {
    return new Connection(cluster, topics, reader.withKeyFormats(formats), writer);
  }

  /** Returns this connection, with or without the event's value in each rejection. */
  public Connection copyingRejected(boolean copies) {
    return new Connection(cluster, topics, reader, writer.copyingRejected(copies));
  }

  /** Creates the topics that are missing; a producer would have them made in the wrong shape. */
  public void ensureTopics(List<RecordType> types) {
    try (TopicAdmin admin = new TopicAdmin(cluster)) {
      topics.ensure(admin, types);
    }
  }

  /** Returns how many partitions a topic has; 0 if it does not exist. */
  public int partitionsOf(String topic) {
    return describe(topic).map(description -> description.partitions().size()).orElse(0);
  }

  /** Says whether a topic exists. A caller that may not ask gets a no. */
  public boolean isVisible(String topic) {
    try (TopicAdmin admin = new TopicAdmin(cluster)) {
      return admin.isVisible(topic);
    }
  }

  public Optional<TopicDescription> describe(String topic) {
    try (TopicAdmin admin = new TopicAdmin(cluster)) {
      return admin.describe(topic);
    }
  }
}

package io.fitq.streams;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.ClusterException;
import io.fitq.cluster.Connection;
import io.fitq.items.ItemNews;
import io.fitq.state.ItemLayout;
import io.fitq.wire.ItemKey;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.StreamsConfig;

/** Asks the item stage to forget items. The request waits in Kafka if no instance is running. */
public record ItemEraser(Connection connection) {
  /** Returns once Kafka has the requests; throws {@link ClusterException}. */
  public void delete(String trait, Collection<String> ids) {
    if (connection.describe(topic()).isEmpty()) {
      throw new ClusterException(
          "topic "
              + topic()
              + " does not exist; pass the --config of a service that has run with learnItems");
    }
    try (Producer<byte[], byte[]> producer = connection.cluster().producer(Map.of())) {
      delete(producer, trait, ids);
    }
  }

  /**
   * Does the same for a running service, whose topic exists.
   *
   * @param producer from {@link Cluster#producer}; it stays open
   */
  public void delete(Producer<byte[], byte[]> producer, String trait, Collection<String> ids) {
    String topic = topic();
    Cluster cluster = connection.cluster();
    cluster.explained(
        () -> {
          List<Future<?>> sent = new ArrayList<>();
          for (String id : ids) {
            byte[] value = ItemLayout.INSTANCE.encode(new ItemNews.Deletion(id));
            sent.add(
                producer.send(new ProducerRecord<>(topic, new ItemKey(trait, id).bytes(), value)));
          }
          sent.forEach(Cluster::await);
          return sent;
        });
  }

  private String topic() {
    return ItemStage.NAMES.newsTopic(
        String.valueOf(connection.cluster().properties().get(StreamsConfig.APPLICATION_ID_CONFIG)));
  }
}

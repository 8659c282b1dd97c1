package io.fitq.streams;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.ClusterException;
import io.fitq.cluster.Connection;
import io.fitq.crowd.StudyNews;
import io.fitq.crowd.Terms;
import io.fitq.state.StudyLayout;
import io.fitq.wire.ItemKey;
import java.util.UUID;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.StreamsConfig;

/** Asks a running service to put a new study in the place of a trait's present one. */
public record StudyStarter(Connection connection) {
  /**
   * Returns the new study's id once Kafka has the request; throws {@link ClusterException}.
   *
   * @param producer from {@link Cluster#producer}; it stays open
   */
  public UUID begin(Producer<byte[], byte[]> producer, String trait, Terms terms) {
    Cluster cluster = connection.cluster();
    Object applicationId = cluster.properties().get(StreamsConfig.APPLICATION_ID_CONFIG);
    StudyNews.Begun news = new StudyNews.Begun(UUID.randomUUID(), terms);
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(
            StudyStage.NAMES.newsTopic(String.valueOf(applicationId)),
            new ItemKey(trait, news.key()).bytes(),
            StudyLayout.INSTANCE.encode(news));
    cluster.explained(() -> Cluster.await(producer.send(record)));
    return news.id();
  }
}

package io.fitq.streams;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.ClusterException;
import io.fitq.cluster.Connection;
import io.fitq.crowd.StudyNews;
import io.fitq.crowd.Terms;
import io.fitq.items.ItemNews;
import io.fitq.items.SharedTastes;
import io.fitq.items.TagNews;
import io.fitq.model.News;
import io.fitq.state.ItemLayout;
import io.fitq.state.StageLayout;
import io.fitq.state.StudyLayout;
import io.fitq.state.TagLayout;
import io.fitq.wire.ItemKey;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * An operator's requests to the second stages. Each method returns once Kafka has them, where they
 * wait if no instance is running, or throws {@link ClusterException}. A producer that is passed in
 * must come from {@link Cluster#producer}, and stays open.
 */
public record StageRequests(Connection connection) {
  /**
   * Forgets what was learnt of some items.
   *
   * @param withTags whether to forget what everybody thinks of the trait's tags too
   */
  public void deleteItems(String trait, Collection<String> ids, boolean withTags) {
    String items = topic(ItemStage.NAMES);
    if (connection.describe(items).isEmpty()) {
      throw new ClusterException(
          "topic "
              + items
              + " does not exist; pass the --config of a service that has run with learnItems");
    }
    try (Producer<byte[], byte[]> producer = connection.cluster().producer(Map.of())) {
      if (withTags && connection.describe(topic(TagStage.NAMES)).isPresent()) {
        List<TagNews> groups =
            IntStream.range(0, SharedTastes.GROUPS).mapToObj(TagNews::deletion).toList();
        send(producer, topic(TagStage.NAMES), trait, TagLayout.INSTANCE, groups);
      }
      deleteItems(producer, trait, ids);
    }
  }

  /** Forgets items for a running service, whose topic exists. */
  public void deleteItems(Producer<byte[], byte[]> producer, String trait, Collection<String> ids) {
    List<ItemNews> deletions = ids.stream().<ItemNews>map(ItemNews.Deletion::new).toList();
    send(producer, topic(ItemStage.NAMES), trait, ItemLayout.INSTANCE, deletions);
  }

  /** Puts a new study in the place of a trait's present one, and returns its id. */
  public UUID beginStudy(Producer<byte[], byte[]> producer, String trait, Terms terms) {
    StudyNews.Begun news = new StudyNews.Begun(UUID.randomUUID(), terms);
    send(producer, topic(StudyStage.NAMES), trait, StudyLayout.INSTANCE, List.of(news));
    return news.id();
  }

  private <N extends News> void send(
      Producer<byte[], byte[]> producer,
      String topic,
      String trait,
      StageLayout<N, ?> layout,
      List<N> news) {
    connection
        .cluster()
        .explained(
            () -> {
              List<Future<?>> sent = new ArrayList<>();
              for (N each : news) {
                byte[] key = new ItemKey(trait, each.key()).bytes();
                sent.add(producer.send(new ProducerRecord<>(topic, key, layout.encode(each))));
              }
              sent.forEach(Cluster::await);
              return sent;
            });
  }

  private String topic(Stage.Names stage) {
    return stage.newsTopic(connection.cluster().applicationId());
  }
}

package io.fitq.faults;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.KafkaException;

/** Asks the cluster who does what, so that a fault hits where it hurts. */
final class Roles {
  private static final String GROUP = Topics.DEFAULT_PREFIX;
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Cluster cluster;

  Roles(String servers) {
    this.cluster = new Cluster(Map.of("bootstrap.servers", servers));
  }

  /** Waits until the group has settled, and returns the client ids that read this topic. */
  List<String> readersOf(String topic) {
    return ask(
        "a settled group",
        admin -> {
          var group = Cluster.await(admin.describeConsumerGroups(List.of(GROUP)).all()).get(GROUP);
          List<String> readers =
              group.members().stream()
                  .filter(
                      member ->
                          member.assignment().topicPartitions().stream()
                              .anyMatch(partition -> partition.topic().equals(topic)))
                  .map(MemberDescription::clientId)
                  .toList();
          return group.groupState() == GroupState.STABLE && !readers.isEmpty() ? readers : null;
        });
  }

  int leaderOf(String topic, int partition) {
    return ask(
        "a leader",
        admin -> {
          var description =
              Cluster.await(admin.describeTopics(List.of(topic)).allTopicNames()).get(topic);
          var leader = description.partitions().get(partition).leader();
          return leader == null ? null : leader.id();
        });
  }

  /** Returns a broker that has a transaction open just now. */
  int transactionCoordinator() {
    return ask(
        "an open transaction",
        admin ->
            Cluster.await(admin.listTransactions().allByBrokerId()).entrySet().stream()
                .filter(
                    broker ->
                        broker.getValue().stream()
                            .anyMatch(one -> one.state() == TransactionState.ONGOING))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(null));
  }

  /** Waits until every partition has all its replicas, and so can lose one. */
  void awaitFullReplication() {
    ask(
        "full replication",
        admin -> {
          var names =
              Cluster.await(admin.listTopics(new ListTopicsOptions().listInternal(true)).names());
          boolean full =
              Cluster.await(admin.describeTopics(names).allTopicNames()).values().stream()
                  .flatMap(topic -> topic.partitions().stream())
                  .allMatch(partition -> partition.isr().size() == ThreeBrokers.BROKERS);
          return full ? true : null;
        });
  }

  /** Asks until the answer is not null. */
  private <T> T ask(String what, Function<Admin, T> question) {
    long until = System.nanoTime() + PATIENCE.toNanos();
    KafkaException failure = null;
    try (Admin admin = cluster.admin()) {
      while (System.nanoTime() < until) {
        try {
          T answer = question.apply(admin);
          if (answer != null) {
            return answer;
          }
        } catch (KafkaException e) {
          failure = e;
        }
        Deployment.sleep(Duration.ofMillis(100));
      }
    }
    throw new AssertionError("the cluster did not show " + what, failure);
  }
}

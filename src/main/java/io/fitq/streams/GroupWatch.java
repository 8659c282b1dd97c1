package io.fitq.streams;

import io.fitq.cluster.AdminPoller;
import io.fitq.cluster.Cluster;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.ThreadMetadata;

/** Keeps asking the group's coordinator for the members, and so keeps a {@link Membership}. */
final class GroupWatch implements AutoCloseable {
  private static final int CHECKS_PER_TRUST = 8;
  private static final long LONGEST_PAUSE_MS = 1000;
  private static final long SHORTEST_PAUSE_MS = 50;

  private final KafkaStreams streams;
  private final String group;
  private final Membership membership;
  private final AdminPoller poller;

  GroupWatch(KafkaStreams streams, Cluster cluster, Map<String, Object> properties) {
    this.streams = streams;
    this.group = cluster.applicationId();
    this.membership = new Membership(properties, System.nanoTime());
    long pause = Math.min(LONGEST_PAUSE_MS, membership.trust().toMillis() / CHECKS_PER_TRUST);
    this.poller =
        new AdminPoller(
            cluster,
            "fitq-group-watch",
            Duration.ofMillis(Math.max(SHORTEST_PAUSE_MS, pause)),
            this::ask);
  }

  /** Takes the first join as an answer, so that a look-up just after it need not wait for one. */
  void joined() {
    membership.joined(System.nanoTime());
  }

  boolean isMember() {
    return membership.holdsAt(System.nanoTime());
  }

  @Override
  public void close() {
    poller.close();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A check that times out shows as silence.
  private void ask(Admin admin) {
    Set<String> own =
        streams.metadataForLocalThreads().stream()
            .map(ThreadMetadata::consumerClientId)
            .collect(Collectors.toSet());
    var options =
        new DescribeConsumerGroupsOptions().timeoutMs((int) membership.trust().toMillis());
    long askedAt = System.nanoTime();
    var answer = admin.describeConsumerGroups(List.of(group), options).describedGroups().get(group);
    Objects.requireNonNull(answer)
        .whenComplete(
            (description, failure) -> {
              if (failure == null) {
                membership.heard(askedAt, own, clientIds(description));
              } else if (!(failure instanceof RetriableException)) {
                // The coordinator is there, but has no such consumer group. That is so before the
                // first join, and under group.protocol=streams.
                membership.heard(askedAt, own, Set.of());
              }
            });
  }

  private static Set<String> clientIds(ConsumerGroupDescription description) {
    return description.members().stream()
        .map(MemberDescription::clientId)
        .collect(Collectors.toSet());
  }
}

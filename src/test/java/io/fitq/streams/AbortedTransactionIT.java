package io.fitq.streams;

import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.cluster.Cluster;
import io.fitq.session.Event;
import io.fitq.support.Backend;
import io.fitq.support.SharedBroker;
import io.fitq.support.Warnings;
import io.fitq.wire.RecordType;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.GroupState;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * One task's send times out during a rebalance, in a transaction that it shares with another task.
 * With Kafka's own producer, the other task's output is lost.
 */
class AbortedTransactionIT {
  private final CompletableFuture<Void> stuck = new CompletableFuture<>();
  private final CompletableFuture<Void> freed = new CompletableFuture<>();
  private final AtomicInteger responses = new AtomicInteger();

  @Test
  void allTasksStartAgainAndNoOutputIsLost(@TempDir Path directory) throws Exception {
    try (Deployment fitq =
            new Deployment(
                SharedBroker.servers(),
                directory,
                "KAFKA_PRODUCER_MAX_BLOCK_MS=2000",
                "KAFKA_HEARTBEAT_INTERVAL_MS=100",
                "KAFKA_NUM_STREAM_THREADS=2");
        Admin admin = fitq.backend.connection().cluster().admin();
        Warnings log = new Warnings("org.apache.kafka.streams")) {
      fitq.heard.onHandled = this::handled;
      fitq.start();
      Cluster.await(admin.deleteTopics(List.of(fitq.prefix + ".rejected")).all());
      Backend.await(
          () -> usersByThread(fitq).stream().map(List::size).toList().equals(List.of(1, 2)));
      String blocker = usersByThread(fitq).get(0).get(0);
      String user = usersByThread(fitq).get(1).get(0);
      String neighbour = usersByThread(fitq).get(1).get(1);
      fitq.backend.ask(user, START);
      fitq.backend.ask(blocker, START);

      try {
        // A third thread starts a rebalance, which cannot end while the first is stuck.
        fitq.backend.send(RecordType.EVENT, null, blocker, bytes("{'type':'SKIP'}"));
        Backend.await(stuck::isDone);
        fitq.streams().addStreamThread();
        Backend.await(() -> groupState(admin, fitq.prefix) == GroupState.PREPARING_REBALANCE);
        // Nothing shows when the second thread's heartbeat has told it so.
        Thread.sleep(500);

        fitq.backend.send(RecordType.EVENT, null, user, bytes(YES));
        Backend.await(() -> responses.get() == 1);
        fitq.backend.send(RecordType.EVENT, null, neighbour, bytes("garbage"));
        // A task hears of its failed send when it sends again.
        fitq.backend.send(RecordType.EVENT, null, neighbour, bytes(START));
        Backend.await(() -> log.lines().toString().contains("are corrupted"));
        fitq.backend.connection().ensureTopics(List.of(RecordType.REJECTION));
      } finally {
        freed.complete(null);
      }
      fitq.backend.send(RecordType.EVENT, null, user, bytes(YES));

      assertThat(fitq.backend.next(user).step()).isEqualTo(2);
      assertThat(fitq.backend.next(user).step()).isEqualTo(3);
      assertThat(responses).as("the first response is applied again").hasValueGreaterThan(2);
    }
  }

  private void handled(Event.Type type) {
    if (type == Event.Type.RESPONSE) {
      responses.incrementAndGet();
    } else if (type == Event.Type.SKIP) {
      stuck.complete(null);
      freed.join();
    }
  }

  /** Returns a user for each task of each thread, the thread with the fewest first. */
  private static List<List<String>> usersByThread(Deployment fitq) {
    return fitq.streams().metadataForLocalThreads().stream()
        .map(
            thread ->
                thread.activeTasks().stream()
                    .map(task -> UserKeys.userAt(task.taskId().partition(), Deployment.PARTITIONS))
                    .sorted()
                    .toList())
        .sorted(Comparator.comparing(List::size))
        .toList();
  }

  private static GroupState groupState(Admin admin, String group) {
    return Cluster.await(admin.describeConsumerGroups(List.of(group)).all())
        .get(group)
        .groupState();
  }
}

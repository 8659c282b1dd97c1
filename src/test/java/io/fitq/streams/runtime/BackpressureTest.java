package io.fitq.streams.runtime;

import static io.fitq.streams.runtime.Backpressure.PATIENCE_NANOS;
import static io.fitq.streams.runtime.Rounds.LEAST_WINDOW;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BackpressureTest implements Backpressure.Downstream {
  private static final TopicPartition EVENTS = new TopicPartition("events", 0);
  private static final TopicPartition RESTORING = new TopicPartition("events", 1);
  private static final TopicPartition NEWS = new TopicPartition("news", 0);

  private long now;
  private long movedAt;
  private final MockConsumer<byte[], byte[]> kafka = new MockConsumer<>("earliest");
  private final Consumer<byte[], byte[]> consumer = new Backpressure(kafka, () -> now).asClient();
  private final Producer<byte[], byte[]> producer =
      TransactionGuard.around(TransactionGuardTest.mock());
  private final List<CompletableFuture<Void>> asked = new ArrayList<>();

  @Override
  public boolean isFedBy(String topic) {
    return topic.equals(EVENTS.topic());
  }

  @Override
  public CompletableFuture<Void> catchUp() {
    asked.add(new CompletableFuture<>());
    return asked.get(asked.size() - 1);
  }

  @Override
  public long movedAt() {
    return movedAt;
  }

  @BeforeEach
  void startAThread() {
    producer.initTransactions();
    consumer.assign(List.of(EVENTS, RESTORING, NEWS));
    consumer.seek(EVENTS, 0);
    consumer.seek(RESTORING, 0);
    consumer.seek(NEWS, 0);
    consumer.pause(List.of(RESTORING));
    assertThat(isHeld()).isFalse();
  }

  /** Other tests run on this thread. */
  @AfterEach
  void leaveNoTransactionOpen() {
    TransactionGuard.around(TransactionGuardTest.mock()).initTransactions();
  }

  @Test
  void aFullRoundWaitsForItsCommitAndForTheRoundBefore() {
    producer.beginTransaction();
    send("t", LEAST_WINDOW);
    assertThat(isHeld()).isTrue();
    assertThat(asked).isEmpty();

    producer.commitTransaction();
    producer.beginTransaction();
    assertThat(isHeld()).isFalse();

    send("t", LEAST_WINDOW);
    producer.commitTransaction();
    assertThat(isHeld()).isTrue();
    asked.get(0).complete(null);
    assertThat(isHeld()).isFalse();
    assertThat(asked).hasSize(2);
  }

  @Test
  void nobodyWaitsWhileTheStagesKeepUp() {
    for (int response = 0; response < 1000; response++) {
      producer.beginTransaction();
      send("t", 1);
      assertThat(isHeld()).isFalse();
      producer.commitTransaction();
      assertThat(isHeld()).isFalse();
      asked.forEach(question -> question.complete(null));
    }
    assertThat(asked).hasSize(1000 / (LEAST_WINDOW / 2));
  }

  @Test
  void aRoundDoublesForEachSecondThatItWaitsInVain() {
    assertThat(nextRound("t")).isEqualTo(LEAST_WINDOW * 3 / 2);
    now += PATIENCE_NANOS + 1;
    assertThat(untilHeld("t")).isEqualTo(LEAST_WINDOW);
    now += PATIENCE_NANOS + 1;
    assertThat(untilHeld("t")).isEqualTo(2 * LEAST_WINDOW);

    assertThat(nextRound("t")).isEqualTo(LEAST_WINDOW);
  }

  @Test
  void aStageThatIsSlowOrHasHadNoTurnIsWaitedFor() {
    send("t", LEAST_WINDOW);
    assertThat(isHeld()).isFalse();
    now += 5 * PATIENCE_NANOS;
    send("t", LEAST_WINDOW);
    assertThat(isHeld()).isTrue();

    now += 5 * PATIENCE_NANOS;
    movedAt = now;
    assertThat(isHeld()).isTrue();
  }

  @Test
  void eachTraitsWindowGrowsWithItsOwnHistory() {
    send("old", 1_000_000);
    assertThat(isHeld()).isFalse();

    assertThat(nextRound("old")).isEqualTo(Rounds.MOST_WINDOW * 3 / 2);
    assertThat(nextRound("old")).isEqualTo(Rounds.MOST_WINDOW);
    assertThat(nextRound("new")).isEqualTo(LEAST_WINDOW);
  }

  @Test
  void whatARebalancePausesDuringAHeldPollStaysPaused() {
    producer.beginTransaction();
    send("t", LEAST_WINDOW);
    kafka.schedulePollTask(() -> consumer.pause(List.of(EVENTS)));

    consumer.poll(Duration.ZERO);

    assertThat(kafka.paused()).containsExactlyInAnyOrder(EVENTS, RESTORING);
  }

  /** Answers the open question, and returns how many responses then get through. */
  private int nextRound(String trait) {
    asked.forEach(question -> question.complete(null));
    return untilHeld(trait);
  }

  private int untilHeld(String trait) {
    int sent = 0;
    for (; !isHeld(); sent += LEAST_WINDOW / 2) {
      send(trait, LEAST_WINDOW / 2);
    }
    return sent;
  }

  private void send(String trait, int responses) {
    for (int response = 0; response < responses; response++) {
      Backpressure.sent(trait, this);
    }
  }

  private boolean isHeld() {
    Set<TopicPartition> paused = new HashSet<>();
    kafka.schedulePollTask(() -> paused.addAll(kafka.paused()));
    consumer.poll(Duration.ZERO);
    assertThat(paused).contains(RESTORING).doesNotContain(NEWS);
    assertThat(kafka.paused()).as("between polls").containsExactly(RESTORING);
    return paused.contains(EVENTS);
  }
}

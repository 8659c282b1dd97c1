package io.fitq.streams.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.streams.FitqTopology;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TransactionGuardTest {
  private static final ProducerRecord<byte[], byte[]> RECORD =
      new ProducerRecord<>("out", 0, null, new byte[1]);

  private final MockProducer<byte[], byte[]> kafka = mock();
  private final Producer<byte[], byte[]> producer = TransactionGuard.around(kafka);
  private final List<Exception> heard = new ArrayList<>();

  static MockProducer<byte[], byte[]> mock() {
    return new MockProducer<>(false, null, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Other tests run on this thread, and would find a transaction open. */
  @AfterEach
  void leaveNoTransactionOpen() {
    TransactionGuard.around(mock()).initTransactions();
  }

  @BeforeEach
  void sendInATransaction() {
    producer.initTransactions();
    producer.beginTransaction();
    producer.send(RECORD, (written, error) -> heard.add(error));
  }

  @Test
  void aTransactionThatCommitsIsFollowedByAnother() {
    assertThat(TransactionGuard.hasUncommittedTransaction()).isTrue();
    producer.commitTransaction();

    assertThat(TransactionGuard.hasUncommittedTransaction()).isFalse();
    assertThat(heard).containsOnlyNulls().hasSize(1);
    producer.beginTransaction();
    assertThat(kafka.transactionInFlight()).isTrue();
  }

  @Test
  void offsetsThatTimeOutAreNotLeftBehindByARetry() {
    kafka.sendOffsetsToTransactionException = new TimeoutException();
    assertFenced(() -> producer.sendOffsetsToTransaction(Map.of(), null));
    kafka.sendOffsetsToTransactionException = null;

    assertSpent();
  }

  @Test
  void aCommitThatTimesOutIsNotRetried() {
    kafka.commitTransactionException = new TimeoutException();
    assertFenced(producer::commitTransaction);
    kafka.commitTransactionException = null;

    assertSpent();
  }

  @Test
  void aSendThatTimesOutIsReportedAsAFence() {
    kafka.errorNext(new TimeoutException());

    assertThat(heard).singleElement().isInstanceOf(ProducerFencedException.class);
    assertSpent();
  }

  @Test
  void aLookUpThatTimesOutHalfWayThroughAnEventEndsTheTransaction() {
    kafka.partitionsForException = new TimeoutException();
    assertFenced(() -> producer.partitionsFor("out"));

    assertSpent();
  }

  @Test
  void nothingIsAcknowledgedOrBegunAfterAnAbort() {
    producer.abortTransaction();

    assertThat(kafka.transactionAborted()).isTrue();
    assertThat(heard).isEmpty();
    assertSpent();
  }

  @Test
  void anAbortFailsOnlyInAWayThatStreamsAccepts() {
    kafka.abortTransactionException = new IllegalStateException("the commit must be retried");

    assertFenced(producer::abortTransaction);
    assertSpent();
  }

  @Test
  void aFailureThatWouldRecurIsShownByWhicheverCallComesNext() {
    Exception refused = new TopicAuthorizationException(Set.of("out"));
    kafka.errorNext((RuntimeException) refused);

    assertThat(heard).containsExactly(refused);
    assertThatThrownBy(producer::flush).hasCause(refused);
    assertThatThrownBy(producer::commitTransaction).hasCause(refused);
  }

  @Test
  void kafkasOwnProducerIsGuardedInEveryCall() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String servers = "127.0.0.1:" + silent.getLocalPort();
      Producer<byte[], byte[]> own =
          FitqTopology.clients()
              .getProducer(
                  Map.of(
                      "bootstrap.servers",
                      servers,
                      "transactional.id",
                      "t",
                      "max.block.ms",
                      1,
                      "request.timeout.ms",
                      50));
      try {
        assertThat(own).isInstanceOf(KafkaProducer.class);
        assertThatThrownBy(own::initTransactions).isInstanceOf(TimeoutException.class);
        assertFenced(() -> own.partitionsFor("out"));
        assertSpent(own);
        assertFenced(own::abortTransaction);
      } finally {
        own.close(Duration.ZERO);
      }
    }
  }

  private void assertSpent() {
    assertSpent(producer);
    assertThat(kafka.commitCount()).isZero();
  }

  private static void assertSpent(Producer<byte[], byte[]> producer) {
    assertFenced(producer::commitTransaction);
    assertFenced(() -> producer.sendOffsetsToTransaction(Map.of(), null));
    assertFenced(producer::beginTransaction);
    assertThatThrownBy(() -> producer.send(RECORD))
        .hasCauseInstanceOf(ProducerFencedException.class);
    assertThatThrownBy(producer::flush).isInstanceOf(TaskMigratedException.class);
    assertThat(TransactionGuard.hasUncommittedTransaction()).isTrue();
  }

  private static void assertFenced(Runnable call) {
    assertThatThrownBy(call::run).isInstanceOf(ProducerFencedException.class);
  }
}

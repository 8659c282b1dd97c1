package io.fitq.streams;

import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.support.Backend;
import io.fitq.support.SharedBroker;
import io.fitq.wire.RecordType;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A commit times out, so Streams deletes the task's store, and its restore is cut short. With
 * Kafka's own producer, the store then counts as complete and the session is lost.
 */
public class TimedOutCommitIT {
  private static final byte[] UNUSED_KEY = {0};
  private static final AtomicInteger STALLED_POLLS = new AtomicInteger();
  private static volatile CompletableFuture<Void> senderMayGoOn = new CompletableFuture<>();
  private static volatile String topicToStallOn;
  private static volatile boolean restoresStall;

  @Test
  void aRestoreThatIsCutShortGoesOnAtTheNextStart(@TempDir Path directory) {
    try (Deployment fitq =
        new Deployment(
            SharedBroker.servers(),
            directory,
            "KAFKA_PRODUCER_MAX_BLOCK_MS=2000",
            "KAFKA_DEFAULT_CLIENT_SUPPLIER=" + StallingClients.class.getName())) {
      fitq.start();
      fitq.backend.ask("ann", START);
      fitq.backend.ask("ann", YES);

      restoresStall = true;
      fitq.heard.onHandled = type -> topicToStallOn = fitq.changelog();
      fitq.backend.send(RecordType.EVENT, null, "ann", bytes(YES));
      // By then Streams has stored the offset of the empty store several times.
      Backend.await(() -> STALLED_POLLS.get() > 20);
      fitq.stop();
      fitq.heard.onHandled = type -> {};
      restoresStall = false;
      fitq.start();

      assertThat(fitq.backend.next("ann").step()).isEqualTo(3);
      assertThat(fitq.backend.ask("ann", YES).step()).isEqualTo(4);
    }
  }

  @Test
  void aWriteThatArrivesAfterAnAbortIsNotAcknowledged(@TempDir Path directory) {
    Map<String, Object> config =
        Map.of("bootstrap.servers", SharedBroker.servers(), "linger.ms", 60_000);
    AtomicInteger acknowledged = new AtomicInteger();
    try (Deployment fitq = new Deployment(SharedBroker.servers(), directory);
        Producer<byte[], byte[]> producer = new StrictClients().getProducer(config)) {
      fitq.prepare();
      var record = new ProducerRecord<>(fitq.changelog(), bytes("key"), bytes("value"));
      producer.send(record, (written, failure) -> acknowledged.incrementAndGet());
      producer.flush();
      producer.send(record, (written, failure) -> acknowledged.incrementAndGet());
      assertThatThrownBy(producer::abortTransaction).isInstanceOf(ProducerFencedException.class);
      producer.flush();

      assertThat(fitq.records(fitq.changelog())).hasSize(2);
      assertThat(acknowledged).hasValue(1);
    }
  }

  /** The service's clients, with a commit that really times out and restores that get nothing. */
  public static final class StallingClients extends DefaultKafkaClientSupplier {
    @Override
    public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
      Producer<byte[], byte[]> producer = new StrictClients().getProducer(config);
      return watched(
          Producer.class,
          producer,
          method -> {
            String topic = topicToStallOn;
            if (method.equals("commitTransaction") && topic != null) {
              topicToStallOn = null;
              senderMayGoOn = new CompletableFuture<>();
              // The callback holds up the thread that would send the commit.
              producer.send(
                  new ProducerRecord<>(topic, UNUSED_KEY, null), (sent, e) -> senderMayGoOn.join());
            } else if (method.equals("flush") || method.equals("abortTransaction")) {
              senderMayGoOn.complete(null);
            }
          });
    }

    @Override
    public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
      Consumer<byte[], byte[]> consumer = super.getRestoreConsumer(config);
      return watched(
          Consumer.class,
          consumer,
          method -> {
            if (method.equals("poll") && restoresStall) {
              consumer.pause(consumer.assignment());
              STALLED_POLLS.incrementAndGet();
            }
          });
    }

    @SuppressWarnings("unchecked")
    private static <T> T watched(
        Class<? super T> type, T client, java.util.function.Consumer<String> beforeMethod) {
      return (T)
          Proxy.newProxyInstance(
              type.getClassLoader(),
              new Class<?>[] {type},
              (proxy, method, arguments) -> {
                beforeMethod.accept(method.getName());
                try {
                  return method.invoke(client, arguments);
                } catch (InvocationTargetException e) {
                  throw e.getCause();
                }
              });
    }
  }
}

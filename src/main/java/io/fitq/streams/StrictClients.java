package io.fitq.streams;

import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives Kafka Streams producers that keep it from building on a transaction that did not commit.
 *
 * <p>All of a thread's tasks share one transaction. Streams aborts it to restart a single task, and
 * during a rebalance it does so without first committing the others, which then go on without their
 * outputs. So a producer that has aborted begins no other transaction. It claims to be fenced,
 * which Streams answers by starting all the thread's tasks from the last commit.
 *
 * <p>A task also remembers how far it has written to its changelog, and forgets that only just
 * after an abort that did not throw. If it still remembers while it restores, Streams marks a half
 * restored store as complete. So an abort always returns in a way that Streams accepts, and no
 * write is acknowledged after it.
 */
public final class StrictClients extends DefaultKafkaClientSupplier {
  private static final ThreadLocal<Boolean> UNCOMMITTED = ThreadLocal.withInitial(() -> false);

  /** Says whether the latest transaction of this thread is still open, or has failed. */
  static boolean hasUncommittedTransaction() {
    return UNCOMMITTED.get();
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    return new StrictProducer(config);
  }

  private static final class StrictProducer extends KafkaProducer<byte[], byte[]> {
    private final Object acknowledging = new Object();
    private volatile boolean aborted;

    StrictProducer(Map<String, Object> config) {
      super(config, new ByteArraySerializer(), new ByteArraySerializer());
    }

    @Override
    public void beginTransaction() {
      if (aborted) {
        throw new ProducerFencedException(
            "a transaction was aborted, so all of this thread's tasks must start again");
      }
      super.beginTransaction();
      UNCOMMITTED.set(true);
    }

    @Override
    public Future<RecordMetadata> send(
        ProducerRecord<byte[], byte[]> record, @Nullable Callback callback) {
      return super.send(record, callback == null ? null : untilAborted(callback));
    }

    private Callback untilAborted(Callback callback) {
      return (written, failure) -> {
        synchronized (acknowledging) {
          if (!aborted || failure != null) {
            callback.onCompletion(written, failure);
          }
        }
      };
    }

    @Override
    public void commitTransaction() {
      super.commitTransaction();
      UNCOMMITTED.set(false);
    }

    @Override
    public void abortTransaction() {
      synchronized (acknowledging) {
        aborted = true;
      }
      try {
        super.abortTransaction();
      } catch (IllegalStateException | KafkaException e) {
        // As after a commit that timed out. The brokers or the next producer end the transaction.
        throw new ProducerFencedException("the transaction could not be aborted: " + e);
      }
    }
  }
}

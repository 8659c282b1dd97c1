package io.fitq.streams;

import io.fitq.streams.runtime.Backpressure;
import io.fitq.streams.runtime.CommitPace;
import io.fitq.streams.runtime.StrictProducer;
import io.fitq.streams.runtime.TransactionGuard;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;

/**
 * Gives Kafka Streams another supplier's clients, each thread's producer under a {@link
 * TransactionGuard} and its consumer under a {@link CommitPace} and {@link Backpressure}.
 *
 * <p>It extends the default supplier because Streams warns of any other under its own protocol.
 */
public final class StrictClients extends DefaultKafkaClientSupplier {
  private final KafkaClientSupplier clients;

  /** Wraps Kafka's own clients. */
  public StrictClients() {
    this(new DefaultKafkaClientSupplier());
  }

  private StrictClients(KafkaClientSupplier clients) {
    this.clients = clients;
  }

  static KafkaClientSupplier around(KafkaClientSupplier clients) {
    return clients instanceof StrictClients ? clients : new StrictClients(clients);
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    if (!config.containsKey(ProducerConfig.TRANSACTIONAL_ID_CONFIG)) {
      return clients.getProducer(config);
    }
    return clients.getClass() == DefaultKafkaClientSupplier.class
        ? new StrictProducer(config)
        : TransactionGuard.around(clients.getProducer(config));
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    Consumer<byte[], byte[]> paced =
        new CommitPace(clients.getConsumer(config), System::nanoTime).asClient();
    return new Backpressure(paced, System::nanoTime).asClient();
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return clients.getRestoreConsumer(config);
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return clients.getGlobalConsumer(config);
  }

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return clients.getAdmin(config);
  }
}

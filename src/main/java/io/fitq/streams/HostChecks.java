package io.fitq.streams;

import io.fitq.streams.runtime.TransactionGuard;
import io.fitq.streams.runtime.UnsafeHostException;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.internals.StreamThread;

/** Refuses to run in an application where an event might not count exactly once. */
final class HostChecks {
  private HostChecks() {}

  /** Takes the names of the properties that Streams knows, since a shaded jar has no version. */
  static void requireRecentStreams(Set<String> knownProperties) {
    if (!knownProperties.contains(StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG)) {
      throw new UnsafeHostException(
          "fitq needs Kafka Streams 4.4 or later, and the class path has an older one; set the"
              + " version of kafka-streams and kafka-clients (in Spring Boot, kafka.version)");
    }
  }

  /**
   * Returns a processor that does not start on a thread without a {@link TransactionGuard}, unless
   * the properties that fitq was given ask for at-least-once by name.
   */
  static <K, V, L, W> Processor<K, V, L, W> guarded(Shared shared, Processor<K, V, L, W> inner) {
    return new Processor<>() {
      @Override
      public void init(ProcessorContext<L, W> context) {
        // A test driver has no such thread, and no transaction that could fail.
        if (Thread.currentThread() instanceof StreamThread
            && !TransactionGuard.guardsThisThread()) {
          allowUnguarded(shared.connection().cluster().properties(), context.appConfigs());
        }
        inner.init(context);
      }

      @Override
      public void process(Record<K, V> record) {
        inner.process(record);
      }

      @Override
      public void close() {
        inner.close();
      }
    };
  }

  private static void allowUnguarded(Map<String, Object> given, Map<String, Object> running) {
    if (!StreamsDefaults.isAtLeastOnce(running)) {
      throw new UnsafeHostException(
          "fitq processes nothing, because with this application's Kafka clients a failed"
              + " transaction could lose events. Give KafkaStreams, or Spring's"
              + " StreamsBuilderFactoryBean.setClientSupplier, the supplier FitqTopology.clients(),"
              + " or FitqTopology.clients(yours) if you have one");
    }
    if (!StreamsDefaults.isAtLeastOnce(given)) {
      throw new UnsafeHostException(
          "fitq processes nothing, because this application runs without transactions, so a crash"
              + " would repeat outputs. Start its properties from"
              + " FitqTopology.recommendedProperties(), or accept that by giving"
              + " FitqTopology.builder processing.guarantee=at_least_once");
    }
  }
}

package example;

import io.fitq.avro.Estimate;
import io.fitq.avro.EventType;
import io.fitq.avro.Query;
import io.fitq.avro.Rejection;
import io.fitq.avro.UserEvent;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteBufferDeserializer;
import org.apache.kafka.common.serialization.ByteBufferSerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Answers one session of {@code fitq run --format avro}. Arguments: servers, topic prefix. */
public final class KafkaClient {
  private static final int MOST_RETRIES = 10;
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private KafkaClient() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    String servers = args.length > 0 ? args[0] : "127.0.0.1:9092";
    String prefix = args.length > 1 ? args[1] : "fitq";
    String user = "java-" + UUID.randomUUID();
    Map<String, Object> reading =
        Map.ofEntries(
            Map.entry("bootstrap.servers", servers),
            Map.entry("group.id", user),
            Map.entry("isolation.level", "read_committed"),
            Map.entry("auto.offset.reset", "earliest"));
    Map<String, Object> writing = Map.of("bootstrap.servers", servers);
    try (var consumer =
            new KafkaConsumer<>(reading, new StringDeserializer(), new ByteBufferDeserializer());
        var producer =
            new KafkaProducer<>(writing, new StringSerializer(), new ByteBufferSerializer())) {
      consumer.subscribe(List.of(prefix + ".queries", prefix + ".estimates", prefix + ".rejected"));
      UserEvent start = UserEvent.newBuilder().setType(EventType.START).setEpsilon(1.0).build();
      producer.send(new ProducerRecord<>(prefix + ".events", user, start.toByteBuffer()));
      int step = 0;
      int retries = 0;
      Instant heard = Instant.now();
      while (retries <= MOST_RETRIES && Instant.now().isBefore(heard.plus(PATIENCE))) {
        for (ConsumerRecord<String, ByteBuffer> record : consumer.poll(Duration.ofSeconds(1))) {
          if (!user.equals(record.key())) {
            continue;
          }
          heard = Instant.now();
          if (record.topic().endsWith(".rejected")) {
            Rejection rejection = Rejection.fromByteBuffer(record.value());
            System.err.println("rejected " + rejection.getReason() + ": " + rejection.getMessage());
            // A duplicate was counted before. Otherwise START repeats the query, or begins anew.
            if (!rejection.getReason().equals("DUPLICATE") && ++retries <= MOST_RETRIES) {
              Thread.sleep(100L * retries);
              producer.send(new ProducerRecord<>(prefix + ".events", user, start.toByteBuffer()));
            }
            continue;
          }
          if (record.topic().endsWith(".estimates")) {
            Estimate estimate = Estimate.fromByteBuffer(record.value());
            System.out.println(estimate.getOutcome() + " " + estimate.getEstimate());
            return;
          }
          Query query = Query.fromByteBuffer(record.value());
          if (query.getStep() != step) {
            step = query.getStep();
            retries = 0;
          }
          UserEvent response = answer(query);
          producer.send(new ProducerRecord<>(prefix + ".events", user, response.toByteBuffer()));
        }
      }
      System.err.println(
          retries > MOST_RETRIES
              ? "giving up: the service keeps rejecting the events"
              : "no output for a minute; is the service running?");
    }
    System.exit(1);
  }

  /** Echoing the session and the step makes a repeated or late answer harmless. */
  private static UserEvent answer(Query query) {
    return UserEvent.newBuilder()
        .setResponse(InProcess.ask(query.getDifficulty()))
        .setSessionId(query.getSessionId())
        .setStep(query.getStep())
        .build();
  }
}

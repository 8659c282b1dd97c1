package io.fitq.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.support.JavaProcess;
import io.fitq.wire.RecordReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** One {@code fitq run} with its embedded broker, seen through plain clients. */
final class Service implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofSeconds(90);

  private static final RecordReader READER = new RecordReader(null);
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  private final Build build;
  private final JavaProcess process;
  private final String servers;
  private final URI http;
  private final Producer<String, String> producer;
  private final Consumer<String, byte[]> outputs;

  /** It writes Avro, so that the topics hold the release's schemas. */
  Service(Build build, Path config, Path dataDir) {
    this.build = build;
    Path here = build.scratch();
    this.process =
        build.start(
            "run --format avro --port 0 --http-port 0 --config %s --data-dir %s"
                .formatted(here.relativize(config), here.relativize(dataDir)));
    this.servers = process.ready("kafka");
    this.http = URI.create(process.ready("http"));
    this.producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", servers), new StringSerializer(), new StringSerializer());
    this.outputs =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                servers,
                "isolation.level",
                "read_committed",
                "fetch.max.wait.ms",
                20),
            new StringDeserializer(),
            new ByteArrayDeserializer());
    List<TopicPartition> partitions =
        Stream.of("fitq.queries", "fitq.estimates", "fitq.rejected")
            .flatMap(topic -> outputs.partitionsFor(topic).stream())
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList();
    outputs.assign(partitions);
    outputs.endOffsets(partitions).forEach(outputs::seek);
  }

  /** Runs a command of the same build against this service. */
  void command(String words) {
    build.outputOf(build.start(words + " --bootstrap-servers " + servers));
  }

  void publishItem(String key, String json) {
    producer.send(new ProducerRecord<>("fitq.items", key, json));
  }

  /** Sends an event for each of some users, and returns their outputs. */
  Map<String, ObjectNode> exchange(Map<String, ObjectNode> events) {
    events.forEach(
        (user, event) ->
            producer.send(new ProducerRecord<>("fitq.events", user, event.toString())));
    producer.flush();
    Map<String, ObjectNode> replies = new HashMap<>();
    Instant deadline = Instant.now().plus(PATIENCE);
    while (replies.size() < events.size()) {
      if (!process.isAlive() || Instant.now().isAfter(deadline)) {
        throw new AssertionError(build.name() + " does not answer. Its log: " + process.err());
      }
      for (ConsumerRecord<String, byte[]> output : outputs.poll(Duration.ofMillis(50))) {
        replies.put(output.key(), Json.MAPPER.valueToTree(READER.fields(output.value())));
      }
    }
    return replies;
  }

  /** Returns the body of a look-up, whatever its status. */
  JsonNode get(String path) {
    HttpRequest request = HttpRequest.newBuilder(http.resolve(path)).timeout(PATIENCE).build();
    return Json.parse(
        HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString(UTF_8)).join().body());
  }

  /** Stops the service as an operator would, and leaves its data. */
  @Override
  public void close() {
    producer.close(Duration.ZERO);
    outputs.close();
    try (JavaProcess running = process) {
      running.stop();
    }
  }
}

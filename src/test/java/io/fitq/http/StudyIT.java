package io.fitq.http;

import static io.fitq.support.Events.bytes;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fitq.cluster.Cluster;
import io.fitq.cluster.Connection;
import io.fitq.cluster.TopicReader;
import io.fitq.crowd.Study;
import io.fitq.state.StudyLayout;
import io.fitq.support.Backend;
import io.fitq.support.JavaProcess;
import io.fitq.support.Pairs;
import io.fitq.support.Reply;
import io.fitq.support.SharedBroker;
import io.fitq.wire.PlainJson;
import io.fitq.wire.RecordType;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A study on two instances, of which the one that holds its sums is killed. */
class StudyIT {
  private static final int AT_A_TIME = 1000;
  private static final int PEOPLE = 3000;
  private static final String START = "{'type':'START'}";

  private final String prefix = "study-" + UUID.randomUUID().toString().substring(0, 8);

  /** The margin is one that so few people do not reach, so that all of them are asked. */
  private final Map<String, String> environment =
      Pairs.environment("RULE=crowd", "RANGE=0,100", "EPSILON=1", "SPACING=1", "PARTITIONS=4");

  private final SplittableRandom random = new SplittableRandom(1);

  /** By price: how many were asked it, and how many said yes. */
  private final Map<Double, List<Integer>> expected = new TreeMap<>();

  @TempDir private Path directory;

  @Test
  void eachPersonCountsOnceThroughAKill() throws IOException {
    environment.put("FITQ_BOOTSTRAP_SERVERS", SharedBroker.servers());
    environment.put("FITQ_TOPIC_PREFIX", prefix);
    environment.put("FITQ_APPLICATION_ID", prefix);
    environment.put("FITQ_KAFKA_SESSION_TIMEOUT_MS", "6000");
    environment.put("FITQ_KAFKA_TRANSACTION_TIMEOUT_MS", "6000");
    environment.put("FITQ_KAFKA_REPARTITION_PURGE_INTERVAL_MS", "3600000");
    try (Backend backend = new Backend(environment);
        Producer<byte[], byte[]> producer = backend.connection().cluster().producer(Map.of());
        Admin admin = backend.connection().cluster().admin();
        JavaProcess one = instance("one");
        JavaProcess other = instance("other")) {
      Backend.await(() -> isReady(one) && isReady(other) && owners(admin).size() == 2);
      boolean oneHoldsSums = owners(admin).get("one");
      JavaProcess victim = oneHoldsSums ? one : other;
      Client survivor = client(oneHoldsSums ? other : one);
      IntStream.range(0, AT_A_TIME).forEach(person -> send(producer, person, START));
      for (int person = 0; person < PEOPLE; person++) {
        send(producer, person, answerTo(backend.next(name(person)).query(), person));
        if (person + AT_A_TIME < PEOPLE) {
          send(producer, person + AT_A_TIME, START);
        }
        if (person == AT_A_TIME + AT_A_TIME / 2) {
          producer.flush();
          victim.handle().destroyForcibly();
        }
      }
      Backend.await(() -> isSettled(survivor, PEOPLE));

      JsonNode study = Client.ok(survivor.get("/v1/traits/default/crowd"));
      assertThat(counts(study)).isEqualTo(expected);
      assertEqualsReplay(study, backend.connection());
      assertThat(survivor.session(name(0)).status()).as("forgotten").isEqualTo(404);
      assertThat(backend.next(name(1)).outcome()).isEqualTo("ANSWERED");
      assertThat(backend.ask(name(1), START).reason()).isEqualTo("SESSION_ENDED");

      String next =
          survivor.request("DELETE /v1/traits/default/crowd", "").json().get("study").asText();
      Backend.await(() -> isSettled(survivor, 0));
      Reply again = backend.ask(name(1), START);
      assertThat(again.query().get("study").asText())
          .isEqualTo(next)
          .isNotEqualTo(study.get("study").asText());
    }
  }

  /** Every tenth person is forgotten instead. */
  private String answerTo(JsonNode query, int person) {
    double price = query.get("difficulty").asDouble();
    boolean yes = person % 10 != 0 && price < random.nextDouble(100);
    expected.merge(
        price, List.of(1, yes ? 1 : 0), (a, b) -> List.of(a.get(0) + 1, a.get(1) + b.get(1)));
    return person % 10 == 0 ? "{'type':'FORGET'}" : "{'response':" + yes + ",'step':1}";
  }

  private static Map<Double, List<Integer>> counts(JsonNode study) {
    Map<Double, List<Integer>> counts = new TreeMap<>();
    for (JsonNode level : study.get("levels")) {
      if (level.get("asked").asInt() > 0) {
        counts.put(
            level.get("difficulty").asDouble(),
            List.of(level.get("asked").asInt(), level.get("yes").asInt()));
      }
    }
    return counts;
  }

  /** The news, applied once in its order, gives the very record that was published last. */
  private void assertEqualsReplay(JsonNode published, Connection connection) throws IOException {
    Study study = null;
    for (ConsumerRecord<byte[], byte[]> news :
        anonymous(connection, prefix + "-fitq-crowd-news-repartition")) {
      study = StudyLayout.INSTANCE.decode("crowd", news.value()).applyTo(study);
    }
    assertThat(new ObjectMapper().readTree(PlainJson.of("default", study.bulletin())))
        .isEqualTo(published);
    anonymous(connection, prefix + "-fitq-studies-changelog");
    anonymous(connection, connection.topics().name(RecordType.CROWD));
  }

  private static List<ConsumerRecord<byte[], byte[]>> anonymous(
      Connection connection, String topic) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    TopicReader.readAll(connection, topic, records::add);
    assertThat(records)
        .isNotEmpty()
        .noneMatch(
            record ->
                (new String(record.key(), ISO_8859_1)
                        + new String(record.value(), ISO_8859_1)
                        + record.headers())
                    .contains("customer"));
    return records;
  }

  private static boolean isSettled(Client client, int people) {
    JsonNode study = client.get("/v1/traits/default/crowd").json();
    return study.path("people").asInt(-1) == people && study.get("open").asInt() == 0;
  }

  private void send(Producer<byte[], byte[]> producer, int person, String json) {
    producer.send(new ProducerRecord<>(prefix + ".events", bytes(name(person)), bytes(json)));
  }

  private static String name(int person) {
    return "customer-" + person;
  }

  private JavaProcess instance(String name) throws IOException {
    Map<String, String> own = new HashMap<>(environment);
    own.put("FITQ_HTTP_PORT", Integer.toString(JavaProcess.freePort()));
    own.put("FITQ_KAFKA_CLIENT_ID", name);
    return JavaProcess.fitq(Files.createDirectory(directory.resolve(name)), own, "run");
  }

  /** Returns the instances that take events, and for each whether it holds the study's sums. */
  private Map<String, Boolean> owners(Admin admin) {
    TopicPartition sums =
        new TopicPartition(
            prefix + "-fitq-crowd-news-repartition",
            Utils.toPositive(Utils.murmur2(bytes("default/crowd"))) % 4);
    Map<String, Boolean> owners = new HashMap<>();
    for (MemberDescription member :
        Cluster.await(admin.describeConsumerGroups(List.of(prefix)).all()).get(prefix).members()) {
      Set<TopicPartition> own = member.assignment().topicPartitions();
      if (own.stream().anyMatch(partition -> partition.topic().endsWith(".events"))) {
        owners.merge(member.clientId().split("-", 2)[0], own.contains(sums), Boolean::logicalOr);
      }
    }
    return owners;
  }

  private static Client client(JavaProcess instance) {
    return Client.of(URI.create(instance.ready("http")).getPort());
  }

  private static boolean isReady(JavaProcess instance) {
    return client(instance).get("/health/ready").status() == 200;
  }
}

package io.fitq.cli;

import static io.fitq.support.Events.START;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fitq.support.Backend;
import io.fitq.support.JavaProcess;
import io.fitq.support.MockRegistry;
import io.fitq.support.SharedBroker;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

/** Runs what docker-compose.yml and the Dockerfile set, with only addresses and paths replaced. */
class ComposeIT {
  private static final String TOKEN = "from-dot-env";

  @AutoClose private static final MockRegistry REGISTRY = new MockRegistry();
  @TempDir private Path directory;

  @ParameterizedTest
  @ValueSource(strings = {TOKEN, ""})
  void theServiceIsHealthyAndOpensItsUserRoutesOnlyToAToken(String token) throws Exception {
    String user = "user-" + token;
    Map<String, String> environment = environment("fitq", token);
    try (JavaProcess service = start("fitq", environment);
        Backend backend = new Backend(environment)) {
      service.awaitReady();
      assertThat(backend.ask(user, START).step()).isEqualTo(1);
      assertThat(REGISTRY.requests()).contains("POST /subjects/fitq.queries-value/versions");
      String base = "http://127.0.0.1:" + environment.get("FITQ_HTTP_PORT");
      String lookUp = base + "/v1/users/" + user + "/traits/default";
      assertThat(status(base + "/health/ready", "")).isEqualTo(200);
      assertThat(status(lookUp, "")).isIn(401, 403);
      if (!token.isEmpty()) {
        Backend.await(() -> status(lookUp, token) == 200);
      }
      assertThat(service.stop()).isZero();
    }
  }

  @Test
  void theImageDoesNotRunWithoutACluster() throws IOException {
    Map<String, String> environment = environment("fitq", "");
    environment.remove("FITQ_BOOTSTRAP_SERVERS");
    try (JavaProcess service = start("fitq", environment, "--port=0")) {
      assertThat(service.awaitExit()).isEqualTo(2);
      assertThat(service.err()).contains("FITQ_BOOTSTRAP_SERVERS", "--embedded");
    }
  }

  @Test
  void theDemoProfileRuns() throws IOException {
    try (JavaProcess demo = start("demo", environment("demo", ""), "--users=2", "--epsilon=1")) {
      assertThat(demo.awaitExit()).as(demo.err()).isZero();
      assertThat(demo.out()).contains("confidence", "robust", "noisiest fifth", "rely on");
      assertThat(demo.err()).doesNotContain("ERROR");
    }
  }

  @Test
  void kafkaAcceptsItsSettingsAndAdvertisesToHostAndContainers() throws IOException {
    Properties properties = new Properties();
    variables("kafka")
        .forEach(
            (name, value) ->
                properties.put(
                    name.replaceFirst("^KAFKA_", "").toLowerCase(Locale.ROOT).replace('_', '.'),
                    value));
    assertThat(KafkaConfig.configDef().names()).containsAll(properties.stringPropertyNames());
    assertThat(KafkaConfig.fromProps(properties, false).getList("advertised.listeners"))
        .anyMatch(listener -> listener.endsWith("//127.0.0.1:9092"))
        .anyMatch(listener -> listener.endsWith("//kafka:19092"));
  }

  @Test
  void publishesPortsOnLoopbackOnly() throws IOException {
    assertThat(services().findValues("ports"))
        .hasSize(3)
        .allSatisfy(ports -> assertThat(ports).allMatch(p -> p.asText().startsWith("127.0.0.1:")));
  }

  private Map<String, String> environment(String service, String token) throws IOException {
    Map<String, String> environment = new HashMap<>();
    for (String line : Files.readAllLines(Path.of("Dockerfile"))) {
      if (line.startsWith("ENV ")) {
        environment.put(line.split("[ =]")[1], line.split("[ =]")[2]);
      }
    }
    environment.putAll(variables(service));
    environment.replaceAll(
        (name, value) ->
            value
                .replace("kafka:19092", SharedBroker.servers())
                .replace("http://schema-registry:8081", REGISTRY.url())
                .replace("/var/lib/fitq", directory.toString())
                .replace("${FITQ_HTTP_TOKEN:-}", token));
    environment.put("FITQ_HTTP_PORT", Integer.toString(JavaProcess.freePort()));
    environment.put("FITQ_HTTP_ADVERTISED_HOST", "127.0.0.1");
    return environment;
  }

  private JavaProcess start(String service, Map<String, String> environment, String... flags)
      throws IOException {
    List<String> args = new ArrayList<>();
    services().get(service).get("command").forEach(word -> args.add(word.asText()));
    args.addAll(List.of(flags));
    return JavaProcess.fitq(directory, environment, args.toArray(String[]::new));
  }

  private static Map<String, String> variables(String service) throws IOException {
    Map<String, String> variables = new HashMap<>();
    services()
        .get(service)
        .get("environment")
        .forEachEntry((name, value) -> variables.put(name, value.asText()));
    return variables;
  }

  private static JsonNode services() throws IOException {
    Object file = new Yaml().load(Files.readString(Path.of("docker-compose.yml")));
    return new ObjectMapper().valueToTree(file).get("services");
  }

  private static int status(String url, String token) throws IOException, InterruptedException {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url));
    if (!token.isEmpty()) {
      request.header("Authorization", "Bearer " + token);
    }
    return HttpClient.newHttpClient()
        .send(request.build(), HttpResponse.BodyHandlers.discarding())
        .statusCode();
  }
}

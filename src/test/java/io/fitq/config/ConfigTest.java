package io.fitq.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.fitq.selection.Range;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigTest {
  @TempDir Path directory;
  private final Layer flags = new Layer();

  @Test
  void flagsBeatTheEnvironmentWhichBeatsTheFile() throws IOException {
    flags.trait("default").put("epsilon", "0.3");
    flags.service().put("http.port", "3");
    Config config =
        load(
            "partitions: 1\nhttp: {port: 1}\ntraits: {default: {epsilon: 0.1, delta: 0.1, slope: 2}}",
            Map.of(
                "FITQ_EPSILON",
                "0.2",
                "FITQ_DELTA",
                "0.2",
                "FITQ_HTTP_PORT",
                "2",
                "FITQ_PARTITIONS",
                "2"));
    Settings trait = config.traits().find("default");
    assertThat(trait.get(Setting.EPSILON)).isEqualTo(0.3);
    assertThat(trait.get(Setting.DELTA)).isEqualTo(0.2);
    assertThat(trait.get(Setting.SLOPE)).isEqualTo(2);
    assertThat(config.get(ServiceSetting.HTTP_PORT)).isEqualTo(3);
    assertThat(config.get(ServiceSetting.PARTITIONS)).isEqualTo(2);
  }

  @Test
  void replacingASettingLeavesTheTraitsAlone() throws IOException {
    Config config = load("traits: {'*': {epsilon: 0.1}, own: {delta: 0.1}}", Map.of());
    assertThat(config.with(ServiceSetting.FORMAT, "avro").traits().find("own").toText())
        .isEqualTo(config.traits().find("own").toText());
  }

  @Test
  void variablesReachKafkaAndNamedTraits() throws IOException {
    Config config =
        load(
            "traits: {spiceLevel: {delta: 0.1}}",
            Map.of("FITQ_TRAITS_SPICE_LEVEL_MAX_QUESTIONS", "500", "FITQ_KAFKA_LINGER_MS", "5"));
    assertThat(config.traits().byName()).containsOnlyKeys("default", "spiceLevel");
    assertThat(config.traits().find("spiceLevel").get(Setting.MAX_QUESTIONS)).isEqualTo(500);
    assertThat(config.kafka()).isEqualTo(Map.of("linger.ms", "5"));
  }

  @Test
  void aVariableOfANamedTraitMeansTheSettingWithTheLongestName() throws IOException {
    Config config = load("", Map.of("FITQ_TRAITS_SUMS_ON_OUT_OF_RANGE", "stop"));

    assertThat(config.traits().byName()).containsOnlyKeys("default", "sums");
    assertThat(config.traits().find("sums").toText()).containsEntry("onOutOfRange", "stop");
  }

  @Test
  void theStarTraitServesEveryTraitWithoutSettingsOfItsOwn() throws IOException {
    Config config = load("traits: {'*': {epsilon: 0.3}, own: {}}", Map.of("FITQ_DELTA", "0.1"));
    assertThat(config.traits().find("other").get(Setting.EPSILON)).isEqualTo(0.3);
    assertThat(config.traits().find("default").get(Setting.EPSILON)).isEqualTo(0.3);
    assertThat(config.traits().find("own").get(Setting.EPSILON)).isEqualTo(0.5);
  }

  @Test
  void whatKubernetesInjectsDoesNoHarm() throws IOException {
    Config config =
        load(
            "",
            Map.of(
                "FITQ_PORT", "tcp://10.0.0.1:8080",
                "FITQ_PORT_8080_TCP_ADDR", "10.0.0.1",
                "FITQ_SERVICE_HOST", "10.0.0.1",
                "FITQ_SERVICE_PORT_HTTP", "8080",
                "FITQ_HTTP_PORT", "tcp://10.0.0.2:80",
                "FITQ_KAFKA_PORT_9092_TCP", "tcp://10.0.0.3:9092",
                "FITQ_KAFKA_SERVICE_PORT", "9092"));
    assertThat(config.get(ServiceSetting.HTTP_PORT)).isEqualTo(8080);
    assertThat(config.kafka()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aFileMayComeAsEditorsSaveIt(String charset) throws IOException {
    String text =
        """
        \uFEFF---
        # Größen
        kafka:
        http:
        schemaRegistry:
          # url: http://localhost:8081
        traits:
          default: &common
            range: [-2, +3]
            delta: .01   # one in a hundred
            budget:
          no:
            <<: *common
            catalog: yes
            contentShares: {géométrie: 1, algebra: 3}
        """;
    Path file =
        Files.writeString(
            directory.resolve("fitq.yml"), text.replace("\n", "\r\n"), Charset.forName(charset));
    Settings trait =
        Config.load(null, Map.of("FITQ_CONFIG", file.toString()), flags).traits().find("no");
    assertThat(trait.get(Setting.RANGE)).isEqualTo(new Range(-2, 3));
    assertThat(trait.get(Setting.DELTA)).isEqualTo(0.01);
    assertThat(trait.get(Setting.CATALOG)).isTrue();
    assertThat(trait.get(Setting.CONTENT_SHARES))
        .isEqualTo(Map.of("géométrie", 1.0, "algebra", 3.0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "partition: 3 | partition is not a setting",
        "partitions: many | partitions must be a whole number",
        "http: {prot: 1} | http.prot is not a setting",
        "kafka: {linger.sm: 1} | kafka.linger.sm is not a property",
        "kafka: {num.stream.threads: two} | kafka.num.stream.threads is not usable",
        "kafka: {producer.acks: most} | must be one of",
        "traits: {spice: {delta: 2}} | trait spice: delta must be",
        "traits: {spice: {detla: 0.1}} | trait spice: detla is not a setting",
        "traits: {a/b: {}} | slash",
        "traits: [spice] | traits must hold 'key: value' pairs (line 1)",
        "{partitions: 1, partitions: 2} | partitions is given twice",
        "{http.port: 1, http: {port: 2}} | http.port is given twice",
        "http: &loop {port: *loop} | nested too deeply",
        "traits: {spice: [ | line 1"
      })
  void aMistakeInTheFileIsNamed(String text, String message) {
    assertThatExceptionOfType(InvalidSettingException.class)
        .isThrownBy(() -> load(text, Map.of()))
        .withMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "group.protocol: streams",
        "linger.ms: '${env:LINGER}'",
        "processing.guarantee: at_least_once",
        "security.protocol: SASL_SSL",
        "sasl.jaas.config: x"
      })
  void aKafkaValueThatSomeClientMayAcceptIsPassedOn(String line) throws IOException {
    assertThat(load("kafka: {" + line + "}", Map.of()).kafka()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bootstrapServers:",
        "BOOTSTRAPSERVERS: ~",
        "bootstrapServers: ' '",
        "bootstrapServers: []",
        "bootstrapServers: {}",
        "kafka: {bootstrap.servers: }",
        "kafka: {bootstrap: {servers: ''}}",
        "topicPrefix:",
        "applicationId:",
        "kafka: {application.id: }",
        "dataDir:"
      })
  void aFileMayNotLeaveEmptyWhereTheDataLives(String text) {
    assertThatExceptionOfType(InvalidSettingException.class)
        .isThrownBy(() -> load(text, Map.of()))
        .withMessageContaining("is empty");
  }

  @ParameterizedTest
  @ValueSource(strings = {"BOOTSTRAP_SERVERS", "KAFKA_BOOTSTRAP_SERVERS", "TOPIC_PREFIX", "CONFIG"})
  void norMayAVariable(String name) {
    assertThatExceptionOfType(InvalidSettingException.class)
        .isThrownBy(() -> Config.load(null, Map.of("FITQ_" + name, ""), flags))
        .withMessageContainingAll("FITQ_" + name, "is empty");
  }

  @Test
  void aStrongerSourceMayFillInAnEmptyValue() throws IOException {
    Config config = load("bootstrapServers:", Map.of("FITQ_BOOTSTRAP_SERVERS", "kafka:9092"));
    assertThat(Connections.namedCluster(config)).contains("kafka:9092");
  }

  @Test
  void aMisspeltVariableAndAMissingFileAreNamed() {
    assertThatExceptionOfType(InvalidSettingException.class)
        .isThrownBy(() -> load("", Map.of("FITQ_EPSILOM", "1")))
        .withMessageStartingWith("FITQ_EPSILOM");
    assertThatExceptionOfType(InvalidSettingException.class)
        .isThrownBy(() -> Config.load(directory.resolve("absent.yml"), Map.of(), flags))
        .withMessageContaining("absent.yml does not exist");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "schemaRegistry: {url: 'ftp://ada:hunter2@host'}",
        "http: {token: \"hunter2}",
        "http: {token: *hunter2}"
      })
  void anErrorNeverRepeatsASecret(String text) {
    assertThatExceptionOfType(InvalidSettingException.class)
        .isThrownBy(() -> load(text, Map.of()))
        .withMessageNotContaining("hunter2");
  }

  private Config load(String text, Map<String, String> environment) throws IOException {
    return Config.load(Files.writeString(directory.resolve("fitq.yml"), text), environment, flags);
  }
}

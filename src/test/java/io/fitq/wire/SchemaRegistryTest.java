package io.fitq.wire;

import static io.fitq.wire.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.fitq.avro.KnownSchemas;
import io.fitq.cluster.Connection;
import io.fitq.config.Config;
import io.fitq.config.Connections;
import io.fitq.config.Layer;
import io.fitq.session.Refusal.Reason;
import io.fitq.step.Event;
import io.fitq.support.AvroBytes;
import io.fitq.support.JavaProcess;
import io.fitq.support.MockRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.apache.avro.Schema;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The registry client, set up from the settings as the service sets it up. */
class SchemaRegistryTest {
  private static final Event START = Event.of(Event.Type.START, "default");
  private static final Delivery EVENTS = new Delivery("fitq.events", name -> null);
  private static final Schema RESPONSE_ONLY =
      AvroBytes.withFields("{'name':'response','type':'boolean'}");
  private static final byte YES = 1;

  @AutoClose private final MockRegistry registry = new MockRegistry();
  private final byte[] value =
      AvroBytes.confluent(registry, AvroBytes.schema("UserEvent"), Map.of("type", "START"));
  private final Map<String, String> settings =
      new HashMap<>(Map.of("URL", registry.url(), "TIMEOUT", "1m"));

  @Test
  void asksForEachSchemaAndEachIdOnce() {
    Connection connection = connect();
    for (int i = 0; i < 3; i++) {
      assertThat(connection.reader().event(value)).isEqualTo(START);
      assertThat(connection.writer().write(START)).isEqualTo(value);
    }
    assertThat(registry.requests()).hasSize(3).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource({
    "EVENT, , fitq.events-io.fitq.avro.UserEvent",
    "EVENT, theirs, fitq.events-io.fitq.avro.UserEvent",
    "EVENT, released/1.0.0/UserEvent, fitq.events-value",
    "ITEM, theirs, fitq.items-io.fitq.avro.Item",
    "ITEM, released/1.1.0/Item, fitq.items-value",
    "QUERY, , fitq.queries-value"
  })
  void leavesTheSubjectOfAnInputToItsProducers(RecordType type, String held, String subject) {
    if (held != null) {
      registry.register(
          type.topic("fitq") + "-value",
          held.equals("theirs") ? RESPONSE_ONLY : KnownSchemas.load(held));
    }
    connect().writer().prepare(type);
    assertThat(registry.requests())
        .filteredOn(request -> request.startsWith("POST"))
        .containsExactly("POST /subjects/" + subject + "/versions");
  }

  @Test
  void sendsBasicCredentials() {
    registry.requireAuthorization("Basic YWRhOnMzY3JldCtA");
    settings.putAll(Map.of("USERNAME", "ada", "PASSWORD", "s3cret+@"));
    assertThat(read()).isEqualTo(START);
    settings.put("PASSWORD", "s3cret-wrong");
    assertFails(this::read, false, "schemaRegistry.username");
  }

  @Test
  void takesCredentialsFromTheUrlAndNeverRepeatsThem() {
    registry.requireAuthorization("Basic YWRhOnMzY3JldCtA");
    settings.put("URL", registry.url().replace("//", "//ada:s3cret+%40@") + "/");
    assertThat(read()).isEqualTo(START);
    registry.answerAllWith(503, "down");
    assertFails(this::read, true, registry.url());
  }

  @ParameterizedTest
  @CsvSource({"409, incompatible", "422, invalid", "422, does not permit"})
  void saysWhyARegistrationIsRefused(int status, String words) {
    registry.answerAllWith(status, "{}");
    assertFails(() -> connect().writer().prepare(RecordType.QUERY), false, words);
  }

  @Test
  void sendsABearerToken() {
    registry.requireAuthorization("Bearer s3cret");
    assertFails(this::read, false, "401");
    settings.put("TOKEN", "s3cret");
    assertThat(read()).isEqualTo(START);
  }

  @Test
  void trustsAPrivateCertificateOnlyWithItsFile(@TempDir Path directory) throws Exception {
    Path pem = directory.resolve("trusted.pem");
    try (MockRegistry secure = new MockRegistry(selfSigned(directory, pem))) {
      secure.register(AvroBytes.schema("UserEvent"));
      settings.put("URL", secure.url());
      assertFails(this::read, false, "schemaRegistry.truststore");
      settings.put("TRUSTSTORE", pem.toString());
      assertThat(read()).isEqualTo(START);
      for (String store : List.of("TRUSTSTORE", "KEYSTORE")) {
        settings.put(store, directory.resolve("k").toString());
        settings.put(store + "_PASSWORD", "changeit");
      }
      assertThat(read()).isEqualTo(START);
    }
  }

  @Test
  void givesUpOnAnAnswerThatNeverEnds() {
    registry.stall();
    settings.put("TIMEOUT", "200ms");
    assertFails(this::read, true, "TimeoutException");
  }

  @Test
  void onlyLooksUpWhenAutoRegisterIsOff() {
    settings.put("AUTO_REGISTER", "false");
    RecordWriter writer = connect().writer();
    assertThat(writer.write(START)).isEqualTo(value);
    assertFails(() -> writer.prepare(RecordType.QUERY), false, "register schemas/Query.avsc");
    assertThat(registry.requests()).noneMatch(request -> request.endsWith("/versions"));
  }

  @Test
  void rejectsAnUnknownIdUntilItIsRegistered() {
    RecordReader reader = connect().reader();
    byte[] early = AvroBytes.confluent(2, (byte) 1);
    assertRefused(() -> reader.event(early), Reason.UNKNOWN_SCHEMA, "id 2");
    registry.register(RESPONSE_ONLY);
    assertThat(reader.event(early).response()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "500, '{\"error_code\":50001}', true",
    "503, down, true",
    "429, slow down, true",
    "403, '{\"error_code\":40301}', false",
    "404, <html>no such page</html>, false",
    "404, '{\"error_code\":404,\"message\":\"HTTP 404 Not Found\"}', false",
    "200, <html>log in</html>, false"
  })
  void neverBlamesTheRecordForAFailingRegistry(int status, String body, boolean outage) {
    RecordReader reader = connect().reader();
    registry.answerAllWith(status, body);
    assertFails(() -> reader.event(value), outage, "answered " + status);
    registry.recover();
    assertThat(reader.event(value)).isEqualTo(START);
  }

  @ParameterizedTest
  @ValueSource(strings = {"nothing", "a read", "a registration"})
  void rejectsOneForbiddenIdButWaitsOutAForbiddenLogin(String earlier) {
    Connection connection = connect();
    if (earlier.equals("a read")) {
      connection.reader().event(value);
    } else if (earlier.equals("a registration")) {
      connection.writer().prepare(RecordType.QUERY);
    }
    int id = registry.register(RESPONSE_ONLY);
    ThrowingCallable read = () -> connection.reader().event(AvroBytes.confluent(id, YES), EVENTS);

    registry.forbid(id);
    assertRefused(read, Reason.UNKNOWN_SCHEMA, "403 for the schema with id " + id);
    registry.answerAllWith(403, "{\"error_code\":40301}");
    assertFails(read, false, "answered 403");
    registry.recover();
    assertThat(connection.reader().event(AvroBytes.confluent(id, YES)).response()).isTrue();
  }

  @Test
  void findsASchemaOfAnotherContextByItsSubject() {
    // In the default context, the same id is UserEvent.
    registry.registerInOtherContext("fitq.events-value", 1, RESPONSE_ONLY);
    RecordReader reader = connect().reader();
    assertThat(reader.event(AvroBytes.confluent(1, YES), EVENTS).response()).isTrue();
    assertThat(reader.event(value, new Delivery("other.events", name -> null))).isEqualTo(START);
  }

  @Test
  void theUrlMayNameAContext() {
    registry.registerInOtherContext("com.example.Answer", 1, RESPONSE_ONLY);
    settings.put("URL", registry.url() + "/contexts/.other");
    assertThat(connect().reader().event(AvroBytes.confluent(1, YES), EVENTS).response()).isTrue();
  }

  @Test
  void takesAClosedPortForAnOutage() {
    settings.put("URL", "http://127.0.0.1:" + JavaProcess.freePort());
    assertFails(this::read, true, "cannot be reached");
  }

  private Event read() {
    return connect().reader().event(value);
  }

  private Connection connect() {
    Map<String, String> environment = new HashMap<>();
    settings.forEach((name, text) -> environment.put("FITQ_SCHEMA_REGISTRY_" + name, text));
    return Connections.of(Config.load(null, environment, new Layer()));
  }

  private static void assertFails(ThrowingCallable call, boolean outage, String words) {
    assertThatExceptionOfType(RegistryException.class)
        .isThrownBy(call)
        .withMessageContaining(words)
        .withMessageNotContaining("s3cret")
        .matches(e -> e.isOutage() == outage, "outage is " + outage);
  }

  private static SSLContext selfSigned(Path directory, Path pem) throws Exception {
    List<String> keytool = new ArrayList<>();
    keytool.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    keytool.addAll(List.of("-genkeypair", "-keyalg", "EC", "-alias", "mock", "-dname", "CN=mock"));
    keytool.addAll(List.of("-ext", "san=ip:127.0.0.1", "-keystore", "k", "-storepass", "changeit"));
    assertThat(new ProcessBuilder(keytool).directory(directory.toFile()).start().waitFor())
        .isZero();
    char[] password = "changeit".toCharArray();
    KeyStore store = KeyStore.getInstance(directory.resolve("k").toFile(), password);
    Files.writeString(
        pem,
        "-----BEGIN CERTIFICATE-----\n%s\n-----END CERTIFICATE-----\n"
            .formatted(
                Base64.getMimeEncoder().encodeToString(store.getCertificate("mock").getEncoded())));
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, password);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    return context;
  }
}

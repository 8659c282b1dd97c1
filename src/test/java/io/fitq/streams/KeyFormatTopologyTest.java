package io.fitq.streams;

import static io.fitq.streams.Driver.header;
import static io.fitq.support.Events.FORGET;
import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.support.AvroBytes;
import io.fitq.support.MockRegistry;
import io.fitq.support.Reply;
import io.fitq.wire.KeyFormat;
import java.util.HexFormat;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class KeyFormatTopologyTest {
  private static final String USER = "1234567";
  private static final Header PLAIN = header(KeyFormat.HEADER, "string");

  @AutoClose private final MockRegistry registry = new MockRegistry();

  @ParameterizedTest
  @EnumSource(names = "STRING", mode = EnumSource.Mode.EXCLUDE)
  void anEncodedKeyReachesThePlainUserAndErasesIt(KeyFormat format) {
    assertThat(Routing.homeOf(bytes(USER), 5)).isNotZero();
    try (Driver fitq = driver(format.text())) {
      String session = fitq.send(USER, START, PLAIN).sessionId();

      Reply reply = fitq.send(encoded(format), bytes(YES));
      assertThat(reply.sessionId()).isEqualTo(session);
      assertThat(reply.step()).isEqualTo(2);
      assertThat(reply.key()).isEqualTo(USER);
      assertThat(fitq.heard.detours).hasValue(2);

      assertThat(UserKeys.of(USER, fitq.stored().keySet())).isNotEmpty();
      assertThat(fitq.pipe(encoded(format), bytes(FORGET))).isEmpty();
      assertThat(UserKeys.of(USER, fitq.stored().keySet())).isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource(names = "STRING", mode = EnumSource.Mode.EXCLUDE)
  void byDefaultItIsRejectedWithTheCure(KeyFormat format) {
    try (Driver fitq = driver("string")) {
      for (String event : List.of(START, FORGET)) {
        Reply refused = fitq.send(encoded(format), bytes(event));
        assertThat(refused.reason()).isEqualTo("INVALID_KEY");
        assertThat(refused.message()).contains("add " + format.text()).doesNotContain(USER);
      }
      assertThat(fitq.stored()).isEmpty();
    }
  }

  @Test
  void anIdThatOnlyLooksEncodedCountsUnderTheHeader() {
    try (Driver fitq = driver("string")) {
      assertThat(fitq.send("[1]", START).message()).contains("fitq.keyFormat=string");
      assertThat(fitq.send("[1]", START, PLAIN).query().get("userId").asText()).isEqualTo("[1]");
    }
  }

  @Test
  void aKeyThatDoesNotFitIsRejectedAndNoHeaderAboutKeysReachesAnOutput() {
    try (Driver fitq = driver("long")) {
      Reply refused = fitq.send("user-123", START);
      assertThat(refused.reason()).isEqualTo("INVALID_KEY");
      assertThat(refused.message()).contains("keyFormat is long", "plain text");
      assertThat(refused.key()).isNull();
      assertThat(refused.headers()).allMatch(header -> header.startsWith("fitq.source."));
      assertThat(fitq.stored()).isEmpty();
      assertThat(fitq.send("user-123", START, PLAIN).headers())
          .allMatch(header -> header.startsWith("fitq.source."));
    }
  }

  @Test
  void aKeyThatIsEncodedTwiceIsRejected() {
    try (Driver fitq = driver("json")) {
      assertThat(fitq.send("'Struct{id=1}'", START).message()).contains("twice");
    }
  }

  @Test
  void anIdThatLooksLikeAnAvroStringSurvivesItsSchemaHeader() {
    String user = "0" + "x".repeat(24);
    Header schema =
        new RecordHeader("__key_schema_id", AvroBytes.confluent(registry.register("\"string\"")));
    try (Driver fitq = driver("avro")) {
      assertThat(fitq.send((char) (2 * user.length()) + user, START, schema).key()).isEqualTo(user);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"xml | string, json", "long,avro | not both", "avro | needs schemaRegistry.url"})
  void aSettingThatCannotWorkIsRefused(String formats, String words) {
    assertThatThrownBy(() -> new Driver("KEY_FORMAT=" + formats)).hasMessageContaining(words);
  }

  private Driver driver(String formats) {
    return new Driver(
        "PARTITIONS=5",
        "KEY_FORMAT=" + formats,
        "FORMAT=json",
        "SCHEMA_REGISTRY_URL=" + registry.url());
  }

  private byte[] encoded(KeyFormat format) {
    return switch (format) {
      case STRING -> bytes(USER);
      case JSON -> bytes("'" + USER + "'");
      case STRUCT -> bytes("Struct{user_id=" + USER + "}");
      case LONG -> HexFormat.of().parseHex("000000000012d687");
      case INT -> HexFormat.of().parseHex("0012d687");
      case AVRO -> AvroBytes.confluent(registry.register("\"string\""), bytes((char) 14 + USER));
    };
  }
}

package io.fitq.wire;

import static io.fitq.wire.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.session.Limits;
import io.fitq.session.Refusal;
import io.fitq.session.Refusal.Reason;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.UserState;
import io.fitq.support.AvroBytes;
import io.fitq.support.Events;
import io.fitq.support.MockRegistry;
import io.fitq.support.Pairs;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each limit on a record's parts, tried at ten times its size. */
class RecordLimitsTest {
  private static final long NOW = 1_800_000_000_000L;

  @AutoClose private static final MockRegistry REGISTRY = new MockRegistry();
  private static final RecordReader READER =
      new RecordReader(SchemaRegistry.at(URI.create(REGISTRY.url())).build());

  @ParameterizedTest
  @CsvSource({"JSON, candidates", "JSON, exclude", "AVRO, candidates", "AVRO, exclude"})
  void idsInAShortlist(Format format, String name) {
    List<String> ids = Collections.nCopies(10 * Limits.SHORTLIST_ITEMS, "a");
    Schema schema =
        AvroBytes.withFields(
            "{'name':'response','type':'boolean'},{'name':'%s','type':{'type':'array','items':'string'}}"
                .formatted(name));
    byte[] value =
        format == Format.AVRO
            ? AvroBytes.confluent(REGISTRY, schema, Map.of("response", true, name, ids))
            : Events.bytes("{'response':1,'%s':['%s']}".formatted(name, String.join("','", ids)));

    assertThat(rejection(value)).isEqualTo(name + " must be a list of at most 1000 item ids");
  }

  @Test
  void anIdInAShortlist() {
    String id = "x".repeat(10 * Limits.ID_BYTES);

    assertThat(rejection(Events.bytes("{'response':1,'exclude':['" + id + "']}")))
        .contains("1 to 256 bytes");
  }

  @Test
  void aTimeInTheFuture() {
    long time = NOW + 10 * Limits.CLOCK_SKEW.toMillis();

    assertThat(rejection(Events.bytes("{'response':1,'answeredAt':" + time + "}")))
        .contains("over a day in the future");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{'schema':null,'payload':", "{'specversion':'1.0','data':"})
  void envelopes(String opening) {
    int times = 10 * Unwrapped.MOST_ENVELOPES;
    byte[] value = Events.bytes(opening.repeat(times) + "{}" + "}".repeat(times));

    assertRefused(() -> READER.event(value), Reason.INVALID_FIELD, "more than 4 envelopes");
    assertRefused(
        () -> READER.item("i", value, Delivery.NONE),
        Reason.INVALID_FIELD,
        "more than 4 envelopes");
  }

  @Test
  void theDepthOfAConnectSchema() {
    int depth = 10_000;
    byte[] value =
        Events.bytes(
            "{'schema':" + "{'a':".repeat(depth) + "1" + "}".repeat(depth) + ",'payload':{}}");

    assertRefused(() -> READER.event(value), Reason.MALFORMED, "nesting");
  }

  @ParameterizedTest
  @CsvSource({"1280, 2", "1, 4000", "1, -4000"})
  void aDecimal(int bytes, int scale) {
    Schema schema =
        AvroBytes.withFields(
            "{'name':'b','type':{'type':'bytes','logicalType':'decimal','scale':" + scale + "}}");
    byte[] avro = AvroBytes.confluent(REGISTRY, schema, Map.of("b", ByteBuffer.allocate(bytes)));
    byte[] connect =
        Events.bytes(
            ("{'schema':{'fields':[{'field':'b','type':'bytes','parameters':{'scale':'%d'},"
                    + "'name':'org.apache.kafka.connect.data.Decimal'}]},'payload':{'b':'%s'}}")
                .formatted(scale, Base64.getEncoder().encodeToString(new byte[bytes])));

    for (byte[] value : List.of(avro, connect)) {
      assertRefused(
          () -> READER.item("i", value, Delivery.NONE),
          Reason.INVALID_FIELD,
          "128 bytes and a scale of 400");
    }
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      value = {"json, {'id':'%s'}", "struct, Struct{id=%s}"})
  void anIdInAnEncodedKey(String format, String shape) {
    KeyReader keys = READER.withKeyFormats(KeyFormat.parse(format)).keys();
    byte[] key = Events.bytes(shape.formatted("x".repeat(10 * Limits.ID_BYTES)));

    assertRefused(() -> keys.plain(key, Delivery.NONE), Reason.INVALID_KEY, "1 to 256 bytes");
  }

  @ParameterizedTest
  @ValueSource(strings = {"se_a", "se_b"})
  void aRowsStandardError(String name) {
    byte[] row = Events.bytes("{'" + name + "':1e10}");

    assertRefused(
        () -> READER.row("i", row, Delivery.NONE),
        Reason.INVALID_FIELD,
        name + " must be from 0 to 1e9");
  }

  @Test
  void anEstimatesStandardError() {
    byte[] value = Events.bytes("{'a':1,'b':0,'se_a':1,'se_b':1e31,'correlation':0,'answers':1}");

    assertRefused(() -> READER.learntItem(value, Delivery.NONE), Reason.INVALID_FIELD, "most 1e30");
  }

  private static String rejection(byte[] value) {
    StepContext around =
        new StepContext("ada", Pairs.trait("rule=track").build(), null, NOW, () -> new UUID(1, 2));
    try {
      return ((Refusal) Sessions.step(UserState.NONE, READER.event(value), around).output())
          .message();
    } catch (UnreadableException e) {
      return e.refusal().message();
    }
  }
}

package io.fitq.streams;

import static io.fitq.streams.Driver.header;
import static io.fitq.support.AvroBytes.bare;
import static io.fitq.support.Events.CLOSE;
import static io.fitq.support.Events.SKIP;
import static io.fitq.support.Events.START;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.support.AvroBytes;
import io.fitq.support.MockRegistry;
import io.fitq.support.Reply;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Headers that describe a record's bytes: they help to read it, and reach no output. */
class HeadersTopologyTest {
  private static final String SCHEMA_ID = "__value_schema_id";
  private static final Schema EVENT = AvroBytes.schema("UserEvent");
  private static final Map<String, ?> YES = Map.of("response", true, "difficulty", 0.5);
  private static final String AT_HOME = UserKeys.userAt(0, 4);
  private static final String AWAY = UserKeys.userAt(3, 4);

  @AutoClose private final MockRegistry registry = new MockRegistry();

  @AutoClose
  private final Driver fitq =
      new Driver(
          "PARTITIONS=4",
          "FORMAT=json",
          "TRAITS_QUIZ_CATALOG=true",
          "SCHEMA_REGISTRY_URL=" + registry.url());

  @Test
  void onlyHeadersThatHoldForTheOutputAreCopied() {
    List<String> kept =
        words(
            "traceparent tracestate baggage b3 X-B3-TraceId correlationId kafka_correlationId"
                + " spring_json_header_types ce_id ce_source ce_traceparent tenant typeId type"
                + " content-owner");
    List<String> dropped =
        words(
            "__TypeId__ __ContentTypeId__ __KeyTypeId__ __Key_TypeId__ json__TypeId__"
                + " __value_schema_id __key_schema_id apicurio.value.globalId schemaId"
                + " apicurio.value.encoding value.schema.version.id content-type Content-Type"
                + " contentType content_encoding ce_specversion ce_type ce_dataschema"
                + " ce_datacontenttype Message-Type");
    Header[] headers =
        Stream.concat(dropped.stream(), kept.stream())
            .map(name -> header(name, "x"))
            .toArray(Header[]::new);

    for (String user : List.of(AT_HOME, AWAY)) {
      for (String event : List.of(START, CLOSE, SKIP)) {
        assertThat(fitq.send(user, event, headers).headers())
            .filteredOn(text -> !text.startsWith("fitq.source."))
            .isEqualTo(kept.stream().map(name -> name + "=x").toList());
      }
    }
  }

  @Test
  void readsAvroWhoseSchemaIsNamedInAHeader() {
    Schema own =
        AvroBytes.withFields(
            "{'name':'response','type':'boolean'},{'name':'difficulty','type':'double'}");
    byte[] body = bare(own, Map.of("response", false, "difficulty", 0.5));
    assertThat(body).as("it begins as a prefix would").startsWith(0, 0, 0, 0, 0);
    Header byId = new RecordHeader(SCHEMA_ID, AvroBytes.confluent(registry.register(own)));

    for (String user : List.of(AT_HOME, AWAY)) {
      assertThat(fitq.send(bytes(user), body, guid(registry.guid(own))).responses()).isEqualTo(1);
      assertThat(fitq.send(bytes(user), body, byId).responses()).isEqualTo(2);
    }
    assertThat(registry.requests()).hasSize(2);
  }

  @Test
  void readsCatalogRecordsLikewise() {
    Schema item = AvroBytes.withFields("{'name':'b','type':'double'}");
    Schema marker = AvroBytes.withFields("{'name':'endOfImport','type':'boolean'}");
    fitq.editItem("quiz/q1", bare(item, Map.of("b", 0.25)), guid(registry.guid(item)));
    fitq.editItem("quiz/", bare(marker, Map.of("endOfImport", true)), guid(registry.guid(marker)));

    Reply first = fitq.send(AT_HOME, "{'type':'START','trait':'quiz'}");
    assertThat(first.itemId()).isEqualTo("q1");
    assertThat(first.query().get("difficulty").asDouble()).isEqualTo(0.25);
  }

  @Test
  void aValueThatNeedsNoHeaderIsReadInSpiteOfOne() {
    int responses = 0;
    for (Header stale :
        List.of(guid(registry.guid(EVENT)), guid(new UUID(1, 2)), header(SCHEMA_ID, "?"))) {
      for (byte[] value :
          List.of(
              bytes("{'response':true,'difficulty':0.5}"),
              AvroBytes.confluent(registry, EVENT, YES),
              AvroBytes.singleObject(EVENT, YES))) {
        assertThat(fitq.send(bytes(AT_HOME), value, stale).responses()).isEqualTo(++responses);
      }
    }
  }

  @Test
  void aHeaderThatCannotBeUsedIsNamed() {
    byte[] key = bytes(AT_HOME);
    byte[] body = bare(EVENT, YES);
    assertThat(fitq.send(key, body, guid(new UUID(1, 2))).message())
        .contains("no schema with GUID");
    assertThat(fitq.send(key, body, header(SCHEMA_ID, "17")).message()).contains(SCHEMA_ID);
    assertThat(fitq.send(key, body, header("apicurio.value.globalId", "1")).message())
        .contains("apicurio.registry.headers.enabled=false");
    assertThat(fitq.send("\6ada", START, header("__key_schema_id", "?")).reason())
        .isEqualTo("INVALID_KEY");

    registry.predateGuids();
    Reply refused = fitq.send(key, body, guid(registry.guid(EVENT)));
    assertThat(refused.reason()).isEqualTo("UNKNOWN_SCHEMA");
    assertThat(refused.message()).contains("prefix");
  }

  @Test
  void aForbiddenSchemaHoldsNobodyUp() {
    byte[] value = AvroBytes.confluent(registry, EVENT, YES);
    registry.forbid(registry.register(EVENT));
    assertThat(fitq.send(bytes(AT_HOME), value).reason()).isEqualTo("UNKNOWN_SCHEMA");
    fitq.editItem("quiz/q1", value);
    assertThat(fitq.heard.skippedItems).hasValue(1);

    registry.recover();
    assertThat(fitq.send(bytes(AT_HOME), value).responses()).isEqualTo(1);
  }

  private static Header guid(UUID guid) {
    return new RecordHeader(
        SCHEMA_ID,
        ByteBuffer.allocate(17)
            .put((byte) 1)
            .putLong(guid.getMostSignificantBits())
            .putLong(guid.getLeastSignificantBits())
            .array());
  }

  private static List<String> words(String text) {
    return List.of(text.split(" "));
  }
}

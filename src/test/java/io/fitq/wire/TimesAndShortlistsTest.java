package io.fitq.wire;

import static io.fitq.support.AvroBytes.confluent;
import static io.fitq.support.AvroBytes.withFields;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.step.Event;
import io.fitq.support.AvroBytes;
import io.fitq.support.MockRegistry;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TimesAndShortlistsTest {
  private static final long TIME = 1_800_000_000_000L;
  private static final Event YES = Event.response("default", true, null, null);
  private static final Event ALL =
      YES.withShortlist(List.of("a", "7"), List.of()).withAnsweredAt(TIME);

  @AutoClose private static final MockRegistry REGISTRY = new MockRegistry();
  private static final SchemaRegistry CLIENT =
      SchemaRegistry.at(URI.create(REGISTRY.url())).build();
  private static final RecordReader READER = new RecordReader(CLIENT);

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      value = {
        "1800000000000",
        "1800000000000.4",
        "'2027-01-15T08:00:00Z'",
        "'2027-01-15T09:00+01:00'"
      })
  void readsJson(String time) {
    assertThat(json("'own':[[1]],'candidates':['a',7],'exclude':[],'answeredAt':" + time))
        .usingRecursiveComparison()
        .ignoringFields("ids.step")
        .isEqualTo(ALL);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'candidates':'a'                    | candidates must be a list of item ids, but is the string 'a'
          'exclude':true                      | exclude must be a list of item ids, but is true
          'candidates':{'items':['a']}        | but is an object
          'candidates':['a',null]             | at place 2
          'candidates':[1.5]                  | at place 1
          'exclude':[['a']]                   | at place 1
          'exclude':['']                      | must have 1 to 256 bytes
          'exclude':['a'],'Exclude':['b']     | given twice
          'candidate':['a']                   | spell it candidates
          'answered_at':1800000000000         | spell it answeredAt
          'answeredAt':1800000000             | milliseconds, not seconds
          'answeredAt':NaN                    | but is NaN
          'answeredAt':18446745873709551616   | but is 18446745873709551616
          'answeredAt':{'time':1800000000000} | but is an object
          'answeredAt':'2027-01-15T08:00:00'  | with an offset
          """)
  void aFaultRefusesAnyEventButAForget(String field, String fault) {
    assertThatThrownBy(() -> json(field))
        .isInstanceOf(UnreadableException.class)
        .hasMessageContaining(fault);
    assertThat(READER.event(bytes("{" + field + ",'type':'FORGET','trait':'t'}")))
        .isEqualTo(Event.of(Event.Type.FORGET, "t"));
  }

  @ParameterizedTest
  @EnumSource
  void takesAThousandIdsAndNoMore(Format format) {
    RecordWriter writer = new RecordWriter(format, null, "fitq");
    Event full = YES.withShortlist(Collections.nCopies(1000, "a"), null);

    assertThat(READER.event(writer.write(full))).isEqualTo(full);
    assertThatThrownBy(() -> json("'exclude':[" + "1,".repeat(1000) + "1]"))
        .hasMessageContaining("exclude must be a list of at most 1000 item ids");
  }

  @ParameterizedTest
  @CsvSource({"timestamp-millis, 1", "timestamp-micros, 1000", "timestamp-nanos, 1000000"})
  void honoursTheUnitOfAnAvroTimestamp(String logicalType, long perMillisecond) {
    assertThat(timed(logicalType, TIME * perMillisecond).answeredAt()).isEqualTo(TIME);
    assertThatThrownBy(() -> timed("local-" + logicalType, TIME * perMillisecond))
        .hasMessageContaining("no instant");
  }

  @Test
  void readsAnAvroBlockThatStatesItsSize() {
    assertThat(excluding("0304" + "0e10" + "00").exclude()).containsExactly("7", "8");
  }

  @ParameterizedTest
  @EnumSource
  void readsWhatItWrites(Format format) {
    RecordWriter writer = new RecordWriter(format, CLIENT, "fitq");

    assertThat(READER.event(writer.write(ALL))).isEqualTo(ALL);
    assertThat(PlainJson.of(READER.fields(writer.write(ALL))))
        .contains("\"candidates\":[\"a\",\"7\"],\"exclude\":[],\"answeredAt\":1800000000000");
  }

  private static Event json(String fields) {
    return READER.event(bytes("{" + fields + ",'response':true,'step':1}"));
  }

  private static Event timed(String logicalType, long count) {
    Schema schema =
        withFields(
            "{'name':'answeredAt','type':['null',{'type':'long','logicalType':'%s'}]},{'name':'response','type':'boolean'}"
                .formatted(logicalType));
    return READER.event(confluent(REGISTRY, schema, Map.of("answeredAt", count, "response", true)));
  }

  private static Event excluding(String hex) {
    Schema schema =
        withFields(
            "{'name':'exclude','type':{'type':'array','items':'long'}},{'name':'response','type':'boolean'}");
    byte[] header = AvroBytes.confluent(REGISTRY.register(schema));
    byte[] body = HexFormat.of().parseHex(hex + "01");
    return READER.event(
        ByteBuffer.allocate(header.length + body.length).put(header).put(body).array());
  }
}

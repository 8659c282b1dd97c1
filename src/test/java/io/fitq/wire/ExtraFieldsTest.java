package io.fitq.wire;

import static io.fitq.support.AvroBytes.confluent;
import static io.fitq.support.AvroBytes.withFields;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.session.Event;
import io.fitq.session.Extras;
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

class ExtraFieldsTest {
  private static final long TIME = 1_800_000_000_000L;
  private static final Event YES = Event.response("default", true, null, null);
  private static final Extras ALL = Extras.of(List.of("a", "7"), List.of(), TIME);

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
          'candidate':['a']                   | spell it candidates
          'answered_at':1800000000000         | spell it answeredAt
          'answeredAt':1800000000             | milliseconds, not seconds
          'answeredAt':NaN                    | but is NaN
          'answeredAt':18446745873709551616   | but is 18446745873709551616
          'answeredAt':{'time':1800000000000} | but is an object
          'answeredAt':'2027-01-15T08:00:00'  | with an offset
          """)
  void carriesAFaultAndKeepsTheEvent(String field, String fault) {
    assertThat(json(field).fault()).contains(fault);
  }

  @ParameterizedTest
  @EnumSource
  void takesAThousandIdsAndNoMore(Format format) {
    RecordWriter writer = new RecordWriter(format, null, "fitq");
    Event full = YES.with(new Extras(Collections.nCopies(1000, "a"), null, null, null));
    Event past = YES.with(new Extras(null, Collections.nCopies(1001, "a"), null, null));

    assertThat(READER.event(writer.write(full))).isEqualTo(full);
    assertThat(READER.event(writer.write(past)))
        .isEqualTo(YES.with(Extras.faulty("exclude must be a list of at most 1000 item ids")));
  }

  @ParameterizedTest
  @CsvSource({"timestamp-millis, 1", "timestamp-micros, 1000", "timestamp-nanos, 1000000"})
  void honoursTheUnitOfAnAvroTimestamp(String logicalType, long perMillisecond) {
    assertThat(timed(logicalType, TIME * perMillisecond).answeredAt()).isEqualTo(TIME);
    assertThat(timed("local-" + logicalType, TIME * perMillisecond).fault()).contains("no instant");
  }

  @Test
  void readsAnAvroBlockThatStatesItsSize() {
    assertThat(excluding("0304" + "0e10" + "00").exclude()).containsExactly("7", "8");
  }

  @ParameterizedTest
  @EnumSource
  void writesTheExtrasButNotTheirFault(Format format) {
    RecordWriter writer = new RecordWriter(format, CLIENT, "fitq");

    assertThat(READER.event(writer.write(YES.with(ALL)))).isEqualTo(YES.with(ALL));
    assertThat(PlainJson.of(READER.fields(writer.write(YES.with(ALL)))))
        .contains("\"candidates\":[\"a\",\"7\"],\"exclude\":[],\"answeredAt\":1800000000000");
    assertThat(writer.write(YES.with(Extras.faulty("theirs")))).isEqualTo(writer.write(YES));
  }

  private static Extras json(String fields) {
    return extrasOf(bytes("{" + fields + ",'response':true,'step':1}"));
  }

  private static Extras timed(String logicalType, long count) {
    Schema schema =
        withFields(
            "{'name':'answeredAt','type':['null',{'type':'long','logicalType':'%s'}]},{'name':'response','type':'boolean'}"
                .formatted(logicalType));
    return extrasOf(confluent(REGISTRY, schema, Map.of("answeredAt", count, "response", true)));
  }

  private static Extras excluding(String hex) {
    Schema schema =
        withFields(
            "{'name':'exclude','type':{'type':'array','items':'long'}},{'name':'response','type':'boolean'}");
    byte[] header = AvroBytes.confluent(REGISTRY.register(schema));
    byte[] body = HexFormat.of().parseHex(hex + "01");
    return extrasOf(ByteBuffer.allocate(header.length + body.length).put(header).put(body).array());
  }

  private static Extras extrasOf(byte[] value) {
    Event event = READER.event(value);
    assertThat(event).usingRecursiveComparison().ignoringFields("extras", "step").isEqualTo(YES);
    return event.extras();
  }
}

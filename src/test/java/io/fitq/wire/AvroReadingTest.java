package io.fitq.wire;

import static io.fitq.support.AvroBytes.confluent;
import static io.fitq.support.AvroBytes.singleObject;
import static io.fitq.support.AvroBytes.withFields;
import static io.fitq.wire.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.session.Refusal.Reason;
import io.fitq.step.Event;
import io.fitq.support.AvroBytes;
import io.fitq.support.MockRegistry;
import java.net.URI;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AvroReadingTest {
  private static final Schema OURS = AvroBytes.schema("UserEvent");
  private static final Map<String, ?> VALUES = Map.of("response", true, "difficulty", 1.0);
  private static final Event EVENT = Event.response("default", true, 1.0, null);

  @AutoClose private static final MockRegistry REGISTRY = new MockRegistry();
  private static final RecordReader READER =
      new RecordReader(SchemaRegistry.at(URI.create(REGISTRY.url())).build());

  @Test
  void tellsTheFramingsApartRecordByRecord() {
    assertThat(READER.event(singleObject(OURS, VALUES))).isEqualTo(EVENT);
    assertThat(READER.event(confluent(REGISTRY, OURS, VALUES))).isEqualTo(EVENT);
  }

  @Test
  void matchesMissingReorderedAndPromotedFieldsByName() {
    Schema theirs =
        withFields("{'name':'difficulty','type':'float'},{'name':'response','type':'boolean'}");
    byte[] value = confluent(REGISTRY, theirs, Map.of("difficulty", 1f, "response", true));
    assertThat(READER.event(value)).isEqualTo(EVENT);
  }

  @Test
  void skipsExtraFieldsOfEveryShape() {
    Schema theirs =
        withFields(
            """
            {'name':'words','type':{'type':'array','items':'string'}},
            {'name':'response','type':['boolean','null']},
            {'name':'labels','type':{'type':'map','values':'long'}},
            {'name':'device','default':{'response':false},'type':
              {'type':'record','name':'Device','fields':[{'name':'response','type':'boolean'}]}},
            {'name':'hash','type':{'type':'fixed','name':'Hash','size':2},'default':'ab'},
            {'name':'blob','type':'bytes','default':'xyz'},
            {'name':'difficulty','type':'double'}
            """);
    Map<String, ?> values =
        Map.of(
            "words",
            List.of("a", "b"),
            "response",
            true,
            "labels",
            Map.of("k", 7L),
            "difficulty",
            1.0);
    assertThat(READER.event(confluent(REGISTRY, theirs, values))).isEqualTo(EVENT);
  }

  @Test
  void skipsArrayBlocksThatGiveTheirSize() {
    Schema theirs =
        withFields(
            "{'name':'marks','type':{'type':'array','items':'int'}},"
                + "{'name':'response','type':'boolean'},{'name':'step','type':'int'}");
    byte[] value = confluent(REGISTRY.register(theirs), HexFormat.of().parseHex("03040204000102"));
    assertThat(READER.event(value).response()).isTrue();
  }

  @Test
  void readsEnumsByNameAndRefusesANewSymbol() {
    Schema theirs =
        withFields("{'name':'type','type':{'type':'enum','name':'T','symbols':['CLOSE','UNDO']}}");
    assertThat(READER.event(confluent(REGISTRY, theirs, Map.of("type", "CLOSE"))).type())
        .isEqualTo(Event.Type.CLOSE);
    byte[] undo = confluent(REGISTRY, theirs, Map.of("type", "UNDO"));
    assertRefused(() -> READER.event(undo), Reason.INVALID_FIELD, "UNDO");
  }

  @Test
  void refusesANearMissInAWriterSchema() {
    Schema theirs =
        withFields("{'name':'response','type':'boolean'},{'name':'item_id','type':'string'}");
    byte[] value = confluent(REGISTRY, theirs, Map.of("response", true, "item_id", "i"));
    assertRefused(() -> READER.event(value), Reason.INVALID_FIELD, "spell it itemId");
  }

  @Test
  void refusesAnUnknownFingerprint() {
    byte[] value = singleObject(withFields("{'name':'x','type':'int','default':1}"), Map.of());
    assertRefused(() -> READER.event(value), Reason.UNKNOWN_SCHEMA, "fingerprint");
  }

  @Test
  void refusesARecordCutAtAnyByteOrWithBytesLeft() {
    for (byte[] whole : List.of(singleObject(OURS, VALUES), confluent(REGISTRY, OURS, VALUES))) {
      for (int length = 1; length <= whole.length + 1; length++) {
        byte[] value = Arrays.copyOf(whole, length);
        if (length != whole.length) {
          assertRefused(() -> READER.event(value), Reason.MALFORMED, "");
        }
      }
    }
  }

  /** 8080808008 declares 2^30, which the tests' heap could not hold. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'string'                                       | 8080808008
          'bytes'                                        | 8080808008
          {'type':'array','items':'long'}                | 8080808008
          {'type':'array','items':'null'}                | feffffffffffffff7f00
          {'type':'map','values':'null'}                 | 8080808008
          {'type':'fixed','name':'F','size':1073741824}  | 00
          'Theirs'                                       | 00
          'string'                                       | 02ff
          'boolean'                                      | 02
          """)
  void refusesBytesThatDeclareWhatTheyDoNotHold(String type, String hex) {
    int id = REGISTRY.register(withFields("{'name':'extra','type':" + type + "}"));
    byte[] value = confluent(id, HexFormat.of().parseHex(hex));
    assertRefused(() -> READER.event(value), Reason.MALFORMED, "Avro record");
  }

  @ParameterizedTest
  @CsvSource({"'syntax = proto3;', self-contained", "'\"string\"', not a record"})
  void refusesARegisteredSchemaThatIsNoAvroRecord(String schema, String words) {
    byte[] value = confluent(REGISTRY.register(schema), (byte) 0);
    assertRefused(() -> READER.event(value), Reason.UNKNOWN_SCHEMA, words);
  }
}

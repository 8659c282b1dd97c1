package io.fitq.wire;

import static io.fitq.support.AvroBytes.confluent;
import static io.fitq.support.AvroBytes.withFields;
import static io.fitq.support.Events.bytes;
import static io.fitq.wire.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.model.Item;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Refusal.Reason;
import io.fitq.step.Event;
import io.fitq.step.Overrides;
import io.fitq.support.MockRegistry;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Values as ksqlDB, Kafka Connect, CloudEvents and Debezium write them. CE stands for attributes.
 */
class OtherToolsTest {
  private static final Event ANSWER =
      new Event(Event.Type.RESPONSE, "spice", true, -1.25, "7", null, 3, null, Overrides.NONE);
  private static final String FIELDS =
      "'trait':'spice','response':true,'difficulty':-1.25,'itemId':'7','step':3";
  private static final String DECIMAL =
      "'type':'bytes','name':'org.apache.kafka.connect.data.Decimal','parameters':";
  private static final String CHANGE =
      "{'before':null,'after':{'response':true},'source':{'db':'d'},'op':'c','ts_ms':1}";

  @AutoClose private static final MockRegistry REGISTRY = new MockRegistry();
  private static final RecordReader READER =
      new RecordReader(SchemaRegistry.at(URI.create(REGISTRY.url())).build());

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'TRAIT':'spice','RESPONSE':true,'DIFFICULTY':-1.25,'ITEMID':'7','STEP':3,'TYPE':null}",
        "{'Type':'Response','Trait':'spice','Response':1,'Difficulty':-1.25,'ItemID':7,'Step':3}",
        "{" + FIELDS + ",'USERID':'ada','RESPONSES':2,'STANDARDERROR':1}",
        "{" + FIELDS + ",'Response':1,'STEP':3.0,'ITEMID':7,'TRAIT':null}",
        "{'TRAIT':null," + FIELDS + "}",
        "{'trait':'spice','response':{'boolean':true},'difficulty':{'double':-1.25},"
            + "'itemId':{'string':'7'},'step':{'int':3},'eventId':null}",
        "{'schema':{'type':'struct','fields':[{'field':'step','type':'int32'}]},'payload':{"
            + FIELDS
            + "}}",
        "{'payload':{" + FIELDS + "},'schema':null}",
        "{'schema':{'type':'struct','fields':[{'field':'DIFFICULTY',"
            + DECIMAL
            + "{'scale':'2'}},{'field':'itemId',"
            + DECIMAL
            + "{'scale':'0'}}]},'payload':"
            + "{'trait':'spice','response':1,'DIFFICULTY':'gw==','itemId':'Bw==','step':3}}",
        "{CE,'type':'com.example.answered','time':'2026-01-01T00:00:00Z','data':{" + FIELDS + "}}",
        "{'Data':{" + FIELDS + "},'specVersion':'1.0','Type':'response'}",
        "{CE,'type':'x','trait':'spice','data':{'response':true,'difficulty':-1.25,'itemId':7,'step':3}}",
        "{CE,'type':'x','data':{'schema':null,'payload':{" + FIELDS + "}}}",
        "{'schema':null,'payload':{CE,'type':'x','data':{" + FIELDS + "}}}"
      })
  void readsEveryShapeOfOneAnswer(String json) {
    assertThat(event(json).withEventId(null)).isEqualTo(ANSWER);
  }

  @Test
  void readsAnEventThatIsTextOrBase64InItsEnvelope() {
    String text = "'{" + FIELDS.replace("'", "\\'") + "}'";
    assertThat(event("{'schema':{'type':'string'},'payload':" + text + "}")).isEqualTo(ANSWER);
    assertThat(event("{CE,'type':'x','data':" + text + "}").withEventId(null)).isEqualTo(ANSWER);
    for (Format format : Format.values()) {
      String encoded =
          Base64.getEncoder().encodeToString(new RecordWriter(format, null, "f").write(ANSWER));
      assertThat(event("{CE,'type':'x','data_base64':'" + encoded + "'}").withEventId(null))
          .isEqualTo(ANSWER);
      assertThat(event("{'schema':{'type':'bytes'},'payload':'" + encoded + "'}"))
          .isEqualTo(ANSWER);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'Type':'Start'}                                          | START    | default
          {'type':'START','TYPE':'start'}                           | START    | default
          {CE,'type':'com.example.x','data':{'type':'close'}}       | CLOSE    | default
          {CE,'type':'START','data':{'trait':'spice'}}              | START    | spice
          {'schema':null,'payload':{CE,'type':'skip'}}              | SKIP     | default
          # The top level is an event, and the rest is the producer's own.
          {'type':'START','data':{'trait':'spice'}}                 | START    | default
          {'type':'START','schema':null,'payload':{'trait':'x'}}    | START    | default
          {'type':'START','op':'c','before':1,'after':2}            | START    | default
          {CE,'type':'FORGET','data':{'reason':'x'}}                | FORGET   | *
          {CE,'type':'FORGET','data':{'trait':'x'}}                 | FORGET   | x
          {CE,'type':'RESPONSE','response':1,'step':1,'data':{'trait':'x'}} | RESPONSE | default
          {'response':1,'step':1,'schema':{},'payload':{'trait':'x'}}       | RESPONSE | default
          """)
  void findsTheTypeAndTheTrait(String json, Event.Type type, String trait) {
    assertThat(event(json)).extracting(Event::type, Event::trait).containsExactly(type, trait);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'response':true,'Response':false}                      | INVALID_FIELD | response is given twice, with different values
          {'response':1,'TRAIT':'a','Trait':'A'}                  | INVALID_FIELD | trait is given twice
          {'response':1,'ITEM_ID':'a'}                            | INVALID_FIELD | spell it itemId
          {'response':{'boolean':true,'int':0}}                   | INVALID_FIELD | an object or a list
          {'response':1,'difficulty':'gw=='}                      | INVALID_FIELD | decimal.format=NUMERIC
          {'response':1,'difficulty':{'scale':2,'value':'gw=='}}  | INVALID_FIELD | decimal.handling.mode=double
          {'response':1,'step':0,'schema':{},'payload':'x'}       | INVALID_FIELD | step must be 1 or more
          {'payload':{'response':true}}                           | INVALID_FIELD | the fields inside 'payload' are not read
          {'schema':null,'payload':{'dificulty':1}}               | INVALID_FIELD | payload: dificulty is not a field
          {'schema':null,'payload':null}                          | MISSING_VALUE | payload is empty
          {'schema':null,'payload':[{'response':true}]}           | MALFORMED     | must be one object
          {'schema':null,'payload':{'response':1},'PAYLOAD':{}}   | INVALID_FIELD | payload is given twice
          {CE,'type':'x'}                                         | MISSING_VALUE | data is empty
          {CE,'type':'x','data':{}}                               | INVALID_FIELD | data: response must be
          {CE,'type':'x','data':'<yes/>'}                         | MALFORMED     | in the CloudEvent's data
          {CE,'type':'x','data':'{\\'eventId\\':\\'\\ud800\\'}'}  | INVALID_FIELD | surrogate
          {CE,'type':'x','data_base64':'!'}                       | INVALID_FIELD | is not Base64
          {CE,'type':'x','data':{},'data_base64':'e30='}          | INVALID_FIELD | both
          {CE,'type':'START','data':{'type':'CLOSE'}}             | INVALID_FIELD | type is given twice
          {CE,'type':'START','trait':'a','data':{'trait':'b'}}    | INVALID_FIELD | trait is given twice
          {CE,'type':'START','data':'hello'}                      | MALFORMED     | in the CloudEvent's data
          {CE,'type':'SKIP','data':{'response':true}}             | INVALID_FIELD | would be lost
          """)
  void refusesWithTheRealCause(String json, Reason reason, String words) {
    assertRefused(() -> event(json), reason, words);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        CHANGE,
        "{'schema':{'type':'struct','name':'db.answers.Envelope'},'payload':" + CHANGE + "}",
        "{'BEFORE':{'response':true},'AFTER':null,'OP':'d'}",
        "{'source':{'db':'d'},'op':'t','ts_ms':1}",
        "{CE,'type':'io.debezium.x','data':{'schema':{},'payload':{'before':null,'after':{}}}}"
      })
  void namesADebeziumChangeRecordAndItsCure(String json) {
    assertRefused(() -> event(json), Reason.INVALID_FIELD, "is a Debezium change record");
    assertRefused(() -> item(json), Reason.INVALID_FIELD, "ExtractNewRecordState");
  }

  @Test
  void readsAvroInUpperCaseAndInEnvelopes() {
    String row =
        "{'type':'record','name':'Row','fields':[{'name':'RESPONSE','type':['null','boolean']}]}";
    Event yes = Event.response("default", true, null, null);
    assertThat(READER.event(avro("{'name':'RESPONSE','type':['null','boolean']}", "0201")))
        .isEqualTo(yes);
    String version = "{'name':'specversion','type':'string'},";
    assertThat(READER.event(avro(version + "{'name':'data','type':" + row + "}", "02310201")))
        .isEqualTo(yes);
    String map = "{'name':'data','type':{'type':'map','values':'boolean'}}";
    String response = HexFormat.of().formatHex(bytes("response"));
    assertThat(READER.event(avro(version + map, "02310210" + response + "0100"))).isEqualTo(yes);
    byte[] change =
        avro("{'name':'after','type':" + row + "},{'name':'op','type':'string'}", "02010263");
    assertRefused(() -> READER.event(change), Reason.INVALID_FIELD, "Debezium");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'type':'bytes','scale':2                       | 0283     | -1.25
          'type':'bytes','scale':4                       | 060f7279 | 101.2345
          'type':'bytes'                                 | 0203     | 3
          'type':'fixed','name':'F','size':4,'scale':2   | ffffff83 | -1.25
          """)
  void readsAnAvroDecimalAsANumber(String type, String hex, double number) {
    String decimal = "'type':['null',{'logicalType':'decimal','precision':9," + type + "}]}";
    byte[] event =
        avro("{'name':'response','type':'boolean'},{'name':'difficulty'," + decimal, "0102" + hex);
    assertThat(READER.event(event).difficulty()).isEqualTo(number);
    assertThat(((Number) READER.fields(event).get("difficulty")).doubleValue()).isEqualTo(number);
    assertThat(
            READER
                .item("i", avro("{'name':'B'," + decimal, "02" + hex), Delivery.NONE)
                .item()
                .difficulty())
        .isEqualTo(number);
  }

  @ParameterizedTest
  @CsvSource({"2, 0", "2, 30000", "-2147483648, 1", "2000000000, 1"})
  void refusesADecimalWithoutBoundsOnlyInAFieldOfOurs(int scale, int length) {
    Map<String, ByteBuffer> digits = Map.of("own", ByteBuffer.allocate(length));
    String fields =
        "{'name':'response','type':'boolean','default':true},{'name':'step','type':'int','default':1},"
            + "{'name':'own','type':{'type':'bytes','logicalType':'decimal','scale':%d}}"
                .formatted(scale);
    byte[] own = confluent(REGISTRY, withFields(fields), digits);
    assertThat(READER.event(own).response()).isTrue();
    assertThat(PlainJson.of(READER.fields(own))).contains("too many digits");
    Schema ours = withFields(fields.replace("own", "difficulty"));
    byte[] value = confluent(REGISTRY, ours, Map.of("difficulty", digits.get("own")));
    assertRefused(() -> READER.event(value), Reason.INVALID_FIELD, "too many digits");
  }

  @Test
  void shortlistsAndTimesFollowTheSameRules() {
    long time = 1_800_000_000_000L;
    Event all =
        Event.response("default", true, null, null)
            .withShortlist(List.of("a"), List.of("b"))
            .withAnsweredAt(time);
    String fields =
        "'RESPONSE':1,'CANDIDATES':['a'],'Exclude':{'array':['b']},'ANSWEREDAT':" + time;
    assertThat(event("{" + fields + ",'candidates':['a'],'exclude':null}")).isEqualTo(all);
    assertThat(event("{CE,'type':'x','data':{" + fields + "}}").withEventId(null)).isEqualTo(all);
    assertThatThrownBy(() -> event("{" + fields + ",'candidates':['c']}"))
        .hasMessageContaining("candidates is given twice");
    Schema micros =
        withFields(
            "{'name':'RESPONSE','type':'boolean'},"
                + "{'name':'ANSWEREDAT','type':{'type':'long','logicalType':'timestamp-micros'}}");
    byte[] value = confluent(REGISTRY, micros, Map.of("RESPONSE", true, "ANSWEREDAT", time * 1000));
    assertThat(READER.event(value).answeredAt()).isEqualTo(time);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'A':2,'B':-1.25,'GROUP':'g','ITEMID':'i'}",
        "{CE,'type':'com.example.item','data':{'a':2,'b':-1.25,'group':'g'}}",
        "{'schema':{'fields':[{'field':'b',"
            + DECIMAL
            + "{'scale':'2'}}]},'payload':{'a':2,'b':'gw==','group':'g'}}"
      })
  void readsEveryShapeOfOneItem(String json) {
    assertThat(item(json)).isEqualTo(new CatalogItem("i", Item.of(2, -1.25), "g"));
  }

  @Test
  void readsAMarkerAndRefusesAnItemThatWouldScoreWrongly() {
    assertThat(
            READER.isMarker(bytes("{'schema':null,'payload':{'ENDOFIMPORT':true}}"), Delivery.NONE))
        .isTrue();
    assertRefused(() -> item("{'b':0,'B':1}"), Reason.INVALID_FIELD, "b is given twice");
    assertRefused(() -> item("{'b':0,'D':1.7}"), Reason.INVALID_FIELD, "scaling constant");
    assertRefused(
        () -> item("{'schema':null,'payload':{'b':0,'slope':2}}"), Reason.INVALID_FIELD, "slope");
  }

  @Test
  void refusesEnvelopesAndSchemasPastTheirLimits() {
    assertThat(event(wrapped(Unwrapped.MOST_ENVELOPES))).isEqualTo(ANSWER);
    assertRefused(() -> event(wrapped(5)), Reason.INVALID_FIELD, "more than 4 envelopes");
    assertRefused(() -> event(wrapped(2000)), Reason.MALFORMED, "nesting");
    String wide =
        IntStream.range(0, 5000)
            .mapToObj(number -> "'" + number + "':{}")
            .collect(Collectors.joining(",", "{", "}"));
    assertRefused(() -> event(wide), Reason.INVALID_FIELD, "response must be");
  }

  private static String wrapped(int times) {
    return "{'schema':null,'payload':".repeat(times) + "{" + FIELDS + "}" + "}".repeat(times);
  }

  private static byte[] avro(String fields, String hex) {
    return confluent(REGISTRY.register(withFields(fields)), HexFormat.of().parseHex(hex));
  }

  private static Event event(String json) {
    return READER.event(withAttributes(json));
  }

  private static CatalogItem item(String json) {
    return READER.item("i", withAttributes(json), Delivery.NONE);
  }

  private static byte[] withAttributes(String json) {
    return bytes(json.replace("{CE,", "{'specversion':'1.0','id':'e1','source':'/shop',"));
  }
}

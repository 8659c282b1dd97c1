package io.fitq.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.items.Appeal;
import io.fitq.items.ItemTally;
import io.fitq.items.LearntItem;
import io.fitq.items.Votes;
import io.fitq.items.Votes.Meetings;
import io.fitq.model.Description;
import io.fitq.selection.ListedItem;
import io.fitq.session.Refusal.Reason;
import io.fitq.step.Event;
import io.fitq.support.AvroBytes;
import io.fitq.support.Events;
import io.fitq.support.Fuzzer;
import io.fitq.support.MockRegistry;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Damaged records are refused, or else read as something that survives a round trip. */
class DecoderFuzzTest {
  private static final int ITERATIONS = Fuzzer.iterations(5000);
  private static final Schema NESTED =
      AvroBytes.withFields(
          """
          {'name':'group','type':{'type':'array','items':['null','Theirs']},'default':[null,null]},
          {'name':'id','type':{'type':'map','values':'bytes'},'default':{'k':'v'}},
          {'name':'response','type':'boolean','default':true}
          """);
  private static final Schema OWN_LISTS =
      AvroBytes.withFields(
          """
          {'name':'candidates','type':{'type':'array','items':'long'},'default':[1,2]},
          {'name':'exclude','type':{'type':'array','items':'null'},'default':[null]},
          {'name':'response','type':'boolean','default':true}
          """);

  private static final List<String> ENVELOPES =
      List.of(
          "{'schema':{'fields':[{'field':'b','type':'bytes','parameters':{'scale':'2'},"
              + "'name':'org.apache.kafka.connect.data.Decimal'}]},'payload':%s}",
          "{'specversion':'1.0','id':'1','source':'s','type':'x','data':%s}",
          "{'specversion':'1','id':1,'source':1,'type':'skip','data':{'schema':null,'payload':%s}}",
          "{'before':null,'after':%s,'op':'c'}");
  private static final Schema AVRO_ENVELOPE =
      AvroBytes.withFields(
          """
          {'name':'specversion','type':'string','default':'1.0'},
          {'name':'data','default':{'response':'\\u0001','b':'x'},'type':{'type':'map','values':
            {'type':'bytes','logicalType':'decimal','precision':9}}}
          """);

  @AutoClose private final MockRegistry registry = new MockRegistry();
  private final SchemaRegistry client = SchemaRegistry.at(URI.create(registry.url())).build();
  private final RecordReader reader = new RecordReader(client);
  private final RecordWriter json = new RecordWriter(Format.JSON, null, "fitq");
  private final RecordWriter avro = new RecordWriter(Format.AVRO, null, "fitq");
  private final Fuzzer fuzzer = new Fuzzer();

  @ParameterizedTest
  @EnumSource(names = {"EVENT", "ITEM", "ITEM_ESTIMATE"})
  void damagedValues(RecordType type) {
    List<byte[]> seeds = seeds(type);
    // Loading classes and schemas allocates too.
    seeds.forEach(seed -> outcome(type, seed, Delivery.NONE));

    for (int i = 0; i < ITERATIONS; i++) {
      byte[] seed = fuzzer.pick(seeds);
      Delivery delivery = delivery(Framing.VALUE_SCHEMA_ID, seed);
      byte[] value = fuzzer.splice(under(delivery, seed));
      fuzzer.check(value, () -> outcome(type, value, delivery));
    }

    assertThat(fuzzer.outcomes())
        .contains("read", "read under a header", "MALFORMED", "INVALID_FIELD", "UNKNOWN_SCHEMA");
  }

  /** A damaged key is refused, or else is a valid id that reads the same when sent again. */
  @ParameterizedTest
  @ValueSource(
      strings = {"string", "json", "struct", "long,int", "avro", "json,struct,avro,string"})
  void damagedKeys(String formats) {
    KeyReader keys = reader.withKeyFormats(KeyFormat.parse(formats)).keys();
    List<byte[]> seeds = new ArrayList<>();
    Stream.of("ada", "'zoë'", "{'id':{'long':7}}", "Struct{id=ada}", "\0\0\0*", "\0\0\0\0\0\0\0*")
        .forEach(key -> seeds.add(Events.bytes(key)));
    // Under avro, a damaged number would name a new schema id, and cost a request.
    seeds.removeIf(key -> formats.contains("avro") && key[0] == 0);
    seeds.add(Events.bytes(ENVELOPES.get(0).formatted("{'b':'gw=='}").replace("'2'", "'0'")));
    seeds.add(AvroBytes.confluent(registry.register("\"string\""), Events.bytes("\6ada")));
    seeds.add(AvroBytes.confluent(registry.register("[\"null\",\"long\"]"), Events.bytes("\2T")));
    seeds.add(AvroBytes.confluent(registry, NESTED, Map.of()));

    for (int i = 0; i < ITERATIONS / 5; i++) {
      byte[] seed = fuzzer.pick(seeds);
      Delivery delivery = delivery(Framing.KEY_SCHEMA_ID, seed);
      byte[] key = fuzzer.splice(under(delivery, seed));
      fuzzer.check(key, () -> outcome(keys, key, delivery));
    }

    assertThat(fuzzer.outcomes())
        .contains("read", "INVALID_KEY")
        .isSubsetOf("read", "INVALID_KEY", "MISSING_KEY");
  }

  private List<byte[]> seeds(RecordType type) {
    List<byte[]> seeds = new ArrayList<>();
    for (RecordWriter writer : List.of(json, avro, new RecordWriter(Format.AVRO, client, "fitq"))) {
      seeds.add(Samples.write(type, writer));
      if (type == RecordType.EVENT) {
        seeds.add(
            writer.write(
                Samples.EVENT
                    .withShortlist(List.of("i7", "zoë"), List.of("8"))
                    .withAnsweredAt(1_800_000_000_000L)));
        seeds.add(writer.write(Event.response("t", Event.Said.TIE, Event.Shown.pair("i7", "zoë"))));
        Event.Shown tagged = new Event.Shown(null, "i7", null, Description.of(List.of("a", "b")));
        seeds.add(writer.write(Event.response("t", Event.Said.rating(3.5), tagged)));
      } else if (type == RecordType.ITEM_ESTIMATE) {
        Votes votes =
            new Votes(2, List.of(new Meetings("a", 3, 0, 1), new Meetings("b", 0, 200, 7)));
        seeds.add(
            write(new LearntItem(Samples.TALLY.start(), 211, false, votes, Appeal.NONE), writer));
      } else if (type == RecordType.ITEM) {
        seeds.add(writer.write(new ListedItem("i", 1.5, -1.0, 0.2, 0.9, 0.1, 0.3, "g")));
        seeds.add(writer.write(ListedItem.unknown("i")));
        seeds.add(writer.writeMarker());
      }
    }
    if (type == RecordType.ITEM_ESTIMATE) {
      return seeds;
    }
    List<String> contents =
        type == RecordType.EVENT
            ? List.of("{'RESPONSE':{'int':1},'Exclude':['a'],'step':2}", "{'Trait':'t'}")
            : List.of("{'b':'gw==','A':2}", "'{\\'B\\':1}'");
    for (String delivery : ENVELOPES) {
      contents.forEach(content -> seeds.add(Events.bytes(delivery.formatted(content))));
    }
    String encoded = Base64.getEncoder().encodeToString(Samples.write(type, avro));
    seeds.add(Events.bytes("{'specversion':'1.0','data_base64':'" + encoded + "'}"));
    for (Schema schema : List.of(AVRO_ENVELOPE, NESTED, OWN_LISTS)) {
      seeds.add(AvroBytes.confluent(registry, schema, Map.of()));
    }
    return seeds;
  }

  /** Moves the schema id of some seeds to a header, and gives a few others a stray header. */
  private Delivery delivery(String idHeader, byte[] seed) {
    if (KeyShape.hasSchemaId(seed) && fuzzer.oneIn(2)) {
      byte[] id = Arrays.copyOf(seed, Framing.CONFLUENT_HEADER);
      return new Delivery("t", Map.of(idHeader, fuzzer.oneIn(200) ? fuzzer.garble(id) : id)::get);
    }
    if (!fuzzer.oneIn(10)) {
      return Delivery.NONE;
    }
    String name = fuzzer.pick(List.of(idHeader, KeyFormat.HEADER, "apicurio.value.globalId"));
    byte[] guid = Events.bytes("\1" + "x".repeat(16));
    byte[] value =
        fuzzer.oneIn(50)
            ? guid
            : fuzzer.splice(Events.bytes(fuzzer.pick(List.of(KeyFormat.values())).text()));
    return new Delivery(null, Map.of(name, value)::get);
  }

  private static byte[] under(Delivery delivery, byte[] seed) {
    return delivery.topic() == null
        ? seed
        : Arrays.copyOfRange(seed, Framing.CONFLUENT_HEADER, seed.length);
  }

  private static String outcome(KeyReader keys, byte[] key, Delivery delivery) {
    String user;
    try {
      KeyShape.of(key, delivery);
      byte[] plain = keys.plain(key, delivery);
      user = RecordReader.userId(plain, plain == key ? delivery : Delivery.NONE);
    } catch (UnreadableException e) {
      return e.refusal().reason().name();
    }
    Delivery named = new Delivery(null, Map.of(KeyFormat.HEADER, Events.bytes("json"))::get);
    assertThat(keys.plain(PlainJson.bytes(Map.of("id", user)), named))
        .isEqualTo(user.getBytes(UTF_8));
    return "read";
  }

  private String outcome(RecordType type, byte[] value, Delivery delivery) {
    Object read;
    try {
      read = read(type, value, delivery);
    } catch (UnreadableException e) {
      byte[] rejection = avro.writeRejection(e.refusal(), "u", new Origin("t", 0, 0, 0), value, 0);
      return Reason.valueOf((String) reader.fields(rejection).get("reason")).name();
    }
    assertThat(PlainJson.of(reader.fields(value, delivery))).startsWith("{");
    if (read instanceof LearntItem learnt) {
      assertThat(learnt.answers()).isNotNegative();
    }
    for (RecordWriter writer : List.of(json, avro)) {
      assertThat(read(type, write(read, writer), Delivery.NONE)).isEqualTo(read);
    }
    return delivery.topic() == null ? "read" : "read under a header";
  }

  private Object read(RecordType type, byte[] value, Delivery delivery) {
    if (type != RecordType.ITEM) {
      return type == RecordType.EVENT
          ? reader.event(value, delivery)
          : reader.learntItem(value, delivery);
    }
    reader.isMarker(value, delivery);
    ListedItem row = reader.row("i", value, delivery);
    // A known item is written without its errors.
    return row.isKnown() ? ListedItem.of(reader.item("i", value, delivery)) : row;
  }

  private static byte[] write(Object read, RecordWriter writer) {
    if (read instanceof LearntItem learnt) {
      ItemTally tally = new ItemTally(learnt.belief(), 0, 1, Samples.TALLY.counts(), learnt);
      return writer.write(new ItemKey("t", "i"), tally);
    }
    return read instanceof Event event ? writer.write(event) : writer.write((ListedItem) read);
  }
}

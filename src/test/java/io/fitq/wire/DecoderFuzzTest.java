package io.fitq.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import io.fitq.session.Event;
import io.fitq.session.Extras;
import io.fitq.session.Refusal.Reason;
import io.fitq.support.AvroBytes;
import io.fitq.support.Events;
import io.fitq.support.MockRegistry;
import java.io.ByteArrayOutputStream;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Damaged records are refused, or else read as something that survives a round trip. */
class DecoderFuzzTest {
  private static final int ITERATIONS = Integer.getInteger("fitq.fuzz.iterations", 10_000);
  private static final long MOST_BYTES_A_RECORD = 16 << 20;
  private static final com.sun.management.ThreadMXBean THREADS =
      (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final List<byte[]> SPLICES =
      Stream.concat(
              Stream.of("8080808008", "80808080", "808080c0", "feffffffffffffffff01", "eda080")
                  .map(HexFormat.of()::parseHex),
              Stream.of("null", "NaN", "1e999999999", "-", "[[", "{'a':", "\\ud800", "'", ",")
                  .map(Events::bytes))
          .toList();
  private static final Schema NESTED =
      AvroBytes.withFields(
          """
          {'name':'group','type':{'type':'array','items':['null','Theirs']},'default':[null,null]},
          {'name':'id','type':{'type':'map','values':'bytes'},'default':{'k':'v'}},
          {'name':'response','type':'boolean','default':true}
          """);
  private static final Schema OWN_EXTRAS =
      AvroBytes.withFields(
          """
          {'name':'candidates','type':{'type':'array','items':'long'},'default':[1,2]},
          {'name':'exclude','type':{'type':'array','items':'null'},'default':[null]},
          {'name':'response','type':'boolean','default':true}
          """);
  private static final Extras EXTRAS =
      Extras.of(List.of("i7", "zoë"), List.of("8"), 1_800_000_000_000L);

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
  private final Random random = new Random(20);

  @ParameterizedTest
  @EnumSource(names = {"EVENT", "ITEM"})
  void neverCrashesOrAllocatesMuch(RecordType type) {
    List<byte[]> seeds = new ArrayList<>();
    for (RecordWriter writer : List.of(json, avro, new RecordWriter(Format.AVRO, client, "fitq"))) {
      seeds.add(Samples.write(type, writer));
      if (type == RecordType.EVENT) {
        seeds.add(writer.write(Samples.EVENT.with(EXTRAS)));
      }
    }
    List<String> contents =
        type == RecordType.EVENT
            ? List.of("{'RESPONSE':{'int':1},'Exclude':['a'],'step':2}", "{'Trait':'t'}")
            : List.of("{'b':'gw==','A':2}", "'{\\'B\\':1}'");
    for (String envelope : ENVELOPES) {
      contents.forEach(content -> seeds.add(Events.bytes(envelope.formatted(content))));
    }
    String encoded = Base64.getEncoder().encodeToString(Samples.write(type, avro));
    seeds.add(Events.bytes("{'specversion':'1.0','data_base64':'" + encoded + "'}"));
    seeds.add(AvroBytes.confluent(registry, AVRO_ENVELOPE, Map.of()));
    seeds.add(AvroBytes.confluent(registry, NESTED, Map.of()));
    seeds.add(AvroBytes.confluent(registry, OWN_EXTRAS, Map.of()));
    // Loading classes and schemas allocates too.
    seeds.forEach(seed -> outcome(type, seed));
    Set<String> outcomes = new TreeSet<>();
    for (int i = 0; i < ITERATIONS; i++) {
      byte[] value = seeds.get(random.nextInt(seeds.size()));
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        value = damage(value);
      }
      long before = THREADS.getCurrentThreadAllocatedBytes();
      outcomes.add(outcome(type, value));
      if (THREADS.getCurrentThreadAllocatedBytes() - before > MOST_BYTES_A_RECORD) {
        throw new AssertionError("a large allocation for " + HexFormat.of().formatHex(value));
      }
    }
    assertThat(outcomes).contains("read", "MALFORMED", "INVALID_FIELD", "UNKNOWN_SCHEMA");
    assertThat(outcomes.contains("faulty extras")).isEqualTo(type == RecordType.EVENT);
  }

  /** A damaged key is refused, or else is a valid id that reads the same when sent again. */
  @ParameterizedTest
  @ValueSource(
      strings = {"string", "json", "struct", "long,int", "avro", "json,struct,avro,string"})
  void neverCrashesOnAKey(String formats) {
    KeyReader keys = reader.withKeyFormats(KeyFormat.parse(formats)).keys();
    List<byte[]> seeds = new ArrayList<>();
    Stream.of("ada", "'zoë'", "{'id':{'long':7}}", "Struct{id=ada}", "\0\0\0*", "\0\0\0\0\0\0\0*")
        .forEach(key -> seeds.add(Events.bytes(key)));
    // Under avro, a damaged number would name a new schema id, and cost a request.
    seeds.removeIf(key -> formats.contains("avro") && key[0] == 0);
    seeds.add(Events.bytes(ENVELOPES.get(0).formatted("{'b':'gw=='}").replace("'2'", "'0'")));
    seeds.add(AvroBytes.confluent(registry.register("\"string\""), Events.bytes("\6ada")));
    seeds.add(AvroBytes.confluent(registry, NESTED, Map.of()));
    Set<String> outcomes = new TreeSet<>();
    for (int i = 0; i < ITERATIONS / 5; i++) {
      byte[] key = damage(seeds.get(random.nextInt(seeds.size())));
      try {
        KeyShape.of(key, Envelope.NONE);
        String user = RecordReader.userId(keys.plain(key, Envelope.NONE), Envelope.NONE);
        byte[] json = PlainJson.of(Map.of("id", user)).getBytes(StandardCharsets.UTF_8);
        Envelope named = new Envelope(null, Map.of(KeyFormat.HEADER, Events.bytes("json"))::get);
        assertThat(keys.plain(json, named)).isEqualTo(user.getBytes(StandardCharsets.UTF_8));
        outcomes.add("read");
      } catch (UnreadableException e) {
        outcomes.add(e.refusal().reason().name());
      } catch (RuntimeException e) {
        throw new AssertionError("a crash on " + HexFormat.of().formatHex(key), e);
      }
    }
    assertThat(outcomes)
        .contains("read", "INVALID_KEY")
        .isSubsetOf("read", "INVALID_KEY", "MISSING_KEY");
  }

  private String outcome(RecordType type, byte[] value) {
    Object read;
    try {
      read = type == RecordType.EVENT ? reader.event(value) : reader.item("i", value);
    } catch (UnreadableException e) {
      byte[] rejection = avro.writeRejection(e.refusal(), "u", new Origin("t", 0, 0, 0), value, 0);
      return Reason.valueOf((String) reader.fields(rejection).get("reason")).name();
    } catch (RuntimeException e) {
      throw new AssertionError("a crash on " + HexFormat.of().formatHex(value), e);
    }
    assertThat(PlainJson.of(reader.fields(value))).startsWith("{");
    if (read instanceof Event event && event.extras().fault() != null) {
      return "faulty extras";
    }
    for (RecordWriter writer : List.of(json, avro)) {
      Object again =
          read instanceof Event event
              ? reader.event(writer.write(event))
              : reader.item("i", writer.write(ListedItem.of((CatalogItem) read)));
      assertThat(again).isEqualTo(read);
    }
    return "read";
  }

  private byte[] damage(byte[] value) {
    // Each new schema id costs a request, so the id is spared nearly always.
    boolean spared = value.length > 5 && value[0] == 0 && random.nextInt(100) > 0;
    int at = random.nextInt(spared ? Framing.CONFLUENT_HEADER : 0, value.length + 1);
    byte[] splice =
        switch (random.nextInt(4)) {
          case 0 -> new byte[0];
          case 1 -> SPLICES.get(random.nextInt(SPLICES.size()));
          case 2 -> Arrays.copyOfRange(value, random.nextInt(at + 1), at);
          default -> new byte[] {(byte) random.nextInt(256)};
        };
    int resume = Math.min(value.length, at + random.nextInt(random.nextInt(8) == 0 ? 200 : 2));
    ByteArrayOutputStream damaged = new ByteArrayOutputStream();
    damaged.write(value, 0, at);
    damaged.writeBytes(splice);
    damaged.write(value, resume, value.length - resume);
    return damaged.toByteArray();
  }
}

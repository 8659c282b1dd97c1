package io.fitq.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.avro.SchemaCompatibility.checkReaderWriterCompatibility;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.avro.KnownSchemas;
import io.fitq.selection.ListedItem;
import io.fitq.support.AvroBytes;
import io.fitq.support.MockRegistry;
import java.io.IOException;
import java.io.Reader;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the readers and schemas/ to what the releases wrote. Never edit those fixtures. */
class ReleasedSchemasTest {
  private static final Path FIXTURES = Path.of("src/test/resources/io/fitq/wire");

  /** What one release wrote for a record of {@link Samples}. */
  record Released(String release, RecordType type, Properties pinned) {
    String text(String what) {
      return pinned.getProperty(type.schema().getName() + "." + what);
    }

    byte[] bytes(String encoding) {
      return HexFormat.of().parseHex(text(encoding));
    }

    Schema schema() {
      return KnownSchemas.find(HexFormat.fromHexDigitsToLong(text("fingerprint")));
    }

    @Override
    public String toString() {
      return release + " " + type;
    }
  }

  @AutoClose private static final MockRegistry REGISTRY = new MockRegistry();
  private static final RecordReader READER =
      new RecordReader(SchemaRegistry.at(URI.create(REGISTRY.url())).build());

  static List<Released> released() throws IOException {
    List<Released> all = new ArrayList<>();
    for (String release : List.of("1.0.0", "1.1.0")) {
      Properties pinned = new Properties();
      try (Reader file =
          Files.newBufferedReader(FIXTURES.resolve(release + "/samples.properties"))) {
        pinned.load(file);
      }
      Stream.of(RecordType.values())
          .map(type -> new Released(release, type, pinned))
          .filter(sample -> sample.text("json") != null)
          .forEach(all::add);
    }
    return all;
  }

  @ParameterizedTest
  @MethodSource("released")
  void opensWholeInEveryEncoding(Released sample) {
    byte[] confluent = sample.bytes("confluent");
    ByteBuffer.wrap(confluent).putInt(1, REGISTRY.register(sample.schema()));
    byte[] bare = Arrays.copyOfRange(confluent, Framing.CONFLUENT_HEADER, confluent.length);
    byte[] id = Arrays.copyOf(confluent, Framing.CONFLUENT_HEADER);
    Delivery named = new Delivery(null, Map.of(Framing.VALUE_SCHEMA_ID, id)::get);

    assertOpens(sample, sample.text("json").getBytes(UTF_8), Delivery.NONE);
    assertOpens(sample, sample.bytes("single"), Delivery.NONE);
    assertOpens(sample, confluent, Delivery.NONE);
    assertOpens(sample, bare, named);
  }

  private static void assertOpens(Released sample, byte[] value, Delivery delivery) {
    assertThat(PlainJson.of(READER.fields(value, delivery))).isEqualTo(sample.text("json"));
    boolean first = sample.release().equals("1.0.0");
    switch (sample.type()) {
      case EVENT ->
          assertThat(READER.event(value, delivery))
              .isEqualTo(first ? Samples.EVENT : Samples.SHORTLISTED);
      case ITEM ->
          assertThat(READER.row("i7", value, delivery))
              .isEqualTo(first ? ListedItem.of(Samples.ITEM) : Samples.HINTED);
      case ITEM_ESTIMATE ->
          assertThat(READER.learntItem(value, delivery)).isEqualTo(Samples.TALLY.learnt());
      default -> {}
    }
  }

  @ParameterizedTest
  @MethodSource("released")
  void theGeneratedClassReadsIt(Released sample) throws ReflectiveOperationException {
    Object record =
        Class.forName(sample.type().schema().getFullName())
            .getMethod("fromByteBuffer", ByteBuffer.class)
            .invoke(null, ByteBuffer.wrap(sample.bytes("single")));

    assertThat(PlainJson.bytes(record))
        .asString(UTF_8)
        .startsWith(sample.text("json").replaceFirst("}$", ""));
  }

  @ParameterizedTest
  @MethodSource("released")
  void aRegistryTakesTodaysSchemaAfterIt(Released sample) {
    assertThat(
            checkReaderWriterCompatibility(sample.type().schema(), sample.schema())
                .getResult()
                .getIncompatibilities())
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource("released")
  void aReleasedClientOfARegistryReadsWhatIsWrittenToday(Released sample) throws IOException {
    RecordType type = sample.type();
    byte[] value = Samples.write(type, new RecordWriter(Format.AVRO, null, "fitq"));
    BinaryMessageDecoder<GenericRecord> client =
        new BinaryMessageDecoder<>(GenericData.get(), sample.schema());
    client.addSchema(type.schema());

    assertThat(client.decode(value).toString()).containsAnyOf("zoë", "i7", "sums");
  }

  @ParameterizedTest
  @ValueSource(strings = {"released/1.0.0/UserEvent", "released/1.1.0/UserEvent", "UserEvent"})
  void aForgetWithTheFilledInTraitErasesEveryTrait(String schema) {
    byte[] value = AvroBytes.singleObject(KnownSchemas.load(schema), Map.of("type", "FORGET"));

    assertThat(READER.event(value).erases("spice")).isTrue();
  }

  @ParameterizedTest
  @EnumSource
  void everyFieldHasADocAndEveryEnumADefault(RecordType type) {
    assertThat(type.schema().getDoc()).isNotBlank();
    for (Schema.Field field : type.schema().getFields()) {
      assertThat(field.doc()).as(field.name()).isNotBlank();
      Schema schema = field.schema();
      assertThat(schema.isUnion() ? schema.getTypes() : List.of(schema))
          .filteredOn(branch -> branch.getType() == Schema.Type.ENUM)
          .allMatch(branch -> "UNKNOWN".equals(branch.getEnumDefault()));
    }
  }
}

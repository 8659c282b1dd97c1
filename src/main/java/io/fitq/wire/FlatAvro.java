package io.fitq.wire;

import static io.fitq.wire.UnreadableException.malformed;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Reads the top level of one Avro record by its writer's schema. Avro's own readers would follow a
 * few hostile bytes through billions of empty array items or into endless nesting; here the work is
 * bounded by the record's size.
 */
final class FlatAvro {
  /** A number whose logical type, such as timestamp-micros, says what it counts. */
  record Counted(long count, String logicalType) {}

  private final byte[] record;
  private final BinaryDecoder in;
  private long valuesLeft;

  private FlatAvro(byte[] bytes, int offset) {
    this(bytes, offset, 4096 + 8L * bytes.length);
  }

  private FlatAvro(byte[] bytes, int offset, long mostValues) {
    this.record = bytes;
    this.in = DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, null);
    this.valuesLeft = mostValues;
  }

  static void read(
      Schema writer, byte[] bytes, int offset, BiConsumer<String, @Nullable Object> fields) {
    FlatAvro reader = new FlatAvro(bytes, offset);
    try {
      reader.readFields(writer, fields);
      reader.expectEnd();
    } catch (IOException | AvroRuntimeException e) {
      throw mismatch();
    }
  }

  /** Returns one value of any type, as a field's would be given. */
  static @Nullable Object value(Schema writer, byte[] bytes, int offset) {
    FlatAvro reader = new FlatAvro(bytes, offset);
    try {
      Object value = reader.field("", writer);
      reader.expectEnd();
      return value;
    } catch (IOException | AvroRuntimeException e) {
      throw mismatch();
    }
  }

  private void expectEnd() throws IOException {
    if (!in.isEnd()) {
      throw malformed("bytes are left after the Avro record; its header names another schema");
    }
  }

  private void readFields(Schema schema, BiConsumer<String, @Nullable Object> fields)
      throws IOException {
    for (Schema.Field field : schema.getFields()) {
      fields.accept(field.name(), field(field.name(), field.schema()));
    }
  }

  private void readEntries(Schema map, BiConsumer<String, @Nullable Object> fields)
      throws IOException {
    for (long count = nextBlock(); count != 0; count = nextBlock()) {
      for (long i = 0; i != count; i++) {
        String name = text();
        fields.accept(name, field(name, map.getValueType()));
      }
    }
  }

  private @Nullable Object field(String name, Schema declared) throws IOException {
    Schema schema = branch(declared);
    int start = record.length - in.remainingBytes();
    Object value = value(schema, 0);
    if (isNested(schema)) {
      return new Skipped(record, start, schema);
    }
    if (value instanceof Long count && name.equalsIgnoreCase(ExtraFields.ANSWERED_AT)) {
      String logicalType = schema.getProp(LogicalType.LOGICAL_TYPE_PROP);
      return logicalType == null ? count : new Counted(count, logicalType);
    }
    if (value instanceof byte[] unscaled
        && "decimal".equals(schema.getProp(LogicalType.LOGICAL_TYPE_PROP))
        && requireNonNullElse(schema.getObjectProp("scale"), 0) instanceof Integer scale) {
      return new Decimal(unscaled, scale);
    }
    return value;
  }

  @SuppressWarnings("ArrayRecordComponent") // Never changed once the record is built.
  private record Skipped(byte[] bytes, int start, Schema schema) implements Nested {
    @Override
    public @Nullable Object open(int mostValues) throws IOException {
      try {
        return new FlatAvro(bytes, start, mostValues).whole(schema, 0);
      } catch (UnreadableException | AvroRuntimeException e) {
        throw new IOException(e);
      }
    }

    @Override
    public @Nullable Map<String, @Nullable Object> fields() {
      if (schema.getType() == Schema.Type.ARRAY) {
        return null;
      }
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      FlatAvro reader = new FlatAvro(bytes, start);
      try {
        if (schema.getType() == Schema.Type.MAP) {
          reader.readEntries(schema, fields::put);
        } else {
          reader.readFields(schema, fields::put);
        }
      } catch (IOException | AvroRuntimeException e) {
        throw mismatch();
      }
      return fields;
    }
  }

  private @Nullable Object whole(Schema declared, int depth) throws IOException {
    if (depth > Nested.MAX_DEPTH || (depth > 0 && --valuesLeft < 0)) {
      throw new Nested.TooMany();
    }
    Schema schema = branch(declared);
    if (!isNested(schema)) {
      return plain(schema);
    }
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    if (schema.getType() == Schema.Type.RECORD) {
      for (Schema.Field field : schema.getFields()) {
        map.put(field.name(), whole(field.schema(), depth + 1));
      }
      return map;
    }
    List<@Nullable Object> list = new ArrayList<>();
    for (long count = nextBlock(); count != 0; count = nextBlock()) {
      for (long i = 0; i != count; i++) {
        if (schema.getType() == Schema.Type.MAP) {
          map.put(text(), whole(schema.getValueType(), depth + 1));
        } else {
          list.add(whole(schema.getElementType(), depth + 1));
        }
      }
    }
    return schema.getType() == Schema.Type.MAP ? map : list;
  }

  /** Returns a plain value, or steps over a nested one. */
  private @Nullable Object value(Schema declared, int depth) throws IOException {
    if (--valuesLeft < 0 || depth > Nested.MAX_DEPTH) {
      throw malformed("the Avro record is nested too deeply, or has more items than bytes");
    }
    Schema schema = branch(declared);
    if (isNested(schema)) {
      skipNested(schema, depth + 1);
      return null;
    }
    return plain(schema);
  }

  /** Returns how many items the next block has. A negative count is followed by a size in bytes. */
  private long nextBlock() throws IOException {
    long count = in.readLong();
    if (count < 0) {
      in.readLong();
    }
    return Math.abs(count);
  }

  private Schema branch(Schema schema) throws IOException {
    return schema.isUnion() ? chosen(schema.getTypes(), in.readIndex()) : schema;
  }

  private static boolean isNested(Schema schema) {
    Schema.Type type = schema.getType();
    return type == Schema.Type.RECORD || type == Schema.Type.ARRAY || type == Schema.Type.MAP;
  }

  private @Nullable Object plain(Schema schema) throws IOException {
    return switch (schema.getType()) {
      case NULL -> null;
      case BOOLEAN -> chosen(List.of(false, true), bytes(1)[0]);
      case INT, LONG -> in.readLong();
      case FLOAT -> (double) in.readFloat();
      case DOUBLE -> in.readDouble();
      case STRING -> text();
      case BYTES -> bytes(in.readLong());
      case FIXED -> bytes(schema.getFixedSize());
      case ENUM -> chosen(schema.getEnumSymbols(), in.readEnum());
      case UNION, RECORD, ARRAY, MAP -> throw new IllegalArgumentException(schema.getName());
    };
  }

  private void skipNested(Schema schema, int depth) throws IOException {
    if (schema.getType() == Schema.Type.RECORD) {
      for (Schema.Field field : schema.getFields()) {
        value(field.schema(), depth);
      }
      return;
    }
    for (long count = in.readLong(); count != 0; count = in.readLong()) {
      if (count < 0) {
        // The block states its size, so its items need not be read.
        bytes(in.readLong());
      }
      for (long i = 0; i < count; i++) {
        if (schema.getType() == Schema.Type.MAP) {
          text();
          value(schema.getValueType(), depth);
        } else {
          value(schema.getElementType(), depth);
        }
      }
    }
  }

  private String text() throws IOException {
    String text = Utf8Text.decode(bytes(in.readLong()));
    if (text == null) {
      throw malformed("a string in the Avro record is not UTF-8");
    }
    return text;
  }

  private byte[] bytes(long length) throws IOException {
    if (length < 0 || length > in.remainingBytes()) {
      throw mismatch();
    }
    byte[] bytes = new byte[(int) length];
    in.readFixed(bytes);
    return bytes;
  }

  private static <T> T chosen(List<T> options, int index) {
    if (index < 0 || index >= options.size()) {
      throw mismatch();
    }
    return options.get(index);
  }

  private static UnreadableException mismatch() {
    return malformed("the Avro record is cut short, or does not follow the schema in its header");
  }
}

package io.fitq.wire;

import static io.fitq.wire.UnreadableException.malformed;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Reads one Avro value by its writer's schema, as maps, lists and plain values. Avro's own readers
 * would follow a few hostile bytes through billions of empty array items or into endless nesting;
 * here the work is bounded by the record's size.
 */
final class BoundedAvro {
  private static final int MAX_DEPTH = 64;
  private static final List<Boolean> FLAGS = List.of(false, true);

  /** A number whose logical type, such as timestamp-micros, says what it counts. */
  record Counted(@JsonValue long count, String logicalType) {}

  private final BinaryDecoder in;
  private long valuesLeft;

  private BoundedAvro(byte[] bytes, int offset) {
    this.in = DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, null);
    this.valuesLeft = 4096 + 8L * bytes.length;
  }

  static @Nullable Object read(Schema writer, byte[] bytes, int offset) {
    BoundedAvro reader = new BoundedAvro(bytes, offset);
    try {
      Object value = reader.value("", writer, 0);
      if (!reader.in.isEnd()) {
        throw malformed("bytes are left after the Avro record; its header names another schema");
      }
      return value;
    } catch (IOException | AvroRuntimeException e) {
      throw mismatch();
    }
  }

  private @Nullable Object value(String name, Schema declared, int depth) throws IOException {
    if (--valuesLeft < 0 || depth > MAX_DEPTH) {
      throw malformed("the Avro record is nested too deeply, or has more items than bytes");
    }
    Schema schema = declared.isUnion() ? chosen(declared.getTypes(), in.readIndex()) : declared;
    return switch (schema.getType()) {
      case NULL -> null;
      case BOOLEAN -> chosen(FLAGS, bytes(1)[0]);
      case INT, LONG -> whole(name, schema);
      case FLOAT -> (double) in.readFloat();
      case DOUBLE -> in.readDouble();
      case STRING -> text();
      case BYTES -> decimalOr(bytes(in.readLong()), schema);
      case FIXED -> decimalOr(bytes(schema.getFixedSize()), schema);
      case ENUM -> chosen(schema.getEnumSymbols(), in.readEnum());
      case RECORD -> record(schema, depth + 1);
      case ARRAY -> list(schema, depth + 1);
      case MAP -> map(schema, depth + 1);
      case UNION -> throw mismatch();
    };
  }

  private Map<String, @Nullable Object> record(Schema schema, int depth) throws IOException {
    AvroLayout layout = AvroLayout.of(schema);
    @Nullable Object[] values = new Object[layout.names.length];
    for (int at = 0; at < values.length; at++) {
      Schema field = layout.schemas[at];
      if (layout.optional[at]) {
        // Its index takes a byte, so the work stays bounded.
        int branch = in.readIndex();
        if (branch == 0) {
          continue;
        }
        field = chosen(field.getTypes(), branch);
      }
      values[at] = value(layout.names[at], field, depth);
    }
    return new AvroFields(layout.names, values);
  }

  private List<@Nullable Object> list(Schema schema, int depth) throws IOException {
    List<@Nullable Object> list = new ArrayList<>();
    for (long count = nextBlock(); count != 0; count = nextBlock()) {
      for (long i = 0; i != count; i++) {
        list.add(value("", schema.getElementType(), depth));
      }
    }
    return list;
  }

  private Map<String, @Nullable Object> map(Schema schema, int depth) throws IOException {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    for (long count = nextBlock(); count != 0; count = nextBlock()) {
      for (long i = 0; i != count; i++) {
        String name = text();
        map.put(name, value(name, schema.getValueType(), depth));
      }
    }
    return map;
  }

  private Object whole(String name, Schema schema) throws IOException {
    long count = in.readLong();
    String logicalType =
        name.equalsIgnoreCase("answeredAt") ? schema.getProp(LogicalType.LOGICAL_TYPE_PROP) : null;
    return logicalType == null ? count : new Counted(count, logicalType);
  }

  private static Object decimalOr(byte[] bytes, Schema schema) {
    return "decimal".equals(schema.getProp(LogicalType.LOGICAL_TYPE_PROP))
            && requireNonNullElse(schema.getObjectProp("scale"), 0) instanceof Integer scale
        ? Decimal.of(bytes, scale)
        : bytes;
  }

  /** Returns how many items the next block has. A negative count is followed by a size in bytes. */
  private long nextBlock() throws IOException {
    long count = in.readLong();
    if (count < 0) {
      in.readLong();
    }
    return Math.abs(count);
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

package io.fitq.support;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.message.BinaryMessageEncoder;

/** Avro as a client writes it: with Avro's own encoder, and none of fitq's code. */
public final class AvroBytes {
  private static final int SINGLE_OBJECT_HEADER = 10;

  private AvroBytes() {}

  /** Returns a schema of schemas/, such as UserEvent. */
  public static Schema schema(String name) {
    return schema(Path.of("schemas", name + ".avsc"));
  }

  public static Schema schema(Path file) {
    try {
      return new Schema.Parser().parse(file.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a record schema with these fields, in which single quotes stand for double ones. */
  public static Schema withFields(String fields) {
    String text = "{'type':'record','name':'Theirs','fields':[" + fields + "]}";
    return new Schema.Parser().parse(text.replace('\'', '"'));
  }

  public static byte[] singleObject(Schema schema, Map<String, ?> values) {
    GenericRecordBuilder record = new GenericRecordBuilder(schema);
    values.forEach(
        (name, value) -> {
          Schema type = schema.getField(name).schema();
          boolean isEnum = type.getType() == Schema.Type.ENUM;
          record.set(name, isEnum ? new GenericData.EnumSymbol(type, value) : value);
        });
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      new BinaryMessageEncoder<GenericRecord>(GenericData.get(), schema)
          .encode(record.build(), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Returns the record's body, with nothing before it that names the schema. */
  public static byte[] bare(Schema schema, Map<String, ?> values) {
    byte[] single = singleObject(schema, values);
    return Arrays.copyOfRange(single, SINGLE_OBJECT_HEADER, single.length);
  }

  public static byte[] confluent(MockRegistry registry, Schema schema, Map<String, ?> values) {
    return confluent(registry.register(schema), bare(schema, values));
  }

  public static byte[] confluent(int schemaId, byte... body) {
    return ByteBuffer.allocate(5 + body.length).put((byte) 0).putInt(schemaId).put(body).array();
  }
}

package io.fitq.wire;

import static io.fitq.wire.UnreadableException.malformed;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import io.fitq.crowd.Bulletin;
import io.fitq.session.Estimate;
import io.fitq.session.Profile;
import io.fitq.session.Query;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Our records as JSON on one line: no union wrappers, times in epoch milliseconds, bytes Base64.
 */
public final class PlainJson {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          // Python writes NaN. Reading it lets the rejection name the field.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .addModule(new SimpleModule().addSerializer(IndexedRecord.class, new RecordSerializer()))
          .build();
  private static final ObjectReader VALUES = JSON.readerFor(Object.class);

  private PlainJson() {}

  public static String of(Query query) {
    return text(AvroRecords.of(query));
  }

  public static String of(Estimate estimate) {
    return text(AvroRecords.of(estimate));
  }

  public static String of(Profile profile) {
    return text(AvroRecords.of(profile));
  }

  public static String of(String trait, Bulletin study) {
    return text(CrowdRecords.of(trait, study));
  }

  /** Prints what {@link RecordReader#fields} returns. */
  public static String of(Map<String, @Nullable Object> fields) {
    return text(fields);
  }

  private static String text(Object value) {
    return new String(bytes(value), StandardCharsets.UTF_8);
  }

  /** Takes an Avro record, or a map of fields. */
  static byte[] bytes(Object value) {
    try {
      return JSON.writeValueAsBytes(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns one value as maps, lists and plain values, or throws {@link UnreadableException}. */
  static @Nullable Object read(byte[] bytes) {
    try {
      return VALUES.readValue(bytes);
    } catch (MismatchedInputException e) {
      throw malformed("the value holds more than one JSON object, or none; send one a record");
    } catch (IOException e) {
      String cause =
          e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage();
      throw malformed(
          "the value is neither valid JSON nor framed Avro: "
              + Fields.quoted(
                  String.valueOf(cause).replaceFirst("(?s) \\((start marker|for ).*", "")));
    }
  }

  static boolean isOneValue(String text) {
    try {
      VALUES.readValue(text);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private static final class RecordSerializer extends JsonSerializer<IndexedRecord> {
    @Override
    public void serialize(IndexedRecord record, JsonGenerator json, SerializerProvider others)
        throws IOException {
      json.writeStartObject();
      for (Schema.Field field : record.getSchema().getFields()) {
        Object value = record.get(field.pos());
        others.defaultSerializeField(
            field.name(), value instanceof Instant time ? time.toEpochMilli() : value, json);
      }
      json.writeEndObject();
    }
  }
}

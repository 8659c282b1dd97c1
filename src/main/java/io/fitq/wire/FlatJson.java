package io.fitq.wire;

import static io.fitq.wire.UnreadableException.malformed;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Reads the top level of one JSON object. */
final class FlatJson {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          // Python writes NaN. Reading it lets the rejection name the field.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private static final Set<String> UNION_BRANCHES =
      Set.of("boolean", "int", "long", "float", "double", "string", "array");

  private final JsonParser parser;
  private int valuesLeft;

  private FlatJson(JsonParser parser, int mostValues) {
    this.parser = parser;
    this.valuesLeft = mostValues;
  }

  static void read(byte[] bytes, BiConsumer<String, @Nullable Object> fields) {
    try (JsonParser parser = FACTORY.createParser(bytes)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw malformed("the value must be a JSON object such as {\"response\":true}, or Avro");
      }
      readFields(parser, bytes, null, fields);
      if (parser.nextToken() != null) {
        throw malformed("the value holds more than one JSON object; send one a record");
      }
    } catch (IOException e) {
      throw invalid(e);
    }
  }

  static boolean isOneValue(String text) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      if (parser.nextToken() == null) {
        return false;
      }
      parser.skipChildren().finishToken();
      return parser.nextToken() == null;
    } catch (IOException e) {
      return false;
    }
  }

  /** Returns the first value of any type, as a field's would be given. */
  static @Nullable Object value(byte[] bytes) {
    try (JsonParser parser = FACTORY.createParser(bytes)) {
      parser.nextToken();
      return field(parser, bytes, null, null);
    } catch (IOException e) {
      throw invalid(e);
    }
  }

  private static void readFields(
      JsonParser parser,
      byte[] bytes,
      @Nullable Skipped holder,
      BiConsumer<String, @Nullable Object> fields)
      throws IOException {
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      parser.nextToken();
      fields.accept(name, field(parser, bytes, holder, name));
    }
  }

  private static @Nullable Object field(
      JsonParser parser, byte[] bytes, @Nullable Skipped holder, @Nullable String name)
      throws IOException {
    JsonToken token = parser.currentToken();
    if (!token.isStructStart()) {
      return plain(parser);
    }
    parser.skipChildren();
    return new Skipped(bytes, holder, name, token == JsonToken.START_OBJECT);
  }

  private static UnreadableException invalid(IOException e) {
    String cause =
        e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage();
    return malformed(
        "the value is neither valid JSON nor framed Avro: "
            + Fields.quoted(
                String.valueOf(cause).replaceFirst("(?s) \\((start marker|for ).*", "")));
  }

  /**
   * The way to an object or array, along which it is parsed again.
   *
   * @param holder the object whose field it is; null if that is the outermost one
   * @param name null if it is the outermost value itself
   */
  @SuppressWarnings("ArrayRecordComponent") // Never changed once the record is built.
  private record Skipped(
      byte[] bytes, @Nullable Skipped holder, @Nullable String name, boolean isObject)
      implements Nested {

    @Override
    public @Nullable Object open(int mostValues) throws IOException {
      try (JsonParser parser = FACTORY.createParser(bytes)) {
        seek(parser);
        return new FlatJson(parser, mostValues).whole(0);
      }
    }

    @Override
    public @Nullable Map<String, @Nullable Object> fields() {
      if (!isObject) {
        return null;
      }
      try (JsonParser parser = FACTORY.createParser(bytes)) {
        seek(parser);
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        readFields(parser, bytes, this, fields::put);
        return fields;
      } catch (IOException e) {
        throw invalid(e);
      }
    }

    @Override
    public @Nullable Object withoutUnion() {
      Map<String, @Nullable Object> fields;
      try {
        fields = fields();
      } catch (UnreadableException e) {
        // Some faults, such as a bad escape, show only when a string is read and not skipped.
        return this;
      }
      return fields != null && fields.size() == 1 && UNION_BRANCHES.containsAll(fields.keySet())
          ? fields.values().iterator().next()
          : this;
    }

    private void seek(JsonParser parser) throws IOException {
      if (holder == null) {
        parser.nextToken();
      } else {
        holder.seek(parser);
      }
      if (name != null) {
        while (!name.equals(parser.nextFieldName())) {
          parser.nextToken();
          parser.skipChildren();
        }
        parser.nextToken();
      }
    }
  }

  private @Nullable Object whole(int depth) throws IOException {
    if (depth > Nested.MAX_DEPTH || (depth > 0 && --valuesLeft < 0)) {
      throw new Nested.TooMany();
    }
    if (parser.isExpectedStartArrayToken()) {
      List<@Nullable Object> list = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        list.add(whole(depth + 1));
      }
      return list;
    }
    if (parser.isExpectedStartObjectToken()) {
      Map<String, @Nullable Object> map = new LinkedHashMap<>();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        parser.nextToken();
        map.put(name, whole(depth + 1));
      }
      return map;
    }
    return plain(parser);
  }

  private static @Nullable Object plain(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case VALUE_TRUE -> true;
      case VALUE_FALSE -> false;
      case VALUE_STRING -> parser.getText();
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getNumberValue();
      default -> null;
    };
  }
}

package io.fitq.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.io.input.ProxyReader;

/** Streams the objects of JSON Lines, or of one JSON array, as rows that each have their keys. */
final class JsonRows {
  private static final ObjectMapper JSON =
      JsonMapper.builder(
              JsonFactory.builder().disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES).build())
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_YAML_COMMENTS)
          // Python writes a missing number as NaN.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          // An id such as 1.10 keeps its digits.
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  private static final List<Column> NESTED =
      List.of(
          Columns.CANDIDATES,
          Columns.EXCLUDE,
          Columns.TAGS,
          Columns.FEATURES,
          Columns.VECTOR,
          Columns.VECTOR_ERROR);

  /** Objects often take turns among a few sets of keys. */
  private static final int MOST_HEADERS = 16;

  private final Source source;
  private final FileKind kind;
  private final Decimals decimals = new Decimals(false);
  private final Map<List<String>, Header> headers = new HashMap<>();
  private long line;
  private long charsOfRecord;

  JsonRows(Source source, FileKind kind) {
    this.source = source;
    this.kind = kind;
  }

  void read(Reader text, Consumer<FileRow> action) throws IOException {
    JsonParser parser = JSON.createParser(bounded(text));
    try {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        line = parser.currentTokenLocation().getLineNr();
        charsOfRecord = 0;
        if (token == JsonToken.START_OBJECT) {
          emit(JSON.readTree(parser), action);
          line = 0;
        } else if (token.isScalarValue()) {
          throw source.error(line, "each record must be a JSON object");
        }
      }
    } catch (JsonProcessingException e) {
      throw source.error(
          line > 0 ? line : parser.currentLocation().getLineNr(),
          e instanceof StreamConstraintsException
              ? "a value is too long or too deeply nested"
              : "it is not valid JSON: " + e.getOriginalMessage().replaceFirst("(?s) ?[(:].*", ""));
    }
  }

  /** Jackson can limit the length of a document, but not that of each value in it. */
  private Reader bounded(Reader text) {
    return new ProxyReader(text) {
      @Override
      protected void afterRead(int count) throws IOException {
        charsOfRecord += count;
        if (charsOfRecord > Rows.MAX_ROW_CHARS) {
          throw new StreamConstraintsException("too long");
        }
      }
    };
  }

  private void emit(JsonNode object, Consumer<FileRow> action) {
    List<String> keys = new ArrayList<>();
    List<JsonNode> values = new ArrayList<>();
    JsonNode answers = JSON.missingNode();
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      // py-irt gives all of a person's responses in one object, by item.
      if (kind == FileKind.LOG
          && field.getKey().equalsIgnoreCase("responses")
          && field.getValue().isObject()) {
        answers = field.getValue();
      } else {
        keys.add(field.getKey());
        values.add(field.getValue());
      }
    }
    Header header = header(keys);
    List<String> cells = cells(header, values);
    if (answers.isEmpty() || LongLayout.fits(header)) {
      action.accept(new FileRow(source, line, header, cells, decimals, true));
      return;
    }
    Header widened = header(plus(keys, "item", "response"));
    for (Map.Entry<String, JsonNode> answer : answers.properties()) {
      List<String> row = plus(cells, answer.getKey(), cell(answer.getValue()));
      action.accept(new FileRow(source, line, widened, row, decimals, true));
    }
  }

  private List<String> cells(Header header, List<JsonNode> values) {
    for (Column column : kind.columns()) {
      int position = header.position(column);
      if (position != Header.ABSENT
          && values.get(position).isContainerNode()
          && !NESTED.contains(column)) {
        throw source.error(
            line, header.quoted(position) + " must be one value, not an object or a list");
      }
    }
    List<String> cells = new ArrayList<>(values.stream().map(JsonRows::cell).toList());
    // An alias must not turn a structure into an id.
    header.others().stream()
        .filter(position -> values.get(position).isContainerNode())
        .forEach(position -> cells.set(position, ""));
    return cells;
  }

  private Header header(List<String> keys) {
    if (headers.size() > MOST_HEADERS) {
      headers.clear();
    }
    return headers.computeIfAbsent(keys, same -> new Header(source, line, keys, kind));
  }

  private static String cell(JsonNode value) {
    return value.isContainerNode() ? value.toString() : value.asText("");
  }

  private static List<String> plus(List<String> first, String... more) {
    return Stream.concat(first.stream(), Stream.of(more)).toList();
  }
}

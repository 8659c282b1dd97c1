package io.fitq.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Streams the objects of JSON Lines, or of one JSON array, as rows that each have their keys. */
final class JsonRows {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_YAML_COMMENTS)
          // Python writes a missing number as NaN.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Rows.MAX_CELL_CHARS).build())
          .build();

  private final Source source;
  private final Vocabulary words;
  private final List<Column> nested;
  private final Decimals decimals = new Decimals(false);
  private @Nullable Header header;
  private long line;

  JsonRows(Source source, Vocabulary words, List<Column> nested) {
    this.source = source;
    this.nested = nested;
    this.words = words;
  }

  void read(Reader text, Consumer<FileRow> action) throws IOException {
    JsonParser parser = JSON.createParser(text);
    boolean inObject = false;
    try {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        line = parser.currentTokenLocation().getLineNr();
        if (token == JsonToken.START_OBJECT) {
          inObject = true;
          readObject(parser, action);
          inObject = false;
        } else if (token.isScalarValue()) {
          throw source.error(line, "each record must be a JSON object");
        }
      }
    } catch (JsonProcessingException e) {
      throw source.error(
          inObject ? line : parser.currentLocation().getLineNr(),
          e instanceof StreamConstraintsException
              ? "a value is too long or too deeply nested"
              : "it is not valid JSON: " + e.getOriginalMessage().replaceFirst("(?s) ?[(:].*", ""));
    }
  }

  private void readObject(JsonParser parser, Consumer<FileRow> action) throws IOException {
    List<String> keys = new ArrayList<>();
    List<String> cells = new ArrayList<>();
    List<Integer> structures = new ArrayList<>();
    List<List<String>> answers = List.of();
    long size = 0;
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = parser.currentName();
      JsonToken value = parser.nextToken();
      if (value == JsonToken.START_OBJECT && holdsAnswers(key)) {
        answers = answers(parser);
        continue;
      }
      if (!value.isScalarValue()) {
        structures.add(keys.size());
      }
      String cell = cell(parser, key);
      keys.add(key);
      cells.add(cell);
      size += key.length() + cell.length();
      requireSmall(size, keys.size());
    }
    Header own = header(keys);
    for (Column column : words.columns()) {
      if (structures.contains(own.position(column))) {
        throw source.error(
            line,
            Cells.quote(keys.get(own.position(column)))
                + " must be one value, not an object or a list");
      }
    }
    if (answers.isEmpty() || LongLayout.fits(own)) {
      action.accept(new FileRow(source, line, own, cells, decimals, true));
      return;
    }
    Header widened = header(concat(keys, List.of("item", "response")));
    for (List<String> answer : answers) {
      action.accept(new FileRow(source, line, widened, concat(cells, answer), decimals, true));
    }
  }

  /** py-irt gives all of a person's responses in one object, by item. */
  private boolean holdsAnswers(String key) {
    return words.kind().equals(Vocabulary.LOG) && key.equalsIgnoreCase("responses");
  }

  private List<List<String>> answers(JsonParser parser) throws IOException {
    List<List<String>> answers = new ArrayList<>();
    long size = 0;
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String item = parser.currentName();
      String answer = parser.nextToken().isScalarValue() ? cell(parser, item) : text(parser);
      answers.add(List.of(item, answer));
      size += item.length() + answer.length();
      requireSmall(size, answers.size());
    }
    return answers;
  }

  private void requireSmall(long characters, int keys) {
    if (characters > Rows.MAX_ROW_CHARS || keys > Rows.MAX_COLUMNS) {
      throw source.error(line, "the object is too large");
    }
  }

  private Header header(List<String> keys) {
    if (header == null || !header.headings().equals(keys)) {
      header = new Header(source, line, keys, words);
    }
    return header;
  }

  private static List<String> concat(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private String cell(JsonParser parser, String key) throws IOException {
    JsonToken value = parser.currentToken();
    if (value.isScalarValue()) {
      return value == JsonToken.VALUE_NULL ? "" : parser.getText();
    }
    if (nested.stream().anyMatch(column -> gives(key, column))) {
      return text(parser);
    }
    parser.skipChildren();
    return "";
  }

  private boolean gives(String key, Column column) {
    return column.matches(Column.key(key))
        || source.hints().namings(words).stream()
            .filter(naming -> column.isCalled(Column.key(naming.left())))
            .anyMatch(naming -> Column.key(naming.right()).equals(Column.key(key)));
  }

  /** Returns a list or an object as JSON, cut off once it is longer than a cell may be. */
  private static String text(JsonParser parser) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator copy = JSON.createGenerator(text)) {
      int depth = 0;
      do {
        JsonToken token = parser.currentToken();
        depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
        if (text.getBuffer().length() <= Rows.MAX_CELL_CHARS) {
          copy.copyCurrentEvent(parser);
        }
      } while (depth > 0 && parser.nextToken() != null);
    }
    return text.toString();
  }
}

package io.fitq.files;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Cells that hold several values: as JSON, or with bars between them. */
public final class ListCells {
  /** Python prints single quotes, and NaN. */
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private static final Pattern READS_BACK =
      Pattern.compile("[\\p{L}\\p{N}]([^|,;]*[^|,;\\s\\p{Z}])?");

  private ListCells() {}

  /** Returns names as a cell that reads back the same. */
  public static String ofNames(List<String> names) {
    return names.stream().allMatch(READS_BACK.asMatchPredicate())
        ? String.join("|", names)
        : asJson(names);
  }

  /** Returns a list or a map as a cell. */
  public static String asJson(Object values) {
    return JSON.valueToTree(values).toString();
  }

  /**
   * Returns null for a cell that is empty. Each name is tidied, and left out if that gives null.
   */
  static @Nullable List<String> names(
      FileRow row, int position, Function<String, @Nullable String> tidy) {
    if (isEmpty(row, position)) {
      return null;
    }
    String cell = row.cell(position);
    List<String> names = new ArrayList<>();
    if (cell.startsWith("[") || cell.startsWith("{")) {
      JsonNode list = tree(cell);
      if (!list.isArray() || !list.valueStream().allMatch(ListCells::isName)) {
        throw row.refusalOfColumn(position, "must list names as [\"a\",\"b\"] or as a|b");
      }
      list.forEach(name -> names.add(name.asText()));
    } else {
      barred(cell).forEach(names::add);
    }
    List<String> kept = names.stream().map(tidy).filter(Objects::nonNull).toList();
    try {
      String field = "a name in " + row.header().quoted(position);
      kept.forEach(name -> FileRow.checkId(field, name));
    } catch (IllegalArgumentException e) {
      throw row.error(String.valueOf(e.getMessage()));
    }
    return kept;
  }

  static List<Double> numbers(FileRow row, int position) {
    if (isEmpty(row, position)) {
      return List.of();
    }
    String cell = row.cell(position);
    JsonNode list = tree(cell);
    if (list.isArray() && list.valueStream().allMatch(JsonNode::isNumber)) {
      return list.valueStream().map(JsonNode::doubleValue).toList();
    }
    try {
      return barred(cell).map(row.decimals()::parse).toList();
    } catch (IllegalArgumentException e) {
      throw row.refusalOfColumn(position, "must list numbers as [0.5,-1] or as 0.5|-1");
    }
  }

  static Map<String, Double> numbersByName(FileRow row, int position) {
    Map<String, Double> numbers = new LinkedHashMap<>();
    if (!isEmpty(row, position)) {
      JsonNode object = tree(row.cell(position));
      if (!object.isObject() || !object.valueStream().allMatch(v -> v.isNumber() || v.isNull())) {
        throw row.refusalOfColumn(position, "must name its numbers, as in {\"price\":9.5}");
      }
      object
          .propertyStream()
          .filter(field -> field.getValue().isNumber())
          .forEach(field -> numbers.put(field.getKey(), field.getValue().doubleValue()));
    }
    return numbers;
  }

  private static boolean isEmpty(FileRow row, int position) {
    String cell = row.cell(position);
    if (cell.length() > Rows.MAX_CELL_CHARS) {
      throw row.refusal(position, "must have at most " + Rows.MAX_CELL_CHARS + " characters");
    }
    return Cells.isNoText(cell) || (row.json() && cell.equals("NaN"));
  }

  private static boolean isName(JsonNode value) {
    return value.isTextual() || value.isIntegralNumber();
  }

  private static Stream<String> barred(String cell) {
    return Stream.of(Cells.unescape(cell).split("\\|", -1)).map(Cells::trim);
  }

  private static JsonNode tree(String cell) {
    try {
      return JSON.readTree(cell);
    } catch (JsonProcessingException e) {
      return MissingNode.getInstance();
    }
  }
}

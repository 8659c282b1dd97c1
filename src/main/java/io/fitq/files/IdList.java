package io.fitq.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.fitq.session.Limits;
import io.fitq.step.Event;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a cell that lists item ids. */
final class IdList {
  /** Python prints a list with single quotes. */
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_SINGLE_QUOTES).build();

  /** A list with another separator would pass for one unknown id, which a shortlist skips. */
  private static final Pattern BARE_ID = Pattern.compile("[^\\s,;{}\\[\\]\"]++");

  /** Leaves room in a record for its key and the event's other fields. */
  private static final int MOST_BYTES = Limits.RECORD_BYTES - 4096;

  /** In JSON each id has two quotes and a comma. */
  private static final int BYTES_AROUND_AN_ID = 3;

  private IdList() {}

  /** Refuses a row whose lists would not fit into an event's record. */
  static void requireRoom(FileRow row, Event event) {
    if (bytes(event.candidates()) + bytes(event.exclude()) > MOST_BYTES) {
      throw row.error(
          "candidates and exclude must fit into one record; keep their ids under %s bytes in all"
              .formatted(MOST_BYTES));
    }
  }

  /** Returns null for a cell that is empty. */
  static @Nullable List<String> read(FileRow row, int position) {
    String cell = row.cell(position);
    if (Cells.isNoText(cell) || (row.json() && cell.equals("NaN"))) {
      return null;
    }
    if (cell.length() > Rows.MAX_CELL_CHARS) {
      throw row.refusal(position, "must have at most " + Rows.MAX_CELL_CHARS + " characters");
    }
    List<String> ids = cell.startsWith("[") ? array(cell) : row.json() ? null : barred(cell);
    if (ids == null) {
      throw row.refusalOfColumn(
          position, "must list item ids as [\"q1\",\"q2\"]" + (row.json() ? "" : " or as q1|q2"));
    }
    try {
      ids.forEach(
          id -> FileRow.checkId("an id in " + Cells.quote(row.header().heading(position)), id));
    } catch (IllegalArgumentException e) {
      throw row.error(String.valueOf(e.getMessage()));
    }
    return ids;
  }

  private static long bytes(@Nullable List<String> ids) {
    return ids == null
        ? 0
        : ids.stream()
            .mapToLong(id -> id.getBytes(StandardCharsets.UTF_8).length + BYTES_AROUND_AN_ID)
            .sum();
  }

  private static @Nullable List<String> barred(String cell) {
    List<String> ids = Stream.of(Cells.unescape(cell).split("\\|", -1)).map(Cells::trim).toList();
    return ids.stream().allMatch(id -> BARE_ID.matcher(id).matches()) ? ids : null;
  }

  private static @Nullable List<String> array(String cell) {
    try (JsonParser parser = JSON.createParser(cell)) {
      parser.nextToken();
      List<String> ids = new ArrayList<>();
      JsonToken token = parser.nextToken();
      while (token == JsonToken.VALUE_STRING || token == JsonToken.VALUE_NUMBER_INT) {
        ids.add(parser.getText());
        token = parser.nextToken();
      }
      return token == JsonToken.END_ARRAY && parser.nextToken() == null ? List.copyOf(ids) : null;
    } catch (IOException e) {
      return null;
    }
  }
}

package io.fitq.files;

import io.fitq.session.Limits;
import io.fitq.step.Event;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a cell that lists item ids. */
final class IdList {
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
  static @Nullable List<String> read(FileRow row, Column column) {
    int position = row.header().position(column);
    List<String> ids = ListCells.names(row, position, id -> id);
    if (ids != null
        && !row.cell(position).startsWith("[")
        && (row.json() || !ids.stream().allMatch(BARE_ID.asMatchPredicate()))) {
      throw row.refusalOfColumn(
          position, "must list item ids as [\"q1\",\"q2\"]" + (row.json() ? "" : " or as q1|q2"));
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
}

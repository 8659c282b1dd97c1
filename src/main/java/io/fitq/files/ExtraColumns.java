package io.fitq.files;

import io.fitq.session.Event;
import io.fitq.session.Extras;
import io.fitq.session.Limits;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a long log's {@link Extras}. They are looked for among the columns that the log's reader
 * does not know, so that they have no say in how a file is laid out.
 */
final class ExtraColumns {
  private static final Column CANDIDATES = Column.of("candidates");
  private static final Column EXCLUDE = Column.of("exclude");
  static final Column TIME = Column.of("answeredAt", "time", "timestamp");

  static final List<Column> COLUMNS = List.of(CANDIDATES, EXCLUDE, TIME);

  /** Leaves room in a record for its key and the event's other fields. */
  private static final int MOST_LIST_BYTES = Limits.RECORD_BYTES - 4096;

  /** In JSON each id has two quotes and a comma. */
  private static final int BYTES_AROUND_AN_ID = 3;

  private final ExtraUse use;
  private final Times times;
  private final Map<String, Column> used = new HashMap<>();
  private @Nullable Header matchedFor;
  private @Nullable Header matched;

  ExtraColumns(ExtraUse use) {
    this.use = use;
    this.times = new Times(use.zone());
  }

  static boolean isOne(String heading) {
    String key = Column.key(heading);
    return COLUMNS.stream().anyMatch(column -> column.matches(key));
  }

  /** Returns the row's event with its time, and with its lists if its trait reads them. */
  Event addTo(Event event, Row row) {
    Header header = match(row.header());
    boolean lists = use.countsOn(event.trait());
    List<String> candidates = lists ? IdList.read(row, header.position(CANDIDATES)) : null;
    List<String> exclude = lists ? IdList.read(row, header.position(EXCLUDE)) : null;
    Extras extras =
        Extras.of(candidates, exclude, times.read(row, header.position(TIME), event, !lists));
    if (extras.fault() != null) {
      throw row.error(extras.fault());
    }
    if (bytes(candidates) + bytes(exclude) > MOST_LIST_BYTES) {
      throw row.error(
          "candidates and exclude must fit into one record; keep their ids under "
              + MOST_LIST_BYTES
              + " bytes in all");
    }
    return event.with(extras);
  }

  /** Returns the headings of the columns that have counted. */
  Set<String> used() {
    used.values().removeIf(column -> column.equals(TIME) && !times.wereRead());
    return used.keySet();
  }

  void report(Source source) {
    times.report(source);
  }

  private Header match(Header header) {
    if (matched == null || !header.equals(matchedFor)) {
      List<Column> read = use.countsAnywhere() ? COLUMNS : List.of(TIME);
      Header extra = header.amongOthers(read);
      extra.refuseDoubts();
      read.stream().filter(extra::has).forEach(column -> used.put(extra.heading(column), column));

      matchedFor = header;
      matched = extra;
    }
    return matched;
  }

  private static long bytes(@Nullable List<String> ids) {
    return ids == null
        ? 0
        : ids.stream()
            .mapToLong(id -> id.getBytes(StandardCharsets.UTF_8).length + BYTES_AROUND_AN_ID)
            .sum();
  }
}

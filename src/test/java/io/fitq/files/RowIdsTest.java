package io.fitq.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.step.Event;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RowIdsTest {
  private static final long MONDAY = 1_700_000_000_000L;
  private static final LogEntry ADA = row("ada", "q1", true, null);
  private static final LogEntry BOB = row("bob", "q1", true, null);

  /** The digest is that of sha256sum for 0:3:ada1:t8:RESPONSE4:true0:2:q10:0:1:0. */
  @Test
  void anIdNeverChanges() {
    assertThat(ids("", ADA)).containsExactly("134d421aabb581d2c471881410a8017d-1");
  }

  @Test
  void idsOutlastSortingCorrectionsAndFurtherRows() {
    LogEntry corrected = row("ada", "q2", false, null);
    assertThat(ids("", corrected, BOB, ADA, ADA, ADA))
        .doesNotHaveDuplicates()
        .containsAll(ids("", ADA, ADA, BOB));
  }

  @Test
  void anotherTimeOrBatchMakesOtherIds() {
    LogEntry start = new LogEntry(1, "ada", Event.of(Event.Type.START, "t"), false);
    assertThat(ids("", start, row("ada", "q1", true, MONDAY)))
        .doesNotContainAnyElementsOf(ids("", start, row("ada", "q1", true, MONDAY + 1)));
    assertThat(ids("tuesday", ADA)).doesNotContainAnyElementsOf(ids("", ADA));
  }

  @Test
  void manyRowsAllGetIdsOfTheirOwn() {
    LogEntry[] rows =
        IntStream.range(0, 9000)
            .mapToObj(i -> row("u" + i % 3000, "q", true, null))
            .toArray(LogEntry[]::new);
    assertThat(ids("", rows).stream().distinct()).hasSize(rows.length);
  }

  private static List<String> ids(String batch, LogEntry... rows) {
    RowIds ids = new RowIds(batch);
    List.of(rows).forEach(ids::survey);
    return List.of(rows).stream().map(row -> ids.identified(row).eventId()).toList();
  }

  private static LogEntry row(String user, String item, boolean yes, Long time) {
    Event event = Event.response("t", yes, null, item).withAnsweredAt(time);
    return new LogEntry(1, user, event, false);
  }
}

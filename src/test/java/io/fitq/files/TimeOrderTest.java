package io.fitq.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.model.Description;
import io.fitq.step.Event;
import io.fitq.step.Overrides;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeOrderTest {
  @Test
  void entriesComeBackWholeAndInOrderFromSeveralLevelsOfFiles() {
    List<LogEntry> expected = new ArrayList<>();
    for (int i = 0; i < 700; i++) {
      Event event =
          i % 5 == 0
              ? new Event(
                  Event.Type.START,
                  "t",
                  null,
                  null,
                  null,
                  null,
                  null,
                  "e" + i,
                  new Overrides(0.1, null, 7, null))
              : Event.response(
                      "t",
                      List.of(
                              Event.Said.TIE,
                              new Event.Said(null, 3.5, false),
                              Event.Said.of(i % 2 == 0))
                          .get(i % 3),
                      new Event.Shown(
                          i / 3.0,
                          "q" + i,
                          i % 4 == 0 ? "r" : null,
                          Description.of(List.of("x", "y").subList(0, i % 3))))
                  .with(new Event.Ids("s", i + 1, null));
      expected.add(
          new LogEntry(
              i,
              "u" + i % 7,
              event
                  .withShortlist(
                      i % 9 == 0 ? List.of("é", "\"") : null, i % 5 == 0 ? List.of() : null)
                  .withAnsweredAt(1_700_000_000_000L + i),
              false));
    }
    List<LogEntry> shuffled = new ArrayList<>(expected);
    Collections.shuffle(shuffled, new Random(1));
    List<LogEntry> sorted = new ArrayList<>();
    try (TimeOrder order = new TimeOrder(new Sample("").source(), 5, sorted::add)) {
      shuffled.forEach(order);
      order.finish();
    }
    assertThat(sorted).isEqualTo(expected);
  }

  /** A day's rows keep their order, and so does an upload's difficulty that comes up twice. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a,,1,1,2026-03-01~a,,2,0,2026-03-01~a,,3,1,2026-03-02 | 1.0 2.0 3.0
          a,,3,1,2026-03-02~a,,2,0,2026-03-01~a,,1,1,2026-03-01 | 1.0 2.0 3.0
          a,,1,1,2026-03-01~a,,1,1,2026-03-01~a,,1,0,2026-03-01 | 1.0 1.0 1.0
          a,,1,1,1700000001~a,,2,0,1700000001~a,,1,1,1700000001 | 1.0 2.0 1.0
          a,START,,,~a,,2,0,1700000002~a,,1,1,1700000001        | null 1.0 2.0
          a,,1,1,1700000001~a,CLOSE,,,~a,,2,0,1700000002        | 1.0 null 2.0
          """)
  void ordersRowsThatShareATimeOrHaveNone(String rows, String difficulties) {
    Sample sample = new Sample("user,type,difficulty,response,time\n" + rows.replace('~', '\n'));
    assertThat(sample.log())
        .extracting(entry -> String.valueOf(entry.event().difficulty()))
        .containsExactly(difficulties.split(" "));
  }
}

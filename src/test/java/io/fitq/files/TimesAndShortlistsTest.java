package io.fitq.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.step.Event;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesAndShortlistsTest {
  private static final long TIME = 1_700_000_000_000L;
  private static final Event YES = Event.response("default", true, null, "q");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1700000000                    | seconds since 1970
          1700000000.0                  | seconds since 1970
          1.7e+09                       | seconds since 1970
          1700000000000                 | milliseconds since 1970
          1700000000000000              | microseconds since 1970
          2023-11-14T22:13:20Z          | ISO 8601
          2023-11-14 22:13:20.000 UTC   | ISO 8601
          2023-11-14 23:13:20+01        | ISO 8601
          2023-11-14T17:13:20.0000-0500 | ISO 8601
          """)
  void readsATimeAndSaysHow(String cell, String unit) {
    Sample sample = sample("user,item,response,Time/a,q,1," + cell);

    assertThat(events(sample)).containsExactly(YES.withAnsweredAt(TIME));
    assertThat(sample.notes)
        .containsExactly(
            "f: column 'Time' is read as "
                + unit
                + ": from 2023-11-14T22:13:20Z to 2023-11-14T22:13:20Z");
  }

  @Test
  void takesTheZoneThatIsNamedForTimesWithoutOne() {
    Sample sample =
        sample("user,item,response,timestamp/a,q,1,2023-11-14 23:13:20/a,q,1,2023-11-14")
            .with(new TimesNeeded("default"::equals, ZoneId.of("Europe/Paris")));

    assertThat(events(sample))
        .extracting(Event::answeredAt)
        .containsExactly(TIME - 83_600_000, TIME);
    assertThat(sample.notes).anyMatch(note -> note.contains("Europe/Paris"));
    assertThat(sample.notes)
        .anyMatch(note -> note.endsWith("previous one: 1 (the first on line 3)"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "user,item,response,candidates,exclude,answered_at/a,q,1,q1|7,[],1700000000",
        "user;item;response;candidates;exclude;time/a;q;1;['q1', 7];[];1700000000,0",
        "{\"user\":\"a\",\"item\":\"q\",\"response\":1,\"candidates\":[\"q1\",7],\"exclude\":[],\"answeredAt\":1700000000000}"
      })
  void readsLists(String file) {
    assertThat(events(sample(file)))
        .containsExactly(YES.withShortlist(List.of("q1", "7"), List.of()).withAnsweredAt(TIME));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          time/a,q,1,1530                           | 2 | --ignore-columns
          time/a,q,1,202311142213                   | 2 | from 1980 until tomorrow
          time/a,q,1,1.70001E+12                    | 2 | a spreadsheet has rounded it
          time/a,q,1,14.11.2023                     | 2 | or ISO 8601 such as
          time/a,q,1,2023-02-30T00:00Z              | 2 | that exist
          time/a,q,1,2023-11-14T22:13:20            | 2 | --time-zone UTC
          time/a,q,1,1700000000/a,q,1,1700000000000 | 3 | must be in seconds since 1970, as on line 2
          time/a,q,1,1700000000/a,q,1,              | 3 | no time, but line 2 has one
          time/a,q,1,NA/a,q,1,1700000000            | 3 | a time, but line 2 has none
          time,timestamp/a,q,1,1,2                  | 1 | both give answeredAt
          candidate/a,q,1,q1                        | 1 | misspelling of candidates
          exclude/a,q,1,"q1,q2"                     | 2 | must list item ids
          exclude/a,q,1,q1 q2                       | 2 | must list item ids
          exclude/a,q,1,0/a,r,1,1                   | 1 | holds yes or no
          exclude/a,q,1,[1.5]                       | 2 | must list names
          """)
  void refusesWhatIsAmbiguous(String rest, int line, String cause) {
    String file = "user,item,response," + rest;

    assertThatThrownBy(sample(file)::log).hasMessageContainingAll("line " + line + ":", cause);
  }

  @Test
  void whereOnlyTheOrderCountsNeedsNoZoneAndPassesOverDurations() {
    assertThat(
            events(
                sample("user,item,response,time/a,q,1,2023-11-14T22:13:20")
                    .with(TimesNeeded.NOWHERE)))
        .containsExactly(YES.withAnsweredAt(TIME));
    Sample own = sample("user,item,response,time/a,q,1,1530").with(TimesNeeded.NOWHERE);
    assertThat(events(own)).containsExactly(YES);
    assertThat(own.notes).containsExactly("f: columns that are not used: 'time'");
  }

  @Test
  void refusesListsPastTheirLimits() {
    assertThatThrownBy(excluding("1,".repeat(1000))::log).hasMessageContaining("at most 1000");
    assertThatThrownBy(excluding("1,".repeat(100_000))::log).hasMessageContaining("at most 65536");
    assertThatThrownBy(excluding(("\"" + "é".repeat(100) + "\",").repeat(400))::log)
        .hasMessageContaining("must fit into one record");
  }

  @Test
  void passesOverTheTimesOfATraitThatNeedsNone() {
    Sample sample = sample("user,trait,item,response,time/a,plain,q,1,slow/a,,q,1,1700000000");

    assertThat(events(sample))
        .containsExactly(Event.response("plain", true, null, "q"), YES.withAnsweredAt(TIME));
  }

  @Test
  void anItemOfAWideTableMayHaveOneOfTheNames() {
    assertThat(sample("user,time,exclude/a,1,0").responses())
        .containsExactly("a time true", "a exclude false");
  }

  private static Sample excluding(String ids) {
    return sample("{\"user\":\"a\",\"type\":\"START\",\"exclude\":[" + ids + "1]}");
  }

  /** A slash stands for a line break. */
  private static Sample sample(String lines) {
    return new Sample(lines.replace('/', '\n')).with(new TimesNeeded("default"::equals, null));
  }

  private static List<Event> events(Sample sample) {
    return sample.log().stream().map(LogEntry::event).toList();
  }
}

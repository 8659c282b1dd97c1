package io.fitq.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.support.Events;
import java.io.ByteArrayInputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each limit on shortlists and on tables of people, tried at ten times its size. */
class FileLimitsTest {
  /** The last has ten times the 60 KiB that a row's lists may take. */
  @ParameterizedTest
  @CsvSource({"10000, 1, at most 1000", "1, 2560, 256 bytes", "2400, 255, 65536 characters"})
  void aShortlist(int ids, int letters, String limit) {
    List<String> list = Collections.nCopies(ids, "x".repeat(letters));
    String csv = "user,item,response,exclude\nada,q,1," + String.join("|", list);
    String json =
        "{'user':'ada','item':'q','response':1,'exclude':['" + String.join("','", list) + "']}";

    for (byte[] file : List.of(Events.bytes(csv), Events.bytes(json))) {
      assertThatThrownBy(new Sample(file)::log)
          .isInstanceOf(BadFileException.class)
          .hasMessageContaining(limit);
    }
  }

  @Test
  void aTableOfPeopleIsReadOnlyToTheLimit() {
    byte[] thousand = Events.bytes("0,1\n".repeat(1000));
    List<ByteArrayInputStream> parts = new ArrayList<>();
    parts.add(new ByteArrayInputStream(Events.bytes("threshold,slope\n")));
    Stream.generate(() -> new ByteArrayInputStream(thousand)).limit(10_000).forEach(parts::add);
    Source source =
        new Source(
            "f",
            () -> new SequenceInputStream(Collections.enumeration(parts)),
            new ReadOptions(1),
            note -> {});

    assertThatThrownBy(() -> PeopleFile.read(source))
        .isInstanceOf(BadFileException.class)
        .hasMessageContaining("more than 1000000 people");
    assertThat(parts.stream().filter(part -> part.available() == 0).count())
        .as("thousands of rows read")
        .isBetween(1000L, 1100L);
  }
}

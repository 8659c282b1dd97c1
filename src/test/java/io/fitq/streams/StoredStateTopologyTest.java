package io.fitq.streams;

import static io.fitq.support.Events.CLOSE;
import static io.fitq.support.Events.FORGET;
import static io.fitq.support.Events.NO;
import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.support.Reply;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StoredStateTopologyTest {
  private static final String[] SETTINGS = {"EPSILON=0.25", "TRAITS_SPICE_RULE=sharp"};
  private static final String SPICE = "{'type':'START','trait':'spice'}";

  @AutoClose private final Driver fitq = new Driver(SETTINGS);

  @Test
  void repeatsThePendingQueryAfterARestart() {
    fitq.send("ada", START);
    fitq.send("ada", YES);
    Reply third = fitq.send("ada", NO);
    try (Driver restarted = fitq.restart("EPSILON=0.25")) {
      assertThat(third.step()).isEqualTo(3);
      assertThat(restarted.send("ada", START).query()).isEqualTo(third.query());
    }
  }

  @Test
  void aSessionKeepsItsSettingsWhenTheConfigurationChanges() {
    fitq.send("ada", START);
    fitq.send("ada", SPICE);
    try (Driver changed = fitq.restart("EPSILON=2", "MODEL=probit", "RANGE=-1,1")) {
      assertThat(changed.send("ada", YES).query()).isEqualTo(fitq.send("ada", YES).query());
      assertThat(changed.send("ada", CLOSE).estimate().get("epsilon").asDouble()).isEqualTo(0.25);
      changed.send("ada", START);
      assertThat(changed.send("ada", CLOSE).estimate().get("epsilon").asDouble()).isEqualTo(2);

      assertThat(changed.send("ada", "{'type':'CLOSE','trait':'spice'}").outcome())
          .isEqualTo("CLOSED");
      assertThat(changed.send("ada", SPICE).reason()).isEqualTo("UNKNOWN_TRAIT");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
  void eventsThatAreReadAgainChangeNothing(int count) {
    List<String> events =
        List.of(YES, SPICE, START, YES, FORGET, START, YES, CLOSE, START, START).subList(0, count);
    events.forEach(event -> fitq.pipe(bytes("ada"), bytes(event)));
    try (Driver rewound = fitq.rewind(SETTINGS)) {
      assertThat(events)
          .allMatch(event -> rewound.send("ada", event).reason().equals("ALREADY_READ"));
      assertThat(rewound.stored()).isEqualTo(fitq.stored());
      assertThat(rewound.send("ada", START).query()).isEqualTo(fitq.send("ada", START).query());
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 1", "3, 1", "2, 2"})
  void eventsThatAreReadAgainReviveNoSessionThatHasExpired(int count, int months) {
    List<String> events = List.of(START, YES, START).subList(0, count);
    events.forEach(event -> fitq.send("ada", event));
    // The first ends the session, and the second drops its result.
    for (int month = 0; month < months; month++) {
      fitq.advance(Duration.ofDays(31));
    }
    try (Driver rewound = fitq.rewind(SETTINGS)) {
      assertThat(events)
          .allMatch(event -> rewound.send("ada", event).reason().equals("ALREADY_READ"));
    }
  }

  @Test
  void reprocessingGivesTheSameSessionId() {
    try (Driver again = new Driver()) {
      assertThat(again.send("ada", START).sessionId())
          .isEqualTo(fitq.send("ada", START).sessionId());
    }
  }

  @Test
  void forgetLeavesNoKeyOfTheUserAndAllOfTheOthers() {
    fitq.send("ad", START);
    fitq.send("ad", YES);
    Map<Bytes, Bytes> others = fitq.stored();
    fitq.send("ada", SPICE);
    fitq.send("ada", "{'type':'CLOSE','trait':'spice'}");
    String forgotten = fitq.send("ada", START).sessionId();
    for (int i = 0; i < 70; i++) {
      fitq.send("ada", i % 2 == 0 ? YES : NO);
    }
    assertThat(UserKeys.of("ada", fitq.stored().keySet())).hasSizeGreaterThan(4);

    assertThat(fitq.pipe(bytes("ada"), bytes(FORGET))).isEmpty();

    assertThat(UserKeys.of("ada", fitq.stored().keySet())).isEmpty();
    assertThat(fitq.stored()).containsAllEntriesOf(others);
    assertThat(UserKeys.surviving(fitq.changelog())).isEqualTo(fitq.stored().keySet());
    assertThat(fitq.send("ada", YES).reason()).isEqualTo("NO_SESSION");
    assertThat(fitq.advance(Duration.ofDays(8))).extracting(Reply::key).containsExactly("ad");
    assertThat(fitq.send("ada", START).sessionId()).isNotEqualTo(forgotten);
  }
}

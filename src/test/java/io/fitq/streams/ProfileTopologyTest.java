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
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Profiles in the store and on their topic. */
class ProfileTopologyTest {
  private static final String[] SETTINGS = {
    "RULE=track",
    "IDLE_TIMEOUT=1d",
    "RESULT_RETENTION=1d",
    "PROFILE_RETENTION=10d",
    "TRAITS_SPICE_PROFILE=true",
    "TRAITS_SPICE_PROFILE_RETENTION=1h",
    "TRAITS_PLAIN_RULE=sharp"
  };
  private static final KeyValue<String, String> TOMBSTONE = KeyValue.pair("default/ada", null);

  @AutoClose private final Driver fitq = new Driver(SETTINGS);

  @Test
  void onlyACountedResponsePublishesAProfile() {
    fitq.send("ada", START);
    fitq.send("ada", "{'response':true,'step':7}");
    fitq.send("ada", "{'response':true,'difficulty':0,'trait':'plain'}");
    assertThat(fitq.profiles()).isEmpty();

    Reply reply = fitq.send("ada", YES);

    assertThat(fitq.profiles())
        .singleElement()
        .satisfies(
            record -> {
              assertThat(record.key).isEqualTo("default/ada");
              assertThat(record.value)
                  .contains("\"estimate\":" + reply.query().get("estimate"), "\"responses\":1");
            });
  }

  @Test
  void aProfileOutlivesItsSessionAndGoesAfterItsRetention() {
    fitq.send("ada", START);
    double estimate = fitq.send("ada", YES).query().get("estimate").asDouble();
    fitq.profiles();

    assertThat(days(2)).containsExactly("EXPIRED");
    assertThat(days(2)).isEmpty();
    assertThat(fitq.send("ada", YES).reason()).isEqualTo("NO_SESSION");
    assertThat(fitq.send("ada", START).query().get("estimate").asDouble()).isEqualTo(estimate);
    assertThat(days(2)).containsExactly("EXPIRED");
    days(3);
    assertThat(fitq.profiles()).isEmpty();

    days(1);

    assertThat(fitq.profiles()).containsExactly(TOMBSTONE);
    assertThat(UserKeys.of("ada", fitq.stored().keySet())).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"10d, 100d, 100", "10d, never, 1000", "never, 60d, 60"})
  void aStoredProfileGoesByTodaysRetention(String before, String after, int lifetime) {
    try (Driver old = new Driver("RULE=track", "PROFILE_RETENTION=" + before)) {
      old.send("ada", "{'response':true,'difficulty':0,'answeredAt':1000000000000}");
      try (Driver changed = old.restart("RULE=track", "PROFILE_RETENTION=" + after)) {
        int day = 0;
        for (; day < 1000 && changed.profiles().isEmpty(); day += 10) {
          changed.advance(Duration.ofDays(10));
        }
        assertThat(day).isEqualTo(lifetime);
      }
    }
  }

  @Test
  void aProfileLearnsFromAUserWhoReturnsAfterTheSessionHasEnded() {
    try (Driver own = new Driver("RULE=sharp", "PROFILE=true", "IDLE_TIMEOUT=1h")) {
      String answer = "{'response':true,'difficulty':0%s}";
      own.send("ada", answer.formatted(""));
      own.send("ada", CLOSE);
      Reply query = own.send("ada", answer.formatted(""));
      own.advance(Duration.ofHours(2));
      String late = answer.formatted(",'step':2,'sessionId':'" + query.sessionId() + "'");
      own.send("ada", late);

      assertThat(own.send("ada", late).reason()).isEqualTo("DUPLICATE");
      assertThat(own.profiles()).hasSize(3).last().asString().contains("\"responses\":3");
    }
  }

  @Test
  void underTheDefaultRuleAProfileLearnsFromResponsesThatAreNoEvidence() {
    try (Driver own = new Driver("RULE=robust", "PROFILE=true")) {
      String answer = "{'response':true,'difficulty':0.123}";
      for (int answers = 0; answers < 3; answers++) {
        assertThat(own.send("ada", answer).responses()).isZero();
      }
      own.send("bob", START);

      assertThat(own.send("bob", answer).reason()).isEqualTo("WRONG_DIFFICULTY");
      assertThat(own.profiles()).hasSize(3);
    }
  }

  @Test
  void aProfileMayGoBeforeItsSession() {
    fitq.send("ada", "{'type':'START','trait':'spice'}");
    fitq.send("ada", "{'response':true,'trait':'spice'}");
    fitq.profiles();

    assertThat(fitq.advance(Duration.ofHours(1))).isEmpty();

    assertThat(fitq.profiles()).containsExactly(KeyValue.pair("spice/ada", null));
    assertThat(fitq.send("ada", "{'response':false,'trait':'spice'}").responses()).isEqualTo(2);
    assertThat(fitq.profiles().get(0).value).contains("\"responses\":1");
  }

  @Test
  void forgetLeavesOnlyTombstones() {
    for (String trait : new String[] {"default", "spice", "plain"}) {
      fitq.send("ada", "{'response':true,'difficulty':0,'trait':'" + trait + "'}");
    }
    fitq.send("ada", CLOSE);
    fitq.profiles();

    fitq.pipe(bytes("ada"), bytes(FORGET));

    assertThat(fitq.profiles())
        .containsExactlyInAnyOrder(TOMBSTONE, KeyValue.pair("spice/ada", null));
    assertThat(UserKeys.of("ada", UserKeys.surviving(fitq.changelog()))).isEmpty();
    assertThat(fitq.send("ada", START).query().get("estimate").asDouble()).isZero();
  }

  @Test
  void aProfileIsStillForgottenAfterProfilesAreSwitchedOff() {
    fitq.send("ada", START);
    fitq.send("ada", YES);

    try (Driver released = fitq.restart()) {
      released.pipe(bytes("ada"), bytes(FORGET));

      assertThat(released.profiles()).containsExactly(TOMBSTONE);
    }
  }

  @Test
  void anEndlessSessionTakesUpNewSettingsAndStoresThem() {
    fitq.send("ada", START);

    try (Driver changed =
        fitq.restart("RULE=track", "SPACING=1", "INITIAL_ESTIMATE=0", "PRIOR_DEVIATION=1")) {
      assertThat(changed.send("ada", NO).query().get("difficulty").asDouble()).isEqualTo(0);
      try (Driver again = changed.restart()) {
        assertThat(again.send("ada", NO).query().get("difficulty").asDouble()).isEqualTo(-1);
      }
    }
  }

  @Test
  void aStartOnADamagedSessionKeepsItsProfile() {
    fitq.send("ada", START);
    Reply last = fitq.send("ada", YES);
    Map<Bytes, Bytes> stored = fitq.stored();
    stored.replaceAll(
        (key, value) ->
            key.get()[0] == 1 && value.get().length > 100
                ? Bytes.wrap(Arrays.copyOf(value.get(), 100))
                : value);

    try (Driver damaged = fitq.restartWith(stored, SETTINGS)) {
      assertThat(damaged.send("ada", YES).reason()).isEqualTo("SESSION_DAMAGED");
      assertThat(damaged.send("ada", START).query().get("estimate"))
          .isEqualTo(last.query().get("estimate"));
      assertThat(damaged.profiles()).isEmpty();
    }
  }

  private String[] days(int count) {
    return fitq.advance(Duration.ofDays(count)).stream().map(Reply::outcome).toArray(String[]::new);
  }

  @Test
  void eachPartitionOfTheTopicIsNudgedByOneTask() {
    ProfileTopic topic = new ProfileTopic("fitq.profiles", 7, () -> true);

    assertThat(
            IntStream.range(0, 3)
                .boxed()
                .flatMap(task -> topic.nudgeKeys(task, 3).stream())
                .map(key -> Routing.homeOf(key, 7)))
        .containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5, 6);
  }
}

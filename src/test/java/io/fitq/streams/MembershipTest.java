package io.fitq.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MembershipTest {
  private static final Set<String> OWN = Set.of("a-1", "a-2");
  private static final Set<String> ALL = Set.of("a-1", "a-2", "b-1");

  private final Membership membership = new Membership(Map.of(), at(0));

  @ParameterizedTest
  @CsvSource({
    "'', 10000, 1000, 8000",
    "'', 3000, 300, 2400",
    "consumer., 6000, 1000, 4000",
    "main.consumer., 6000, 3000, 1500"
  })
  void trustEndsBeforeTheGroupCanGiveUp(String prefix, String session, int heartbeat, long trust) {
    Map<String, Object> properties =
        StreamsDefaults.under(
            Map.of(
                prefix + "session.timeout.ms", session,
                prefix + "heartbeat.interval.ms", heartbeat));

    assertThat(new Membership(properties, 0).trust()).isEqualTo(Duration.ofMillis(trust));
  }

  @Test
  void anAnswerHoldsFromWhenItWasAskedFor() {
    assertThat(membership.holdsAt(at(1))).isFalse();

    membership.heard(at(1), OWN, ALL);

    assertThat(membership.holdsAt(at(8))).isTrue();
    assertThat(membership.holdsAt(at(9))).isFalse();
  }

  @Test
  void oneMissingThreadEndsItUntilThatIsBackOrReplaced() {
    membership.heard(at(1), OWN, ALL);
    membership.heard(at(2), OWN, Set.of("a-1", "b-1"));
    assertThat(membership.holdsAt(at(2))).isFalse();

    membership.heard(at(3), OWN, ALL);
    assertThat(membership.holdsAt(at(3))).isTrue();

    membership.heard(at(4), Set.of("a-1", "a-3"), Set.of("a-1"));
    assertThat(membership.holdsAt(at(4))).isTrue();
  }

  @Test
  void anAnswerThatWasOvertakenIsIgnored() {
    membership.heard(at(1), OWN, ALL);
    membership.heard(at(3), OWN, Set.of());
    membership.heard(at(2), OWN, ALL);

    assertThat(membership.holdsAt(at(3))).isFalse();
  }

  @Test
  void anInstanceThatIsListedByAnotherNameGoesOnWhileTheCoordinatorAnswers() {
    membership.heard(at(1), OWN, Set.of("before-the-restart"));

    assertThat(membership.holdsAt(at(2))).isTrue();
  }

  private static long at(int seconds) {
    return Duration.ofSeconds(seconds).toNanos();
  }
}

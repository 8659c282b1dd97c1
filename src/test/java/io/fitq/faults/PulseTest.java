package io.fitq.faults;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PulseTest {
  private static final long SECOND = 1_000_000_000;

  private final Pulse pulse = new Pulse(2, 0);

  @Test
  void processingHasNotResumedWhileAPartitionAnswersOnlyOlderEvents() {
    pulse.answered(0, 6, 7);
    pulse.answered(1, 4, 7);
    assertThat(pulse.allAnsweredSince(5)).isFalse();

    pulse.answered(1, 8, 9);
    assertThat(pulse.allAnsweredSince(5)).isTrue();
  }

  @Test
  void aUserMayWaitLongerThanThePartitionIsSilent() {
    pulse.answered(0, 0, 2 * SECOND);
    pulse.answered(0, 0, 3 * SECOND);

    assertThat(pulse.takeWorst()).isEqualTo(new Pulse.Worst(2, 3));
    assertThat(pulse.takeWorst()).isEqualTo(new Pulse.Worst(0, 0));
  }
}

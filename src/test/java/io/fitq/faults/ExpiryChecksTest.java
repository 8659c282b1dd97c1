package io.fitq.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.wire.RecordType;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The checks that a sound service never trips. */
class ExpiryChecksTest {
  private static final byte[] VALUE = {1};

  @Test
  void anExpiryNeedsAnIdleSessionAndNoWaitingEvent() {
    Expiries expiries = new Expiries(Duration.ofSeconds(3));
    Seen expiry = new Seen(RecordType.ESTIMATE, "u", "s", 0, 0, 0, null, 0, 0, "EXPIRED", 13_000);

    assertThat(expiries.checkTime(expiry, 10_000, 13_500)).isNull();
    assertThat(expiries.checkTime(expiry, 10_001, 13_500)).contains("not idle");
    assertThat(expiries.checkTime(expiry, 10_000, 11_000)).contains("overtook");
    assertThat(new Expiries(null).checkTime(expiry, 0, Long.MAX_VALUE)).contains("not idle");
  }

  @Test
  void aHistoryMayNotGoOnPastADeletedChunk() {
    Histories histories = new Histories();

    assertThat(histories.check(chunk(0), VALUE)).isNull();
    assertThat(histories.check(chunk(1), VALUE)).isNull();
    assertThat(histories.check(chunk(1), null)).isNull();
    assertThat(histories.check(chunk(2), VALUE)).contains("u went on to chunk 2");
  }

  private static byte[] chunk(int number) {
    return new byte[] {1, 0, 1, 'u', 2, 0, 1, 't', 0, 0, 0, (byte) number};
  }
}

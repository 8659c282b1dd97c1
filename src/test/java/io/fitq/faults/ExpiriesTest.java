package io.fitq.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.wire.RecordType;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ExpiriesTest {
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
  void anEventWaitsFromItsReceiptOrALaterOneAndElseFromItsStamp() {
    Receipts receipts = new Receipts();
    receipts.add(0, 1, 1000);
    receipts.add(0, 3, 9000);

    assertThat(receipts.readableAt(0, 1, 900)).isEqualTo(1000);
    assertThat(receipts.readableAt(0, 2, 1100)).isEqualTo(9000);
    assertThat(receipts.readableAt(0, 4, 9100)).isEqualTo(9100);
  }
}

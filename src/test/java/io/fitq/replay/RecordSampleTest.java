package io.fitq.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.calibration.LoggedResponse;
import io.fitq.model.Item;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecordSampleTest {
  private static final LoggedResponse YES = new LoggedResponse(Item.of(1, 0), true);

  private final RecordSample sample = new RecordSample();

  @Test
  void keepsWholeSessionsOfALongLogWhoseUsersTakeTurns() {
    for (int row = 0; row < 200_000; row++) {
      sample.add(row % 5000, null, YES);
    }
    assertThat(sample.records()).hasSizeBetween(490, 500).allMatch(one -> one.size() == 40);
  }

  @Test
  void countsAnItemOnceAndCutsALongSessionShort() {
    for (int row = 0; row < 30_000; row++) {
      sample.add(1, "q" + row % 3, YES);
      sample.add(2, null, YES);
    }
    assertThat(sample.records()).extracting(List::size).containsExactlyInAnyOrder(3, 500);
  }
}

package io.fitq.wire;

import static io.fitq.wire.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.selection.ListedItem;
import io.fitq.session.Refusal;
import io.fitq.support.Events;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The records of items that are being learnt. */
class ItemRecordsTest {
  private static final ListedItem HINTED = new ListedItem("i", 1.5, -1.0, 0.2, 0.9, 0.1, 0.3, "g");

  private final RecordReader reader = new RecordReader(null);

  @ParameterizedTest
  @EnumSource
  void rowsAndEstimatesReadBackAsTheyWereWritten(Format format) {
    RecordWriter writer = new RecordWriter(format, null, "fitq");

    for (ListedItem row : new ListedItem[] {HINTED, ListedItem.unknown("i")}) {
      assertThat(reader.row("i", writer.write(row), Delivery.NONE)).isEqualTo(row);
    }
    assertThat(reader.learntItem(Samples.write(RecordType.ITEM_ESTIMATE, writer), Delivery.NONE))
        .isEqualTo(Samples.TALLY.learnt());
  }

  @ParameterizedTest
  @ValueSource(strings = {"-47", "1.5", "NaN", "1e30"})
  void anEstimateNeedsAWholeCountOfAnswers(String answers) {
    byte[] value =
        Events.bytes("{'a':1,'b':0,'se_a':1,'se_b':1,'correlation':0,'answers':" + answers + "}");

    assertRefused(
        () -> reader.learntItem(value, Delivery.NONE),
        Refusal.Reason.INVALID_FIELD,
        "answers must be");
  }
}

package io.fitq.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.state.Watermarks.Place;
import org.junit.jupiter.api.Test;

class WatermarksTest {
  private final Watermarks marks =
      Watermarks.NONE.plus(new Place(0, 5, 200)).plus(new Place(0, 7, 100));

  @Test
  void coverEarlierRecordsEvenIfClocksDisagree() {
    assertThat(marks.cover(new Place(0, 5, 200))).isTrue();
    assertThat(marks.cover(new Place(0, 7, 100))).isTrue();
  }

  @Test
  void coverNoLaterRecordAndNoOtherPartition() {
    assertThat(marks.cover(new Place(0, 8, 0))).isFalse();
    assertThat(marks.cover(new Place(1, 0, 0))).isFalse();
  }

  @Test
  void followATopicThatWasCreatedAnew() {
    assertThat(marks.cover(new Place(0, 0, 300))).isFalse();
    assertThat(marks.plus(new Place(0, 0, 300)).cover(new Place(0, 1, 300))).isFalse();
  }

  @Test
  void keepTheFourLatestPartitions() {
    Watermarks many = marks;
    for (int partition : new int[] {1, 2, 3, 0, 4}) {
      many = many.plus(new Place(partition, 9, 0));
    }
    assertThat(many.marks()).extracting(Place::partition).containsExactly(4, 0, 3, 2);
  }
}

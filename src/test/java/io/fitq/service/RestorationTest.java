package io.fitq.service;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class RestorationTest {
  private static final TopicPartition FIRST = new TopicPartition("changelog", 0);
  private static final TopicPartition SECOND = new TopicPartition("changelog", 1);

  private final Restoration restoration = new Restoration();

  @Test
  void progressIsOfTheOffsetsThatWereMissingOnAllPartitions() {
    restoration.onRestoreStart(FIRST, "store", 5000, 6000);
    restoration.onRestoreStart(SECOND, "store", 0, 3000);
    restoration.onBatchRestored(SECOND, "store", 999, 10);
    assertThat(restoration.progress()).isEqualTo("25% read, 1,000 of 4,000 offsets");

    restoration.onRestoreEnd(FIRST, "store", 7);
    assertThat(restoration.progress()).startsWith("50%");
    assertThat(restoration.isUnderWay()).isTrue();

    restoration.onRestoreSuspended(SECOND, "store", 10);
    assertThat(restoration.isUnderWay()).isFalse();
  }

  @Test
  void theCatalogsDoNotCountTowardsTheState() {
    TopicPartition items = new TopicPartition("items", 0);
    restoration.onRestoreStart(items, "catalog", 0, 900);
    restoration.onRestoreEnd(items, "catalog", 900);
    restoration.onRestoreStart(FIRST, "store", 0, 100);

    assertThat(restoration.progress()).isEqualTo("0% read, 0 of 100 offsets");
  }
}

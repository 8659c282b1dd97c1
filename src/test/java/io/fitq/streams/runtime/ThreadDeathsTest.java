package io.fitq.streams.runtime;

import static org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.REPLACE_THREAD;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.streams.errors.StreamsException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.rocksdb.RocksDBException;

class ThreadDeathsTest {
  private long now;
  private final ThreadDeaths deaths = new ThreadDeaths(() -> now);

  @BeforeEach
  void doWithoutPauses() {
    deaths.close();
  }

  @Test
  void anErrorThatNobodyListedGetsANewThread() {
    assertThat(isReplaced(new IllegalStateException("Task unknown: 0_1"))).isTrue();
  }

  @Test
  void anOutageGetsNewThreadsForAsLongAsItLasts() {
    for (int death = 0; death < 100; death++) {
      assertThat(isReplaced(new InvalidTxnStateException("the broker aborted it"))).isTrue();
      assertThat(isReplaced(new TimeoutException())).isTrue();
    }
    assertThat(IntStream.range(0, 100)).allMatch(death -> isReplaced(new KafkaException("EndTxn")));
  }

  @Test
  void whatWouldHappenAgainStopsTheService() {
    assertThat(isReplaced(new TopicAuthorizationException(Set.of("fitq.queries")))).isFalse();
    assertThat(isReplaced(new SaslAuthenticationException("wrong password"))).isFalse();
    assertThat(isReplaced(new RecordTooLargeException())).isFalse();
    assertThat(isReplaced(new RocksDBException("No space left on device"))).isFalse();
    assertThat(isReplaced(new OutOfMemoryError())).isFalse();
  }

  @Test
  void soDoesAnErrorThatEndsFiveThreadsInARow() {
    assertThat(IntStream.range(0, 5).mapToObj(death -> isReplaced(new NullPointerException())))
        .containsExactly(true, true, true, true, false);
  }

  @Test
  void rareErrorsDoNotAddUp() {
    for (int death = 0; death < 10; death++) {
      now += Duration.ofHours(1).toNanos();
      assertThat(isReplaced(new IllegalStateException())).isTrue();
    }
  }

  private boolean isReplaced(Throwable cause) {
    return deaths.handle(new StreamsException("a thread died", cause)) == REPLACE_THREAD;
  }
}

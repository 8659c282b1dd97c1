package io.fitq.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecentValuesTest {
  private final KeyValueStore<Bytes, byte[]> store = Stores.inMemoryKeyValueStore("test").get();

  @ParameterizedTest
  @ValueSource(ints = {0, 200, 4000, 1 << 20})
  void alwaysAnswersAsTheStoreWould(int heapBytes) {
    RecentValues values = new RecentValues(store, heapBytes);
    SplittableRandom random = new SplittableRandom(1);
    for (int step = 0; step < 5000; step++) {
      values.put(
          key(random.nextInt(50)), random.nextInt(4) == 0 ? null : new byte[random.nextInt(400)]);
      Bytes asked = key(random.nextInt(50));
      assertThat(values.get(asked)).isSameAs(store.get(asked));
    }
  }

  @Test
  void holdsFromHalfToAllOfItsHeap() {
    RecentValues values = new RecentValues(store, 100_000);
    for (int number = 0; number < 1000; number++) {
      values.put(key(number), new byte[1000]);
      store.delete(key(number));
    }
    assertThat(IntStream.range(0, 1000).filter(number -> values.get(key(number)) != null).count())
        .isBetween(44L, 90L);
  }

  private static Bytes key(int number) {
    return new StoreKeys("user-" + number, "default").session();
  }
}

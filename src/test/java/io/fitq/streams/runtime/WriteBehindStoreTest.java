package io.fitq.streams.runtime;

import static org.apache.kafka.common.IsolationLevel.READ_COMMITTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.support.Backend;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Properties;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.BytesSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.internals.RecordBatchingStateRestoreCallback;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The store on real RocksDB, driven as Kafka Streams drives it. */
class WriteBehindStoreTest {
  private static final TopicPartition CHANGELOG = new TopicPartition("changelog", 0);
  private static final Bytes KEY = bytes(1);

  @TempDir private Path directory;
  private final KeyValueStore<Bytes, byte[]> disk = Stores.persistentKeyValueStore("s").get();
  private StateStoreContext context;
  private boolean transactionFailed;
  private final WriteBehindStore store = new WriteBehindStore(disk, 3000, () -> transactionFailed);
  private RecordBatchingStateRestoreCallback restore;

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void itBehavesAsAMapWithTransactionsAndItsDiskAlwaysMatchesItsOffset() {
    open(true);
    SplittableRandom random = new SplittableRandom(1);
    NavigableMap<Bytes, Bytes> latest = new TreeMap<>();
    List<NavigableMap<Bytes, Bytes>> commits = new ArrayList<>(List.of(new TreeMap<>()));
    commit(0);
    int lagging = 0;
    for (int turn = 0; turn < 5000; turn++) {
      Bytes key = bytes(random.nextInt(6), random.nextInt(6));
      NavigableMap<Bytes, Bytes> committed = commits.get(commits.size() - 1);
      int choice = random.nextInt(100);
      if (choice < 45) {
        byte[] value = new byte[random.nextInt(3)];
        random.nextBytes(value);
        store.put(key, value);
        latest.put(key, Bytes.wrap(value));
      } else if (choice < 65) {
        assertThat(Bytes.wrap(store.delete(key))).isEqualTo(latest.remove(key));
      } else if (choice < 85) {
        commit(commits.size());
        commits.add(new TreeMap<>(latest));
        int offset = store.committedOffset(CHANGELOG).intValue();
        assertThat(contents(disk.all())).isEqualTo(commits.get(offset));
        lagging += offset < commits.size() - 1 ? 1 : 0;
      } else if (choice < 90) {
        assertThat(contents(store.range(key, null))).isEqualTo(latest.tailMap(key));
        assertThat(contents(store.range(null, key))).isEqualTo(latest.headMap(key, true));
        assertThat(contents(store.prefixScan(bytes(2), new BytesSerializer())))
            .isEqualTo(latest.subMap(bytes(2), bytes(3)));
      } else if (choice < 99) {
        assertThat(Bytes.wrap(store.readOnly(READ_COMMITTED).get(key)))
            .isEqualTo(committed.get(key));
        assertThat(contents(store.readOnly(READ_COMMITTED).all())).isEqualTo(committed);
      } else if (turn % 4 == 0) {
        reopen();
        latest = new TreeMap<>(committed);
        assertThat(store.committedOffset(CHANGELOG)).isEqualTo(commits.size() - 1);
      }
    }
    assertThat(lagging).isBetween(commits.size() / 2, commits.size() - 20);
  }

  @Test
  void aBusyKeyReachesTheDiskAtEveryFourthWrite() {
    open(true);
    List<Long> onDisk = new ArrayList<>();
    for (int offset = 1; offset <= 8; offset++) {
      store.put(KEY, new byte[] {(byte) offset});
      commit(offset);
      onDisk.add(store.committedOffset(CHANGELOG));
    }
    assertThat(onDisk).containsExactly(null, null, null, 4L, 4L, 4L, 4L, 8L);
  }

  @Test
  void whatAStandbyRestoresIsNotHiddenOrOverwrittenByOlderWrites() {
    open(true);
    store.put(KEY, new byte[] {1});
    commit(1);

    restore.restoreBatch(List.of(new ConsumerRecord<>("", 0, 2, KEY.get(), new byte[] {2})));
    assertThat(store.get(KEY)).containsExactly(2);
    commit(2);
    reopen();
    assertThat(store.get(KEY)).containsExactly(2);
    assertThat(store.committedOffset(CHANGELOG)).isEqualTo(2);
  }

  @Test
  void theWritesOfAFailedTransactionAreNotKeptThoughStreamsCommitsTheStore() {
    open(true);
    store.put(KEY, new byte[] {1});
    commit(1);
    store.put(KEY, new byte[] {2});
    transactionFailed = true;
    assertThatThrownBy(() -> commit(2)).isInstanceOf(TaskMigratedException.class);

    reopen();
    assertThat(store.get(KEY)).containsExactly(1);
    assertThat(store.committedOffset(CHANGELOG)).isEqualTo(1);
  }

  @Test
  void closingWaitsForALookUpThatIsReadingRocksDb() throws InterruptedException {
    open(true);
    Thread closer = new Thread(store::close);
    List<Boolean> openWhileRead = new ArrayList<>();
    Bytes closingWhenRead =
        new Bytes(KEY.get()) {
          @Override
          public byte[] get() {
            if (closer.getState() == Thread.State.NEW) {
              closer.start();
              Backend.await(() -> !closer.isAlive() || closer.getState() == Thread.State.WAITING);
              openWhileRead.add(disk.isOpen());
            }
            return super.get();
          }
        };

    assertThat(store.readOnly(READ_COMMITTED).get(closingWhenRead)).isNull();
    closer.join();
    assertThat(openWhileRead).containsExactly(true);
    assertThat(disk.isOpen()).isFalse();
  }

  @Test
  void withoutTransactionalStoresNothingIsHeld() {
    open(false);
    store.put(KEY, new byte[] {1});
    assertThat(disk.get(KEY)).containsExactly(1);
  }

  private void reopen() {
    store.close();
    store.init(context, store);
  }

  private void open(boolean transactional) {
    Properties properties = new Properties();
    properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    properties.put(StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG, transactional);
    StateStoreContext mock =
        new MockProcessorContext<>(properties, new TaskId(0, 0), directory.toFile())
            .getStateStoreContext();
    context =
        (StateStoreContext)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {StateStoreContext.class},
                (proxy, method, arguments) -> {
                  if (method.getName().equals("register")) {
                    restore = (RecordBatchingStateRestoreCallback) arguments[1];
                    return null;
                  }
                  return method.invoke(mock, arguments);
                });
    store.init(context, store);
  }

  private void commit(long offset) {
    store.commit(Map.of(CHANGELOG, offset));
  }

  private static Map<Bytes, Bytes> contents(KeyValueIterator<Bytes, byte[]> scan) {
    NavigableMap<Bytes, Bytes> contents = new TreeMap<>();
    try (scan) {
      scan.forEachRemaining(
          entry -> {
            assertThat(contents.ceilingKey(entry.key)).as("keys rise").isNull();
            contents.put(entry.key, Bytes.wrap(entry.value));
          });
    }
    return contents;
  }

  private static Bytes bytes(int... values) {
    byte[] bytes = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      bytes[i] = (byte) values[i];
    }
    return Bytes.wrap(bytes);
  }
}

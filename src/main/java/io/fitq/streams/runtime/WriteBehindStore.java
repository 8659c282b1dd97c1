package io.fitq.streams.runtime;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * Holds committed writes in the heap for a while, so that RocksDB gets only the last of several to
 * one key, and gets them in sorted batches. The changelog still gets every write at once. RocksDB
 * is told the changelog's offset only together with the writes up to it, so whatever a crash takes
 * from the heap is restored.
 *
 * <p>Only the task's own thread writes. It takes the lock where look-ups could see the change.
 */
public final class WriteBehindStore implements KeyValueStore<Bytes, byte[]> {
  /** A restart after a crash reads up to this many times as much of the changelog. */
  private static final int MOST_WRITES_PER_KEY = 4;

  /** Each scan goes through all the held keys. */
  private static final int MOST_SCANS = 16;

  private static final Duration LONGEST_HOLD = Duration.ofMinutes(1);

  private static final long PAST_ANY_LIMIT = 1L << 40;

  private final KeyValueStore<Bytes, byte[]> disk;
  private final long mostHeapBytes;
  private final BooleanSupplier transactionUncommitted;
  private final Object lookUps = new Object();

  /** Kafka's read-only view takes no lock, and could read RocksDB while it is being freed. */
  private final ReadWriteLock closing = new ReentrantReadWriteLock();

  private boolean holdsWrites;
  private Writes staged = new Writes();
  private Writes held = new Writes();
  private Map<TopicPartition, Long> heldUpTo = Map.of();
  private long heldSince;
  private int scans;

  WriteBehindStore(
      KeyValueStore<Bytes, byte[]> disk,
      long mostHeapBytes,
      BooleanSupplier transactionUncommitted) {
    this.disk = disk;
    this.mostHeapBytes = mostHeapBytes;
    this.transactionUncommitted = transactionUncommitted;
  }

  /** Supplies such stores on RocksDB. Their files are those of a plain persistent store. */
  public static KeyValueBytesStoreSupplier supplier(String name, long mostHeapBytes) {
    KeyValueBytesStoreSupplier rocksDb = Stores.persistentKeyValueStore(name);
    return new KeyValueBytesStoreSupplier() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public KeyValueStore<Bytes, byte[]> get() {
        return new WriteBehindStore(
            rocksDb.get(), mostHeapBytes, TransactionGuard::hasUncommittedTransaction);
      }

      @Override
      public String metricsScope() {
        return rocksDb.metricsScope();
      }
    };
  }

  @Override
  public void init(StateStoreContext context, StateStore root) {
    // Streams does not tell other stores of each commit.
    Object transactional =
        context.appConfigs().get(StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG);
    holdsWrites = Boolean.parseBoolean(String.valueOf(transactional).strip());
    disk.init(new RestoreWatch(context, this::release), root);
  }

  @Override
  public void put(Bytes key, byte @Nullable [] value) {
    if (holdsWrites) {
      staged.put(key, value);
    } else {
      disk.put(key, value);
    }
  }

  @Override
  public byte @Nullable [] get(Bytes key) {
    byte[] write = staged.find(key);
    if (write == null) {
      write = held.find(key);
    }
    return write == null ? disk.get(key) : Writes.value(write);
  }

  @Override
  public void commit(Map<TopicPartition, Long> offsets) {
    if (offsets.isEmpty()) {
      // Streams is about to delete the store.
      release();
      disk.commit(offsets);
      return;
    }
    if (!staged.isEmpty() && transactionUncommitted.getAsBoolean()) {
      // Streams gets here when it closes after a failed commit, or when an aborted transaction had
      // read no input. This exception makes it discard the task's writes.
      throw new TaskMigratedException("the transaction of these writes has not committed");
    }
    if (held.isEmpty()) {
      heldSince = System.nanoTime();
      scans = 0;
    }
    synchronized (lookUps) {
      held.putAll(staged);
    }
    staged = new Writes();
    heldUpTo = offsets;
    if (held.isEmpty()) {
      disk.commit(offsets);
    } else if (held.heapBytes() > mostHeapBytes
        || held.offeredBytes() >= MOST_WRITES_PER_KEY * held.heapBytes()
        || scans > MOST_SCANS
        || System.nanoTime() - heldSince > LONGEST_HOLD.toNanos()) {
      release();
    }
  }

  /** Hands what is held to RocksDB. */
  private void release() {
    if (!held.isEmpty()) {
      disk.putAll(held.sorted());
      disk.commit(heldUpTo);
      synchronized (lookUps) {
        held = new Writes();
      }
    }
  }

  @Override
  public void close() {
    try {
      release();
    } finally {
      // Closed first, so that no look-up finds older values in place of those that were held.
      closeDisk();
      staged = new Writes();
      synchronized (lookUps) {
        held = new Writes();
      }
    }
  }

  private void closeDisk() {
    closing.writeLock().lock();
    try {
      disk.close();
    } finally {
      closing.writeLock().unlock();
    }
  }

  /** What is staged is never shown, whichever isolation is asked for. */
  @Override
  public ReadOnlyKeyValueStore<Bytes, byte[]> readOnly(IsolationLevel isolation) {
    ReadOnlyKeyValueStore<Bytes, byte[]> stored = disk.readOnly(isolation);
    return new ReadOnlyKeyValueStore<>() {
      @Override
      public byte @Nullable [] get(Bytes key) {
        byte[] write;
        synchronized (lookUps) {
          write = held.find(key);
        }
        if (write != null) {
          return Writes.value(write);
        }
        closing.readLock().lock();
        try {
          return stored.get(key);
        } finally {
          closing.readLock().unlock();
        }
      }

      @Override
      public KeyValueIterator<Bytes, byte[]> range(@Nullable Bytes from, @Nullable Bytes to) {
        NavigableMap<Bytes, byte[]> newer = new TreeMap<>();
        synchronized (lookUps) {
          held.copyTo(newer, between(from, to));
          return new MergedScan(stored.range(from, to), newer);
        }
      }

      @Override
      public KeyValueIterator<Bytes, byte[]> all() {
        return range(null, null);
      }

      @Override
      public long approximateNumEntries() {
        return stored.approximateNumEntries();
      }
    };
  }

  @Override
  public KeyValueIterator<Bytes, byte[]> range(@Nullable Bytes from, @Nullable Bytes to) {
    // Without a start, Kafka's transactional store would ignore the end.
    return scan(disk.range(from == null ? Bytes.wrap(Bytes.EMPTY) : from, to), between(from, to));
  }

  @Override
  public KeyValueIterator<Bytes, byte[]> all() {
    return range(null, null);
  }

  @Override
  public <S extends Serializer<P>, P> KeyValueIterator<Bytes, byte[]> prefixScan(
      P prefix, S serializer) {
    byte[] start = serializer.serialize(null, prefix);
    return scan(
        disk.prefixScan(prefix, serializer),
        key ->
            key.get().length >= start.length
                && Arrays.equals(key.get(), 0, start.length, start, 0, start.length));
  }

  private KeyValueIterator<Bytes, byte[]> scan(
      KeyValueIterator<Bytes, byte[]> stored, Predicate<Bytes> wanted) {
    scans++;
    NavigableMap<Bytes, byte[]> newer = new TreeMap<>();
    held.copyTo(newer, wanted);
    staged.copyTo(newer, wanted);
    return new MergedScan(stored, newer);
  }

  private static Predicate<Bytes> between(@Nullable Bytes from, @Nullable Bytes to) {
    return key ->
        (from == null || key.compareTo(from) >= 0) && (to == null || key.compareTo(to) <= 0);
  }

  @Override
  public byte @Nullable [] putIfAbsent(Bytes key, byte[] value) {
    byte[] present = get(key);
    if (present == null) {
      put(key, value);
    }
    return present;
  }

  @Override
  public void putAll(List<KeyValue<Bytes, byte[]>> entries) {
    entries.forEach(entry -> put(entry.key, entry.value));
  }

  @Override
  public byte @Nullable [] delete(Bytes key) {
    byte[] present = get(key);
    put(key, null);
    return present;
  }

  /** Streams asks at every write, for a feature that fitq does not use, and RocksDB's is costly. */
  @Override
  public Position getPosition() {
    return Position.emptyPosition();
  }

  /**
   * Streams commits at once when this passes its limit. A processor's request would not do: it
   * holds only for a task that has work to commit, and is left standing in one that has none.
   */
  @Override
  public long approximateNumUncommittedBytes() {
    return CommitPace.isDue() ? PAST_ANY_LIMIT : staged.heapBytes();
  }

  @Override
  public long approximateNumEntries() {
    return disk.approximateNumEntries();
  }

  @Override
  public @Nullable Long committedOffset(TopicPartition partition) {
    return disk.committedOffset(partition);
  }

  @Override
  @SuppressWarnings("deprecation") // Without it, Streams would keep the offsets in a file.
  public boolean managesOffsets() {
    return true;
  }

  @Override
  public String name() {
    return disk.name();
  }

  @Override
  public boolean persistent() {
    return true;
  }

  @Override
  public boolean isOpen() {
    return disk.isOpen();
  }
}

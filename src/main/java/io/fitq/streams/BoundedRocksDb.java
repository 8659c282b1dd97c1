package io.fitq.streams;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/**
 * Makes all stores share one cache, which also pays for their write buffers, indexes and filters.
 * By default each partition would take about 100 MiB of its own.
 */
public final class BoundedRocksDb implements RocksDBConfigSetter {
  /** The Streams property that holds the size of the cache in MiB. */
  public static final String MEMORY_MB_CONFIG = "fitq.state.memory.mb";

  private static final int DEFAULT_MEMORY_MB = 256;

  private record Budget(Cache cache, WriteBufferManager writeBuffers) {}

  /** Never closed: stores come and go with rebalances, and the cache outlives them all. */
  private static final Map<Long, Budget> BUDGETS = new ConcurrentHashMap<>();

  @Override
  public void setConfig(String storeName, Options options, Map<String, Object> configs) {
    long bytes =
        Long.parseLong(configs.getOrDefault(MEMORY_MB_CONFIG, DEFAULT_MEMORY_MB).toString()) << 20;
    Budget budget = BUDGETS.computeIfAbsent(bytes, BoundedRocksDb::newBudget);
    BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
    table.setBlockCache(budget.cache());
    table.setCacheIndexAndFilterBlocks(true);
    table.setCacheIndexAndFilterBlocksWithHighPriority(true);
    options.setTableFormatConfig(table);
    options.setWriteBufferManager(budget.writeBuffers());
    // Most users of a large store are in no write buffer, and a filter says so without a search.
    options.setMemtableWholeKeyFiltering(true);
    options.setMemtablePrefixBloomSizeRatio(0.01);
    // The default block is an eighth of a write buffer, which many idle stores would add up.
    options.setArenaBlockSize(256 << 10);
  }

  @Override
  public void close(String storeName, Options options) {}

  private static Budget newBudget(long bytes) {
    // Few shards, so that a large store's filter block fits into one.
    Cache cache = new LRUCache(bytes, 2, false, 0.5);
    return new Budget(cache, new WriteBufferManager(bytes / 2, cache));
  }
}

package io.fitq.faults;

import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.CompressionType;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

class ItemFilesTest {
  private static final String ITEM = "learnt/" + Person.ITEM_PREFIX + 1;
  private static final String USER = Person.ID_PREFIX + 1;

  @TempDir Path state;

  @Test
  void aUserIdCountsOnlyInTheItemsStore() throws Exception {
    put("fitq-sessions", USER, "a session");
    put(StageTopics.STORE, ITEM, "a tally");
    assertThat(ItemFiles.violations(List.of(state, state.resolve("never-started")))).isEmpty();

    put(StageTopics.STORE, ITEM, "a tally of " + USER);
    assertThat(ItemFiles.violations(List.of(state)))
        .isNotEmpty()
        .allMatch(one -> one.startsWith("a user id in"));
  }

  @Test
  void filesThatShowNoItemProveNothing() throws Exception {
    put("another-name", ITEM, USER);
    put(StageTopics.STORE, "illegible", "a tally");

    assertThat(ItemFiles.violations(List.of(state)))
        .singleElement()
        .asString()
        .contains("show no item");
  }

  /** Writes where Streams would, and as it would: without compression. */
  private void put(String store, String key, String value) throws IOException, RocksDBException {
    Path directory = Files.createDirectories(state.resolve("fitq/2_0/rocksdb").resolve(store));
    RocksDB.loadLibrary();
    try (Options options = new Options();
        RocksDB db =
            RocksDB.open(
                options.setCreateIfMissing(true).setCompressionType(CompressionType.NO_COMPRESSION),
                directory.toString())) {
      db.put(bytes(key), bytes(value));
    }
  }
}

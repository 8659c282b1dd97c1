package io.fitq.streams;

import static io.fitq.support.Events.NO;
import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.session.Estimate;
import io.fitq.session.Output;
import io.fitq.session.Query;
import io.fitq.wire.Origin;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Properties;
import java.util.Random;
import java.util.Set;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Drives the processor on RocksDB directly: the test driver would flush after every record. */
class LargeStateTest {
  private static final int MANY = 100_000;
  private static final long DAY = Duration.ofDays(1).toMillis();

  @AutoClose
  private final KeyValueStore<Bytes, byte[]> store =
      Stores.persistentKeyValueStore(SessionTopology.STORE).get();

  private final List<Output> outputs = new ArrayList<>();
  private MockProcessorContext<byte[], Outgoing> context;
  private SessionProcessor processor;
  private long offset;

  @BeforeEach
  void open(@TempDir Path directory) {
    context = new MockProcessorContext<>(new Properties(), new TaskId(0, 0), directory.toFile());
    store.init(context.getStateStoreContext(), store);
    context.addStateStore(store);
    context.setCurrentSystemTimeMs(DAY);
    Observer observer =
        new Observer() {
          @Override
          public void emitted(Output output) {
            outputs.add(output);
          }
        };
    processor =
        new SessionProcessor(
            Driver.shared(
                () -> Long.MAX_VALUE,
                observer,
                "FORMAT=avro",
                "EPSILON=0.01",
                "MAX_QUESTIONS=" + MANY),
            new Stages(List.of(), null),
            1 << 20);
    processor.init(context);
  }

  @Test
  void aVeryLongSessionHasNoLargeRecord() {
    Random random = new Random(3);
    send("ada", START);
    for (int i = 1; i < MANY; i++) {
      send("ada", random.nextBoolean() ? YES : NO);
    }
    try (KeyValueIterator<Bytes, byte[]> all = store.all()) {
      all.forEachRemaining(entry -> assertThat(entry.value).hasSizeLessThan(4096));
    }
    assertThat(((Estimate) send("ada", YES)).responses()).isEqualTo(MANY);
  }

  @Test
  void aCrowdExpiresInShortRoundsWithLiveUsersBetween() {
    int crowd = 20_000;
    for (int user = 0; user < crowd; user++) {
      send("user-" + user, START);
    }
    context.setCurrentSystemTimeMs(9 * DAY);
    send("live", START);
    Set<String> expired = new HashSet<>();
    for (int round = 1; expired.size() < crowd; round++) {
      outputs.clear();
      context.scheduledPunctuators().get(0).getPunctuator().punctuate(9 * DAY);
      assertThat(outputs).hasSizeBetween(1, crowd / 4);
      outputs.forEach(output -> assertThat(expired.add(((Estimate) output).userId())).isTrue());
      assertThat(((Query) send("live", YES)).step()).isEqualTo(round + 1);
    }
    assertThat(context.scheduledPunctuators()).as("extra rounds for the backlog").hasSize(2);
  }

  private Output send(String user, String json) {
    outputs.clear();
    context.resetForwards();
    Arrival arrival =
        new Arrival(bytes(json), new Origin("fitq.events", 0, offset++, 0), 0, json.length());
    processor.process(new Record<>(bytes(user), arrival, 0));
    return outputs.get(0);
  }
}

package io.fitq.streams.runtime;

import java.io.File;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.StreamsMetrics;
import org.apache.kafka.streams.processor.CommitCallback;
import org.apache.kafka.streams.processor.StateRestoreCallback;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.processor.internals.RecordBatchingStateRestoreCallback;

/**
 * A store's context that runs {@code beforeRestore} ahead of each batch from the changelog. Those
 * go straight to the innermost store, also when an active task has become a standby.
 */
record RestoreWatch(StateStoreContext context, Runnable beforeRestore)
    implements StateStoreContext {
  @Override
  public void register(StateStore store, StateRestoreCallback restore) {
    context.register(store, watched(restore));
  }

  @Override
  public void register(StateStore store, StateRestoreCallback restore, CommitCallback commit) {
    context.register(store, watched(restore), commit);
  }

  private RecordBatchingStateRestoreCallback watched(StateRestoreCallback restore) {
    RecordBatchingStateRestoreCallback batches = (RecordBatchingStateRestoreCallback) restore;
    return records -> {
      beforeRestore.run();
      batches.restoreBatch(records);
    };
  }

  @Override
  public String applicationId() {
    return context.applicationId();
  }

  @Override
  public TaskId taskId() {
    return context.taskId();
  }

  @Override
  public Optional<RecordMetadata> recordMetadata() {
    return context.recordMetadata();
  }

  @Override
  public Serde<?> keySerde() {
    return context.keySerde();
  }

  @Override
  public Serde<?> valueSerde() {
    return context.valueSerde();
  }

  @Override
  public File stateDir() {
    return context.stateDir();
  }

  @Override
  public StreamsMetrics metrics() {
    return context.metrics();
  }

  @Override
  public Map<String, Object> appConfigs() {
    return context.appConfigs();
  }

  @Override
  public Map<String, Object> appConfigsWithPrefix(String prefix) {
    return context.appConfigsWithPrefix(prefix);
  }
}

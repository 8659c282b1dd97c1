import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.time.Duration;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import org.apache.kafka.clients.admin.*;
import org.apache.kafka.clients.consumer.*;
import org.apache.kafka.clients.producer.*;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.*;
import org.apache.kafka.streams.*;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.*;

/**
 * Reproduces faults of Kafka Streams 4.4.0 under exactly_once_v2, with Kafka's public API alone.
 * All the tasks of a thread share one transaction. When it times out, Streams tries to mend that
 * task by task: it marks some as corrupted and <em>revives</em> them, which means that it closes
 * them and starts the same objects again. fitq's TransactionGuard keeps it from trying.
 *
 * <p>The application counts each partition's records in a transactional store, and writes each new
 * count. Give it a broker for tests, since it leaves its topics behind, and the faults to show. The
 * jar only supplies Kafka's libraries. skipped-input and lost-output depend on the timing of a
 * rebalance.
 *
 * <pre>
 * java -cp target/fitq.jar src/test/upstream/FailedTransactions.java localhost:9092 lost-output
 * </pre>
 *
 * <p><b>skipped-input.</b> sendOffsetsToTransaction times out after the broker has acted.
 * TaskManager.handleCorruption commits the open transaction, and then revives the task without the
 * records that it had buffered. The revived task is meant to seek back to them. If the rebalance
 * that follows ends within one poll, as it does at a long poll.ms, the task is closed and a new one
 * takes its place. That one does not seek. Result: Input is committed that was never processed: 101
 * records gave 3 outputs.
 *
 * <p><b>repeated-output.</b> The same call times out before it has sent the offsets, as when it
 * waits for metadata. handleCorruption commits the tasks that are not corrupted. There are none,
 * but TaskExecutor.commitOffsetsOrTransaction commits any transaction that is in flight. So the
 * corrupted task's outputs and changelog are committed without its offsets, and it reads the same
 * input again. Result: 101 records gave 104 outputs.
 *
 * <p><b>lost-output.</b> One task's send times out during a rebalance. handleCorruption cannot
 * commit the other tasks then, and goes on all the same. Closing the corrupted task aborts the
 * shared transaction. The other tasks keep their state and their positions, and commit them later.
 * Result: Another task's record is counted in its store, and has no output.
 *
 * <p><b>lost-state.</b> commitTransaction times out, after which the producer answers an abort with
 * IllegalStateException. RecordCollectorImpl.closeDirty then stops before it clears the offsets of
 * the task's writes. The revived task stores the old changelog offset with a store that has been
 * wiped. If its restore is cut short, the next start takes that store as complete. Result: The
 * state is lost: the fourth record is counted as the first.
 *
 * <p><b>uncommitted-state.</b> The last commit fails while the application closes.
 * TaskManager.tryCloseCleanActiveTasks calls postCommit on every task all the same, and that
 * commits the transactional store. Result: After a restart, the one record is counted as the
 * second. fitq's stores refuse such a commit. The transactional stores of an application that
 * embeds the topology are still open to this fault.
 *
 * <p><b>task-unknown.</b> A send has timed out, and its TaskCorruptedException is first thrown by
 * the commit of a revocation. The rebalance goes on and removes the task. The exception then leaves
 * poll, and handleCorruption looks for a task that is gone. Result: The thread dies of
 * IllegalStateException: Task unknown. It does so too when the exception comes from closing a
 * revoked task that had nothing to commit.
 */
public class FailedTransactions {
  /** Stands between Streams and a client's method. */
  interface Hook {
    Object call(String method, Object[] arguments, Callable<Object> real) throws Exception;
  }

  static String broker;

  final String name = "fault-" + UUID.randomUUID();
  final Properties properties = new Properties();
  final AtomicInteger processed = new AtomicInteger();
  final CompletableFuture<Void> unblocked = new CompletableFuture<>();
  final CompletableFuture<Throwable> death = new CompletableFuture<>();
  volatile Hook producerHook = (method, arguments, real) -> real.call();
  volatile boolean restoresStall;
  volatile Producer<byte[], byte[]> producer;
  KafkaStreams streams;

  public static void main(String[] args) throws Exception {
    broker = args[0];
    for (String fault : List.of(args).subList(1, args.length)) {
      String seen =
          switch (fault) {
            case "skipped-input" -> new FailedTransactions(1).offsetsTimeOut(true);
            case "repeated-output" -> new FailedTransactions(1).offsetsTimeOut(false);
            case "lost-output" -> new FailedTransactions(3).abortDuringRebalance();
            case "lost-state" -> new FailedTransactions(1).restoreCutShort();
            case "uncommitted-state" -> new FailedTransactions(1).commitFailsOnClose();
            case "task-unknown" -> new FailedTransactions(2).revokeFailedTask();
            default -> throw new IllegalArgumentException(fault);
          };
      System.out.println(fault + ": " + seen);
    }
    System.exit(0);
  }

  String offsetsTimeOut(boolean afterTheBrokerActed) throws Exception {
    properties.put("poll.ms", afterTheBrokerActed ? "1000" : "5");
    AtomicInteger commits = new AtomicInteger();
    producerHook =
        (method, arguments, real) -> {
          if (!method.equals("sendOffsetsToTransaction") || commits.incrementAndGet() != 2) {
            return real.call();
          }
          if (afterTheBrokerActed) {
            real.call();
          }
          throw new TimeoutException("injected");
        };
    send(0, "slow", 100);
    start();
    await(() -> commits.get() >= 2);
    send(0, "last", 1);
    await(() -> outputs().toString().contains("last"));
    streams.close();
    return "101 records gave " + outputs().size() + " outputs";
  }

  String abortDuringRebalance() throws Exception {
    properties.put("num.stream.threads", "2");
    start();
    await(() -> tasksByThread().stream().map(List::size).toList().equals(List.of(1, 2)));
    List<List<Integer>> tasks = tasksByThread();
    AtomicBoolean aborted = new AtomicBoolean();
    producerHook =
        (method, arguments, real) -> {
          if (method.equals("abortTransaction")) {
            aborted.set(true);
          }
          if (method.equals("send") && holds(arguments[0], "doomed") && !aborted.get()) {
            ((Callback) arguments[1]).onCompletion(null, new TimeoutException("injected"));
            return null;
          }
          return real.call();
        };
    // A third thread starts a rebalance, which cannot end while the first is blocked.
    send(tasks.get(0).get(0), "block", 1);
    await(() -> processed.get() == 1);
    streams.addStreamThread();
    Thread.sleep(3000);
    send(tasks.get(1).get(0), "bystander", 1);
    await(() -> processed.get() == 2);
    send(tasks.get(1).get(1), "doomed", 2);
    await(aborted::get);
    unblocked.complete(null);
    send(tasks.get(1).get(0), "last", 1);
    await(() -> outputs().toString().contains("last"));
    streams.close();
    return "expected bystander=1 and last=2 among " + outputs();
  }

  String restoreCutShort() throws Exception {
    properties.put("producer.max.block.ms", "2000");
    send(0, "early", 2);
    start();
    await(() -> outputs().size() == 2);
    AtomicBoolean armed = new AtomicBoolean(true);
    CompletableFuture<Void> senderMayGoOn = new CompletableFuture<>();
    restoresStall = true;
    producerHook =
        (method, arguments, real) -> {
          if (method.equals("commitTransaction")
              && processed.get() == 3
              && armed.getAndSet(false)) {
            // The callback holds up the thread that would send the commit, which really times out.
            producer.send(
                new ProducerRecord<>(name + "-in", 0, null, null),
                (sent, e) -> senderMayGoOn.join());
          } else if (!armed.get() && (method.equals("flush") || method.startsWith("abort"))) {
            senderMayGoOn.complete(null);
          }
          return real.call();
        };
    send(0, "third", 1);
    await(senderMayGoOn::isDone);
    Thread.sleep(8000);
    streams.close();
    restoresStall = false;
    start();
    send(0, "last", 1);
    await(() -> outputs().toString().contains("last"));
    streams.close();
    return "expected last=4 among " + outputs();
  }

  String commitFailsOnClose() throws Exception {
    properties.put("commit.interval.ms", "50000");
    start();
    Thread.sleep(1000);
    Hook none = producerHook;
    producerHook =
        (method, arguments, real) -> {
          if (method.equals("commitTransaction")) {
            throw new TimeoutException("injected");
          }
          return real.call();
        };
    send(0, "only", 1);
    await(() -> processed.get() == 1);
    streams.close();
    producerHook = none;
    properties.put("commit.interval.ms", "10");
    start();
    await(() -> !outputs().isEmpty());
    streams.close();
    return "expected [only=1], got " + outputs();
  }

  String revokeFailedTask() throws Exception {
    properties.put("commit.interval.ms", "50000");
    start();
    AtomicBoolean armed = new AtomicBoolean(true);
    producerHook =
        (method, arguments, real) -> {
          if (method.equals("send") && holds(arguments[0], "doomed") && armed.getAndSet(false)) {
            ((Callback) arguments[1]).onCompletion(null, new TimeoutException("injected"));
            return null;
          }
          return real.call();
        };
    send(1, "doomed", 1);
    await(() -> !armed.get());
    streams.addStreamThread();
    Throwable error = death.completeOnTimeout(null, 10, TimeUnit.SECONDS).get();
    streams.close();
    return error == null ? "no thread died" : "a thread died of " + error;
  }

  FailedTransactions(int partitions) throws Exception {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker))) {
      NewTopic in = new NewTopic(name + "-in", partitions, (short) 1);
      admin.createTopics(List.of(in, new NewTopic(name + "-out", 1, (short) 1))).all().get();
    }
    properties.put("bootstrap.servers", broker);
    properties.put("application.id", name);
    properties.put("state.dir", Files.createTempDirectory("fault").toString());
    properties.put("processing.guarantee", "exactly_once_v2");
    properties.put("enable.transactional.statestores", "true");
    properties.put("commit.interval.ms", "10");
    properties.put("producer.transaction.timeout.ms", "60000");
    properties.put("heartbeat.interval.ms", "100");
    properties.put("session.timeout.ms", "6000");
  }

  class Counter extends ContextualProcessor<String, String, String, String> {
    @Override
    public void process(Record<String, String> record) {
      if (record.value() == null) {
        return;
      }
      processed.incrementAndGet();
      if (record.value().equals("block")) {
        unblocked.join();
      } else if (record.value().equals("slow")) {
        java.util.concurrent.locks.LockSupport.parkNanos(2_000_000);
      }
      KeyValueStore<String, Long> counts = context().getStateStore("counts");
      long count = Objects.requireNonNullElse(counts.get("count"), 0L) + 1;
      counts.put("count", count);
      context().forward(record.withValue(record.value() + "=" + count));
    }
  }

  void start() throws Exception {
    Serde<String> text = Serdes.String();
    Topology topology =
        new Topology()
            .addSource("in", text.deserializer(), text.deserializer(), name + "-in")
            .addProcessor("count", Counter::new, "in")
            .addStateStore(
                Stores.keyValueStoreBuilder(
                    Stores.persistentKeyValueStore("counts"), text, Serdes.Long()),
                "count")
            .addSink("out", name + "-out", text.serializer(), text.serializer(), "count");
    streams = new KafkaStreams(topology, properties, new Clients());
    streams.setUncaughtExceptionHandler(
        error -> {
          death.complete(error);
          return StreamThreadExceptionResponse.REPLACE_THREAD;
        });
    streams.start();
    await(() -> streams.state() == KafkaStreams.State.RUNNING);
  }

  class Clients implements KafkaClientSupplier {
    @Override
    public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
      producer = new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
      return hooked(Producer.class, producer, (m, a, real) -> producerHook.call(m, a, real));
    }

    @Override
    public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
      Consumer<byte[], byte[]> consumer = getConsumer(config);
      return hooked(
          Consumer.class,
          consumer,
          (method, arguments, real) -> {
            if (method.equals("poll") && restoresStall) {
              consumer.pause(consumer.assignment());
            }
            return real.call();
          });
    }

    @Override
    public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
      return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    @Override
    public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
      return getConsumer(config);
    }

    @Override
    public Admin getAdmin(Map<String, Object> config) {
      return Admin.create(config);
    }
  }

  @SuppressWarnings("unchecked")
  static <T> T hooked(Class<? super T> type, T client, Hook hook) {
    return (T)
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              try {
                return hook.call(
                    method.getName(), arguments, () -> method.invoke(client, arguments));
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  static boolean holds(Object record, String text) {
    return ((ProducerRecord<?, ?>) record).value() instanceof byte[] value
        && new String(value).startsWith(text);
  }

  List<List<Integer>> tasksByThread() {
    return streams.metadataForLocalThreads().stream()
        .map(thread -> thread.activeTasks().stream().map(t -> t.taskId().partition()).toList())
        .sorted(Comparator.comparing(List::size))
        .toList();
  }

  void send(int partition, String value, int times) {
    Map<String, Object> config = Map.of("bootstrap.servers", broker);
    try (var sender = new KafkaProducer<>(config, new StringSerializer(), new StringSerializer())) {
      for (int sent = 0; sent < times; sent++) {
        sender.send(new ProducerRecord<>(name + "-in", partition, "key", value));
      }
    }
  }

  List<String> outputs() {
    Map<String, Object> config =
        Map.of("bootstrap.servers", broker, "isolation.level", "read_committed");
    List<TopicPartition> out = List.of(new TopicPartition(name + "-out", 0));
    List<String> values = new ArrayList<>();
    try (var reader =
        new KafkaConsumer<>(config, new StringDeserializer(), new StringDeserializer())) {
      reader.assign(out);
      reader.seekToBeginning(out);
      long end = reader.endOffsets(out).get(out.get(0));
      while (reader.position(out.get(0)) < end) {
        reader.poll(Duration.ofMillis(100)).forEach(record -> values.add(record.value()));
      }
    }
    return values;
  }

  static void await(Callable<Boolean> condition) throws Exception {
    for (int tries = 0; !condition.call(); tries++) {
      if (tries == 300) {
        throw new IllegalStateException("the scenario did not get this far");
      }
      Thread.sleep(200);
    }
  }
}

package io.fitq.streams;

import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.streams.runtime.TimeOut;
import io.fitq.streams.runtime.TimeOut.Call;
import io.fitq.streams.runtime.TimeOut.When;
import io.fitq.support.Backend;
import io.fitq.support.Scratch;
import io.fitq.support.SharedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.KafkaStreams;

/**
 * A service in which one call of the producer after another times out, each amid a burst of events.
 * Every event must have exactly one output, with the step that follows from those before, and no
 * instance may stop.
 */
public record TimeOutSeries(int pollMs, int instances) {
  private static final int USERS = 20;
  private static final int BURST_ROUNDS = 4;

  /** Runs every time-out in every set-up. The set-ups run side by side, as they mostly wait. */
  public static void main(String[] args) throws IOException {
    List<CompletableFuture<Void>> runs = new ArrayList<>();
    try (Scratch scratch = Scratch.create()) {
      for (int pollMs : new int[] {5, 100, 1000}) {
        for (int instances = 1; instances <= 2; instances++) {
          TimeOutSeries series = new TimeOutSeries(pollMs, instances);
          // Streams fails if another makes its state directory at the same moment.
          Path own = Files.createTempDirectory(scratch.path(), "set-up-");
          runs.add(
              CompletableFuture.runAsync(
                  () -> series.run(own, everyTimeOut()), run -> new Thread(run).start()));
        }
      }
      long failed = runs.stream().filter(TimeOutSeries::fails).count();
      System.out.printf(
          "%d time-outs in each of %d set-ups: %d set-ups failed%n",
          everyTimeOut().size(), runs.size(), failed);
    }
    System.exit(runs.stream().anyMatch(CompletableFuture::isCompletedExceptionally) ? 1 : 0);
  }

  private static boolean fails(CompletableFuture<Void> run) {
    Throwable failure = run.handle((done, error) -> error).join();
    if (failure != null) {
      failure.printStackTrace();
    }
    return failure != null;
  }

  private static List<TimeOut> everyTimeOut() {
    List<TimeOut> all = new ArrayList<>();
    for (Call call : Call.values()) {
      all.add(new TimeOut(call, When.BEFORE));
      all.add(new TimeOut(call, When.AFTER));
    }
    return all;
  }

  void run(Path directory, List<TimeOut> timeOuts) {
    List<FitqService> services = new ArrayList<>();
    try (Deployment fitq =
            new Deployment(
                SharedBroker.servers(),
                directory,
                "RULE=confidence",
                "KAFKA_POLL_MS=" + pollMs,
                // With slow events, commits then come while the tasks still hold input.
                "KAFKA_COMMIT_INTERVAL_MS=10",
                "KAFKA_HEARTBEAT_INTERVAL_MS=300",
                "KAFKA_DEFAULT_CLIENT_SUPPLIER=" + TimeOut.Clients.class.getName());
        Producer<byte[], byte[]> producer =
            fitq.backend.connection().cluster().producer(Map.of("linger.ms", 1000))) {
      fitq.heard.onHandled = type -> LockSupport.parkNanos(Duration.ofMillis(1).toNanos());
      try {
        for (int disk = 0; disk < instances; disk++) {
          services.add(fitq.launch(disk));
        }
        for (TimeOut timeOut : timeOuts) {
          Backend.await(() -> services.stream().allMatch(TimeOutSeries::isWorking));
          Users users = new Users(fitq, producer, timeOut.toString());
          users.ask(START, 1, 1);
          timeOut.plantIn(fitq.prefix);
          users.ask(YES, 2, BURST_ROUNDS);
          Backend.await(timeOut::hasStruck);
          users.ask(YES, 2 + BURST_ROUNDS, 1);
          assertThat(services).noneMatch(service -> service.failure().isDone());
          System.out.printf("%tT %s survived %s%n", System.currentTimeMillis(), this, timeOut);
        }
      } finally {
        services.forEach(FitqService::close);
      }
      // Read once all has stopped, so that a late second output is seen too.
      assertThat(fitq.records(fitq.prefix + ".queries"))
          .hasSize(timeOuts.size() * USERS * (BURST_ROUNDS + 2));
      assertThat(fitq.records(fitq.prefix + ".rejected")).isEmpty();
    }
  }

  private static boolean isWorking(FitqService service) {
    KafkaStreams streams = service.streams();
    return streams.state() == KafkaStreams.State.RUNNING
        && streams.metadataForLocalThreads().stream()
            .anyMatch(thread -> !thread.activeTasks().isEmpty());
  }

  private record Users(Deployment fitq, Producer<byte[], byte[]> producer, String name) {
    /** Sends all the rounds at once, and nothing more until each event has had its query. */
    void ask(String event, int firstStep, int rounds) {
      String topic = fitq.prefix + ".events";
      for (int sent = 0; sent < rounds * USERS; sent++) {
        int user = sent % USERS;
        // Most of those who choose a partition take the detour.
        Integer partition = user % 3 == 0 ? 0 : null;
        producer.send(new ProducerRecord<>(topic, partition, bytes(name + user), bytes(event)));
      }
      producer.flush();
      for (int read = 0; read < rounds * USERS; read++) {
        String user = name + read % USERS;
        assertThat(fitq.backend.next(user).step()).as(user).isEqualTo(firstStep + read / USERS);
      }
    }
  }
}

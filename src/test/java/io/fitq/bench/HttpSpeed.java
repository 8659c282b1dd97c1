package io.fitq.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fitq.cluster.Connection;
import io.fitq.cluster.TopicReader;
import io.fitq.model.Item;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Traits;
import io.fitq.support.Imports;
import io.fitq.support.Pairs;
import io.fitq.wire.RecordType;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.awaitility.Awaitility;

/**
 * Two instances under {@code rule: track}: {@code wait=true} against the round trip through the
 * topics, and predictions for 1,000 items against a look-up. The sides take turns. A number scales
 * the length of the turns, and the word {@code predictions} runs only those.
 */
public final class HttpSpeed {
  private static final String PREFIX = "http";
  private static final int REPEATS = 5;
  private static final int ITEMS = 1000;
  private static final List<byte[]> ANSWERS =
      List.of(
          "{\"response\":true,\"difficulty\":0}".getBytes(UTF_8),
          "{\"response\":false,\"difficulty\":0}".getBytes(UTF_8));

  private final Connection connection;
  private final List<Server> servers;
  private final double scale;
  private final ExecutorService threads = Executors.newCachedThreadPool(HttpSpeed::daemon);

  /** One call of one caller. */
  private interface Call {
    void make(int caller, SplittableRandom random);
  }

  /** Takes a turn of some seconds, and returns its median in milliseconds. */
  private interface Side {
    double median(double seconds);
  }

  private HttpSpeed(Connection connection, List<Server> servers, double scale) {
    this.connection = connection;
    this.servers = servers;
    this.scale = scale;
  }

  public static void main(String[] args) throws IOException {
    Traits traits =
        Traits.of(
            Map.of(
                "default", Pairs.trait("rule=track").build(),
                "films", Pairs.trait("rule=track catalog=true").build()));
    try (Rig rig = new Rig()) {
      Connection connection = rig.connect(PREFIX, Map.of());
      Imports.known(connection, "films", catalog());
      try (Server first = new Server(rig, PREFIX, "first", traits);
          Server second = new Server(rig, PREFIX, "second", traits)) {
        Awaitility.await().atMost(Duration.ofMinutes(1)).until(() -> share(first, second));
        boolean all = args.length == 0 || !args[0].equals("predictions");
        double scale = args.length == 0 || !all ? 1 : Double.parseDouble(args[0]);
        HttpSpeed speed = new HttpSpeed(connection, List.of(first, second), scale);
        if (all) {
          // Few callers first: beside hundreds of threads the compilers get too little of two
          // cores.
          speed.waiting(10, 90, 1.5);
          speed.waiting(200, 30, 2);
        }
        speed.predictions(
            first.holds("ann") ? first : second, "on the user's instance", all ? 4 : 30);
        speed.predictions(
            first.holds("ann") ? second : first, "on the other instance", all ? 1 : 10);
        rig.requireNoRejections(connection);
      }
    }
  }

  /** Each call goes to either instance by lot, so half of them are forwarded. */
  private void waiting(int callers, double warmUp, double turn) {
    Call waits =
        (caller, random) ->
            servers
                .get(random.nextInt(2))
                .call("/v1/users/http-" + caller + "/events?wait=true", answer(random));
    try (Producer<byte[], byte[]> producer =
        connection.cluster().producer(Map.of("linger.ms", 0))) {
      compare(
          "wait=true, " + callers + " at a time",
          seconds -> median(callers, seconds, waits),
          "through the topics",
          seconds -> throughTopics(producer, callers, seconds),
          warmUp,
          turn);
    }
  }

  private double throughTopics(Producer<byte[], byte[]> producer, int callers, double seconds) {
    String events = connection.topics().name(RecordType.EVENT);
    Map<String, CompletableFuture<Void>> pending = new ConcurrentHashMap<>();
    Call roundTrip =
        (caller, random) -> {
          CompletableFuture<Void> query = new CompletableFuture<>();
          String user = "topic-" + caller;
          pending.put(user, query);
          producer.send(new ProducerRecord<>(events, user.getBytes(UTF_8), answer(random)));
          query.orTimeout(30, TimeUnit.SECONDS).join();
        };
    try (TopicReader queries =
        new TopicReader(connection, List.of(connection.topics().name(RecordType.QUERY)))) {
      queries.skipExisting();
      queries.poll(Duration.ofMillis(100));
      CompletableFuture<Double> median = inThread(() -> median(callers, seconds, roundTrip));
      while (!median.isDone()) {
        for (var query : queries.poll(Duration.ofMillis(20))) {
          CompletableFuture<Void> caller = pending.remove(new String(query.key(), UTF_8));
          if (caller != null) {
            caller.complete(null);
          }
        }
      }
      return median.join();
    }
  }

  private void predictions(Server server, String where, double warmUp) {
    server.call(
        "/v1/users/ann/events?wait=true",
        "{\"trait\":\"films\",\"response\":true,\"itemId\":\"film-0\"}".getBytes(UTF_8));
    byte[] items =
        catalog().stream()
            .map(CatalogItem::id)
            .collect(Collectors.joining("\",\"", "{\"items\":[\"", "\"]}"))
            .getBytes(UTF_8);
    String path = "/v1/users/ann/traits/films";
    if (new String(server.call(path + "/predictions", items), UTF_8).split("0\\.").length
        <= ITEMS) {
      throw new IllegalStateException("some items have no prediction");
    }
    compare(
        "predictions for 1,000 items, " + where,
        seconds -> backToBack(seconds, () -> server.call(path + "/predictions", items)),
        "a look-up",
        seconds -> backToBack(seconds, () -> server.call(path, null)),
        warmUp,
        0.5);
  }

  private void compare(
      String name, Side subject, String baseName, Side base, double warmUp, double turn) {
    base.median(scale * warmUp / 3);
    subject.median(scale * warmUp);
    double[] over = new double[REPEATS];
    double[] under = new double[REPEATS];
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      under[repeat] = base.median(scale * turn);
      over[repeat] = subject.median(scale * turn);
    }
    System.out.printf(
        "%s: %.2f ms, %s %.2f ms; ratio %s%n",
        name, Rig.median(over), baseName, Rig.median(under), Rig.ratios(over, under));
  }

  /** A caller pauses for up to 10 ms, or all would fall into step with the commits. */
  private double median(int callers, double seconds, Call call) {
    long end = System.nanoTime() + (long) (seconds * 1e9);
    List<CompletableFuture<List<Double>>> timings = new ArrayList<>();
    for (int each = 0; each < callers; each++) {
      int caller = each;
      timings.add(
          CompletableFuture.supplyAsync(
              () -> {
                SplittableRandom random = new SplittableRandom(caller);
                List<Double> millis = new ArrayList<>();
                do {
                  LockSupport.parkNanos(random.nextLong(10_000_000));
                  millis.add(millis(() -> call.make(caller, random)));
                } while (System.nanoTime() - end < 0);
                return millis;
              },
              threads));
    }
    return Rig.median(
        timings.stream().flatMap(one -> one.join().stream()).mapToDouble(ms -> ms).toArray());
  }

  private CompletableFuture<Double> inThread(DoubleSupplier work) {
    return CompletableFuture.supplyAsync(work::getAsDouble, threads);
  }

  private static double backToBack(double seconds, Runnable call) {
    long end = System.nanoTime() + (long) (seconds * 1e9);
    List<Double> millis = new ArrayList<>();
    do {
      millis.add(millis(call));
    } while (System.nanoTime() - end < 0);
    return Rig.median(millis.stream().mapToDouble(ms -> ms).toArray());
  }

  private static double millis(Runnable call) {
    long started = System.nanoTime();
    call.run();
    return (System.nanoTime() - started) / 1e6;
  }

  /** Says whether each instance holds some users, and every user is held. */
  private static boolean share(Server first, Server second) {
    List<String> users = IntStream.range(0, 200).mapToObj(user -> "http-" + user).toList();
    return users.stream().allMatch(user -> first.holds(user) != second.holds(user))
        && users.stream().anyMatch(first::holds)
        && users.stream().anyMatch(second::holds);
  }

  private static byte[] answer(SplittableRandom random) {
    return ANSWERS.get(random.nextInt(2));
  }

  private static List<CatalogItem> catalog() {
    SplittableRandom random = new SplittableRandom(1);
    return IntStream.range(0, ITEMS)
        .mapToObj(
            id ->
                new CatalogItem(
                    "film-" + id,
                    new Item(random.nextDouble(0.5, 2), random.nextGaussian(), 0, 1),
                    null))
        .toList();
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work);
    thread.setDaemon(true);
    return thread;
  }
}

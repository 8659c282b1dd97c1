package io.fitq.service;

import io.fitq.broker.DirectoryLock;
import io.fitq.broker.EmbeddedBroker;
import io.fitq.cluster.Connection;
import io.fitq.config.Config;
import io.fitq.config.Connections;
import io.fitq.config.ServiceSetting;
import io.fitq.http.HttpServer;
import io.fitq.http.HttpSettings;
import io.fitq.items.LiveItems;
import io.fitq.session.Pick;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.streams.BoundedRocksDb;
import io.fitq.streams.FitqService;
import io.fitq.streams.Observer;
import io.fitq.streams.RegistryWait;
import io.fitq.streams.SessionLookup;
import io.fitq.user.AnswerLog;
import io.fitq.user.Ranking;
import io.fitq.user.UserModel;
import io.fitq.wire.RecordType;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/** One running fitq with all its parts. Closing it stops them, the last one first. */
public final class Instance implements AutoCloseable {
  private static final String FOR_TOPICS = "for the topics to be created and checked";

  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final StartUp startUp = new StartUp();
  private final Connection connection;
  private final FitqService service;
  private final String servers;
  private final @Nullable HttpServer http;

  /** Starts the parts; the embedded broker too, unless {@code cluster} names one. */
  public Instance(Config config, Traits traits, Optional<String> cluster, boolean serveHttp) {
    try {
      startUp.begin();
      Path dataDir = config.get(ServiceSetting.DATA_DIR);
      DirectoryLock state = lockState(dataDir, config.isGiven(ServiceSetting.DATA_DIR));
      closers.push(state::close);
      // First, so that liveness answers through a long start, and Streams can be told the port.
      this.http = serveHttp ? startHttp(config) : null;
      this.servers = cluster.orElseGet(() -> startBroker(config, dataDir));
      this.connection = Connections.of(config, servers, streamsProperties(config, state, http));
      awaitKafkaAndRegistry(config, connection);
      this.service =
          new FitqService(connection, traits, http == null ? Observer.NONE : http.observer());
      closers.push(service::close);
      if (http != null) {
        closers.push(http.serve(service, connection, traits));
      }
      start(service, connection);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public Connection connection() {
    return connection;
  }

  /** Ranks a trait's learnt items as the HTTP route does, if this is the only instance. */
  public List<Pick> rank(String userId, String trait, Settings settings, Ranking ranking) {
    SessionLookup.Answer answer = service.lookup().findAnswers(userId, trait);
    LiveItems items = Objects.requireNonNull(service.liveItems(trait));
    long now = System.currentTimeMillis();
    if (answer instanceof SessionLookup.FoundAnswers found) {
      return ranking.of(UserModel.of(settings, found.profile(), now), found.answers(), items);
    }
    if (answer instanceof SessionLookup.Absent) {
      return ranking.of(UserModel.of(settings, null, now), AnswerLog.EMPTY, items);
    }
    throw new IllegalStateException("the profile of " + userId + " cannot be read now: " + answer);
  }

  /** Returns the line that tells scripts and people that the service is up, and where. */
  public String readyLine() {
    return "ready kafka=" + servers + page().map(url -> " http=" + url).orElse("");
  }

  /** Returns where the page is, if this instance serves HTTP. */
  public Optional<URI> page() {
    return Optional.ofNullable(http).map(HttpServer::url);
  }

  /** Waits until the service runs, or until it is asked to stop; returns whether it runs. */
  public boolean awaitReady(CompletableFuture<Void> stop) {
    await(CompletableFuture.anyOf(service.running(), stop));
    return !stop.isDone();
  }

  /** Waits for the future, but throws if the service fails first. */
  public void await(CompletableFuture<?> future) {
    CompletableFuture.anyOf(future, service.failure()).join();
    throwIfFailed();
  }

  public void throwIfFailed() {
    if (service.failure().isDone()) {
      throw service.failure().join();
    }
  }

  @Override
  public void close() {
    startUp.close();
    while (!closers.isEmpty()) {
      closers.pop().run();
    }
  }

  /** The service's set-up would wait for the same, but could not say which of them is slow. */
  private void awaitKafkaAndRegistry(Config config, Connection connection) {
    startUp.waiting(() -> StreamsWait.forKafka(connection.cluster()));
    connection.describe(connection.topics().name(RecordType.EVENT));
    startUp.waiting(FOR_TOPICS, "");
    if (config.find(ServiceSetting.REGISTRY_URL).isPresent()) {
      // Producers can then write while the registry is down.
      connection.ensureTopics(RecordType.ESSENTIAL);
      startUp.waiting("for the schema registry", "check that schemaRegistry.url is up");
      RegistryWait.prepare(connection, RecordType.QUERY);
      startUp.waiting(FOR_TOPICS, "");
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Closing the watch cannot fail.
  private void start(FitqService service, Connection connection) {
    StreamsWait cause = new StreamsWait(service.streams(), connection.cluster());
    CompletableFuture.anyOf(service.running(), service.failure()).thenRun(startUp::close);
    startUp.waiting(cause::whileStarting);
    service.start();
    startUp.waiting(cause::onceStarted);
  }

  private HttpServer startHttp(Config config) {
    HttpServer server =
        new HttpServer(
            new HttpSettings(
                config.get(ServiceSetting.HTTP_HOST),
                config.get(ServiceSetting.HTTP_PORT),
                config.isGiven(ServiceSetting.HTTP_PORT),
                config.find(ServiceSetting.HTTP_ADVERTISED_HOST).orElse(null),
                config.find(ServiceSetting.HTTP_TOKEN).orElse(null)));
    closers.push(server::close);
    return server;
  }

  private static Map<String, Object> streamsProperties(
      Config config, DirectoryLock state, @Nullable HttpServer http) {
    Map<String, Object> properties = new HashMap<>();
    properties.put(StreamsConfig.STATE_DIR_CONFIG, state.directory().toString());
    properties.put(BoundedRocksDb.MEMORY_MB_CONFIG, config.get(ServiceSetting.STATE_MEMORY_MB));
    if (http != null) {
      properties.put(StreamsConfig.APPLICATION_SERVER_CONFIG, http.advertisedAddress());
    }
    return properties;
  }

  private String startBroker(Config config, Path dataDir) {
    startUp.waiting("for the embedded Kafka broker to start", "");
    EmbeddedBroker broker =
        EmbeddedBroker.start(
            dataDir.resolve("broker"), config.get(ServiceSetting.EMBEDDED_PORT), Map.of());
    closers.push(broker::close);
    return broker.bootstrapServers();
  }

  /** Instances that leave the directory to its default each take the first free one in it. */
  private static DirectoryLock lockState(Path dataDir, boolean chosenByUser) {
    if (chosenByUser) {
      return DirectoryLock.acquire(dataDir.resolve("state"));
    }
    Optional<DirectoryLock> lock = DirectoryLock.tryAcquire(dataDir.resolve("state"));
    for (int number = 2; lock.isEmpty(); number++) {
      lock = DirectoryLock.tryAcquire(dataDir.resolve("state-" + number));
    }
    return lock.get();
  }
}

package io.fitq.http;

import io.fitq.cluster.Connection;
import io.fitq.session.Traits;
import io.fitq.streams.FitqService;
import io.fitq.streams.Observer;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import java.net.URI;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The server of one instance. It listens before the service exists, and answers 503 for it. */
public final class HttpServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HttpServer.class);

  private final Listener listener;
  private final Access access;
  private final Prometheus prometheus;
  private final Javalin javalin;
  private volatile @Nullable Backend backend;

  /** Starts to listen, or throws {@link java.io.UncheckedIOException} if the port is taken. */
  public HttpServer(HttpSettings settings) {
    Access.checkToken(settings.token());
    this.listener = Listener.bind(settings);
    this.access = new Access(listener, settings.token());
    this.prometheus = new Prometheus(() -> Backend.isReady(backend));
    this.javalin = Javalin.start(this::configure);
    if (access.isShut()) {
      LOG.warn("HTTP is not on loopback and http.token is not set, so the user routes stay shut");
    }
  }

  public URI url() {
    return listener.url();
  }

  /** Returns the host and port at which other instances reach this one. */
  public String advertisedAddress() {
    return listener.advertised().getAuthority();
  }

  /** Returns what the service must report to, for the metrics and the page. */
  public Observer observer() {
    return prometheus.meters();
  }

  /** Begins to answer for a service. Returns what releases the Kafka clients that this takes. */
  public Runnable serve(FitqService service, Connection connection, Traits traits) {
    return serve(service, connection, traits, WaitingRoom.Limits.STANDARD);
  }

  Runnable serve(
      FitqService service, Connection connection, Traits traits, WaitingRoom.Limits limits) {
    WaitingRoom room = new WaitingRoom(limits, javalin.jettyServer().threadPool());
    Backend attached = new Backend(service, connection, traits, access, room);
    backend = attached;
    return attached::close;
  }

  @Override
  public void close() {
    javalin.stop();
    prometheus.close();
  }

  Javalin javalin() {
    return javalin;
  }

  private void configure(JavalinConfig config) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.prefer405over404 = true;
    config.requestLogger.http((context, millis) -> prometheus.countResponse(context.statusCode()));
    config.staticFiles.add(
        files -> {
          files.hostedPath = "/assets";
          files.directory = "/io/fitq/http/assets";
          files.headers = Replies.HEADERS;
        });
    Jetty.configure(config.jetty, listener.channel());
    new Routes(access, prometheus, () -> backend).addTo(config.routes);
  }
}

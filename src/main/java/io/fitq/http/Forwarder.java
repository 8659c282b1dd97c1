package io.fitq.http;

import io.fitq.cluster.Cluster;
import io.javalin.http.Context;
import io.javalin.http.Header;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodySubscribers;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/**
 * Passes a request to the instance that holds the user, once. Both ends name their application in a
 * header, since the 404 of whatever has taken a dead owner's port would be a wrong one.
 */
final class Forwarder {
  static final String HEADER = "Fitq-Forwarded";

  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /**
   * Under the server's threads, so that two instances never wait with all of them on each other.
   */
  private static final int MAX_IN_FLIGHT = 128;

  private final String application;
  private final Access access;
  private final Semaphore inFlight = new Semaphore(MAX_IN_FLIGHT);
  private @Nullable HttpClient client;

  private record Received(HttpHeaders headers, Reply reply) {}

  Forwarder(Cluster cluster, Access access) {
    this.application = cluster.applicationId();
    this.access = access;
  }

  /** Says whether another instance sent this request, and if so marks the response as ours. */
  boolean acknowledge(Context context) {
    if (context.header(HEADER) == null) {
      return false;
    }
    context.header(HEADER, application);
    return true;
  }

  void relay(Context context, HostInfo owner, String pathAndQuery) {
    blocking(owner, () -> await(owner, ask(owner, request(owner, pathAndQuery), PATIENCE)))
        .send(context);
  }

  void relay(Context context, HostInfo owner, String pathAndQuery, byte[] body) {
    postToEach(pathAndQuery, Map.of(owner, body)).get(0).send(context);
  }

  /** Posts a body to each of some instances, all at once, and waits for their replies. */
  List<Reply> postToEach(String pathAndQuery, Map<HostInfo, byte[]> bodies) {
    return blocking(
        bodies.keySet().iterator().next(),
        () -> {
          Map<HostInfo, CompletableFuture<Reply>> asked = new LinkedHashMap<>();
          bodies.forEach(
              (owner, body) ->
                  asked.put(owner, post(owner, pathAndQuery, Map.of(), body, PATIENCE)));
          return asked.entrySet().stream().map(one -> await(one.getKey(), one.getValue())).toList();
        });
  }

  /** Posts without holding a thread. The future fails with a {@link Problem}. */
  CompletableFuture<Reply> post(
      HostInfo owner,
      String pathAndQuery,
      Map<String, String> headers,
      byte[] body,
      Duration patience) {
    HttpRequest.Builder request =
        request(owner, pathAndQuery).POST(HttpRequest.BodyPublishers.ofByteArray(body));
    headers.forEach(request::header);
    return ask(owner, request, patience);
  }

  private <T> T blocking(HostInfo owner, Supplier<T> work) {
    if (!inFlight.tryAcquire()) {
      throw unreachable(owner, "has too many look-ups waiting for it");
    }
    try {
      return work.get();
    } finally {
      inFlight.release();
    }
  }

  private HttpRequest.Builder request(HostInfo owner, String pathAndQuery) {
    String host = owner.host().contains(":") ? "[" + owner.host() + "]" : owner.host();
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://" + host + ":" + owner.port() + pathAndQuery))
            .header(HEADER, application);
    String authorization = access.authorization();
    return authorization == null ? request : request.header(Header.AUTHORIZATION, authorization);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Failures end up in the future that is returned.
  private CompletableFuture<Reply> ask(
      HostInfo owner, HttpRequest.Builder request, Duration patience) {
    CompletableFuture<Received> received = new CompletableFuture<>();
    CompletableFuture<?> exchange =
        client()
            .sendAsync(
                request.build(),
                head ->
                    BodySubscribers.mapping(
                        BodySubscribers.ofByteArray(),
                        body ->
                            received.complete(
                                new Received(head.headers(), new Reply(head.statusCode(), body)))));
    exchange.whenComplete(
        (response, failure) -> {
          if (failure != null) {
            received.completeExceptionally(failure);
          }
        });
    // A request's own time-out ends at the headers, and a frozen owner may stall after them.
    return received
        .orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS)
        .handle(
            (response, failure) -> {
              if (failure != null) {
                exchange.cancel(true);
                throw unreachable(
                    owner, "does not answer; if that lasts, check its http.advertisedHost");
              }
              // With one or two cores, the client would start a new thread just to complete this.
              exchange.complete(null);
              return believed(owner, response);
            });
  }

  private Reply believed(HostInfo owner, Received response) {
    int status = response.reply().status();
    if (status == 401 || status == 403) {
      throw unreachable(owner, "refused this one; all instances need the same http.token");
    }
    if (!response.headers().firstValue(HEADER).orElse("").equals(application)) {
      throw unreachable(owner, "is not serving this application now");
    }
    return response.reply();
  }

  private static Reply await(HostInfo owner, CompletableFuture<Reply> reply) {
    try {
      return reply.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof Problem problem ? problem : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw unreachable(owner, "had not answered when this one stopped");
    }
  }

  /** Built on first use: it loads all of TLS, which a lone instance never needs. */
  private synchronized HttpClient client() {
    if (client == null) {
      client =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .proxy(HttpClient.Builder.NO_PROXY)
              .connectTimeout(PATIENCE)
              .build();
    }
    return client;
  }

  private static Problem unreachable(HostInfo owner, String how) {
    return Problem.unavailable(
        "OWNER_UNREACHABLE",
        "the instance that holds this user, at %s:%d, %s"
            .formatted(owner.host(), owner.port(), how));
  }
}

package io.fitq.faults;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fitq.faults.HttpChecks.Answer;
import io.fitq.step.Event;
import io.fitq.wire.Format;
import io.fitq.wire.RecordType;
import io.fitq.wire.RecordWriter;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * Users who post their events with {@code wait=true} and look themselves up, each time at an
 * instance drawn by lot. They note all that they are shown.
 */
final class Callers implements AutoCloseable {
  /** The service passes it on to the event, which is how the checker finds a call. */
  static final String CALL_HEADER = "tracestate";

  private static final RecordWriter JSON = new RecordWriter(Format.JSON, null, "");
  private static final ObjectMapper MAPPER = new ObjectMapper();
  private static final Duration PATIENCE = Duration.ofSeconds(6);
  private static final Duration THINKING = Duration.ofMillis(100);

  private record Reply(int status, JsonNode body, long time) {
    String reason() {
      return body.path("reason").asText();
    }
  }

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Supplier<List<String>> addresses;
  private final List<Answer> answers = Collections.synchronizedList(new ArrayList<>());
  private final List<CompletableFuture<Void>> loops = new ArrayList<>();
  private final AtomicLong calls = new AtomicLong();
  private volatile boolean stopping;

  /** Starts one user on each trait, numbered after the crowd's. */
  Callers(Supplier<List<String>> addresses, List<Trait> traits, Load load) {
    this.addresses = addresses;
    for (Trait trait : traits) {
      int number = load.users() + trait.ordinal();
      SplittableRandom random = new SplittableRandom(load.seed() + number);
      Person person = new Person(number, trait, random);
      loops.add(
          CompletableFuture.runAsync(
              () -> run(person, random), task -> new Thread(task, person.id()).start()));
    }
  }

  List<Answer> answers() {
    return List.copyOf(answers);
  }

  @Override
  public void close() {
    stopping = true;
    loops.forEach(CompletableFuture::join);
  }

  private void run(Person person, SplittableRandom random) {
    Seen query = null;
    while (!stopping) {
      query = post(person, person.next(query), random);
      // Also after no answer, when the event's transaction may be open or doomed.
      lookUp(person, random);
      Deployment.sleep(THINKING);
    }
  }

  /** Returns the next query, or null if the user must ask for one. */
  private Seen post(Person person, Event event, SplittableRandom random) {
    String call = "call=" + calls.incrementAndGet();
    HttpRequest.Builder request =
        HttpRequest.newBuilder()
            .header(CALL_HEADER, call)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofByteArray(JSON.write(event)));
    Reply reply = send(request, person, "/events?wait=true", random);
    if (reply == null) {
      return null;
    }
    if (!List.of(200, 204, 409).contains(reply.status())) {
      noteError(person, reply);
      return null;
    }
    Seen shown =
        switch (reply.status()) {
          case 200 -> output(reply);
          case 204 -> null;
          default -> Seen.rejection(person.id(), reply.reason(), reply.time());
        };
    answers.add(new Answer(person.id(), call, shown, null));
    return shown != null && shown.type() == RecordType.QUERY ? shown : null;
  }

  private void lookUp(Person person, SplittableRandom random) {
    boolean profile = person.trait().settings().keepsProfiles() && random.nextBoolean();
    String path = "/traits/" + person.trait().id() + (profile ? "/profile" : "");
    Reply reply = send(HttpRequest.newBuilder(), person, path, random);
    if (reply == null) {
      return;
    }
    Seen shown;
    if (reply.status() == 200) {
      shown =
          profile
              ? Seen.ofJson(RecordType.PROFILE, reply.body().toString(), reply.time())
              : output(reply);
    } else if (reply.status() == 404
        && List.of("NO_SESSION", "NO_PROFILE").contains(reply.reason())) {
      shown =
          Seen.nothing(profile ? RecordType.PROFILE : RecordType.QUERY, person.id(), reply.time());
    } else {
      noteError(person, reply);
      return;
    }
    answers.add(new Answer(person.id(), null, shown, null));
  }

  private void noteError(Person person, Reply reply) {
    answers.add(new Answer(person.id(), null, null, reply.status() + " " + reply.body()));
  }

  private static Seen output(Reply reply) {
    boolean open = !reply.body().get("query").isNull();
    return Seen.ofJson(
        open ? RecordType.QUERY : RecordType.ESTIMATE,
        reply.body().get(open ? "query" : "result").toString(),
        reply.time());
  }

  /** Returns null if the instance is away, or says that it cannot answer now. */
  private Reply send(
      HttpRequest.Builder request, Person person, String path, SplittableRandom random) {
    List<String> instances = addresses.get();
    if (instances.isEmpty()) {
      return null;
    }
    String instance = instances.get(random.nextInt(instances.size()));
    request.uri(URI.create(instance + "/v1/users/" + person.id() + path)).timeout(PATIENCE);
    try {
      HttpResponse<String> response =
          client.send(request.build(), HttpResponse.BodyHandlers.ofString());
      long time = System.currentTimeMillis();
      return response.statusCode() == 503
          ? null
          : new Reply(response.statusCode(), MAPPER.readTree(response.body()), time);
    } catch (IOException e) {
      return null;
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}

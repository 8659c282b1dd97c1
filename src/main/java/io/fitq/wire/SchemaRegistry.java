package io.fitq.wire;

import static io.fitq.wire.UnreadableException.unknownSchema;
import static org.apache.avro.SchemaNormalization.parsingFingerprint64;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fitq.avro.KnownSchemas;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A client for the few calls of the Confluent API that fitq needs. Threads may share it.
 *
 * <p>An id is asked for together with its subject, so that Confluent's registry finds it in any
 * context, and failing that alone. A forbidden schema looks much like a refused login, so it counts
 * as withheld only if a request that has worked before still works. Refusals are not cached, so a
 * new permission works at once.
 */
public final class SchemaRegistry {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";

  private final String baseUrl;
  private final @Nullable String authorization;
  private final Duration timeout;
  private final boolean autoRegister;
  private final HttpClient http;
  private final Map<Id, Schema> byId = new ConcurrentHashMap<>();
  private final Map<UUID, Schema> byGuid = new ConcurrentHashMap<>();

  // The latest requests that succeeded. Repeating them tells whether our login still works.
  private volatile @Nullable HttpRequest latestRead;
  private volatile @Nullable HttpRequest latestRegistration;

  /** The same number may mean different schemas in different contexts, and so on two topics. */
  private record Id(int number, @Nullable String topic, String part) {}

  private record Reply(HttpRequest request, int status, JsonNode body) {
    boolean hasSchema() {
      return status == 200 && body.path("schema").isTextual();
    }

    boolean isOutage() {
      return status >= 500 || status == 429 || status == 408;
    }

    /** Says whether it may concern only what was asked for, and not the registry or the login. */
    boolean mayBeSpecific() {
      return status >= 400 && status != 401 && !isOutage();
    }
  }

  private SchemaRegistry(Builder builder) {
    this.baseUrl = builder.baseUrl;
    this.authorization = builder.authorization;
    this.timeout = builder.timeout;
    this.autoRegister = builder.autoRegister;
    HttpClient.Builder client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1);
    this.http = (builder.tls == null ? client : client.sslContext(builder.tls)).build();
  }

  /** Starts a client of the registry at this URL, which may carry user:password@. */
  public static Builder at(URI url) {
    return new Builder(url);
  }

  /** Returns the schema with this id, for this part of a record of this topic: key or value. */
  Schema schema(int id, @Nullable String topic, String part) {
    Id key = new Id(id, topic, part);
    Schema schema = byId.get(key);
    if (schema == null) {
      if (id < 0) {
        throw unknownSchema(
            "schema id " + id + " cannot exist; the " + part + " is not Confluent Avro");
      }
      String path = "/schemas/ids/" + id;
      // Given the subject, a registry searches its other contexts too. Some then find the id under
      // that subject only, which a producer with another naming strategy does not use.
      List<String> paths =
          topic == null ? List.of(path) : List.of(path + "?subject=" + topic + "-" + part, path);
      schema = fetch("id " + id, paths);
      byId.put(key, schema);
    }
    return schema;
  }

  /** Returns the schema with this GUID, which is the same in every context. */
  Schema schema(UUID guid) {
    Schema schema = byGuid.get(guid);
    if (schema == null) {
      schema = fetch("GUID " + guid, List.of("/schemas/guids/" + guid));
      byGuid.put(guid, schema);
    }
    return schema;
  }

  /** Rejects the record only if the registry works for us, and still does not give this schema. */
  private Schema fetch(String name, List<String> paths) {
    Reply reply = ask(paths);
    if (!isNotFound(reply) && reply.mayBeSpecific() && answersOtherRequests()) {
      // Asked again, because the whole registry may have recovered in between.
      int status = reply.status();
      reply = ask(paths);
      if (reply.status() == status && !isNotFound(reply)) {
        throw withheld(name, status);
      }
    }
    if (isNotFound(reply)) {
      throw unknownSchema("the registry has no schema with " + name + "; register it there");
    }
    if (!reply.hasSchema()) {
      throw failure("the schema with " + name, reply);
    }
    latestRead = reply.request();
    return parse(name, reply.body());
  }

  /** Tries each path while the answer is a refusal, and returns the most telling answer. */
  private Reply ask(List<String> paths) {
    Reply reply = send(request(paths.get(0)).build());
    for (String path : paths.subList(1, paths.size())) {
      if (reply.mayBeSpecific()) {
        Reply next = send(request(path).build());
        reply = reply.status() == 403 && isNotFound(next) ? reply : next;
      }
    }
    return reply;
  }

  private boolean answersOtherRequests() {
    List<HttpRequest> proven =
        Stream.of(latestRead, latestRegistration).filter(Objects::nonNull).toList();
    return (proven.isEmpty() ? List.of(request("/subjects").build()) : proven)
        .stream()
            .map(this::send)
            .anyMatch(reply -> reply.status() == 200 && reply.body().isContainerNode());
  }

  private static UnreadableException withheld(String name, int status) {
    return unknownSchema(
        "the registry answers %d for the schema with %s, though it serves other requests; %s"
            .formatted(
                status,
                name,
                status == 403
                    ? "let fitq read that schema's subject"
                    : "it may not support this look-up, so put the schema id in the value's prefix"));
  }

  /**
   * Returns the id of one of our schemas, registering it if that is allowed. The usual subject of
   * an input topic is left to its producers, whose schemas would clash with ours, unless it holds
   * one of ours already.
   */
  int id(String topic, RecordType type) {
    String usual = topic + "-value";
    String subject = usual;
    Reply reply = type.isInput() && autoRegister && !holdsOurs(usual) ? null : offer(usual, type);
    if (reply == null || (type.isInput() && (reply.status() == 409 || isNotFound(reply)))) {
      subject = topic + "-" + type.schema().getFullName();
      reply = offer(subject, type);
    }
    if (!autoRegister && isNotFound(reply)) {
      throw new RegistryException(
          "schemaRegistry.autoRegister is false, and our schema is missing; register schemas/%s.avsc under the subject %s"
              .formatted(
                  type.schema().getName(), type.isInput() ? usual + " or " + subject : usual),
          false);
    }
    if (reply.status() != 200 || !reply.body().path("id").isInt()) {
      throw failure("subject " + subject, reply);
    }
    latestRegistration = reply.request();
    return reply.body().path("id").intValue();
  }

  private Reply offer(String subject, RecordType type) {
    String body = JSON.createObjectNode().put("schema", type.schema().toString()).toString();
    return send(
        request("/subjects/" + subject + (autoRegister ? "/versions" : ""))
            .header("Content-Type", MEDIA_TYPE)
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build());
  }

  private boolean holdsOurs(String subject) {
    Reply latest = send(request("/subjects/" + subject + "/versions/latest").build());
    if (latest.isOutage()) {
      throw failure("subject " + subject, latest);
    }
    try {
      return latest.hasSchema()
          && KnownSchemas.find(parsingFingerprint64(parse(subject, latest.body()))) != null;
    } catch (UnreadableException notAvro) {
      return false;
    }
  }

  /** A bare 404 may come from a proxy or a wrong path; the API's own has a code such as 40403. */
  private static boolean isNotFound(Reply reply) {
    return reply.status() == 404 && reply.body().path("error_code").asInt() / 100 == 404;
  }

  private static Schema parse(String name, JsonNode body) {
    try {
      return new Schema.Parser().setValidateDefaults(false).parse(body.path("schema").asText());
    } catch (RuntimeException e) {
      // Avro's parser throws several unrelated types.
      throw unknownSchema("the schema with " + name + " is not a self-contained Avro schema");
    }
  }

  private HttpRequest.Builder request(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(baseUrl + path))
            .timeout(timeout)
            .header("Accept", MEDIA_TYPE + ", application/json");
    return authorization == null ? request : request.header("Authorization", authorization);
  }

  private Reply send(HttpRequest request) {
    // The request's own time-out ends with the headers; this one covers the body too.
    CompletableFuture<HttpResponse<byte[]>> pending =
        http.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray());
    try {
      HttpResponse<byte[]> response = pending.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
      return new Reply(request, response.statusCode(), json(response.body()));
    } catch (ExecutionException | TimeoutException e) {
      pending.cancel(true);
      Throwable cause = e.getCause() == null ? e : e.getCause();
      boolean untrusted = cause instanceof SSLHandshakeException;
      throw new RegistryException(
          "the schema registry at "
              + baseUrl
              + (untrusted
                  ? " failed the TLS handshake; check schemaRegistry.truststore and keystore"
                  : " cannot be reached (" + cause.getClass().getSimpleName() + ")"),
          !untrusted);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RegistryException("interrupted while waiting for the schema registry", false);
    }
  }

  private static JsonNode json(byte[] body) {
    try {
      return JSON.readTree(body);
    } catch (IOException e) {
      return JSON.missingNode();
    }
  }

  private RegistryException failure(String wanted, Reply reply) {
    String advice =
        switch (reply.status()) {
          case 401, 403 -> "check schemaRegistry.username and password, or token";
          case 409 -> "the subject holds a schema that is incompatible with ours";
          case 422 ->
              "it takes the schema for invalid, or does not permit the operation, as in read-only mode";
          default -> "check that it is up and that schemaRegistry.url is its API";
        };
    return new RegistryException(
        "the schema registry at %s answered %d for %s; %s"
            .formatted(baseUrl, reply.status(), wanted, advice),
        reply.isOutage());
  }

  /** The settings of a client. */
  public static final class Builder {
    private final String baseUrl;
    private @Nullable String authorization;
    private @Nullable SSLContext tls;
    private Duration timeout = Duration.ofSeconds(5);
    private boolean autoRegister = true;

    private Builder(URI url) {
      String port = url.getPort() < 0 ? "" : ":" + url.getPort();
      String path = url.getRawPath().replaceFirst("/+$", "");
      this.baseUrl = url.getScheme() + "://" + url.getHost() + port + path;
      if (url.getRawUserInfo() != null) {
        String escaped = url.getRawUserInfo().replace("+", "%2B");
        this.authorization = basic(URLDecoder.decode(escaped, StandardCharsets.UTF_8));
      }
    }

    /** Logs in with HTTP basic authentication, in place of any earlier login or token. */
    public Builder basicAuth(String username, String password) {
      this.authorization = basic(username + ":" + password);
      return this;
    }

    /** Sets a bearer token; throws {@link IllegalArgumentException} if no header can carry it. */
    public Builder bearerToken(String token) {
      if (!token.matches("\\p{Graph}+")) {
        throw new IllegalArgumentException("the token must be printable ASCII without spaces");
      }
      this.authorization = "Bearer " + token;
      return this;
    }

    /** Sets the certificates to trust and to present. The default is the JVM's own. */
    public Builder tls(SSLContext context) {
      this.tls = context;
      return this;
    }

    /** Sets how long one request may take. The default is five seconds. */
    public Builder timeout(Duration perRequest) {
      this.timeout = perRequest;
      return this;
    }

    /** Sets whether schemas are registered, which is the default, or only looked up. */
    public Builder autoRegister(boolean enabled) {
      this.autoRegister = enabled;
      return this;
    }

    /** Returns the client, without contacting the registry. */
    public SchemaRegistry build() {
      return new SchemaRegistry(this);
    }

    private static String basic(String credentials) {
      return "Basic "
          + Base64.getEncoder().encodeToString(credentials.getBytes(StandardCharsets.UTF_8));
    }
  }
}

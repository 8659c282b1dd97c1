package io.fitq.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLContext;
import org.apache.avro.Schema;

/** The part of the Confluent registry API that fitq calls, on loopback, with faults to order. */
public final class MockRegistry implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  static {
    // Otherwise each answer waits 40 ms for TCP to acknowledge its headers.
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  private record Answer(int status, String body) {}

  private final HttpServer server;
  private final CopyOnWriteArrayList<String> schemas = new CopyOnWriteArrayList<>();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final Set<Integer> forbidden = ConcurrentHashMap.newKeySet();
  private final Map<String, String> inOtherContext = new ConcurrentHashMap<>();
  private final Map<String, String> latestBySubject = new ConcurrentHashMap<>();
  private volatile boolean knowsGuids = true;
  private volatile Answer fault;
  private volatile String authorization;
  private volatile boolean stalling;

  public MockRegistry() {
    this(null);
  }

  public MockRegistry(SSLContext tls) {
    InetSocketAddress address = new InetSocketAddress("127.0.0.1", 0);
    try {
      server = tls == null ? HttpServer.create(address, 0) : HttpsServer.create(address, 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (server instanceof HttpsServer secure) {
      secure.setHttpsConfigurator(new HttpsConfigurator(tls));
    }
    server.createContext("/", this::handle);
    server.start();
  }

  public String url() {
    String scheme = server instanceof HttpsServer ? "https" : "http";
    return scheme + "://127.0.0.1:" + server.getAddress().getPort();
  }

  public int register(Schema schema) {
    return register(schema.toString());
  }

  public int register(String schema) {
    schemas.addIfAbsent(schema);
    return schemas.indexOf(schema) + 1;
  }

  public void register(String subject, Schema schema) {
    latestBySubject.put(subject, schema.toString());
    register(schema);
  }

  public UUID guid(Schema schema) {
    register(schema);
    return guidOf(schema.toString());
  }

  /** Answers for GUIDs as a registry does that has no such route. */
  public void predateGuids() {
    knowsGuids = false;
  }

  /**
   * Adds a schema to the context {@code .other}, where ids are counted apart. It is found by its
   * subject, or under the path /contexts/.other.
   */
  public void registerInOtherContext(String subject, int id, Schema schema) {
    inOtherContext.put("/schemas/ids/" + id + "?subject=" + subject, schema.toString());
    inOtherContext.put("/contexts/.other/schemas/ids/" + id, schema.toString());
  }

  public void forbid(int id) {
    forbidden.add(id);
  }

  /** Returns each request so far, as in "GET /schemas/ids/1". */
  public List<String> requests() {
    return List.copyOf(requests);
  }

  public void requireAuthorization(String header) {
    authorization = header;
  }

  public void answerAllWith(int status, String body) {
    fault = new Answer(status, body);
  }

  /** Sends the headers of each answer, but never its body. */
  public void stall() {
    stalling = true;
  }

  public void recover() {
    fault = null;
    forbidden.clear();
    stalling = false;
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void handle(HttpExchange exchange) throws IOException {
    Answer answer = answer(exchange);
    requests.add(exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath());
    byte[] body = answer.body().getBytes(UTF_8);
    exchange.sendResponseHeaders(answer.status(), body.length);
    if (stalling) {
      exchange.getResponseBody().flush();
    } else {
      exchange.getResponseBody().write(body);
      exchange.close();
    }
  }

  private Answer answer(HttpExchange exchange) throws IOException {
    Answer forced = fault;
    if (forced != null) {
      return forced;
    }
    if (authorization != null
        && !authorization.equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
      return json(401, "error_code", 401);
    }
    String path = exchange.getRequestURI().getPath();
    String elsewhere =
        inOtherContext.getOrDefault(exchange.getRequestURI().toString(), inOtherContext.get(path));
    if (elsewhere != null) {
      return json(200, "schema", elsewhere);
    }
    if (path.equals("/subjects")) {
      return new Answer(200, "[]");
    }
    if (path.startsWith("/schemas/guids/")) {
      for (String schema : schemas) {
        if (knowsGuids && path.endsWith("/" + guidOf(schema))) {
          return json(200, "schema", schema);
        }
      }
      return json(404, "error_code", knowsGuids ? 40403 : 404);
    }
    if (path.startsWith("/schemas/ids/")) {
      int id = Integer.parseInt(path.substring("/schemas/ids/".length()));
      if (forbidden.contains(id)) {
        return json(403, "error_code", 40301);
      }
      return id >= 1 && id <= schemas.size()
          ? json(200, "schema", schemas.get(id - 1))
          : json(404, "error_code", 40403);
    }
    String subject = path.replaceFirst(".*/subjects/([^/]+).*", "$1");
    if (path.endsWith("/latest")) {
      String latest = latestBySubject.get(subject);
      return latest == null ? json(404, "error_code", 40401) : json(200, "schema", latest);
    }
    String schema = JSON.readTree(exchange.getRequestBody()).path("schema").asText();
    return path.endsWith("/versions") || schemas.contains(schema)
        ? json(200, "id", register(schema))
        : json(404, "error_code", 40401);
  }

  private static UUID guidOf(String schema) {
    return UUID.nameUUIDFromBytes(schema.getBytes(UTF_8));
  }

  private static Answer json(int status, String name, Object value) throws IOException {
    return new Answer(status, JSON.writeValueAsString(Map.of(name, value)));
  }
}

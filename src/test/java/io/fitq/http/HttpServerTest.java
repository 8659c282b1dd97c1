package io.fitq.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.session.InvalidSettingException;
import io.fitq.session.Limits;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A server whose service has not come yet: an admitted look-up gets as far as STARTING. */
class HttpServerTest {
  private static final HttpServer SERVER =
      new HttpServer(new HttpSettings("127.0.0.1", 0, true, "fitq-a", null));
  private static final Client CLIENT = clientOf(SERVER);

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  @Test
  void isLiveButNotReadyDuringTheStart() {
    assertThat(CLIENT.get("/health/live").status()).isEqualTo(200);
    assertThat(CLIENT.get("/metrics").body()).contains("fitq_ready 0.0", "jvm_memory_used_bytes");
    CLIENT.get("/health/ready").assertProblem(503, "STARTING");
    CLIENT.session("ann").assertProblem(503, "STARTING");
    CLIENT.send("ann", "{}").assertProblem(503, "STARTING");
    guardedRoutes(CLIENT).forEach(reply -> reply.assertProblem(503, "STARTING"));
  }

  @ParameterizedTest
  @CsvSource({
    "GET /nothing, 404, NO_ROUTE",
    "GET /v1/users/a/b/traits/default, 404, NO_ROUTE",
    "GET /assets/Routes.class, 404, NO_ROUTE",
    "GET /assets/..%2Fcli%2Flogback.xml, 404, NO_ROUTE",
    "DELETE /v1/users/ann/events, 405, METHOD_NOT_ALLOWED",
    "PUT /v1/users/%/events, 400, BAD_REQUEST",
    "GET /v1/users/%FF/traits/default, 400, BAD_REQUEST",
    "GET /v1/users//traits/default, 400, BAD_REQUEST",
    "GET /v1/users/-/traits/default?user=%FF, 400, BAD_REQUEST",
    "GET /v1/users/-/traits/default?user=%2, 400, BAD_REQUEST",
    "GET /v1/users/-/traits/default?user=zo%C3, 400, BAD_REQUEST",
    "GET /v1/users/-/traits/default?user=zoë, 400, BAD_REQUEST",
    "GET /v1/users/zoë/traits/default, 400, BAD_REQUEST",
    "GET /v1/users/zo%C3/traits/default, 400, BAD_REQUEST",
    "GET /v1/users/%u00e9/traits/default, 400, BAD_REQUEST",
    "GET /assets/, 404, NO_ROUTE",
    "GET /assets/..%2FRoutes.class, 404, NO_ROUTE",
    "GET /assets/%2E%2E/Routes.class, 404, NO_ROUTE",
    "GET /v1/users/-/traits/default?user=, 400, INVALID_KEY",
    "GET /v1/users/-/traits/default?user=a&user=b, 400, BAD_REQUEST",
    "GET /v1/users/ann/traits/default?user=bob, 400, BAD_REQUEST",
    "DELETE /v1/traits/t/items, 405, METHOD_NOT_ALLOWED",
    "GET /v1/traits/t/items/-?item=, 400, INVALID_FIELD",
    "GET /v1/traits/t/items/-?item=%FF, 400, BAD_REQUEST",
    "GET /v1/traits/t/items/a?item=b, 400, BAD_REQUEST",
    "GET /v1/traits/t/items?limit=1001, 400, BAD_REQUEST",
    "GET /v1/traits/t/items?limit=-1, 400, BAD_REQUEST",
    "GET /v1/traits/t/items?order=newest, 400, BAD_REQUEST",
    "GET /v1/users/ann/traits/a%2Fb, 400, INVALID_FIELD",
    "GET /v1/users/ann/traits/default?trace=maybe, 400, BAD_REQUEST"
  })
  void everyErrorIsJson(String request, int status, String reason) {
    CLIENT.request(request, "").assertProblem(status, reason);
  }

  @Test
  void refusesLongIdsAndHeaders() {
    CLIENT.session("x".repeat(Limits.ID_BYTES + 1)).assertProblem(400, "INVALID_KEY");
    CLIENT.with("Cookie: " + "x".repeat(9000)).get("/").assertProblem(431, "TOO_LARGE");
  }

  @Test
  void refusesAnOversizedBodyWithoutWaitingForItsEnd() {
    String post = "POST /v1/users/ann/events";
    int over = Limits.RECORD_BYTES + 1;
    CLIENT.with("Content-Length: " + over).request(post, "").assertProblem(413, "TOO_LARGE");
    CLIENT
        .with("Transfer-Encoding: chunked")
        .request(post, Integer.toHexString(over) + "\r\n" + " ".repeat(over) + "\r\n")
        .assertProblem(413, "TOO_LARGE");
    CLIENT.send("ann", " ".repeat(Limits.RECORD_BYTES)).assertProblem(503, "STARTING");
  }

  @ParameterizedTest
  @CsvSource({"/v1/users/ann/traits/t/predictions, items", "/v1/traits/t/profiles, users"})
  void aListMayTakeFourMebibytes(String path, String name) {
    String body = "{\"" + name + "\":[]}";
    CLIENT.post(path, body + " ".repeat((4 << 20) - body.length())).assertProblem(503, "STARTING");
    CLIENT
        .with("Content-Length: " + ((4 << 20) + 1))
        .request("POST " + path, "")
        .assertProblem(413, "TOO_LARGE");
  }

  @ParameterizedTest
  @ValueSource(strings = {"localhost", "LOCALHOST:18080", "127.0.0.1:1", "[::1]:80", "fitq-a:8080"})
  void answersToItsOwnNamesOnAnyPort(String host) {
    Client client = CLIENT.with("Host: " + host).with("Origin: http://" + host);
    assertThat(client.get("/health/live").status()).isEqualTo(200);
  }

  @ParameterizedTest
  @ValueSource(strings = {"other.example", "localhost.other.example", "127.0.0.1.other.example:80"})
  void refusesForeignHosts(String host) {
    CLIENT.with("Host: " + host).get("/metrics").assertProblem(403, "FOREIGN_HOST");
  }

  @ParameterizedTest
  @ValueSource(strings = {"http://other.example", "null", "http://127.0.0.1:1"})
  void refusesForeignOrigins(String origin) {
    CLIENT.with("Origin: " + origin).send("ann", "{}").assertProblem(403, "FOREIGN_ORIGIN");
  }

  @ParameterizedTest
  @ValueSource(strings = {"127.0.0.1", "0.0.0.0"})
  void enforcesATokenOnAnyAddress(String host) {
    try (HttpServer server =
        new HttpServer(new HttpSettings(host, 0, true, "localhost", "s3cret"))) {
      Client client = clientOf(server);
      assertThat(client.session("ann").headers()).containsEntry("WWW-Authenticate", "Bearer");
      client.send("ann", "{}").assertProblem(401, "UNAUTHORIZED");
      guardedRoutes(client).forEach(reply -> reply.assertProblem(401, "UNAUTHORIZED"));
      for (String wrong :
          new String[] {"Bearer S3CRET", "Bearer s3cre", "Bearer", "Basic s3cret"}) {
        Client.Reply reply = client.with("Authorization: " + wrong).session("ann");
        assertThat(reply.assertProblem(401, "UNAUTHORIZED")).doesNotContain("s3cre");
      }
      client.with("Authorization: bearer s3cret").session("ann").assertProblem(503, "STARTING");
      assertThat(client.get("/v1/instance").body()).contains("TOKEN").doesNotContain("s3cret");
    }
  }

  @Test
  void offLoopbackWithoutATokenOnlyTheUserRoutesAreShut() {
    try (HttpServer server =
        new HttpServer(new HttpSettings("0.0.0.0", 0, true, "localhost", null))) {
      Client client = clientOf(server).with("Host: fitq.example");
      assertThat(client.session("ann").assertProblem(403, "TOKEN_NOT_CONFIGURED"))
          .contains("http.token");
      client.send("ann", "{}").assertProblem(403, "TOKEN_NOT_CONFIGURED");
      guardedRoutes(client).forEach(reply -> reply.assertProblem(403, "TOKEN_NOT_CONFIGURED"));
      assertThat(client.get("/health/live").status()).isEqualTo(200);
      assertThat(client.get("/metrics").status()).isEqualTo(200);
    }
  }

  @Test
  void aTakenPortIsAnErrorOnlyIfItWasChosen() {
    int taken = CLIENT.port();
    assertThatThrownBy(() -> new HttpServer(new HttpSettings("127.0.0.1", taken, true, null, null)))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContainingAll("127.0.0.1:" + taken, "--http-port");
    try (HttpServer other =
        new HttpServer(new HttpSettings("127.0.0.1", taken, false, null, null))) {
      assertThat(other.advertisedAddress()).isEqualTo("127.0.0.1:" + other.url().getPort());
      assertThat(other.url().getPort()).isNotEqualTo(taken);
    }
  }

  @Test
  void namesABadSettingButNeverTheToken() {
    assertThatThrownBy(
            () -> new HttpServer(new HttpSettings("127.0.0.1", 0, true, null, "s3cret\n")))
        .isInstanceOf(InvalidSettingException.class)
        .hasMessageContaining("http.token")
        .hasMessageNotContaining("s3cret");
    assertThatThrownBy(() -> new HttpServer(new HttpSettings("127.0.0.1", 0, true, "a:80", null)))
        .isInstanceOf(InvalidSettingException.class)
        .hasMessageContaining("http.advertisedHost");
  }

  @ParameterizedTest
  @CsvSource({
    "/, text/html",
    "/assets/main.js, text/javascript",
    "/assets/page.css, text/css",
    "/assets/icon.svg, image/svg+xml"
  })
  void thePageMayLoadNothingFromElsewhere(String path, String type) {
    Map<String, String> headers = CLIENT.get(path).headers();
    assertThat(headers).containsAllEntriesOf(Replies.HEADERS);
    assertThat(headers.get("Content-Type")).startsWith(type);
    assertThat(headers.get("Content-Security-Policy"))
        .startsWith("default-src 'none'")
        .doesNotContain("unsafe", "http", "*");
    CLIENT.with("Host: other.example").get(path).assertProblem(403, "FOREIGN_HOST");
  }

  @ParameterizedTest
  @CsvSource({"a+b, a+b", "a%20b, a b", "%252B, %2B", "a%2Fb, a/b", "a;b=c, a;b=c", "%C3%AB, ë"})
  void anIdInThePathIsDecodedOnce(String segment, String id) {
    try (HttpServer server = new HttpServer(new HttpSettings("127.0.0.1", 0, true, null, null))) {
      server
          .javalin()
          .unsafe
          .routes
          .get(
              "/echo/{user}",
              context -> context.result(Target.of(context).userId().getBytes(UTF_8)));
      assertThat(clientOf(server).get("/echo/" + segment).body()).isEqualTo(id);
    }
  }

  private static List<Client.Reply> guardedRoutes(Client client) {
    return List.of(
        client.sendAndWait("ann", "{}"),
        client.profile("ann", "default"),
        client.predict("ann", "default", "{\"items\":[]}"),
        client.rank("ann", "default", "{}"),
        client.profiles("default", List.of("ann")),
        client.get("/v1/traits/default/crowd"),
        client.request("DELETE /v1/traits/default/crowd", ""),
        client.get("/v1/traits/default"),
        client.get("/v1/traits/default/items"),
        client.get("/v1/traits/default/items/q1"),
        client.request("DELETE /v1/traits/default/items/q1", ""));
  }

  private static Client clientOf(HttpServer server) {
    return Client.of(server.url().getPort());
  }
}

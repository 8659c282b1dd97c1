package io.fitq.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** Speaks HTTP to a loopback port, byte for byte: the JDK's client will not send a bad request. */
record Client(int port, List<String> headers) {
  static final ConditionFactory SOON =
      Awaitility.await()
          .atMost(Duration.ofMinutes(2))
          .pollInterval(Duration.ofMillis(20))
          .pollInSameThread();

  private static final ObjectMapper JSON = new ObjectMapper();

  record Reply(int status, Map<String, String> headers, String body) {
    JsonNode json() {
      assertThat(headers).containsEntry("Content-Type", "application/json");
      try {
        return JSON.readTree(body);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    /** Checks that this is the given error, with a cause, and returns its message. */
    String assertProblem(int expected, String reason) {
      assertThat(status).as(body).isEqualTo(expected);
      assertThat(json().path("reason").asText()).isEqualTo(reason);
      assertThat(headers.containsKey("Retry-After")).isEqualTo(expected == 503);
      String message = json().path("message").asText();
      assertThat(message).isNotBlank();
      return message;
    }
  }

  static Client of(int port) {
    return new Client(port, List.of());
  }

  /** Checks that a reply is a 200, and returns its JSON. */
  static JsonNode ok(Reply reply) {
    assertThat(reply.status()).as(reply.body()).isEqualTo(200);
    return reply.json();
  }

  Client with(String header) {
    List<String> more = new ArrayList<>(headers);
    more.add(header);
    return new Client(port, more);
  }

  Reply session(String user) {
    return get(userPath(user) + "/traits/default");
  }

  Reply send(String user, String event) {
    return post(userPath(user) + "/events", event);
  }

  Reply sendAndWait(String user, String event) {
    return post(userPath(user) + "/events?wait=true", event);
  }

  Reply profile(String user, String trait) {
    return get(userPath(user) + "/traits/" + trait + "/profile");
  }

  Reply predict(String user, String trait, String body) {
    return post(userPath(user) + "/traits/" + trait + "/predictions", body);
  }

  Reply rank(String user, String trait, String body) {
    return post(userPath(user) + "/traits/" + trait + "/ranking", body);
  }

  Reply profiles(String trait, List<String> users) {
    return post(
        "/v1/traits/" + trait + "/profiles", JSON.valueToTree(Map.of("users", users)).toString());
  }

  Reply get(String path) {
    return request("GET " + path, "");
  }

  Reply post(String path, String body) {
    return with("Content-Length: " + body.getBytes(UTF_8).length).request("POST " + path, body);
  }

  Reply request(String methodAndPath, String body) {
    StringBuilder request = new StringBuilder(methodAndPath + " HTTP/1.1\r\nConnection: close\r\n");
    if (headers.stream().noneMatch(header -> header.startsWith("Host:"))) {
      request.append("Host: 127.0.0.1:").append(port).append("\r\n");
    }
    headers.forEach(header -> request.append(header).append("\r\n"));
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout(25_000);
      socket.getOutputStream().write((request + "\r\n" + body).getBytes(UTF_8));
      return read(new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String userPath(String user) {
    return "/v1/users/" + URLEncoder.encode(user, UTF_8).replace("+", "%20");
  }

  private static Reply read(BufferedReader in) throws IOException {
    int status = Integer.parseInt(in.readLine().split(" ")[1]);
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String line = in.readLine(); !line.isEmpty(); line = in.readLine()) {
      String[] parts = line.split(": ?", 2);
      headers.put(parts[0], parts[1]);
    }
    return new Reply(status, headers, String.join("\n", in.lines().toList()));
  }
}

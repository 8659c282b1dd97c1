package io.fitq.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.javalin.http.Header;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** What all responses have in common. */
final class Replies {
  static final String JSON = "application/json";

  static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
              + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
          "X-Content-Type-Options",
          "nosniff",
          "Cache-Control",
          "no-store");

  private Replies() {}

  static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  static byte[] bytes(JsonNode json) {
    return json.toString().getBytes(StandardCharsets.UTF_8);
  }

  static void json(Context context, int status, JsonNode body) {
    json(context, status, bytes(body));
  }

  /**
   * Answers 200 in one write. Javalin would compress a long body, or send it in chunks, and either
   * takes longer than a thousand predictions do.
   */
  static void atOnce(Context context, byte[] json) throws IOException {
    context.contentType(JSON).res().setContentLength(json.length);
    context.res().getOutputStream().write(json);
  }

  static void json(Context context, int status, byte[] body) {
    if (status == 503) {
      context.header(Header.RETRY_AFTER, "1");
    }
    context.status(status).contentType(JSON).result(body);
  }
}

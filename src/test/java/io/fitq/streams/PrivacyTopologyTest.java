package io.fitq.streams;

import static io.fitq.streams.Driver.header;
import static io.fitq.support.Events.CLOSE;
import static io.fitq.support.Events.SKIP;
import static io.fitq.support.Events.START;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.support.Reply;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Header;
import org.junit.jupiter.api.Test;

/** What must not reach the topics from which a FORGET cannot erase. */
class PrivacyTopologyTest {
  private static final List<String> PRIVATE_EVENTS =
      List.of(
          "{'response':'ada@example.com'}",
          "{'response':4155551234}",
          "{'response':'o\\u0027 ada@example.com" + "x".repeat(300) + "'}",
          "{'type':'ada@example.com'}",
          "{'type':'START','trait':'ada@example.com'}",
          "{'response':true,'trait':'quiz','itemId':'o\\u0027 ada@example.com'}",
          "{'response':true,'trait':'kept','difficulty':0,'answeredAt':4155551234}",
          "{'response':true,'trait':'kept','difficulty':0,'answeredAt':'ada@example.com'}",
          "{'ada@example.com':{'response':true}}",
          "{'response':true,'ada@example.com':1}",
          "{'response':example}");

  @Test
  void credentialsReachNoOutputAndNotTheDetour() {
    String credentials =
        "authorization Proxy-Authorization http_authorization Cookie set-cookie X-API-Key apikey"
            + " api_key APIKey x-goog-api-key Ocp-Apim-Subscription-Key x-auth auth.user authToken"
            + " X-Amz-Security-Token refresh_token client_secret password db.passwd x-jwt"
            + " X-CSRF x-hub-signature-256 aws_access_key_id privateKey JSESSIONID credentials";
    List<String> kept =
        List.of("author", "Partition-Key", "kafka_messageKey", "sessionId", "passage", "shipping");
    Header[] headers =
        Stream.of(
                Stream.of(credentials.split(" ")).map(name -> header(name, "hush")),
                Stream.of("Bearer hush", "Basic aHVzaDpodXNo", "eyJhbGciOiJub25lIn0.eyJ9.hush")
                    .map(value -> header("x-caller", value)),
                kept.stream().map(name -> header(name, "basic plan")))
            .flatMap(some -> some)
            .toArray(Header[]::new);
    try (Driver fitq = new Driver("PARTITIONS=4")) {
      for (String user : List.of(UserKeys.userAt(0, 4), UserKeys.userAt(3, 4))) {
        for (String event : List.of(START, CLOSE, SKIP)) {
          assertThat(fitq.send(user, event, headers).headers())
              .filteredOn(text -> !text.startsWith("fitq.source."))
              .isEqualTo(kept.stream().map(name -> name + "=basic plan").toList());
        }
      }
      assertThat(fitq.internal(Routing.DETOUR + "-repartition"))
          .isNotEmpty()
          .allSatisfy(record -> assertThat(record.headers().lastHeader("Cookie")).isNull());
    }
  }

  @Test
  void aRejectionHoldsNothingOfTheValueButSaysWhereItIs() {
    try (Driver fitq = driver("false")) {
      for (String event : PRIVATE_EVENTS) {
        Reply refused = fitq.send("u", event);
        assertThat(refused.rejection().toString()).doesNotContain("example", "4155551234");
        assertThat(refused.rejection().get("original").isNull()).isTrue();
        assertThat(refused.rejection().get("originalSize").asInt()).isEqualTo(event.length());
        assertThat(refused.rejection().get("sourceOffset").asInt())
            .isEqualTo(PRIVATE_EVENTS.indexOf(event));
      }
      assertThat(fitq.send("u", PRIVATE_EVENTS.get(0)).message())
          .isEqualTo("response must be true, false, 1 or 0, but is the string '...'");
    }
  }

  @Test
  void onRequestItHoldsTheValue() {
    try (Driver fitq = driver("true")) {
      for (String event : PRIVATE_EVENTS) {
        Reply refused = fitq.send("u", event);
        assertThat(refused.message()).containsAnyOf("example", "4155551234");
        byte[] original = Base64.getDecoder().decode(refused.body().get("original").asText());
        assertThat(new String(original, UTF_8)).isEqualTo(event.replace('\'', '"'));
      }
    }
  }

  private static Driver driver(String copies) {
    Driver fitq =
        new Driver(
            "COPY_REJECTED_VALUES=" + copies, "TRAITS_QUIZ_CATALOG=true", "TRAITS_KEPT_RULE=track");
    fitq.importItem("quiz/q", "{'b':0}");
    fitq.endImport("quiz");
    return fitq;
  }
}

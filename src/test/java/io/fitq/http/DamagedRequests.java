package io.fitq.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.session.Traits;
import io.fitq.support.Fuzzer;
import io.fitq.support.Pairs;
import java.util.List;
import java.util.Map;

/** A sound request to each route of the API, and damaged copies of them. */
final class DamagedRequests {
  static final Traits TRAITS =
      Traits.of(
          Map.of(
              "default",
              Pairs.trait("rule=robust profile=true").build(),
              "quiz",
              Pairs.trait("rule=track learnItems=true").build()));

  static final List<String> EVENTS =
      List.of(
          "{'type':'START','epsilon':1,'budget':20}",
          "{'response':true,'eventId':'e'}",
          "{'trait':'quiz','response':1,'itemId':'q1','difficulty':2,'answeredAt':1700000000000}",
          "{'trait':'quiz','type':'START','candidates':['q1',2],'exclude':['q3']}",
          "{'specversion':'1.0','data':{'trait':'quiz','response':0,'itemId':'q2'}}");
  static final List<String> LISTS =
      List.of(
          "{'items':['q1','zoë','\\u674e'],'difficulties':null}",
          "{'difficulties':[0,-1.5e1,1000000000]}",
          "{'users':['ann','zoë','ann']}");

  private static final List<String> RANKINGS =
      List.of("{'limit':3,'candidates':['q1','zoë'],'exclude':['q2']}");

  private static final List<String> ROUTES =
      List.of(
          "GET /v1/users/ann/traits/default?trace=true",
          "GET /v1/users/-/traits/-?user=zo%C3%AB&trait=quiz&trace=false",
          "GET /v1/users/ann/traits/quiz/profile",
          "GET /v1/traits/quiz/items?order=leastKnown&limit=20",
          "GET /v1/traits/quiz/items/q1",
          "GET /v1/traits/quiz",
          "GET /v1/traits/quiz/crowd",
          "DELETE /v1/traits/quiz/items/-?item=q2",
          "POST /v1/users/ann/events",
          "POST /v1/users/-/events?wait=true&user=ann",
          "POST /v1/users/ann/traits/quiz/predictions",
          "POST /v1/users/ann/traits/quiz/ranking",
          "POST /v1/traits/quiz/profiles");

  private DamagedRequests() {}

  /** Sends requests with a damaged URL or body. Each outcome is a status, or a problem's reason. */
  static void send(Client client, Fuzzer fuzzer, int requests) {
    for (int i = 0; i < requests; i++) {
      String route = fuzzer.pick(ROUTES);
      List<String> bodies =
          route.contains("events") ? EVENTS : route.contains("ranking") ? RANKINGS : LISTS;
      String sound = !route.startsWith("POST") ? "" : fuzzer.pick(bodies).replace('\'', '"');
      int kept = route.indexOf("/v1/") + "/v1/".length();
      boolean inBody = !sound.isEmpty() && !fuzzer.oneIn(3);
      String body = inBody && !fuzzer.oneIn(4) ? spliced(fuzzer, sound) : sound;
      // A space or a line break would end the URL, and make the rest another part of the request.
      String line =
          inBody || fuzzer.oneIn(8)
              ? route
              : route.substring(0, kept)
                  + spliced(fuzzer, route.substring(kept)).replaceAll("\\s", "%20");
      Client sender = client.with("Content-Length: " + body.getBytes(UTF_8).length);
      fuzzer.check((line + "\n" + body).getBytes(UTF_8), () -> outcome(sender.request(line, body)));
    }
  }

  static String spliced(Fuzzer fuzzer, String text) {
    return new String(fuzzer.splice(text.getBytes(UTF_8)), UTF_8);
  }

  private static String outcome(Client.Reply reply) {
    assertThat(reply.status()).as(reply.body()).isIn(200, 202, 204, 400, 404, 405, 409, 503);
    if (reply.status() < 400) {
      assertThat(reply.body()).doesNotContain("estimate\":\"", "[\"");
      return Integer.toString(reply.status());
    }
    String reason = reply.json().path("reason").asText();
    reply.assertProblem(reply.status(), reason);
    return reason;
  }
}

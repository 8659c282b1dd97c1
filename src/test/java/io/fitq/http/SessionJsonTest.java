package io.fitq.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.step.Event;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.UserState;
import io.fitq.streams.SessionLookup;
import io.fitq.support.OpenSessions;
import io.fitq.support.Pairs;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SessionJsonTest {
  @ParameterizedTest
  @CsvSource({"40, 40", "400, 200", "20000, 10"})
  void aTraceThinsOutAndEndsAtThePresent(int responses, int points) {
    JsonNode json = SessionJson.of(OpenSessions.after(responses), true);
    assertThat(json.get("trace")).hasSize(points);
    JsonNode last = json.get("trace").get(points - 1);
    assertThat(last.get("responses").asInt()).isEqualTo(responses);
    assertThat(last.get("lower")).isEqualTo(json.get("lower"));
  }

  @Test
  void theLatestAnswersComeAsTheUserGaveThem() {
    JsonNode answers = SessionJson.of(OpenSessions.after(103), true).get("answers");
    assertThat(answers).hasSize(100);
    assertThat(answers.at("/0/response").asBoolean()).isFalse();
    assertThat(answers.at("/99/response").asBoolean()).isTrue();

    assertThat(afterOneYes("direction=rising").get("answers"))
        .hasToString("[{\"difficulty\":1.5,\"response\":true}]");
  }

  @Test
  void aTrackedSessionHasAnEstimateButNoHistory() {
    JsonNode json = afterOneYes("rule=track");
    assertThat(json.get("estimate").asDouble()).isPositive();
    assertThat(json.get("responses").asInt()).isEqualTo(1);
    assertThat(json.get("lower").isNull()).isTrue();
    assertThat(json.get("trace")).isEmpty();
    assertThat(json.get("answers")).isEmpty();
  }

  private static JsonNode afterOneYes(String setting) {
    StepContext around =
        new StepContext("ann", Pairs.trait(setting).build(), null, 0, UUID::randomUUID);
    Event yes = Event.response(Event.DEFAULT_TRAIT, true, 1.5, null);
    return SessionJson.of(Sessions.step(UserState.NONE, yes, around).session(), true);
  }

  @Test
  void theIntervalSurroundsTheEstimate() {
    JsonNode json = SessionJson.of(OpenSessions.after(400), false);
    assertThat(json.get("estimate").asDouble())
        .isStrictlyBetween(json.get("lower").asDouble(), json.get("upper").asDouble());
  }

  @Test
  void aSessionWithoutResponsesHasNoBoundsAndNoTrace() {
    JsonNode json = SessionJson.of(OpenSessions.after(0), true);
    assertThat(json.get("lower").isNull()).isTrue();
    assertThat(json.get("trace")).isEmpty();
  }

  @Test
  void aVeryLongSessionKeepsItsEstimateOnly() {
    JsonNode json = SessionJson.of(OpenSessions.after(SessionLookup.HISTORY_LIMIT + 1), true);
    assertThat(json.get("estimate").isNumber()).isTrue();
    assertThat(json.get("upper").isNull()).isTrue();
    assertThat(json.get("trace")).isEmpty();
  }
}

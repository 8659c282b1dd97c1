package io.fitq.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.support.Pairs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TraitJsonTest {
  @Test
  void theLengthIsThatOfAPlanAndOnlyMarginsThatTheRangeAllowsAreOffered() {
    JsonNode json = describe("rule=robust range=-2,2");

    assertThat(json.at("/settings/delta").asText()).isEqualTo("0.05");
    assertThat(json.get("lengths").findValuesAsText("epsilon")).containsExactly("0.5", "1.0");
    assertThat(describe("rule=confidence").at("/lengths/0/questions").asInt()).isBetween(125, 155);
  }

  @Test
  void aSessionTooLongToSimulateHasNoFigureUnlessItsOwnLimitEndsIt() {
    String fine = "rule=confidence epsilon=0.1";

    assertThat(describe(fine).at("/lengths/0/questions").isNull()).isTrue();
    assertThat(describe(fine + " maxQuestions=30").at("/lengths/0/questions").asInt())
        .isEqualTo(30);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rule=track", "rule=crowd", "learnItems=true", "catalog=true"})
  void withoutATargetOrKnownItemsThereIsNoLength(String pairs) {
    assertThat(describe(pairs).get("lengths")).isEmpty();
  }

  private static JsonNode describe(String pairs) {
    return TraitJson.of("t", Pairs.trait(pairs).build(), null);
  }
}

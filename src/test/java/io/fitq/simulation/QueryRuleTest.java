package io.fitq.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.session.Learner;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.support.Pairs;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QueryRuleTest {
  @ParameterizedTest
  @CsvSource({
    "fitq, true, 4",
    "static-optimal, true, 1.5",
    "static:-7, true, -7",
    "robbins-monro, true, 2",
    "robbins-monro, false, 0",
    "chase, true, 1.5",
    "chase, false, 0.5"
  })
  void asksAfterOneResponseToDifficultyOne(String name, boolean yes, double expected) {
    Settings settings = Pairs.trait().set(Setting.SLOPE, 2.0).build();
    Learner learner = Learner.start(settings);
    learner.respond(1.0, yes);
    QueryRule.View view =
        new QueryRule.View(
            settings, learner.query(), new QueryRule.Answer(1, yes), 1.5, new SplittableRandom(1));

    assertThat(QueryRule.parse(name).difficulty(view)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "static",
        "static:",
        "static:NaN",
        "static:1,2",
        "uniform:1",
        "uniform:2,1",
        "1"
      })
  void refusesWhatItDoesNotKnow(String text) {
    assertThatThrownBy(() -> QueryRule.parse(text)).hasMessageStartingWith("query must be");
  }
}

package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Learner;
import io.fitq.session.Rule;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.session.Tracker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What happens when no rule is named. */
class DefaultRuleTest {
  private static final Catalog ITEMS =
      Catalog.of(List.of(new CatalogItem("a", Item.of(1, 0), null)));

  @TempDir private Path directory;

  @Test
  void plainDifficultiesAreDrawnAndItemsFollowThePaper() {
    assertThat(Learner.start(Settings.defaults()).close().rule()).isEqualTo(Rule.ROBUST);
    assertThat(Learner.start(Settings.defaults(), ITEMS, 1).close().rule())
        .isEqualTo(Rule.CONFIDENCE);
    assertThat(Settings.builder().set(Setting.LEARN_ITEMS, true).build().get(Setting.RULE))
        .isEqualTo(Rule.CONFIDENCE);
  }

  @Test
  void aResponseToAnotherDifficultyIsToldWhichRuleWouldTakeIt() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Learner.start(Settings.defaults(), 1).respond(1.0, true))
        .withMessageContaining("Rules confidence and track take");
  }

  @ParameterizedTest
  @CsvSource({"epsilon, 3, --epsilon", "yesRate, 0.7, --yes-rate"})
  void aSettingThatRobustCannotServeStopsOnlyItsSessions(String key, String value, String flag) {
    Settings settings = Settings.builder().parse(key, value).build();
    Terminal terminal = new Terminal(directory);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Learner.start(settings))
        .withMessageContainingAll(key, "name another rule");
    assertThat(terminal.run("run " + flag + " " + value)).isEqualTo(2);
    assertThat(terminal.err).contains("trait default", key, "name another rule");
    assertThat(Learner.start(settings, ITEMS, 1).query().itemId()).isEqualTo("a");
    assertThat(Tracker.start(settings).probability(0.0)).isEqualTo(0.5);
  }

  @Test
  void aLogOfPlainDifficultiesIsCertifiedOnlyUnderANamedRule() throws IOException {
    Terminal terminal = new Terminal(directory);
    terminal.write("log", "user,difficulty,response\n" + "ann,1,1\nann,1,0\n".repeat(100));

    JsonNode unnamed = terminal.json("score @log");
    assertThat(unnamed.get("certified").asBoolean()).isFalse();
    assertThat(unnamed.get("estimate").asDouble()).isBetween(0.999, 1.001);
    assertThat(unnamed.get("responses").asInt()).isEqualTo(200);
    assertThat(terminal.err).contains("--rule confidence");

    assertThat(terminal.json("score @log --rule confidence").get("certified").asBoolean()).isTrue();
  }
}

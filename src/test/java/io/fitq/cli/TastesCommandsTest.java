package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the offline commands do with tastes. */
class TastesCommandsTest {
  @TempDir private Path directory;
  private Terminal terminal;

  /** Even users like the even items, which are hot, and odd users the odd ones. */
  @BeforeEach
  void writeFiles() {
    terminal = new Terminal(directory);
    Random random = new Random(24);
    StringBuilder log = new StringBuilder("user,item,response\n");
    StringBuilder bank = new StringBuilder("id,a,b,tags\n");
    for (int user = 0; user < 100; user++) {
      for (int item = 0; item < 30; item++) {
        boolean yes = random.nextDouble() < ((user + item) % 2 == 0 ? 0.85 : 0.15);
        log.append("u%s,i%s,%s\n".formatted(user, item, yes ? 1 : 0));
      }
    }
    for (int item = 0; item < 30; item++) {
      bank.append("i%s,1,0,%s\n".formatted(item, item % 2 == 0 ? "hot" : "sweet"));
    }
    terminal.write("log.csv", log.toString());
    terminal.write("bank.csv", bank.toString());
  }

  @Test
  void evaluateShowsThatOnlyTastesMakeARankingPersonal() throws IOException {
    JsonNode report = terminal.json("evaluate @log.csv --tastes 0,2");

    assertThat(report.get("tastes").asInt()).isEqualTo(2);
    assertThat(report.at("/compared/0/aucAhead").asDouble()).isBetween(0.4, 0.6);
    assertThat(report.at("/aucAhead/sameForEverybody").asDouble()).isBetween(0.4, 0.6);
    assertThat(report.at("/aucAhead/profiles").asDouble()).isGreaterThan(0.65);
  }

  @Test
  void evaluateCountsTheTagsOfKnownItems() throws IOException {
    JsonNode report = terminal.json("evaluate @log.csv --bank @bank.csv --taste-deviation 0,1");

    assertThat(report.at("/compared/0/aucAhead").asDouble()).isEqualTo(0.5);
    assertThat(report.at("/compared/1/aucAhead").asDouble()).isGreaterThan(0.7);
  }

  @Test
  void tastesAloneLearnAsWithTheSettingsThatTheyImply() {
    assertThat(terminal.run("score @log.csv --tastes 2 --learn-items --rule track")).isZero();
    String spelt = terminal.out;
    assertThat(terminal.run("score @log.csv --tastes 2")).isZero();
    assertThat(terminal.out).isEqualTo(spelt);
  }

  @Test
  void simulateShowsWhatTagsAndHiddenTastesEachGain() throws IOException {
    JsonNode last =
        terminal
            .json("simulate --tastes 4 --taste-deviation 1 --items 40 --questions 20 --runs 600")
            .at("/stages/4");

    assertThat(last.get("tags").asDouble()).isGreaterThan(last.get("oneNumber").asDouble() + 0.005);
    assertThat(last.get("tastes").asDouble())
        .isBetween(last.get("tags").asDouble() + 0.005, last.get("best").asDouble());
  }

  @ParameterizedTest
  @CsvSource({
    "--true-tastes 2, needs --tastes",
    "--tastes 2 --true-tastes 65, from 0 to 64",
    "--tastes 2 --items 39, leave 10 of the 39 items",
    "--tastes 2 --theta 1, --theta does not work with tastes",
    "--tastes 2 --bank @bank.csv, leave --bank out"
  })
  void simulateSaysWhatItCannotDo(String flags, String cause) {
    assertThat(terminal.run("simulate " + flags)).isEqualTo(2);
    assertThat(terminal.err).contains(cause);
  }

  @Test
  void scorePrintsTastesOnlyIfThereAreAny() {
    assertThat(terminal.run("score @log.csv --bank @bank.csv --tastes 2")).isZero();
    assertThat(terminal.out.lines().findFirst().orElseThrow()).endsWith(",delta,tastes,vector");
    assertThat(terminal.out)
        .containsPattern("(?m)^u0,.*hot\"\":\\d.*,\"\\[[^,]+,[^,]+]\"$")
        .containsPattern("(?m)^u1,.*hot\"\":-");

    assertThat(terminal.run("score @log.csv --learn-items --rule track")).isZero();
    assertThat(terminal.out.lines().findFirst().orElseThrow()).endsWith(",delta");
  }
}

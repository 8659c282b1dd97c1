package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the offline commands do with learnItems. */
class LearnItemsCommandsTest {
  @TempDir private Path directory;
  private Terminal terminal;

  /** Twenty items from easy to hard, and one whose key is upside down. */
  @BeforeEach
  void writeFiles() {
    terminal = new Terminal(directory);
    Random random = new Random(4);
    StringBuilder log = new StringBuilder("user,item,response\n");
    StringBuilder bank = new StringBuilder("id,a,b\n");
    for (int user = 0; user < 200; user++) {
      double theta = random.nextGaussian();
      for (int item = 0; item <= 20; item++) {
        double gap = item == 20 ? -2 * theta : theta - difficulty(item);
        boolean yes = random.nextDouble() < 1 / (1 + Math.exp(-gap));
        log.append("u%s,i%s,%s\n".formatted(user, item, yes ? 1 : 0));
      }
    }
    for (int item = 0; item < 20; item++) {
      bank.append("i%s,1,%s\n".formatted(item, difficulty(item)));
    }
    terminal.write("log.csv", log.toString());
    terminal.write("bank.csv", bank.toString());
    terminal.write("mixed.csv", "id,a,b,se_b\ni0,1,-2,\ni1,1,0,1\ni2,,,\nunseen,,,\n");
    terminal.write("fitq.yaml", "traits:\n  default:\n    learnItems: true\n");
  }

  @Test
  void evaluateNamesTheFlagThatARawLogNeeds() throws IOException {
    assertThat(terminal.run("evaluate @log.csv")).isEqualTo(2);
    assertThat(terminal.err).contains("add --learn-items");

    JsonNode report = terminal.json("evaluate @log.csv --learn-items");
    assertThat(report.at("/aucWithinUser/sameForEverybody").asDouble()).isBetween(0.6, 0.95);
    assertThat(report.get("logLoss").asDouble())
        .isLessThan(report.at("/baselines/itemMean/logLoss").asDouble());
    assertThat(report.at("/items/learnt").asInt()).isEqualTo(21);
    assertThat(report.at("/items/settled").asInt()).isBetween(15, 20);
    assertThat(report.at("/items/backwards").toString()).isEqualTo("[\"i20\"]");
    assertThat(terminal.json("evaluate @log.csv --config @fitq.yaml")).isEqualTo(report);
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void evaluateTakesItsConfigurationFromAPipe() throws IOException {
    Programs.require(directory, "mkfifo", directory.resolve("pipe").toString());
    CompletableFuture<Void> written =
        CompletableFuture.runAsync(
            () -> terminal.write("pipe", "traits: {default: {learnItems: true}}"));

    assertThat(terminal.json("evaluate @log.csv --config @pipe").at("/items/learnt").asInt())
        .isEqualTo(21);
    written.join();
  }

  @Test
  void evaluateStartsFromAMixedCatalogAndKeepsToTheLimit() throws IOException {
    assertThat(terminal.output("evaluate @log.csv --learn-items --bank @mixed.csv"))
        .contains("items learnt: 20,", "less often: 1 ('i20')");

    JsonNode report =
        terminal.json(
            "evaluate @log.csv --learn-items --max-learnt-items 20 --item-deviation 0.01,1.2");
    assertThat(report.at("/items/turnedAway").asInt()).isEqualTo(200);
    assertThat(report.get("itemDeviation").asDouble()).isEqualTo(1.2);
    assertThat(report.get("compared")).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--config @other | traits: {default: {epsilon: 1}}",
        "--bank @other   | id,b,text\\ni0,1,What is 2 + 2?",
        "--json          | id,a,b,c,d,se_a,se_b,answers,note\\nq,1,1,0,1,,,0,mine"
      })
  void savingReplacesASavedCatalogAndNoOtherFile(String flags, String text) throws IOException {
    String content = text.replace("\\n", "\n");
    String score = "score @log.csv --learn-items --rule track --save-bank @other ";
    terminal.write("other", content);
    assertThat(terminal.run(score + flags)).isEqualTo(2);
    assertThat(terminal.err).contains("name another file");
    assertThat(directory.resolve("other")).hasContent(content);

    terminal.write("other", "id,a,b,c,d,se_a,se_b,answers\nold,1,1,0,1,,,0\n");
    terminal.output(score);
    assertThat(Files.readString(directory.resolve("other"))).contains("i0,").doesNotContain("old");
  }

  @Test
  void scoreSavesACatalogThatTheNextRunCanStartFrom() throws IOException {
    String score = "score @log.csv --learn-items --rule track --bank ";
    assertThat(terminal.output(score + "@mixed.csv --save-bank @saved.csv").lines()).hasSize(201);
    assertThat(terminal.err).contains("items learnt: 20,", "('i20')").doesNotContain("warning");

    List<String> saved = Files.readAllLines(directory.resolve("saved.csv"));
    assertThat(saved).hasSize(23).startsWith("id,a,b,c,d,se_a,se_b,answers");
    assertThat(saved.get(1)).matches("i0,1(.0)?,-2(.0)?,0(.0)?,1(.0)?,,,200");
    assertThat(saved.get(22)).matches("unseen,,,.*,,,0");
    assertThat(Double.parseDouble(saved.get(19).split(",")[2])).isBetween(1.2, 2.0);
    double fromNothing = terminal.json("evaluate @log.csv --learn-items").get("logLoss").asDouble();
    assertThat(
            terminal
                .json("evaluate @log.csv --learn-items --bank @saved.csv")
                .get("logLoss")
                .asDouble())
        .isLessThan(fromNothing);
  }

  @Test
  void simulateShowsTheErrorsFalling() throws IOException {
    String command = "simulate --learn-items --rule track --items 40 --questions 20 --runs 600";
    JsonNode stages = terminal.json(command).get("stages");
    JsonNode last = stages.get(4);

    assertThat(terminal.err).doesNotContain("warning");
    assertThat(last.get("responses").asInt()).isEqualTo(600 * 20);
    assertThat(stages.at("/0/difficultyRmse").asDouble()).isGreaterThan(0.6);
    assertThat(last.get("difficultyRmse").asDouble()).isLessThan(0.3);
    assertThat(last.get("settledShare").asDouble()).isGreaterThan(0.8);
    assertThat(last.get("userRmse").asDouble()).isBetween(0.3, 0.55);
    assertThat(last.has("certifiedRate")).isFalse();
    assertThat(terminal.json(command).get("stages")).isEqualTo(stages);
  }

  @Test
  void simulateHidesTheBankAndCertifiesOnceItHasSettled() throws IOException {
    JsonNode stages =
        terminal
            .json(
                "simulate --config @fitq.yaml --bank @bank.csv --rule sharp --epsilon 1.5 --runs 300")
            .get("stages");

    assertThat(stages.at("/0/certifiedRate").asDouble()).isZero();
    assertThat(stages.at("/4/certifiedRate").asDouble()).isGreaterThan(0.1);
    assertThat(stages.at("/4/failureRate").asDouble()).isLessThan(0.05);
  }

  @Test
  void simulateSaysWhenTheUsersAreNotThoseOfThePrior() throws IOException {
    JsonNode report =
        terminal.json("simulate --learn-items --rule track --items 40 --runs 200 --theta 1,2");

    assertThat(terminal.err).contains("These come from --theta");
    assertThat(report.at("/stages/4/difficultyBias").asDouble()).isLessThan(-0.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "evaluate @log.csv --bank @bank.csv --item-deviation 2 | add --learn-items",
        "evaluate @log.csv --learn-items --explore 0 | --explore",
        "score @log.csv --bank @bank.csv --save-bank @saved.csv | add --learn-items",
        "score @log.csv --learn-items --save-bank @log.csv | is the log",
        "score @log.csv --learn-items --save-bank @nowhere/saved.csv | cannot write",
        "score @log.csv --learn-items --explore 0 | --explore",
        "simulate --items 9 | add --learn-items",
        "simulate --learn-items --items 0 | items must be from 1",
        "simulate --learn-items --questions 0 | questions must be from 1",
        "simulate --learn-items --items 9 --bank @bank.csv | leave --items out",
        "simulate --learn-items --query chase | leave them out",
        "simulate --learn-items --rule robust | cannot use learnItems",
        "replay @log.csv --bank @bank.csv --learn-items | --learn-items",
        "plan --max-learnt-items 5 | --max-learnt-items"
      })
  void refusesWhatWouldDoNothing(String command, String message) {
    assertThat(terminal.run(command)).isEqualTo(2);
    assertThat(terminal.err).contains(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "replay @log.csv --bank @bank.csv",
        "plan --bank @bank.csv --epsilon 2 --runs 5",
        "plan --epsilon 2 --runs 5"
      })
  void replayAndPlanLearnNothingAndSaySo(String command) {
    String expected = terminal.output(command + " --profile");

    assertThat(terminal.output(command + " --config @fitq.yaml")).isEqualTo(expected);
    assertThat(terminal.err).contains("note: the trait has learnItems, but");
  }

  private static double difficulty(int item) {
    return (item - 10) / 5.0;
  }
}

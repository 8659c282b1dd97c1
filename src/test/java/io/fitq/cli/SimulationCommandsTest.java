package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulationCommandsTest {
  private Terminal terminal;

  @BeforeEach
  void writeBank(@TempDir Path directory) {
    terminal = new Terminal(directory);
    StringBuilder csv = new StringBuilder("id,a,b\n");
    for (int i = 0; i < 30; i++) {
      csv.append("item").append(i).append(",2,").append((i - 15) / 10.0).append('\n');
    }
    terminal.write("bank", csv.toString());
  }

  @Test
  void simulateGivesEveryFigureWithItsStandardError() throws IOException {
    JsonNode result = terminal.json("simulate --runs 100 --theta -2,2 --rule confidence");

    assertThat(result.get("runs").asInt()).isEqualTo(100);
    assertThat(result.get("meanQuestions").asDouble()).isCloseTo(140, within(2.0));
    assertThat(result.get("meanQuestionsStandardError").asDouble()).isBetween(0.1, 1.0);
    assertThat(result.get("failureRate").asDouble()).isLessThan(0.05);
    assertThat(result.has("failureRateStandardError")).isTrue();
    assertThat(result.at("/outcomes/CERTIFIED").asInt()).isEqualTo(100);
  }

  @Test
  void simulateSaysWhatItCountsAsAFailure() {
    terminal.output("simulate --runs 20 --rule budget --budget 9");
    assertThat(terminal.out).contains("estimate over epsilon off", "9.0 ± 0.0", "BUDGET_SPENT");
  }

  @Test
  void simulateRunsOutOfASmallBank() throws IOException {
    JsonNode result = terminal.json("simulate --runs 20 --epsilon 0.01 --bank @bank");

    assertThat(result.at("/outcomes/BANK_EXHAUSTED").asInt()).isEqualTo(20);
    assertThat(result.get("meanQuestions").asDouble()).isEqualTo(30);
  }

  @Test
  void planGoesBothWays() throws IOException {
    JsonNode costs = terminal.json("plan --epsilon 1 --runs 60");
    long needed = Math.round(costs.at("/rules/0/meanQuestions").asDouble());
    JsonNode margins = terminal.json("plan --runs 20 --questions " + needed);

    assertThat(costs.get("asymptoticBound").asDouble()).isCloseTo(8 * Math.log(20), within(1e-9));
    assertThat(costs.at("/rules/1/p95Questions").asLong()).isLessThan(needed);
    assertThat(margins.at("/rules/0/epsilon").asDouble()).isCloseTo(1, within(0.05));
    assertThat(margins.at("/rules/1/epsilon").asDouble()).isBetween(0.6, 0.85);
  }

  @Test
  void planShowsWhereABankCannotReach() throws IOException {
    JsonNode near = terminal.json("plan --runs 20 --theta 0 --bank @bank").at("/reach/0");
    JsonNode far = terminal.json("plan --runs 20 --theta 9 --bank @bank").at("/reach/0");

    assertThat(near.get("medianEpsilon").asDouble()).isBetween(0.5, 1.5);
    assertThat(far.get("medianEpsilon").isNull()).isTrue();
  }

  @Test
  void planFindsTheSmallestEpsilonWhereALargerOneIsSlower() throws IOException {
    JsonNode rules = terminal.json("plan --questions 800 --theta 8 --runs 10").get("rules");

    assertThat(rules.at("/0/epsilon").asDouble()).isBetween(0.8, 1.2);
    assertThat(rules.at("/4/rule").asText()).isEqualTo("robust");
    assertThat(rules.at("/4/epsilon").isNull()).isTrue();
  }

  @Test
  void planFindsRobustsEpsilonThoughALargerOneWouldEndOutOfRange() throws IOException {
    JsonNode robust = terminal.json("plan --questions 175 --theta -2,2 --runs 20").at("/rules/4");

    assertThat(robust.get("epsilon").asDouble()).isBetween(0.4, 0.6);
  }

  @Test
  void planGivesEachRuleItsOwnAnswerUnderALowCap() throws IOException {
    JsonNode rules = terminal.json("plan --max-questions 90 --runs 60").get("rules");

    assertThat(rules.at("/0/finishedRate").asDouble()).isZero();
    assertThat(rules.at("/1/finishedRate").asDouble()).isGreaterThan(0.9);
  }

  @Test
  void planSaysWhyItLeavesARuleOut() throws IOException {
    terminal.output("plan --runs 10 --epsilon 3");
    assertThat(terminal.out).contains("Rule robust is left out: range must be at least 4 times");

    JsonNode withBank = terminal.json("plan --runs 10 --theta 0 --rule robust --bank @bank");
    assertThat(withBank.at("/leftOut/0/reason").asText()).contains("cannot use a catalog");
    assertThat(withBank.get("rules").findValuesAsText("rule")).doesNotContain("robust");
  }

  @Test
  void usersAndTheSearchFollowABankOnAnotherScale() throws IOException {
    StringBuilder csv = new StringBuilder("id,a,b\n");
    for (int i = 0; i < 100; i++) {
      csv.append("item").append(i).append(",0.2,").append(35 + 0.3 * i).append('\n');
    }
    terminal.write("scores", csv.toString());

    assertThat(
            terminal
                .json("simulate --runs 20 --epsilon 6 --bank @scores")
                .at("/outcomes/CERTIFIED")
                .asInt())
        .isEqualTo(20);
    JsonNode middle = terminal.json("plan --runs 10 --questions 40 --bank @scores").at("/reach/3");
    assertThat(middle.get("theta").asDouble()).isCloseTo(50, within(1.0));
    assertThat(middle.get("medianEpsilon").asDouble()).isBetween(4.1, 7.0);
  }

  @Test
  void robustKeepsItsPromiseToTheNoisiestFifthAndSharpDoesNot() throws IOException {
    terminal.write("people", "threshold,slope\n0,4\n1,1\n-1,0.5\n0.5,2\n-0.5,2\n");
    JsonNode sharp = terminal.json("simulate --runs 498 --rule sharp --people @people");
    JsonNode robust = terminal.json("simulate --runs 498 --rule robust --people @people");

    assertThat(sharp.get("runs").asInt()).isEqualTo(500);
    assertThat(sharp.at("/noisiestFifth/runs").asInt()).isEqualTo(100);
    assertThat(sharp.at("/noisiestFifth/failureRate").asDouble()).isGreaterThan(0.25);
    assertThat(robust.at("/noisiestFifth/failureRate").asDouble()).isLessThan(0.1);
    assertThat(robust.at("/noisiestFifth/meanQuestions").asDouble()).isGreaterThan(400);
    // The median person is one of those with slope 2.
    assertThat(robust.get("medianPersonQuestions").asDouble()).isBetween(60.0, 95.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "simulate --delta 1 | delta",
        "simulate --epsilon 0 | epsilon",
        "simulate --range 2,2 | range",
        "simulate --epsilon 0.01 | maxQuestions",
        "simulate --epsilon 3 | range must be .* name another rule",
        "simulate --runs 0 | runs",
        "simulate --threads 0 | threads",
        "simulate --theta 2,1 | theta",
        "simulate --query best | query",
        "simulate --true-model cubic | true-model",
        "simulate --lapse NaN | lapse",
        "simulate --skip-failures 1 | skip-failures",
        "simulate --lapse-yes 2 | lapse-yes",
        "simulate --skip-hard 1 | skip-hard",
        "simulate --rule robust --query chase | query must be fitq under rule robust: it must draw",
        "simulate --people p.csv --theta 1 | --theta does not work with --people",
        "reproduce --rule robust | --rule needs",
        "reproduce --guarantees --rule budget | --rule must be one of",
        "plan --epsilon 0.01 | maxQuestions",
        "plan --questions 0 | questions",
        "plan --questions 10001 | questions"
      })
  void aBadSettingIsNamed(String command, String setting) {
    assertThat(terminal.run(command)).isEqualTo(2);
    assertThat(terminal.err)
        .containsPattern("^fitq: (trait default: )?" + setting)
        .doesNotContain("\tat ");
    assertThat(terminal.out).isEmpty();
  }

  @Test
  void aBaselineCannotAskABank() throws IOException {
    assertThat(terminal.run("simulate --query chase --bank @bank")).isEqualTo(2);
    assertThat(terminal.err).startsWith("fitq: query must be fitq");
  }

  @Test
  void reproduceRefusesAFileForItsFiguresBeforeItStarts() throws IOException {
    assertThat(terminal.run("reproduce --out @bank")).isEqualTo(2);
    assertThat(terminal.err).startsWith("fitq: --out must be a directory");
  }
}

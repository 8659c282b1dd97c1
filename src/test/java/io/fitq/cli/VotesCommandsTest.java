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

class VotesCommandsTest {
  private static final String PAIRS = "simulate --rule track --learn-items --ask pairs";

  private Terminal terminal;

  @BeforeEach
  void open(@TempDir Path directory) {
    terminal = new Terminal(directory);
    terminal.write("bank", "id,a,b\np,1,0\nq,3,1\n");
    terminal.write("log", "user,item,versus,response\nada,p,q,1\nbo,q,p,tie\ncy,p,z,1\n");
  }

  @Test
  void evaluatePredictsAPairAtOneSlopeAndCountsATieAsHalf() throws IOException {
    JsonNode result = terminal.json("evaluate @log --bank @bank");
    double chance = 1 / (1 + Math.exp(-1));
    double loss = -(Math.log(chance) + Math.log(chance * (1 - chance)) / 2) / 2;

    assertThat(result.get("logLoss").asDouble()).isCloseTo(loss, within(1e-9));
    assertThat(result.at("/baselines/elo/logLoss").asDouble()).isCloseTo(loss, within(1e-9));
    assertThat(result.at("/leftOut/UNKNOWN_ITEM").asInt()).isOne();
  }

  @Test
  void evaluateLearnsTheItemsOfVotes() throws IOException {
    JsonNode result = terminal.json("evaluate examples/leaderboard/votes.csv --learn-items");

    assertThat(result.get("logLoss").asDouble()).isLessThan(0.62);
    assertThat(result.at("/baselines/elo/logLoss").asDouble()).isLessThan(0.62);
    assertThat(result.at("/baselines/itemMean/logLoss").asDouble()).isLessThan(0.64);
    assertThat(result.at("/baselines/runningMean/logLoss").asDouble()).isGreaterThan(0.68);
  }

  @Test
  void simulateReportsChosenAndRandomPairs() throws IOException {
    JsonNode result = terminal.json(PAIRS + " --items 20 --boards 2 --runs 50 --questions 6");

    for (String pairs : new String[] {"chosen", "random"}) {
      assertThat(result.at("/" + pairs + "/4/votes").asInt()).isEqualTo(300);
      assertThat(result.at("/" + pairs + "/4/rmse").asDouble())
          .isLessThan(result.at("/" + pairs + "/0/rmse").asDouble());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          evaluate @log | add --learn-items
          evaluate @log --learn-items --model probit | model logistic
          simulate --boards 3 | add --ask pairs
          simulate --ratings 1,5 --yes-from 4 | add --learn-items
          PAIRS --items 1 | at least two items
          PAIRS --theta 1 | --theta does not work
          PAIRS --boards 0 | from 1 to
          PAIRS --open 5 | add --rule crowd
          """)
  void refusesWithTheCause(String command, String cause) {
    assertThat(terminal.run(command.replace("PAIRS", PAIRS))).as(terminal.err).isEqualTo(2);
    assertThat(terminal.err).contains(cause);
  }
}

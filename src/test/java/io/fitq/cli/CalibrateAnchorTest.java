package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The log is of T-scores: item qN has slope 0.15 and difficulty 50 + 2N, and the mean is 58. */
class CalibrateAnchorTest {
  private static final String BANK = "id,a,b/q0,0.15,50/q1,0.15,52/q2,0.15,54/q3,0.15,56";

  private Terminal terminal;

  @TempDir Path directory;

  @BeforeEach
  void writeLog() throws IOException {
    terminal = new Terminal(directory);
    Random random = new Random(1);
    StringBuilder log = new StringBuilder("user,item,response");
    for (int person = 0; person < 800; person++) {
      double theta = 58 + 9 * random.nextGaussian();
      for (int item = 0; item < 8; item++) {
        double chance = 1 / (1 + Math.exp(-0.15 * (theta - 50 - 2 * item)));
        log.append("/p%s,q%s,%s".formatted(person, item, random.nextDouble() < chance ? 1 : 0));
      }
    }
    write("log", log.toString());
  }

  @Test
  void theOutputIsTheWholeBankUnchangedAndThenTheNewItems() throws IOException {
    write(
        "bank",
        "id,a,b,c,se_b,group/q0,0.15,50,0,0.3,x/q1,0.15,52,0,0.3,x/q2,0.15,54,0,0.3,y"
            + "/q3,0.15,56,0,0.3,y/q4,0.15,58,0,0.3,y/=unasked,0.123456789012345,1e-7,0.25,0.3,");

    terminal.output("calibrate @log --anchor @bank");
    assertThat(terminal.out.lines())
        .hasSize(10)
        .startsWith("id,a,b,c,d,se_a,se_b,answers,group", "q0,0.15,50,0,1,,,800,x")
        .contains("'=unasked,0.123456789012345,1E-7,0.25,1,,,0,");
    String[] last = terminal.out.lines().toList().get(9).split(",");
    assertThat(last[0]).isEqualTo("q7");
    assertThat(Double.parseDouble(last[2])).isCloseTo(64, within(3 * Double.parseDouble(last[6])));
    assertThat(terminal.err)
        .contains("3 new items fitted", "5 of the bank's 6 items", "the whole catalog")
        .contains("fill in the new ones' column group")
        .doesNotContain("fitted anew");

    String first = terminal.out;
    terminal.write("whole", first);
    terminal.output("calibrate @log --anchor @whole");
    assertThat(terminal.err).contains("0 new items fitted").doesNotContain("warning");
    assertThat(terminal.out.lines().limit(7))
        .containsExactlyElementsOf(first.lines().limit(7).toList());
  }

  @Test
  void theAnchorsKeepTheirTagsAndVectors() throws IOException {
    write(
        "bank",
        "id,a,b,tags,vector,se_vector/q0,0.15,50,fish,[0.5],[0.25]/q1,0.15,52,,,/q2,0.15,54,,,");

    terminal.output("calibrate @log --anchor @bank");
    assertThat(terminal.out.lines())
        .startsWith(
            "id,a,b,c,d,se_a,se_b,answers,tags,vector,se_vector",
            "q0,0.15,50,0,1,,,800,fish,[0.5],[0.25]");
  }

  @Test
  void anAnchorThatChangedIsFittedAnewAndMovesNoOtherItem() throws IOException {
    write("bank", BANK.replace("q3,0.15,56", "q3,0.15,66"));

    JsonNode fit = terminal.json("calibrate @log --anchor @bank --model rasch");
    assertThat(terminal.err)
        .contains("anchor q3 is fitted anew, as its 800 answers show it to be easier");
    assertThat(fit.get("misfits").toString()).isEqualTo("[{\"id\":\"q3\",\"drift\":\"easier\"}]");
    assertThat(fit.get("anchors")).hasSize(3);
    assertThat(fit.get("mean").asDouble()).isCloseTo(58, within(1.0));
    assertThat(fit.get("items"))
        .hasSize(5)
        .allSatisfy(
            item -> {
              int number = Integer.parseInt(item.get("id").asText().substring(1));
              assertThat(item.get("b").asDouble()).isCloseTo(50 + 2 * number, within(1.5));
              assertThat(item.get("a").asDouble()).isCloseTo(0.15, within(0.001));
            });
  }

  @Test
  void newItemsTakeTheBanksFloorUnlessOneIsGiven() throws IOException {
    write("bank", "id,a,b,c/q0,0.15,50,0.02/q1,0.15,52,0.02/q2,0.15,54,0.02/q3,0.15,56,0");
    String command = "calibrate @log --anchor @bank";
    assertThat(terminal.json(command).at("/items/0/c").asDouble()).isEqualTo(0.02);
    assertThat(terminal.json(command + " --floor 0").at("/items/0/c").asDouble()).isZero();
  }

  @Test
  void itemsThatAreLinkedToNoAnchorAreRefused() throws IOException {
    write("bank", BANK);
    Path log = directory.resolve("log");
    Files.writeString(log, Files.readString(log).replaceAll("(p\\d+),(q[567])", "$1-other,$2"));

    assertThat(terminal.run("calibrate @log --anchor @bank")).isEqualTo(2);
    assertThat(terminal.err).contains("3 items, such as q5, q6, q7, are unlinked");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "@log --anchor @numbered | its ids look like 'q0', and the bank's like '1'",
        "@log --anchor @steep | anchor 'q4' is over 25 times as steep",
        "@log --anchor @bank --model slope | --model slope fits one slope and no items",
        "@prices --anchor @bank | --anchor needs the item of each response",
        "@log --anchor @bank --direction rising | direction is rising",
        "@log --anchor @two | only 2 of the bank's items",
        "@log --anchor @changed | anchors no longer fit",
        "@log --scale 1.7 | needs --anchor",
        "- --anchor - | cannot both be standard input"
      })
  void whatMakesNoSenseIsRefused(String arguments, String cause) throws IOException {
    write("bank", BANK);
    write("steep", BANK + "/q4,100,58");
    write("two", "id,a,b/q0,0.15,50/q1,0.15,52");
    write("changed", "id,a,b/q0,0.15,50/q1,0.15,62/q2,0.15,44/q3,0.15,76");
    write("numbered", "id,a,b/1,1,0/2,1,1");
    write("prices", "user,difficulty,response/a,1,1");

    assertThat(terminal.run("calibrate " + arguments)).isEqualTo(2);
    assertThat(terminal.err).contains(cause);
    assertThat(terminal.out).isEmpty();
  }

  private void write(String name, String lines) throws IOException {
    terminal.write(name, lines.replace('/', '\n') + "\n");
  }
}

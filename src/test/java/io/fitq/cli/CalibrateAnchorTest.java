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
        .contains("fill in the new items' column group")
        .doesNotContain("very few", "no longer fits");

    String first = terminal.out;
    terminal.write("whole", first);
    terminal.output("calibrate @log --anchor @whole");
    assertThat(terminal.err).contains("0 new items fitted").doesNotContain("warning");
    assertThat(terminal.out.lines().limit(7))
        .containsExactlyElementsOf(first.lines().limit(7).toList());
  }

  @Test
  void fewAnchorsAndOneThatChangedAreWarnedOf() throws IOException {
    write("bank", BANK.replace("q3,0.15,56", "q3,0.15,66"));

    JsonNode fit = terminal.json("calibrate @log --anchor @bank --model rasch");
    assertThat(terminal.err)
        .contains("warning: very few anchors occur in the log (4)")
        .contains("warning: anchor q3 no longer fits its curve: in its 800 answers it is easier");

    assertThat(fit.get("misfits").toString()).isEqualTo("[{\"id\":\"q3\",\"drift\":\"easier\"}]");
    assertThat(fit.get("anchors")).hasSize(4);
    assertThat(fit.at("/items/0/a").asDouble()).isCloseTo(0.15, within(1e-12));
  }

  @Test
  void itemsThatAreLinkedToNoAnchorAreNamed() throws IOException {
    write("bank", BANK);
    Path log = directory.resolve("log");
    Files.writeString(log, Files.readString(log).replaceAll("(p\\d+),(q[567])", "$1-other,$2"));

    terminal.output("calibrate @log --anchor @bank");
    assertThat(terminal.err)
        .contains("links to an anchor: 3.", "3 items and 800 people: q5, q6, q7");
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
        "@log --scale 1.7 | needs --anchor",
        "- --anchor - | cannot both be standard input"
      })
  void whatMakesNoSenseIsRefused(String arguments, String cause) throws IOException {
    write("bank", BANK);
    write("steep", BANK + "/q4,100,58");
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

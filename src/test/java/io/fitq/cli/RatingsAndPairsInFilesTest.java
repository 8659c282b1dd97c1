package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What each command makes of a log's ratings and pairs. A ~ stands for a line break. */
class RatingsAndPairsInFilesTest {
  @TempDir private Path directory;
  private Terminal terminal;

  @BeforeEach
  void writeFiles() {
    terminal = new Terminal(directory);
    write("bank", "id,b~p,-1~q,0~r,1");
    write("config", "traits: {default: {rule: track, ratings: [1, 5], yesFrom: 4}}");
    write("log", "user,item,rating~ada,p,5~ada,q,3.5~ada,r,4~bo,p,4.5~bo,q,1~bo,r,2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"score", "evaluate"})
  void theScaleMayComeFromFlagsOrFromTheConfiguration(String name) {
    String command = name + " @log --bank @bank" + (name.equals("score") ? " --rule track" : "");
    String expected = terminal.output(command + " --config @config");

    assertThat(terminal.output(command + " --ratings 1,5 --yes-from 4")).isEqualTo(expected);
    write("log", "user,p,q,r~ada,5,3.5,4~bo,4.5,1,2");
    assertThat(terminal.output(command + " --ratings 1,5 --yes-from 4")).isEqualTo(expected);
  }

  @Test
  void aCertificateSeesOnlyTheYesOrNo() {
    String command = "replay @log --bank @bank --rule budget --budget 2";
    String rated = terminal.output(command + " --config @config");

    assertThat(terminal.output(command + " --yes-from 4")).isEqualTo(rated);
    write("log", "user,item,response~ada,p,1~ada,q,0~ada,r,1~bo,p,1~bo,q,0~bo,r,0");
    assertThat(terminal.output(command)).isEqualTo(rated);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          calibrate @log                        | user,item,versus,response~a,p,q,1   | compares two items
          replay @log --bank @bank              | user,item,versus,response~a,p,q,tie | compares two items
          score @log --bank @bank               | user,item,versus,response~a,p,q,1   | versus needs rule track
          score @log --bank @bank               | user,item,versus,response~a,p,p,1   | compared with itself
          score @log --bank @bank               | user,item,other,response~a,p,q,tie  | a tie needs a pair
          score @log --bank @bank               | user,item,verus,response~a,p,q,1    | misspelling of versus
          score @log --bank @bank               | user,item,rating~a,p,4              | --yes-from
          score @log --bank @bank               | user,item,response,rating~a,p,,4    | needs a trait with ratings
          evaluate @log --config @config        | user,difficulty,rating~a,0,7        | rating must be from 1 to 5
          evaluate @log --config @config        | user,difficulty,rating,response~a,0,5,0 | contradicts the rating
          score @log --config @config --yes-from 3 | user,difficulty,rating~a,0,3     | differs from the yesFrom
          """)
  void whatCannotCountIsRefusedWithTheCause(String command, String log, String cause) {
    write("log", log);

    assertThat(terminal.run(command)).as(terminal.err).isEqualTo(2);
    assertThat(terminal.err).contains(cause);
  }

  @Test
  void learntVectorsAndTheTagsOfEventsAreSavedAndReadAgain() {
    write("log", "user,item,response,tags~ada,p,1,soup|hot~ada,q,0,~bo,p,0,soup|hot~bo,q,1,");
    terminal.output("score @log --tastes 2 --save-bank @saved");

    terminal.output("score @log --tastes 2 --bank @saved --save-bank @saved");
    assertThat(terminal.err).doesNotContain("not used");
    assertThat(directory.resolve("saved"))
        .content()
        .containsPattern("\np,.*,soup\\|hot,\"\\[[^,]+,[^,]+]\",");
    assertThat(terminal.run("score @log --tastes 3 --bank @saved")).isEqualTo(2);
    assertThat(terminal.err)
        .contains("line 2", "vector has 2 numbers, but the trait has tastes: 3");
  }

  @Test
  void aSavedLeaderboardCanBeReadAndReplaced() {
    write("log", "user,item,versus,response~ada,p,q,1~ada,q,r,tie~bo,p,r,1");
    String command = "score @log --rule track --learn-items --save-bank @saved";
    terminal.output(command);

    terminal.output(command + " --bank @saved");
    assertThat(directory.resolve("saved")).content().containsPattern("rank.*\np,");
  }

  private void write(String name, String lines) {
    terminal.write(name, lines.replace('~', '\n'));
  }
}

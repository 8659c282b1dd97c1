package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.calibration.Logs;
import io.fitq.calibration.Logs.Design;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileCommandsTest {
  private static final String TUTORIAL = "examples/tutorial/responses.csv";

  private Terminal terminal;

  @BeforeEach
  void open(@TempDir Path directory) {
    terminal = new Terminal(directory);
  }

  @Test
  void scoreGivesTheReferenceValuesOfATrace() throws IOException {
    write(
        "log",
        "user,difficulty,response/a,0,1/a,1,0/a,0.5,1/a,-0.5,1/a,0.25,0/a,1.5,0/a,-1,1/a,0.75,1");
    JsonNode estimate = terminal.json("score --rule confidence @log");

    assertThat(estimate.get("userId").asText()).isEqualTo("a");
    assertThat(estimate.get("outcome").asText()).isEqualTo("CLOSED");
    assertThat(estimate.get("estimate").asDouble()).isCloseTo(0.896697, within(1e-6));
    assertThat(estimate.get("statistic").asDouble()).isCloseTo(0.181653, within(1e-6));
  }

  @Test
  void scoreCountsWhatItRefusesAndKeepsFormulasOutOfItsTable() throws IOException {
    write("bank", "id,b/q1,0/q2,1");
    write("log", "user,item,response/=a,q1,1/=a,q1,0/=a,q9,0/=a,q8,0/=a,q2,0/=a,q2,1");

    terminal.output("score @log --bank @bank");
    assertThat(terminal.out.lines())
        .hasSize(2)
        .last()
        .asString()
        .startsWith("'=a,default,BANK_EXHAUSTED,0.5,");
    assertThat(terminal.err)
        .contains("DUPLICATE: 1 (the first on line 3", "UNKNOWN_ITEM: 2", "SESSION_ENDED: 1");
  }

  @Test
  void scoreWarnsOfATargetOutOfReach() throws IOException {
    write("log", "user,difficulty,response/a,0,1");
    terminal.output("score --rule confidence @log --epsilon 0.01");
    assertThat(terminal.err).contains("warning: maxQuestions is 10000");
  }

  @Test
  void scorePrintsProfilesUnderTrackAndForgetsThem() throws IOException {
    write(
        "log",
        "user,type,difficulty,response,time/=a,,0,1,1700000000/b,,0,1,1700000000/b,FORGET,,,/=a,CLOSE,,,/=a,,1,0,1700086400");

    terminal.output("score @log --rule track");
    assertThat(terminal.out.lines())
        .hasSize(2)
        .last()
        .asString()
        .startsWith("'=a,default,")
        .endsWith(",2,2023-11-15T22:13:20Z,,,");
    assertThat(terminal.err).contains("read as seconds", "profiles: 1").doesNotContain("warning");
    assertThat(
            terminal.json("score @log --rule track --drift-per-day 1").get("deviation").asDouble())
        .isGreaterThan(terminal.json("score @log --rule track").get("deviation").asDouble() + 0.05);
  }

  @Test
  void scoreCarriesAProfileAndItsCertificateThroughSessions() throws IOException {
    write("log", "user,difficulty,response" + "/a,0,1/a,0,0".repeat(30));
    String command = "score --rule confidence @log --profile --epsilon 2 --after-end restart";

    assertThat(terminal.json(command).get("outcome").asText()).isEqualTo("CERTIFIED");
    assertThat(terminal.err).contains("--profiles prints: 1");
    JsonNode profile = terminal.json(command + " --profiles");
    assertThat(profile.get("responses").asInt()).isEqualTo(60);
    assertThat(profile.at("/certificate/epsilon").asDouble()).isEqualTo(2);
  }

  @Test
  void evaluateComparesListedValuesAndCountsWhatItLeavesOut() throws IOException {
    write("bank", "id,b/q1,0/q2,1");
    write("log", "user,item,response,eventId/a,q1,1,e1/a,q1,1,e1/a,q9,0,e2/b,q1,0,e1");
    JsonNode report =
        terminal.json("evaluate @log --bank @bank --drift-per-day 0,1 --prior-deviation 1,2,3");

    assertThat(report.get("logLoss").asDouble()).isCloseTo(Math.log(2), within(1e-6));
    assertThat(report.get("auc").asDouble()).isEqualTo(0.5);
    assertThat(report.get("compared")).hasSize(6);
    assertThat(report.get("leftOut")).hasToString("{\"UNKNOWN_ITEM\":1,\"DUPLICATE\":1}");
    assertThat(terminal.err)
        .contains(
            "the catalog lacks their item, and there is no --learn-items: 1 (the first on line 4)");
    terminal.output("evaluate @log --bank @bank");
    assertThat(terminal.out).contains("0.6931", "has no times", "the best of 30", "observed");
  }

  @Test
  void calibrateTakesOnlyTheShapeOfTheCurveFromAConfiguration() throws IOException {
    write("catalog", "traits:/  default:/    catalog: true");
    write("faulty", "traits:/  default:/    epsilon: many");

    terminal.output("calibrate " + TUTORIAL + " --config @catalog --floor 0.1");
    assertThat(terminal.out).contains(",0.1,1,");
    assertThat(terminal.run("calibrate " + TUTORIAL + " --config @faulty")).isEqualTo(2);
    assertThat(terminal.err).contains("epsilon must be");
  }

  @Test
  void calibrateWritesACatalogThatReplayReads() throws IOException {
    terminal.output("calibrate " + TUTORIAL);
    assertThat(terminal.out).startsWith("id,a,b,c,d,").hasLineCount(39);
    assertThat(terminal.err)
        .contains("set aside q7: slope is not positive", "set aside q13: constant");
    terminal.write("bank", terminal.out);

    JsonNode report = terminal.json("replay " + TUTORIAL + " --bank @bank --rule classify --cut 0");
    assertThat(report.get("people").asInt()).isEqualTo(200);
    assertThat(report.get("saved").asDouble()).isGreaterThan(0.4);
    assertThat(report.get("agreement").asDouble()).isGreaterThan(0.95);
    assertThat(report.get("exposure")).hasSize(38);
  }

  @Test
  void calibrateListsWhatItSetsAsideInJson() throws IOException {
    JsonNode fit = terminal.json("calibrate " + TUTORIAL + " --model Rasch");
    assertThat(fit.get("items")).hasSize(39).allMatch(item -> item.get("se_a").isNull());
    assertThat(fit.at("/setAside/0/id").asText()).isEqualTo("q13");
  }

  @Test
  void calibrateShrinksUnlessToldNotTo() throws IOException {
    double steep =
        terminal.json("calibrate " + TUTORIAL + " --no-shrink").at("/items/0/a").asDouble();
    JsonNode shrunk = terminal.json("calibrate " + TUTORIAL);
    assertThat(shrunk.at("/items/0/a").asDouble()).isBetween(1.0, steep - 1);
    assertThat(terminal.json("calibrate " + TUTORIAL + " --shrink")).isEqualTo(shrunk);
  }

  @Test
  void calibrateRefusesUnlinkedSetsUnlessChanceAssignedThem() throws IOException {
    write("log", "a1,a2,b1,b2" + "/1,1,,/0,0,,/1,0,,/,,1,1/,,0,0/,,0,1".repeat(9));
    assertThat(terminal.run("calibrate @log --model rasch")).isEqualTo(2);
    assertThat(terminal.err)
        .contains("2 items, such as b1, b2, are unlinked", "--assigned-at-random");
    assertThat(terminal.out).isEmpty();
    assertThat(terminal.json("calibrate @log --model rasch --assigned-at-random").get("items"))
        .hasSize(4);
  }

  @Test
  void calibratePrintsTheRightSlopeOfAimedDifficulties() throws IOException {
    write("log", Logs.of(0, Design.AIMED, 300, 10, Logs.curve(1.5, 0, 1)));
    String slope = terminal.output("calibrate @log").lines().toList().get(1).split(",")[1];
    assertThat(Double.valueOf(slope)).isCloseTo(1.5, within(0.3));
    assertThat(terminal.out.lines().map(line -> line.split(",")[0]))
        .containsExactly("parameter", "slope", "mean", "deviation");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "score",
        "score --rule classify --cut 0",
        "score --rule track",
        "score --learn-items",
        "replay",
        "evaluate"
      })
  void refusesAnswersThatAreCodedTheWrongWayRound(String command) throws IOException {
    terminal.output("calibrate " + TUTORIAL);
    terminal.write("bank", terminal.out);
    terminal.output(command + " " + TUTORIAL + " --bank @bank");
    assertThat(terminal.err).doesNotContain("warning");

    String log = Files.readString(Path.of(TUTORIAL));
    write("log", log.replaceAll("(?m),1$", ",no").replaceAll("(?m),0$", ",yes"));
    assertThat(terminal.run(command + " @log --bank @bank")).isEqualTo(2);
    assertThat(terminal.out).isEmpty();
    assertThat(terminal.err).contains("contradict the model", "whether yes and no are swapped");
  }

  @ParameterizedTest
  @CsvSource({
    "-2, 0, 1, direction: rising, --direction rising",
    "2, 0.5, 1, floor: 0.5, --floor 0.5",
    "2, 0, 0.8, ceiling: 0.8, --ceiling 0.8"
  })
  void theCureThatScoreNamesGivesRightResults(
      double slope, double floor, double ceiling, String cure, String flag) throws IOException {
    DoubleBinaryOperator curve = Logs.curve(slope, floor, ceiling);
    write("log", Logs.of(0, Design.RANDOM, 10, 1500, (theta, x) -> curve.applyAsDouble(1, x)));
    assertThat(terminal.run("score @log --slope 2 --rule confidence")).isEqualTo(2);
    assertThat(terminal.out).isEmpty();
    assertThat(terminal.err).contains("contradict the model", cure);

    terminal.output("score @log --slope 2 " + flag);
    assertThat(terminal.err).doesNotContain("warning");
    assertThat(terminal.out.lines().skip(1).map(line -> Double.valueOf(line.split(",")[3])))
        .hasSize(10)
        .allSatisfy(estimate -> assertThat(estimate).isCloseTo(1, within(0.5)));

    JsonNode fit = terminal.json("calibrate @log " + flag);
    assertThat(fit.get("slope").asDouble()).isCloseTo(2, within(0.3));
    assertThat(fit.get("mean").asDouble()).isCloseTo(1, within(0.15));
  }

  @Test
  void calibrateTakesAFloorFromTheTraitInTheFile() throws IOException {
    write("config", "traits:/  algebra:/    floor: 0.1");
    JsonNode fit = terminal.json("calibrate " + TUTORIAL + " --config @config --trait algebra");
    assertThat(fit.get("items")).isNotEmpty().allMatch(item -> item.get("c").asDouble() == 0.1);
  }

  @Test
  void scoreLooksAtTheSettingsOfEachTraitThatTheLogUses() throws IOException {
    write("config", "traits:/  live:/    rule: robust/  drill:/    allowRepeats: true");
    write("log", "user,trait,difficulty,response/a,drill,0,1");
    terminal.output("score @log --config @config");
    assertThat(terminal.err).contains("warning: trait 'drill': allowRepeats");

    write("log", "user,trait,difficulty,response/a,drill,0,1/a,live,0,1");
    assertThat(terminal.run("score @log --config @config")).isEqualTo(2);
    assertThat(terminal.err).contains("trait live: rule robust");
    assertThat(terminal.out).isEmpty();
  }

  @Test
  void replayAsksOnlyWhatAPersonAnswered() throws IOException {
    write("bank", "id,a,b/best,3,0/good,2,0/weak,1,0/unused,0.5,0");
    write("log", "person,best,good,weak/a,1,0,0/b,,1,0/c,0,0,");
    JsonNode report = terminal.json("replay @log --bank @bank --rule budget --budget 1");

    assertThat(report.get("meanQuestions").asDouble()).isEqualTo(1);
    assertThat(report.get("saved").asDouble()).isCloseTo(4.0 / 7, within(1e-12));
    assertThat(report.at("/exposure/best").asDouble()).isCloseTo(2.0 / 3, within(1e-12));
    assertThat(report.at("/exposure/good").asDouble()).isCloseTo(1.0 / 3, within(1e-12));
    assertThat(report.at("/exposure/weak").asDouble()).isZero();
    // Only c's one answer points where all of c's answers do.
    assertThat(report.get("agreement").asDouble()).isCloseTo(1.0 / 3, within(1e-12));
  }

  /** No broker runs here, so send and bank import can only pass by checking the file first. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          score @absent                   | x                               | there is no such file
          score @f                        | user,item,response/a,q,1        | give --bank
          score @f --encoding klingon     | x                               | --encoding must be
          score - --bank -                | x                               | cannot both be standard input
          score @f --scale 1.7            | x                               | needs --bank
          score @f --bank @f --scale 0    | x                               | --scale must be
          calibrate @f                    | user,item,response/a,q,1        | too few answers
          calibrate @f                    | user,difficulty,response/a,0,1  | more than one difficulty
          calibrate @f --model rasch      | user,difficulty,response/a,0,1  | line 2: --model rasch needs
          calibrate @f --direction rising | user,item,response/a,q,1        | only to known difficulties
          calibrate @f --floor 0.6 --ceiling 0.5 | x                        | floor must be below ceiling
          score @f --rule robust          | user,difficulty,response/a,0,1  | draw its own questions
          replay @f --bank @f --rule robust | id,b/q,0                      | draw its own questions
          replay @f --bank @f --rule track | id,b/q,0                       | fitq evaluate
          evaluate @f                     | user,item,response/a,q,1        | fitq calibrate
          evaluate @f --drift-per-day 0,05 | x                              | takes decimal points
          evaluate @f --time-zone Mars    | x                               | is no zone
          score @f --profiles             | x                               | add --profile
          calibrate @f --trait a/b        | x                               | must not contain a slash
          calibrate @f --model 3pl        | x                               | --model must be
          calibrate @f                    | user,trait,q1,q2/a,maths,0,1    | --trait, such as
          replay @f                       | x                               | replay needs a catalog
          send @f                         | user,item,response/a,q,1/b,q,2  | line 3
          bank import @f --trait t        | a,b/1,0/-1,0                    | line 3
          bank import @f --trait a/b      | a,b/1,0                         | must not contain a slash
          bank                            | x                               | subcommand
          """)
  void explainsAMistakeAndPrintsNoResult(String command, String file, String message)
      throws IOException {
    write("f", file);
    assertThat(terminal.run(command)).isEqualTo(2);
    assertThat(terminal.err).contains(message).doesNotContain("Exception");
    assertThat(terminal.out).isEmpty();
  }

  /** A slash stands for a line break. */
  private void write(String name, String lines) throws IOException {
    terminal.write(name, lines.replace('/', '\n'));
  }

  private void write(String name, List<Logs.Row> rows) throws IOException {
    StringBuilder lines = new StringBuilder("user,difficulty,response");
    rows.forEach(row -> lines.append("/" + row.user() + "," + row.difficulty() + "," + row.yes()));
    write(name, lines.toString());
  }
}

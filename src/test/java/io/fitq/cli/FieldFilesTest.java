package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Made-up files in the shapes that the first release misread or refused. */
class FieldFilesTest {
  private static final List<Double> REFERENCE = List.of(-0.940, 0.612, 1.106);
  private static final String FIT = "3600 responses by 300 people, log-likelihood -1912.0";

  private Terminal terminal;

  /** Twelve answers for each of 300 people. */
  private List<String> patterns;

  @BeforeEach
  void copyFiles(@TempDir Path directory) throws IOException {
    terminal = new Terminal(directory);
    for (String name :
        ("answers answers-numeric bank-catquiz bank-irt-D bank-ltm bank-plain bank-slope-guess"
                + " log-jspsych log-liked log-web-session wide-attempts")
            .split(" ")) {
      terminal.write(name, resource(name + ".csv"));
    }
    patterns = resource("patterns.txt").lines().toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@answers --bank @bank-plain",
        "@answers-numeric --bank @bank-catquiz",
        "@answers --bank @bank-slope-guess",
        "@answers --bank @bank-ltm"
      })
  void givesTheReference(String files) {
    assertThat(terminal.estimates("score " + files)).isEqualTo(REFERENCE);
    assertThat(terminal.err).doesNotContain("warning");
  }

  @Test
  void namesBothTheButtonAndItsScore() {
    String command = "score @log-jspsych --bank @bank-plain";
    assertThat(terminal.run(command)).isEqualTo(2);
    assertThat(terminal.err).contains("each of 'response' and 'correct'");
    assertThat(terminal.estimates(command + " --column response=correct")).isEqualTo(REFERENCE);
    assertThat(terminal.err).doesNotContain("warning");
  }

  @Test
  void takesAColumnOfOnePointSevenAsTheScale() {
    String command = "score @answers --bank @bank-irt-D";
    assertThat(terminal.estimates(command)).containsExactly(-0.819, 0.556, 0.974);
    assertThat(terminal.run(command + " --scale 1.7")).isEqualTo(2);
    assertThat(terminal.estimates(command + " --scale 1.7 --ignore-columns D"))
        .containsExactly(-0.819, 0.556, 0.974);
  }

  @Test
  void scoresEachAttemptAsASession() {
    assertThat(terminal.estimates("score @wide-attempts --bank @bank-plain"))
        .containsExactly(Double.NaN, 0.707, 0.707);
    assertThat(terminal.err).containsPattern("new attempt: 1 \\(the first on line 3");
  }

  @Test
  void scoresAnAttemptAfterOneThatUsedUpTheCatalog() throws IOException {
    terminal.write("twice", resource("answers.csv").replace("bo,", "ada,"));
    assertThat(terminal.estimates("score @twice --bank @bank-plain")).isEqualTo(REFERENCE);
    assertThat(terminal.err).doesNotContain("refused");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"Total,45.2,3.1,6.2", "Total,1.5,0.1,0.2", "MEAN,,,", "Grand Total,1,0,0"})
  void leavesOutACatalogsSummary(String row) throws IOException {
    terminal.write("bank", resource("bank-plain.csv") + row);
    assertThat(terminal.estimates("score @answers --bank @bank")).isEqualTo(REFERENCE);
    assertThat(terminal.out).as("every item was answered").doesNotContain("CLOSED");
    assertThat(terminal.err).contains("'" + row.split(",")[0] + "' on line 32");
  }

  @Test
  void fitsALogOfTheItemResponseWarehouse() {
    assertFit(
        "\"id\",\"item\",\"resp\"\n" + responses((p, i) -> p + ",\"q" + i + "\"," + answer(p, i)));
  }

  @Test
  void fitsALogOfAssistments() {
    assertFit(
        "order_id,assignment_id,user_id,assistment_id,problem_id,original,correct,attempt_count\n"
            + responses(
                (p, i) ->
                    "%s,77,%s,%s,%s,1,%s,%s"
                        .formatted(12 * p + i, p, 300 + i, 500 + i, answer(p, i), 1 + i % 2)));
  }

  @Test
  void fitsAnExportOfQualtrics() {
    assertFit(
        ("StartDate,Status,Progress,Finished,ResponseId" + items(",Q%s") + "\n")
            + ("Start Date,Response Type,Progress,Finished,Response ID" + items(",Pick %s?") + "\n")
            + (importId("x") + ",").repeat(4)
            + (importId("_recordId") + items("," + importId("QID%s")) + "\n")
            + people("2024-05-03 09:00:00,IP Address,100,True,R_%s", ",Yes", ",No"));
  }

  @Test
  void fitsAnExportOfMoodle() {
    assertFit(
        "Surname,\"First name\",\"Email address\",State,\"Time taken\",Grade/12.00"
            + (items(",\"Q. %s /1.00\"") + "\n")
            + people("S,F,s%s@example.org,Finished,\"20 mins\",4.00", ",1.00", ",0.00")
            + ("\"Overall average\",,,,,6.32" + ",0.25".repeat(12)));
    assertThat(terminal.err).contains("'Overall average' on line 302");
  }

  @Test
  void readsALogOfLikesAsALongOne() {
    terminal.write("bank", "id,a,b\n10,1,0\n11,1,1\n");
    assertThat(terminal.estimates("score @log-liked --bank @bank")).containsExactly(0.5);
    assertThat(terminal.err).doesNotContain("wide");
  }

  @Test
  void givesTheCureForASessionIdOfTheUsersOwn() {
    assertThat(terminal.run("score @log-web-session")).isEqualTo(2);
    assertThat(terminal.estimates("score @log-web-session" + terminal.advice()))
        .containsExactly(1.5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "score @log",
        "evaluate @log",
        "calibrate @log",
        "replay @answers --bank @bank-plain",
        "plan --runs 20 --epsilon 1",
        "simulate --runs 20 --epsilon 1"
      })
  void refusesAConfigurationThatIsNotUsed(String start) {
    terminal.write("log", "user,difficulty,response\na,1,1\na,2,0\n");
    terminal.write("config", "traits:\n  spice:\n    slope: 2\n");
    String command = start + " --config @config";
    terminal.run(command + " --trait spcie");
    assertThat(terminal.err).containsOnlyOnce("no trait 'spcie'");
    assertThat(terminal.run(command)).isEqualTo(2);
    assertThat(terminal.err).containsOnlyOnce("fitq: the configuration has no trait 'default'");
    terminal.run(command + " --trait spice");
    assertThat(terminal.err).doesNotContain("the configuration");
  }

  @Test
  void doesNotWarnOfTraitsThatALogNames() {
    terminal.write("log", "user,trait,difficulty,response\na,spice,1,1\n");
    terminal.write("config", "traits:\n  spice:\n    slope: 2\n");
    terminal.output("score @log --config @config");
    assertThat(terminal.err).doesNotContain("warning");
  }

  @Test
  void refusesAConfigurationInAnotherEncoding() {
    String text = "traits:\r\n  default:\r\n    slope: 2 # Größe\r\n";
    terminal.write("config", text.getBytes(Charset.forName("windows-1252")));
    assertThat(terminal.run("plan --config @config")).isEqualTo(2);
    assertThat(terminal.err).contains("save it as UTF-8").doesNotContain("Exception");
  }

  private void assertFit(String text) {
    terminal.write("log", text);
    terminal.output("calibrate @log --model 2pl");
    assertThat(terminal.err).contains(FIT);
  }

  private char answer(int person, int item) {
    return patterns.get(person).charAt(item);
  }

  private String responses(BiFunction<Integer, Integer, String> row) {
    return IntStream.range(0, 12 * patterns.size())
        .mapToObj(cell -> row.apply(cell / 12, cell % 12))
        .collect(Collectors.joining("\n"));
  }

  private String people(String start, String yes, String no) {
    StringBuilder rows = new StringBuilder();
    for (int person = 0; person < patterns.size(); person++) {
      rows.append(start.formatted(person));
      patterns.get(person).chars().forEach(answer -> rows.append(answer == '1' ? yes : no));
      rows.append('\n');
    }
    return rows.toString();
  }

  private static String items(String format) {
    return IntStream.rangeClosed(1, 12).mapToObj(format::formatted).collect(Collectors.joining());
  }

  private static String importId(String id) {
    return "\"{\"\"ImportId\"\":\"\"" + id + "\"\"}\"";
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = FieldFilesTest.class.getResourceAsStream("field/" + name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}

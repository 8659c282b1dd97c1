package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.calibration.Logs;
import io.fitq.calibration.Logs.Design;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every command that reads a log makes of a disordered, doubled or misleading one. */
class LogChecksTest {
  private static final String HEADER = "user,item,response,time";

  private Terminal terminal;

  /** Each of 40 people answers six items twice, a day apart. */
  private final List<String> rows = new ArrayList<>();

  @BeforeEach
  void makeALog(@TempDir Path directory) {
    terminal = new Terminal(directory);
    terminal.write("bank", "id,b\nq0,-1\nq1,-0.6\nq2,-0.2\nq3,0.2\nq4,0.6\nq5,1");
    Random random = new Random(1);
    for (int person = 0; person < 40; person++) {
      double theta = 1.5 * random.nextGaussian();
      for (int i = 0; i < 12; i++) {
        boolean yes =
            random.nextDouble() < Logs.curve(1, 0, 1).applyAsDouble(theta, 0.4 * (i % 6) - 1);
        rows.add(
            "p%s,q%s,%s,%s".formatted(person, i % 6, yes, 1_700_000_000 + 86_400 * i + person));
      }
    }
    write("plain", HEADER, rows);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "score @log --bank @bank --rule track",
        "score @log --bank @bank",
        "evaluate @log --learn-items",
        "replay @log --bank @bank --rule budget --budget 3",
        "calibrate @log --model rasch"
      })
  void theResultIsThatOfThePlainLog(String command) throws IOException {
    String expected = terminal.output(command.replace("@log", "@plain"));

    List<String> doubled = new ArrayList<>(rows);
    doubled.addAll(rows.subList(100, 200));
    Collections.reverse(doubled);
    write("log", HEADER, doubled);
    assertThat(terminal.output(command)).isEqualTo(expected);
    assertThat(terminal.err).contains("order of their times", "answer and time: 100");

    List<String> resent = new ArrayList<>();
    IntStream.range(0, 530).forEach(i -> resent.add(rows.get(i % 480) + ",e" + i % 12));
    write("log", HEADER + ",eventId", resent);
    assertThat(terminal.output(command)).isEqualTo(expected);
    assertThat(terminal.err).containsPattern("(eventId|DUPLICATE): (50|\\d+ .*eventId)");

    ByteArrayOutputStream members = new ByteArrayOutputStream();
    for (List<String> part :
        List.of(List.of("user_id:token,item_id:token,response:float,timestamp:float"), rows)) {
      try (GZIPOutputStream zip = new GZIPOutputStream(members)) {
        zip.write((String.join("\n", part) + "\n").getBytes(StandardCharsets.UTF_8));
      }
    }
    terminal.write("log", members.toByteArray());
    assertThat(terminal.output(command)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"p0,q0,1,1800000000", "\037"})
  void refusesWhatFollowsAGzipMemberAndIsNone(String rest) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream zip = new GZIPOutputStream(bytes)) {
      zip.write((HEADER + "\n" + String.join("\n", rows)).getBytes(StandardCharsets.UTF_8));
    }
    bytes.write(rest.getBytes(StandardCharsets.UTF_8));
    terminal.write("log", bytes.toByteArray());
    assertThat(terminal.run("score @log --bank @bank")).isEqualTo(2);
    assertThat(terminal.err).contains("it cannot be read");
  }

  /** The ratings take 200 even steps from the lowest to the highest, and one more is the code. */
  @ParameterizedTest
  @CsvSource({
    "-10, 10, 99, 2",
    "0, 100, -9, 2",
    "0, 100, 999, 2",
    "0, 100, 99, 0",
    "-10, 10, -9, 0",
    "0, 98, 99, 0"
  })
  void onAFineScaleACodeStandsOutByItsDistance(int lowest, int highest, int code, int exit) {
    List<String> ratings = new ArrayList<>(List.of("z,q0," + code));
    IntStream.rangeClosed(0, 200)
        .forEach(
            i ->
                ratings.add(
                    "p%d,q%d,%s".formatted(i, i % 6, lowest + (highest - lowest) * i / 200.0)));
    write("log", "user,item,rating", ratings);
    String command = "evaluate @log --learn-items --yes-from 5";
    assertThat(terminal.run(command)).as(terminal.err).isEqualTo(exit);
    assertThat(terminal.err.contains("add --missing " + code)).isEqualTo(exit == 2);
    assertThat(terminal.output(command + " --missing " + code)).isNotEmpty();
  }

  @Test
  void timesUnderAnotherHeadingAreAskedAboutOnlyIfTheyRunBackwards() {
    String command = "score @log --bank @bank --rule track";
    String expected = terminal.output(command.replace("@log", "@plain"));
    write("log", "user,item,response,created_at", rows);
    terminal.output(command);
    Collections.reverse(rows);
    write("log", "user,item,response,created_at", rows);
    assertThat(terminal.run(command)).isEqualTo(2);
    assertThat(terminal.output(command + " --column time=created_at")).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"price, ''", "offer, ' --column difficulty=offer'"})
  void aResponseCountsAgainstWhatItsOwnColumnSays(String heading, String cure) {
    List<String> typed = List.of("a,,,START", "a,42.5,1,RESPONSE", "a,44.5,0,RESPONSE");
    write("log", "user," + heading + ",response,type", typed);
    if (!cure.isEmpty()) {
      assertThat(terminal.run("score @log")).isEqualTo(2);
      assertThat(terminal.err).contains("--column difficulty=HEADING", "'offer' ('42.5', '44.5')");
    }
    assertThat(terminal.estimates("score @log" + cure)).containsExactly(43.5);
  }

  @Test
  void withoutARuleAWrongSlopeLeavesEstimatesButNoIntervals() throws IOException {
    List<Logs.Row> log = Logs.of(0, Design.RANDOM, 20, 100, Logs.curve(1, 0, 1));
    write(
        "log",
        "user,difficulty,response",
        log.stream().map(row -> row.user() + "," + row.difficulty() + "," + row.yes()).toList());
    assertThat(terminal.json("score @log --rule budget --budget 100").get("lower").isNumber())
        .isTrue();
    JsonNode result = terminal.json("score @log --slope 3");
    assertThat(result.get("estimate").isNumber()).isTrue();
    assertThat(result.get("lower").isNull() && result.get("upper").isNull()).isTrue();
    for (String flags :
        List.of("3 --rule budget --budget 100", "3 --rule sharp", "50 --rule track")) {
      assertThat(terminal.run("score @log --slope " + flags)).isEqualTo(2);
      assertThat(terminal.err).contains("the slope is about");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"score --rule track --learn-items", "evaluate --learn-items", "calibrate", "send"})
  void refusesALogThatCannotMeanWhatItSays(String command) {
    assertRefused(
        command, i -> "q" + i + ",1," + (1_700_000_000 + i), "all its 200 responses are a yes");
    assertRefused(
        command, i -> "q" + i / 2 + "," + i % 2 + "," + (1_700_000_000 + i / 2), "another answer");
    assertRefused(command, i -> "q" + i / 2 + "," + i % 2 + ",", "nearly every yes follows a no");
    assertRefused(
        command + " --yes-from 8", i -> "q" + i + "," + i % 2 * (i % 11) + ",", "--missing 0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          user,price,response,type~a,,,START~a,,1,                                    | must say what was shown
          {"user":"a","type":"START"}~{"user":"a","response":true,"amount":42}        | 'amount' is not used
          user,type,difficulty,response,time~a,,1,1,1700000009~a,,2,0,1700000001~a,START,,, | line 4: it has no time
          """)
  void refusesAnEventWithoutAPlace(String lines, String cause) {
    terminal.write("log", lines.replace('~', '\n'));
    assertThat(terminal.run("score @log")).isEqualTo(2);
    assertThat(terminal.err).contains(cause);
  }

  private void assertRefused(String command, IntFunction<String> rest, String cause) {
    write("log", HEADER, IntStream.range(0, 200).mapToObj(i -> "a," + rest.apply(i)).toList());
    assertThat(terminal.run(command + " @log")).as(terminal.err).isEqualTo(2);
    assertThat(terminal.err).contains(cause);
  }

  private void write(String name, String header, List<String> lines) {
    terminal.write(name, header + "\n" + String.join("\n", lines));
  }
}

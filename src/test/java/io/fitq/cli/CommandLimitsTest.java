package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.support.JavaProcess;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each limit on settings and on the commands' work, tried at ten times its size. */
class CommandLimitsTest {
  @TempDir private Path directory;
  private Terminal terminal;

  @BeforeEach
  void writeLog() {
    terminal = new Terminal(directory);
    terminal.write("log.csv", "user,item,response\nada,q1,1\n");
  }

  @ParameterizedTest
  @CsvSource({
    "--max-learnt-items 100000000, 1 to 10000000",
    "--max-skips 21474836470, 1 to 2147483647",
    "--spacing 1e10, 1e-6 to 1e9",
    "--prior-deviation 1e10, 1e-6 to 1e9",
    "--item-deviation 1e10, 1e-6 to 1e9",
    "--drift-per-response 1e10, 0 to 1e9",
    "--yes-rate 9.9, 0.01 to 0.99",
    "--explore 10, 0 to 1",
    "--floor 10, 0 to 1",
    "--ceiling 10, 0 to 1",
    "--items 1000000, 1 to 100000",
    "--questions 10000000, 1 to 1000000"
  })
  void aFlag(String flag, String limit) {
    assertRefused("simulate --learn-items --rule track " + flag, "from " + limit);
  }

  @Test
  void theDriftOfADay() {
    assertRefused("evaluate @log.csv --drift-per-day 1e10", "from 0 to 1e9");
  }

  @Test
  void anAnchorsSteepness() {
    terminal.write("steep.csv", "id,a,b\nq0,1,-1\nq1,1,0\nq2,1,1\nq3,250,0\n");
    terminal.write(
        "answers.csv",
        IntStream.range(0, 64)
            .mapToObj(row -> "u%d,q%d,%d\n".formatted(row / 4, row % 4, (row / 4 >> row % 4) & 1))
            .collect(Collectors.joining("", "user,item,response\n", "")));

    assertRefused("calibrate @answers.csv --anchor @steep.csv", "over 25 times as steep");
  }

  @Test
  void combinationsToCompare() {
    assertRefused(
        "evaluate @log.csv --learn-items --drift-per-day " + values(2000),
        "more than 200 combinations");
  }

  @Test
  void itemsThatTheCombinationsLearnTogether() {
    terminal.write(
        "ids.csv",
        IntStream.range(0, 100_000)
            .mapToObj(item -> "q" + item + ",\n")
            .collect(Collectors.joining("", "id,b\n", "")));

    assertRefused(
        "evaluate @log.csv --bank @ids.csv --learn-items --drift-per-day " + values(200),
        "over 2000000");
  }

  @Test
  void learntItems() {
    terminal.write(
        "many.csv",
        IntStream.range(0, 1000)
            .mapToObj(item -> "ada,q" + item + "," + item % 2 + "\n")
            .collect(Collectors.joining("", "user,item,response\n", "")));

    assertThat(
            terminal.output("evaluate @many.csv --learn-items --max-learnt-items 100")
                + terminal.err)
        .contains("items learnt: 100,", "900", "maxLearntItems");
  }

  @Test
  void moreUsersThanFitIntoTheHeap() {
    terminal.write(
        "crowd.csv",
        IntStream.range(0, 300_000)
            .mapToObj(user -> user + ",0," + user % 2 + "\n")
            .collect(Collectors.joining("", "user,difficulty,response\n", "")));
    List<String> small = List.of("-Xmx32m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

    try (JavaProcess score =
        JavaProcess.start(
            directory, Map.of(), small, Main.class.getName(), List.of("score", "crowd.csv"))) {
      assertThat(score.awaitExit()).as(score::err).isEqualTo(2);
      assertThat(score.err()).contains("-Xmx").doesNotContain("\tat ");
    }
  }

  @ParameterizedTest
  @CsvSource({"exec \"$@\" > /dev/full, 1", "set -o pipefail; \"$@\" | true, 0"})
  @EnabledOnOs(OS.LINUX)
  void aFullDiskIsAFailureAndAClosedPipeIsNone(String script, int exit) {
    try (JavaProcess score =
        JavaProcess.start(
            directory,
            Map.of(),
            List.of("bash", "-c", script, "bash"),
            JavaProcess.LIGHT,
            JavaProcess.OWN_CLASS_PATH,
            Main.class.getName(),
            List.of("score", "log.csv", "--learn-items"))) {
      assertThat(score.awaitExit()).as(score::err).isEqualTo(exit);
      assertThat(score.err().contains("the output is incomplete")).isEqualTo(exit == 1);
    }
  }

  /** Read whole and decoded, it would not fit into the tests' heap. */
  @Test
  void aConfigFile() throws IOException {
    try (RandomAccessFile file =
        new RandomAccessFile(directory.resolve("big.yaml").toFile(), "rw")) {
      file.setLength(160 << 20);
    }

    assertRefused("plan --config @big.yaml", "larger than 16 MiB");
  }

  private static String values(int count) {
    return String.join(",", Collections.nCopies(count, "0.1"));
  }

  private void assertRefused(String command, String limit) {
    assertThat(terminal.run(command)).as(() -> terminal.err).isEqualTo(2);
    assertThat(terminal.err).contains(limit);
  }
}

package io.fitq.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import io.fitq.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.SoftAssertions;
import org.assertj.core.api.junit.jupiter.InjectSoftAssertions;
import org.assertj.core.api.junit.jupiter.SoftAssertionsExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Follows the README and then each guide, and holds what they show against what is printed. */
@ExtendWith(SoftAssertionsExtension.class)
class ManualIT {
  private static final Path README = Path.of("README.md");
  private static final List<Path> GUIDES =
      List.of(
          Path.of("docs/recommender.md"),
          Path.of("docs/adaptive-test.md"),
          Path.of("docs/price-study.md"),
          Path.of("docs/leaderboard.md"));

  /** The only blocks that are not checked, as patterns. Each occurs once. */
  private static final List<String> NOT_CHECKED =
      List.of(
          // The diagram.
          "(?s) +what goes in .*",
          // The demo is slow, and mvn verify is what runs this test.
          "\\./fitq demo +#.*\nmvn verify +#.*",
          // A fragment of Java.
          "(?s)Learner learner = .*");

  /** Blocks for which a page says to wait or to try again. Repeating them changes nothing. */
  private static final List<String> REPEATED =
      List.of(
          "\\./fitq bank export .*",
          "curl .*order=leaderboard.*",
          "curl .*\\{\"trait\":\"algebra\",\"type\":\"START\"}'");

  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @TempDir private Path directory;

  private final List<String> passedOver = new ArrayList<>();

  /** Soft, so that one run names every block whose output has changed. */
  @InjectSoftAssertions private SoftAssertions drifted;

  @Test
  void thePagesShowWhatHappens() throws Exception {
    for (String program : List.of("kcat", "curl", "jq", "timeout")) {
      Programs.require(directory, "which", program);
    }
    try (Terminals terminals = new Terminals(directory)) {
      follow(README, terminals);
      assertThat(terminals.run("curl -s localhost:8080/metrics").printed())
          .as("kcat puts the README's user on another partition than Java's producer does")
          .containsPattern("(?m)^fitq_detours_total [1-9]");
      for (Path guide : GUIDES) {
        follow(guide, terminals);
      }
      terminals.stopService();
    }
    assertThat(passedOver).isEqualTo(NOT_CHECKED);
  }

  private void follow(Path page, Terminals terminals) throws Exception {
    List<Block> blocks = Block.allOf(page);
    assertThat(blocks)
        .as("%s starts the service itself, since it may be read alone", page)
        .anyMatch(ManualIT::startsTheService);
    for (Block block : blocks) {
      List<String> exemptions = NOT_CHECKED.stream().filter(block.text()::matches).toList();
      if (!exemptions.isEmpty()) {
        passedOver.addAll(exemptions);
      } else if (block.language().equals("yaml")) {
        checkTrait(block);
      } else if (block.language().equals("sh")) {
        checkOutput(block, terminals);
      } else {
        fail("%s is neither sh, nor its output, nor yaml, nor in NOT_CHECKED", block.place());
      }
    }
  }

  /** A page shows one whole trait of the configuration that it runs. */
  private static void checkTrait(Block block) throws IOException {
    String configuration = Files.readString(Path.of("examples/fitq.yaml"));
    assertThat(List.of(configuration.stripTrailing().split("\n(?=  \\w)")))
        .as(block.place())
        .contains(block.text().replaceFirst("^traits:\n", ""));
  }

  private void checkOutput(Block block, Terminals terminals) throws InterruptedException {
    boolean repeated = REPEATED.stream().anyMatch(block.text()::matches);
    Instant deadline = Instant.now().plus(PATIENCE);
    while (true) {
      Terminals.Result result =
          startsTheService(block) ? terminals.serve(block.text()) : terminals.run(block.text());
      if (result.exitCode() == 0 && ShownOutput.matches(block.shown(), result.printed())) {
        return;
      }
      if (!repeated || Instant.now().isAfter(deadline)) {
        drifted.fail(
            "%s shows%n%s%nbut its commands exit with %d and print%n%s",
            block.place(), block.shown(), result.exitCode(), result.printed());
        return;
      }
      Thread.sleep(500);
    }
  }

  private static boolean startsTheService(Block block) {
    return block.text().startsWith("./fitq run");
  }
}

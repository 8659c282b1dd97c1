package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.cluster.PublishedItems;
import io.fitq.items.LearntItem;
import io.fitq.support.Backend;
import io.fitq.support.JavaProcess;
import io.fitq.support.Pairs;
import io.fitq.support.SharedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VotesIT {
  private static final int COPIES = 10;

  @TempDir private Path directory;

  private final Map<String, String> environment =
      Pairs.environment(
          "RULE=track",
          "LEARN_ITEMS=true",
          "PARTITIONS=3",
          "BOOTSTRAP_SERVERS=" + SharedBroker.servers(),
          "TOPIC_PREFIX=votes-" + UUID.randomUUID());

  @Test
  void aFloodOfVotesThatIsCutByAKillGivesTheBoardOfItsLog() throws IOException {
    List<String> lines = Files.readAllLines(Path.of("examples/leaderboard/votes.csv"));
    StringBuilder log = new StringBuilder(lines.get(0) + "\n");
    for (int copy = 0; copy < COPIES; copy++) {
      for (String vote : lines.subList(1, lines.size())) {
        log.append(copy).append(vote).append('\n');
      }
    }
    long sides = 2L * COPIES * (lines.size() - 1);
    Terminal terminal = new Terminal(directory, environment);
    terminal.write("log", log.toString());
    terminal.output("score @log --save-bank @offline");

    try (Backend backend = new Backend(environment)) {
      PublishedItems published = new PublishedItems(backend.connection(), "default");
      terminal.output("send @log --no-wait");
      try (JavaProcess doomed = service()) {
        doomed.awaitReady();
        Backend.await(() -> answers(published) > 0);
      }
      assertThat(answers(published)).as("when it was killed").isBetween(1L, sides - 1);
      try (JavaProcess service = service()) {
        service.awaitReady();
        Backend.await(() -> answers(published) >= sides);
      }
    }

    assertThat(terminal.output("bank export --trait default"))
        .isEqualTo(Files.readString(directory.resolve("offline")));
  }

  private JavaProcess service() {
    return JavaProcess.fitq(directory, environment, "run", "--http-port=" + JavaProcess.freePort());
  }

  private static long answers(PublishedItems published) {
    return published.learnt().values().stream().mapToLong(LearntItem::answers).sum();
  }
}

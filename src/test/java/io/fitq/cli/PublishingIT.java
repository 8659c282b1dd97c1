package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.support.Backend;
import io.fitq.support.JavaProcess;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The tutorial's log and configuration, through a real service. */
class PublishingIT {
  private static final Path TUTORIAL = Path.of("examples/tutorial").toAbsolutePath();
  private static final String LOG = TUTORIAL.resolve("responses.csv").toString();

  @TempDir Path directory;

  @Test
  @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void theServiceDecidesAsScoreDoes() throws IOException {
    Map<String, String> environment =
        Map.of("FITQ_CONFIG", TUTORIAL.resolve("fitq.yaml").toString());
    String bank = directory.resolve("items.csv").toString();
    Files.writeString(Path.of(bank), run(environment, "calibrate", LOG, "--trait", "algebra"));
    List<String> offline =
        decisions(run(environment, "score", LOG, "--trait=algebra", "--bank", bank, "--json"))
            .stream()
            .filter(estimate -> !estimate.contains("CLOSED"))
            .toList();
    assertThat(offline).hasSizeGreaterThan(50);

    String port = "--port=" + JavaProcess.freePort();
    String http = "--http-port=" + JavaProcess.freePort();
    try (JavaProcess service = JavaProcess.fitq(directory, environment, "run", port, http)) {
      service.awaitReady();
      assertThat(run(environment, "bank", "import", bank, "--trait=algebra", port)).contains("38");
      awaitCatalog(environment, port);
      // The catalog lacks the two items that were set aside, and a send that waits fails on those.
      assertThat(run(environment, "send", LOG, "--trait=algebra", "--no-wait", port))
          .contains("6400");

      assertThat(
              decisions(run(environment, "tail", "estimates", "--count=" + offline.size(), port)))
          .containsExactlyInAnyOrderElementsOf(offline);
    }
  }

  /** The service picks up an import a moment after it is committed. */
  private void awaitCatalog(Map<String, String> environment, String port) throws IOException {
    Path start = Files.writeString(directory.resolve("start.csv"), "user,type\nprobe,START");
    String[] send = {"send", start.toString(), "--trait=algebra", port};
    PrintWriter nowhere = new PrintWriter(new StringWriter());
    Backend.await(() -> Main.run(environment, nowhere, nowhere, send) == 0);
  }

  private static List<String> decisions(String estimates) {
    return estimates.replaceAll(",\"(sessionId|startedAt|endedAt)\":[^,}]+", "").lines().toList();
  }

  private static String run(Map<String, String> environment, String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exit = Main.run(environment, new PrintWriter(out), new PrintWriter(err), args);
    assertThat(exit).as(err::toString).isZero();
    return out.toString();
  }
}

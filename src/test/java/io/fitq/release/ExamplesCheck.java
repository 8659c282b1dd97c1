package io.fitq.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.support.BrokerProcess;
import io.fitq.support.JavaProcess;
import io.fitq.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;

/** Runs the release's examples, as they were compiled then, on the new jar. */
final class ExamplesCheck implements ReleaseGuard.Check {
  private static final String PREFIX = "examples";
  private static final String PYTHON = System.getProperty("fitq.python", "/usr/bin/python3");

  /** The upgrade step in CHANGELOG.md without which a client cannot read the outputs. */
  private static final String NEW_JAR = "A Java reader needs only the new jar";

  @Override
  public void run(Build release, Build present, SoftAssertions broken) throws IOException {
    List<Path> sources;
    try (Stream<Path> files = Files.walk(release.file("examples/java/src/main/java"))) {
      sources = files.filter(Files::isRegularFile).toList();
    }
    Path classes = release.compile(sources);
    broken.check(() -> present.compile(sources));

    for (String example : List.of("InProcess", "SaveAndRestore")) {
      broken.check(() -> certifies(present, classes, example));
    }
    try (BrokerProcess broker = new BrokerProcess(present.scratch(), JavaProcess.LIGHT);
        JavaProcess host =
            present.startProgram(
                classes, "example.OwnStreamsApplication", broker.servers(), PREFIX)) {
      host.awaitReady();
      String servers = broker.servers();
      broken.check(() -> certifies(present, classes, "KafkaClient", servers, PREFIX));
      broken.assertThat(present.announces(NEW_JAR)).as(NEW_JAR).isTrue();
      broken
          .assertThatThrownBy(() -> certifies(release, classes, "KafkaClient", servers, PREFIX))
          .hasMessageContaining("MissingSchemaException");
      String client = release.file("examples/python/client.py").toString();
      broken
          .assertThat(Programs.run(present.scratch(), "", PYTHON, client, servers, PREFIX))
          .as("client.py")
          .startsWith("CERTIFIED ");
    }
  }

  private static void certifies(Build library, Path classes, String example, String... args) {
    assertThat(library.outputOf(library.startProgram(classes, "example." + example, args)))
        .as("%s on %s", example, library.name())
        .startsWith("CERTIFIED ");
  }
}

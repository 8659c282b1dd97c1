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

  /** The words of an upgrade step in CHANGELOG.md. */
  private static final String NEW_SCHEMAS = "give each reader of single-object Avro the new files";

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
      if (present.announces(NEW_SCHEMAS)) {
        broken
            .assertThatThrownBy(() -> pythonCertifies(release, release, servers))
            .as("without the step '%s'", NEW_SCHEMAS);
        broken.check(() -> pythonCertifies(release, present, servers));
      } else {
        broken.check(() -> pythonCertifies(release, release, servers));
        broken.check(() -> certifies(release, classes, "KafkaClient", servers, PREFIX));
      }
    }
  }

  private static void certifies(Build library, Path classes, String example, String... args) {
    assertThat(library.outputOf(library.startProgram(classes, "example." + example, args)))
        .as("%s on %s", example, library.name())
        .startsWith("CERTIFIED ");
  }

  /** Runs the release's client beside the schemas of either build. */
  private static void pythonCertifies(Build release, Build schemas, String servers)
      throws IOException {
    Path here = schemas.scratch();
    Path client = Files.createDirectories(here.resolve("examples/python")).resolve("client.py");
    Files.copy(release.file("examples/python/client.py"), client);
    Path link = Files.createSymbolicLink(here.resolve("schemas"), schemas.file("schemas"));
    try {
      assertThat(Programs.run(here, "", PYTHON, client.toString(), servers, PREFIX))
          .as("client.py with the schemas of %s", schemas.name())
          .startsWith("CERTIFIED ");
    } finally {
      Files.delete(link);
    }
  }
}

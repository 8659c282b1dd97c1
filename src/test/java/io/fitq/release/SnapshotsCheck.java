package io.fitq.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.SoftAssertions;

/**
 * The release's library saves learners and profiles, and the new one must go on from them alike.
 */
final class SnapshotsCheck implements ReleaseGuard.Check {
  @Override
  public void run(Build release, Build present, SoftAssertions broken) throws IOException {
    String program = SnapshotProgram.class.getName();
    Path source = present.file("src/test/java/" + program.replace('.', '/') + ".java");
    Path classes = release.compile(List.of(source));
    String saved = Files.createDirectory(release.scratch().resolve("snapshots")).toString();

    String expected = release.outputOf(release.startProgram(classes, program, saved));
    String actual = present.outputOf(present.startProgram(classes, program, saved));

    broken.assertThat(expected).contains("CERTIFIED under ROBUST", "CLASSIFIED", ", profile: ");
    broken
        .assertThat(actual.lines())
        .containsExactlyInAnyOrderElementsOf(expected.lines().toList());
  }
}

package io.fitq.library;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.support.JavaProcess;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's recipe for using the learner without Kafka, held against pom.xml. */
class WithoutKafkaTest {
  private static final String SECTION = "Without Kafka";

  /** The dependencies that a project passes on to its users. */
  private static final String PASSED_ON =
      "/project/dependencies/dependency[not(optional='true' or scope='test' or scope='provided')]";

  /** An artifact, or with {@code *} all of a group. */
  private record Name(String group, String artifact) {
    boolean covers(Name other) {
      return group.equals(other.group) && (artifact.equals("*") || artifact.equals(other.artifact));
    }
  }

  @Test
  void mavenAndGradleExcludeTheSameFromThisVersion() throws Exception {
    String version = Manual.inPom("/project/version").get(0);
    String gradle = Manual.block(SECTION, "groovy");

    assertThat(Manual.block(SECTION, "xml")).contains("<version>" + version + "</version>");
    assertThat(gradle).contains("'io.fitq:fitq:" + version + "'");
    assertThat(names(gradle, "exclude group: '(.+?)'(?:, module: '(.+?)')?"))
        .containsExactlyElementsOf(exclusions());
  }

  @Test
  void everyExclusionExcludesSomething() throws Exception {
    List<Name> dependencies = dependencies(Path.of("pom.xml"));
    assertThat(exclusions())
        .isNotEmpty()
        .allMatch(exclusion -> dependencies.stream().anyMatch(exclusion::covers));
  }

  @Test
  void onlyWhatTheManualNamesRemains() throws Exception {
    assertThat(remainingJars())
        .as("a new dependency of the library needs an exclusion in docs/library.md")
        .allMatch(jar -> jar.getFileName().toString().matches("(commons-numbers|jspecify)-.*"));
  }

  @Test
  void theExampleCompilesAndRunsOnWhatRemains(@TempDir Path directory) throws Exception {
    List<String> path = new ArrayList<>();
    path.add(directory.toString());
    path.add(Path.of("target/classes").toAbsolutePath().toString());
    remainingJars().forEach(jar -> path.add(jar.toString()));
    String classPath = String.join(File.pathSeparator, path);
    Path source = Files.writeString(directory.resolve("Quiz.java"), Manual.block(SECTION, "java"));

    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    String[] javac = {"-proc:none", "-Werror", "-cp", classPath, source.toString()};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, errors, javac))
        .as(errors::toString)
        .isZero();
    List<String> english = List.of("-Duser.language=en", "-Duser.country=US");
    try (JavaProcess quiz =
        JavaProcess.start(directory, Map.of(), english, classPath, "Quiz", List.of())) {
      assertThat(quiz.awaitExit()).as(quiz.err()).isZero();
      assertThat(quiz.out()).isEqualToNormalizingNewlines(Manual.block(SECTION, "text"));
    }
  }

  private static List<Name> exclusions() throws Exception {
    return names(
        Manual.block(SECTION, "xml"),
        "<exclusion><groupId>(.+?)</groupId><artifactId>(.+?)</artifactId></exclusion>");
  }

  private static List<Name> names(String text, String pattern) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .map(match -> new Name(match.group(1), match.group(2) == null ? "*" : match.group(2)))
        .toList();
  }

  private static Set<Path> remainingJars() throws Exception {
    Set<Path> jars = new LinkedHashSet<>();
    collect(Path.of("pom.xml"), exclusions(), jars);
    return jars;
  }

  /** Follows the poms, each of which lies beside its jar in the local repository. */
  private static void collect(Path pom, List<Name> exclusions, Set<Path> jars) throws Exception {
    for (Name dependency : dependencies(pom)) {
      if (exclusions.stream().noneMatch(exclusion -> exclusion.covers(dependency))) {
        Path jar = jarOf(dependency);
        if (jars.add(jar)) {
          collect(Path.of(jar.toString().replaceFirst("jar$", "pom")), exclusions, jars);
        }
      }
    }
  }

  private static List<Name> dependencies(Path pom) throws Exception {
    List<String> groups = Manual.inPom(pom, PASSED_ON + "/groupId");
    List<String> artifacts = Manual.inPom(pom, PASSED_ON + "/artifactId");
    List<Name> names = new ArrayList<>();
    for (int i = 0; i < groups.size(); i++) {
      names.add(new Name(groups.get(i), artifacts.get(i)));
    }
    return names;
  }

  private static Path jarOf(Name name) {
    return Stream.of(JavaProcess.OWN_CLASS_PATH.split(File.pathSeparator))
        .map(Path::of)
        .filter(
            jar -> jar.getNameCount() > 3 && jar.getParent().getParent().endsWith(name.artifact()))
        .findFirst()
        .orElseThrow(() -> new AssertionError(name + " is not on the class path"));
  }
}

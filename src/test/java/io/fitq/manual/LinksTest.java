package io.fitq.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the manual's links, and the code's references to its pages, from going stale. */
class LinksTest {
  private static final Pattern LINK = Pattern.compile("]\\((?!http)([^)]+)\\)");
  private static final Pattern PAGE_NAME = Pattern.compile("(docs/[a-z-]+\\.md)");

  @Test
  void everyLinkLeadsToAFileAndItsHeading() throws IOException {
    List<Path> pages = new ArrayList<>(files("docs", ".md"));
    Stream.of("README.md", "CHANGELOG.md", "examples/README.md").map(Path::of).forEach(pages::add);
    List<String> broken = new ArrayList<>();
    for (Path page : pages) {
      for (String link : found(LINK, page)) {
        if (!leadsSomewhere(page, link)) {
          broken.add(page + ": " + link);
        }
      }
    }
    assertThat(broken).isEmpty();
  }

  @Test
  void theReadmeLeadsToEveryPage() throws IOException {
    assertThat(found(LINK, Path.of("README.md")).stream().map(Path::of))
        .containsAll(files("docs", ".md"));
  }

  @Test
  void everyPageThatTheCodeNamesExists() throws IOException {
    for (Path source : files("src", ".java")) {
      assertThat(found(PAGE_NAME, source))
          .as("pages that %s names", source)
          .allMatch(page -> Files.exists(Path.of(page)));
    }
  }

  private static boolean leadsSomewhere(Path page, String link) throws IOException {
    String[] parts = link.split("#", 2);
    Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
    return Files.exists(target) && (parts.length == 1 || anchors(target).contains(parts[1]));
  }

  /** Returns the anchors that GitHub gives a page's headings. */
  private static List<String> anchors(Path page) throws IOException {
    return found(Pattern.compile("(?m)^#+ (.*)"), page).stream()
        .map(heading -> heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d _-]", ""))
        .map(heading -> heading.replace(' ', '-'))
        .toList();
  }

  private static List<String> found(Pattern pattern, Path file) throws IOException {
    return pattern.matcher(Files.readString(file)).results().map(match -> match.group(1)).toList();
  }

  private static List<Path> files(String directory, String ending) throws IOException {
    try (Stream<Path> all = Files.walk(Path.of(directory))) {
      return all.filter(file -> file.toString().endsWith(ending)).toList();
    }
  }
}

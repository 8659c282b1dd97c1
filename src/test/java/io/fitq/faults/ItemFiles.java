package io.fitq.faults;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Searches the files of the items' and the tags' stores for user ids. */
final class ItemFiles {
  private ItemFiles() {}

  /** Returns what is wrong with these state directories. Stop their instances first. */
  static List<String> violations(List<Path> states) {
    List<String> violations = new ArrayList<>();
    boolean legible = false;
    for (Path state : states.stream().filter(Files::exists).toList()) {
      try (Stream<Path> files = Files.walk(state)) {
        for (Path file : files.filter(ItemFiles::isOfStore).toList()) {
          byte[] bytes = Files.readAllBytes(file);
          legible |= StageTopics.holds(bytes, Person.ITEM_PREFIX);
          if (StageTopics.holds(bytes, Person.ID_PREFIX)) {
            violations.add("a user id in " + file);
          }
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    if (!legible) {
      violations.add("the files of the items' store show no item, so no user id would show either");
    }
    return violations;
  }

  private static boolean isOfStore(Path file) {
    return Files.isRegularFile(file)
        && (file.getParent().endsWith(StageTopics.STORE)
            || file.getParent().endsWith(StageTopics.TAG_STORE));
  }
}

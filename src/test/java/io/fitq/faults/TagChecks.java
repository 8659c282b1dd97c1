package io.fitq.faults;

import io.fitq.items.TagNews;
import io.fitq.model.NamedBeliefs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Holds the tags' stage to its news. A group of tags is published after each piece, so a piece that
 * is lost or applied twice shows. Give it the news before what is published.
 */
final class TagChecks {
  private static final class Group {
    final List<NamedBeliefs> afterEachNews = new ArrayList<>(List.of(NamedBeliefs.NONE));
    NamedBeliefs stored = NamedBeliefs.NONE;
    int published;

    NamedBeliefs replayed() {
      return afterEachNews.get(afterEachNews.size() - 1);
    }
  }

  private final Map<String, Group> groups = new HashMap<>();
  private final List<String> violations = new ArrayList<>();

  void news(String key, TagNews news) {
    Group group = group(key);
    group.afterEachNews.add(news.applied(group.replayed()));
  }

  void published(String key, NamedBeliefs beliefs) {
    Group group = group(key);
    if (++group.published >= group.afterEachNews.size()
        || !group.afterEachNews.get(group.published).equals(beliefs)) {
      violations.add("the news of the tags %s does not give %s".formatted(key, beliefs));
    }
  }

  void stored(String key, NamedBeliefs beliefs) {
    group(key).stored = beliefs;
  }

  long updates() {
    return groups.values().stream().mapToLong(group -> group.published).sum();
  }

  List<String> violations() {
    return violations;
  }

  /** Returns what is wrong unless the stage has yet to catch up. */
  List<String> unsettled() {
    List<String> all = new ArrayList<>();
    groups.forEach(
        (key, group) -> {
          if (group.published < group.afterEachNews.size() - 1) {
            all.add("some news of the tags " + key + " was not published");
          }
          if (!group.replayed().equals(group.stored)) {
            all.add("the stored tags " + key + " are not those of their news");
          }
        });
    return all;
  }

  private Group group(String key) {
    return groups.computeIfAbsent(key, same -> new Group());
  }
}

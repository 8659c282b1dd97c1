package io.fitq.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Traits with everything that a release stores, and users who answer the same way in every run. */
final class Script {
  /** The steps of a session that is half-way: more than one stored chunk of 16. */
  static final int BEFORE = 20;

  static final int LEARNT_ITEMS = 6;

  private static final int ITEMS = 240;

  /** How a user's session stands at the handover. */
  enum Stage {
    /** It has its first query only. */
    OPENED,
    HALF_WAY,
    /** Its rule has ended it. */
    ENDED,
    CLOSED
  }

  /** A user of one trait. */
  record User(String trait, Stage stage) {
    String id() {
      return trait + "." + stage;
    }

    ObjectNode event(String type) {
      return Json.MAPPER.createObjectNode().put("type", type).put("trait", trait);
    }

    /** Answers a query, or now and then skips it. */
    ObjectNode answer(JsonNode query) {
      int step = query.get("step").asInt();
      double luck = new Random(new Random(id().hashCode() + 7919L * step).nextLong()).nextDouble();
      boolean yes = luck < 1 / (1 + Math.exp(query.get("difficulty").asDouble() - 0.7));
      ObjectNode event = step % 22 == 3 ? event("SKIP") : event("RESPONSE").put("response", yes);
      return event.put("eventId", "e" + step);
    }
  }

  /** The settings of the traits whose sessions end by a rule. */
  final Map<String, String> traits = new TreeMap<>();

  final boolean hasProfiles;

  Script(Build release) {
    this.hasProfiles = release.has("session/Profile");
    Map<String, String> rules = new TreeMap<>();
    // It names no rule, so its sessions must not follow the default when that changes.
    rules.put("unnamed", "epsilon: 1");
    rules.put("confidence", "rule: confidence, epsilon: 1");
    rules.put("sharp", "rule: sharp, epsilon: 1");
    rules.put("budget", "rule: budget, budget: 40");
    rules.put("precision", "rule: precision, standardError: 0.3");
    rules.put("classify", "rule: classify, cut: 0.3, epsilon: 0.25");
    rules.forEach(
        (name, settings) -> {
          traits.put(name, settings);
          if (!name.equals("confidence")) {
            traits.put(name + "-catalog", settings + ", catalog: true");
          }
        });
    traits.put("tuned", "model: probit, slope: 0.6, opening: ramp, onSkip: wrong, epsilon: 1");
    traits.put(
        "balanced-catalog",
        "catalog: true, epsilon: 1, chooseAmong: 3, allowRepeats: true,"
            + " contentShares: {even: 0.7, odd: 0.3}");
    if (hasProfiles) {
      traits.put("robust", "rule: robust, epsilon: 2");
      // Profiles follow today's settings, so this takes the changelog's step to keep the prior.
      traits.put(
          "profiled",
          "rule: sharp, epsilon: 1, profile: true, initialEstimate: 0, priorDeviation: 1");
    }
  }

  String yaml() {
    Map<String, String> all = new TreeMap<>(traits);
    if (hasProfiles) {
      all.put("track", "rule: track");
      all.put("learnt", "rule: track, learnItems: true");
    }
    return all.entrySet().stream()
        .map(trait -> "  %s: {%s}\n".formatted(trait.getKey(), trait.getValue()))
        .collect(Collectors.joining("", "partitions: 2\ntraits:\n", ""));
  }

  List<String> catalogTraits() {
    return traits.keySet().stream().filter(name -> name.endsWith("-catalog")).toList();
  }

  /** Returns the users of the traits whose sessions end by a rule. */
  List<User> users() {
    List<User> users = new ArrayList<>();
    for (String trait : traits.keySet()) {
      for (Stage stage : Stage.values()) {
        users.add(new User(trait, stage));
      }
    }
    return users;
  }

  /** Returns the users of rule track, who name what they were shown. */
  List<User> tracked() {
    List<User> users = new ArrayList<>();
    for (String trait : hasProfiles ? List.of("track", "learnt") : List.<String>of()) {
      for (Stage stage : List.of(Stage.HALF_WAY, Stage.CLOSED)) {
        users.add(new User(trait, stage));
      }
    }
    return users;
  }

  static ObjectNode trackedAnswer(User user, int number) {
    ObjectNode event = user.event("RESPONSE").put("eventId", "e" + number);
    event.put("response", (number + user.stage().ordinal()) % 3 != 0);
    return user.trait().equals("learnt")
        ? event.put("itemId", "n" + number)
        : event.put("difficulty", number / 4.0);
  }

  /** Returns each item's record by its id. */
  static Map<String, ObjectNode> items() {
    return IntStream.range(0, ITEMS)
        .boxed()
        .collect(
            Collectors.toMap(
                i -> "q" + i,
                i ->
                    Json.MAPPER
                        .createObjectNode()
                        .put("a", 1 + i % 4 / 8.0)
                        .put("b", (i % 40 - 20) / 8.0)
                        .put("c", i % 5 == 0 ? 0.125 : 0)
                        .put("group", i % 2 == 0 ? "even" : "odd")));
  }
}

package io.fitq.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.release.Json.Likeness;
import io.fitq.release.Script.Stage;
import io.fitq.release.Script.User;
import io.fitq.support.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.awaitility.Awaitility;

/**
 * The release plays the first half of a {@link Script} and stops. Copies of its data, broker
 * included, then get the second half: one under the release, and two under the new jar, whose
 * outcomes must be the same.
 */
final class StateCheck implements ReleaseGuard.Check {
  /** Clock readings differ between runs, and neither wording nor a progress bar is an outcome. */
  private static final Likeness SAME = new Likeness(1e-9, Set.of("endedAt", "message", "progress"));

  /** A profile widens with the clock, by a little in the minutes between two runs. */
  private static final Likeness SAME_BELIEF = new Likeness(1e-3, SAME.ignored());

  /** What is learnt next follows today's defaults, but must start from what was stored. */
  private static final Likeness NEAR = new Likeness(0.1, Set.of("updatedAt"));

  private record Fact(JsonNode value, Likeness likeness) {}

  private final Map<String, JsonNode> handedOver = new HashMap<>();
  private final Map<String, ObjectNode> lastAnswers = new HashMap<>();
  private Script script;
  private Path config;
  private Path stored;

  @Override
  public void run(Build release, Build present, SoftAssertions broken) throws IOException {
    script = new Script(release);
    config = Files.writeString(release.scratch().resolve("fitq.yaml"), script.yaml());
    stored = release.scratch().resolve("first-half");
    try (Service service = new Service(release, config, stored)) {
      importCatalogs(release, service);
      playFirstHalf(service);
    }
    Map<String, Fact> expected = playSecondHalf(release, "disk");
    checkScript(expected);
    for (String source : List.of("disk", "changelog")) {
      Map<String, Fact> actual = playSecondHalf(present, source);
      expected.forEach(
          (name, fact) ->
              fact.likeness
                  .difference(fact.value, actual.get(name).value)
                  .ifPresent(text -> broken.fail("from the %s, %s: %s", source, name, text)));
    }
  }

  /** One catalog comes from the release's own command, in Avro, and the others in JSON. */
  private void importCatalogs(Build release, Service service) throws IOException {
    List<String> traits = script.catalogTraits();
    List<String> rows = new ArrayList<>();
    Script.items().forEach((id, item) -> rows.add(item.put("id", id).toString()));
    Files.write(release.scratch().resolve("bank.jsonl"), rows);
    service.command("bank import bank.jsonl --format avro --trait " + traits.get(0));
    for (String trait : traits.subList(1, traits.size())) {
      Script.items().forEach((id, item) -> service.publishItem(trait + "/" + id, item.toString()));
      service.publishItem(trait + "/", "{\"endOfImport\":true}");
    }
    ObjectNode start = new User(traits.get(traits.size() - 1), Stage.OPENED).event("START");
    Awaitility.await("the last catalog")
        .atMost(Service.PATIENCE)
        .pollInSameThread()
        .until(() -> service.exchange(Map.of("probe", start)).get("probe").has("step"));
  }

  private void playFirstHalf(Service service) {
    handedOver.putAll(ask(service, script.users(), user -> user.event("START")));
    play(
        service,
        handedOver,
        user ->
            user.stage() == Stage.ENDED
                || (user.stage() != Stage.OPENED
                    && handedOver.get(user.id()).path("step").asInt() <= Script.BEFORE),
        lastAnswers);
    for (int number = 0; number < Script.LEARNT_ITEMS; number++) {
      int next = number;
      ask(service, script.tracked(), user -> Script.trackedAnswer(user, next));
    }
    script.tracked().forEach(user -> lastAnswers.put(user.id(), Script.trackedAnswer(user, 0)));
    List<User> closing = everyone().filter(user -> user.stage() == Stage.CLOSED).toList();
    ask(service, closing, user -> user.event("CLOSE"))
        .forEach((id, output) -> handedOver.replace(id, output));
    awaitItems(service, 2);
  }

  private Map<String, Fact> playSecondHalf(Build build, String source) throws IOException {
    Path dataDir = build.scratch().resolve(source);
    copy(stored, dataDir);
    if (source.equals("changelog")) {
      Scratch.delete(dataDir.resolve("state"));
    }
    Map<String, Fact> facts = new TreeMap<>();
    try (Service service = new Service(build, config, dataDir)) {
      for (User user : everyone().toList()) {
        facts.put(
            "the session of " + user.id(),
            new Fact(lookUp(service, user, ""), likenessFor(user.id())));
      }
      lookUpBeliefs(service, "", SAME_BELIEF, facts);

      List<User> resending = everyone().filter(user -> lastAnswers.containsKey(user.id())).toList();
      ask(service, resending, user -> lastAnswers.get(user.id()))
          .forEach(
              (id, output) ->
                  facts.put("a repeat by " + id, new Fact(output.path("reason"), SAME)));

      Map<String, JsonNode> latest = new HashMap<>(handedOver);
      play(service, latest, user -> true, new HashMap<>())
          .forEach(
              (id, outputs) ->
                  facts.put(
                      "the outputs of " + id,
                      new Fact(Json.MAPPER.valueToTree(outputs), likenessFor(id))));

      if (script.hasProfiles) {
        User returning = new User("track", Stage.HALF_WAY);
        ask(service, List.of(returning), user -> Script.trackedAnswer(user, Script.LEARNT_ITEMS));
        User newcomer = new User("learnt", Stage.OPENED);
        for (int number = 0; number < Script.LEARNT_ITEMS; number++) {
          int next = number;
          ask(service, List.of(newcomer), user -> Script.trackedAnswer(user, next));
        }
        awaitItems(service, 3);
        lookUpBeliefs(service, " afterwards", NEAR, facts);
      }
    }
    return facts;
  }

  /** Answers the queries of the users who go on, and returns everyone's outputs. */
  private Map<String, List<JsonNode>> play(
      Service service,
      Map<String, JsonNode> latest,
      Predicate<User> goesOn,
      Map<String, ObjectNode> sent) {
    Map<String, List<JsonNode>> outputs = new HashMap<>();
    while (true) {
      List<User> asked =
          script.users().stream()
              .filter(user -> latest.get(user.id()).has("step") && goesOn.test(user))
              .toList();
      if (asked.isEmpty()) {
        return outputs;
      }
      asked.forEach(user -> sent.put(user.id(), user.answer(latest.get(user.id()))));
      ask(service, asked, user -> sent.get(user.id()))
          .forEach(
              (id, output) -> {
                latest.put(id, output);
                outputs.computeIfAbsent(id, key -> new ArrayList<>()).add(output);
              });
    }
  }

  private void lookUpBeliefs(
      Service service, String when, Likeness likeness, Map<String, Fact> facts) {
    if (!script.hasProfiles) {
      return;
    }
    List<User> users = new ArrayList<>(script.tracked());
    users.add(new User("profiled", Stage.ENDED));
    for (User user : users) {
      facts.put(
          "the profile of " + user.id() + when,
          new Fact(lookUp(service, user, "/profile"), likeness));
    }
    for (int number = 0; number < Script.LEARNT_ITEMS; number++) {
      facts.put("the item n" + number + when, new Fact(item(service, number), likeness));
    }
  }

  /** Items hear of a response in a later transaction. */
  private void awaitItems(Service service, int answers) {
    for (int number = 0; script.hasProfiles && number < Script.LEARNT_ITEMS; number++) {
      int next = number;
      Awaitility.await()
          .atMost(Service.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(item(service, next).path("answers").asInt())
                      .as("the answers to item n%d", next)
                      .isEqualTo(answers));
    }
  }

  /** Agreement proves nothing unless the release itself does what the script is meant to show. */
  private void checkScript(Map<String, Fact> released) {
    released.forEach(
        (name, fact) -> {
          if (name.startsWith("a repeat")) {
            assertThat(fact.value.asText()).as(name).isEqualTo("DUPLICATE");
          } else {
            assertThat(fact.value.findValue("reason")).as("%s: %s", name, fact.value).isNull();
          }
        });
    for (String trait : script.traits.keySet()) {
      Fact outputs = released.get("the outputs of " + new User(trait, Stage.HALF_WAY).id());
      assertThat(outputs).as("a session of %s that spans the handover", trait).isNotNull();
      assertThat(outputs.value.findPath("outcome").asText())
          .as("the end of a session of %s", trait)
          .isIn("CERTIFIED", "CLASSIFIED", "BUDGET_SPENT", "PRECISION_REACHED");
    }
  }

  private static Likeness likenessFor(String userId) {
    return userId.matches("(profiled|track|learnt)\\..*") ? SAME_BELIEF : SAME;
  }

  private Stream<User> everyone() {
    return Stream.concat(script.users().stream(), script.tracked().stream());
  }

  private static Map<String, ObjectNode> ask(
      Service service, List<User> users, Function<User, ObjectNode> event) {
    return service.exchange(users.stream().collect(Collectors.toMap(User::id, event)));
  }

  private static JsonNode lookUp(Service service, User user, String part) {
    return service.get("/v1/users/" + user.id() + "/traits/" + user.trait() + part);
  }

  private static JsonNode item(Service service, int number) {
    return service.get("/v1/traits/learnt/items/n" + number);
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> paths = Files.walk(from)) {
      for (Path path : paths.toList()) {
        Files.copy(path, to.resolve(from.relativize(path)));
      }
    }
  }
}

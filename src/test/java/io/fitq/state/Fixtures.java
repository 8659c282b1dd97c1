package io.fitq.state;

import io.fitq.session.Learner;
import io.fitq.step.UserState;
import io.fitq.support.Pairs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The files of stored bytes, in hex. Those of a released format never change. This writes all those
 * of the newest format, once {@code ./fitq} has built the jar:
 *
 * <pre>
 * mvn -q test-compile &amp;&amp; java -cp target/test-classes:target/fitq.jar io.fitq.state.Fixtures
 * </pre>
 */
final class Fixtures {
  private static final Path DIRECTORY = Path.of("src/test/resources/io/fitq/state");
  private static final HexFormat HEX = HexFormat.of();

  private Fixtures() {}

  public static void main(String[] args) throws IOException {
    Files.write(newest("format"), sessions().dump());
    write("snapshots", snapshots());
    write("stages", stages());
  }

  static List<String> lines(String fixture) {
    try {
      return Files.readAllLines(DIRECTORY.resolve(fixture + ".hex"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the value of the line {@code name=value}. */
  static byte[] value(String fixture, String name) {
    return lines(fixture).stream()
        .filter(line -> line.startsWith(name + "="))
        .map(line -> HEX.parseHex(line.substring(name.length() + 1)))
        .findFirst()
        .orElseThrow();
  }

  private static MemoryStore sessions() {
    MemoryStore store = Story.played(Story.THIRD);
    for (Specimens.User user : Specimens.USERS) {
      store.sessions.save(
          user.id(), Story.TRAIT, null, user.state(), Specimens.PLACE, MemoryStore.NOW);
    }
    UserState bought = Specimens.BUYER.answer(Specimens.BUYER.state()).changed();
    store.sessions.save("bought", Story.TRAIT, null, bought, Specimens.PLACE, MemoryStore.NOW);
    return store;
  }

  private static Map<String, byte[]> snapshots() {
    Map<String, byte[]> values = new TreeMap<>();
    for (SavedLearner each : SavedLearner.ALL) {
      values.put(each.name(), Snapshots.save(each.after(each.savedAt())));
    }
    Learner learner = Learner.start(Pairs.PAPER, 7);
    learner.once("first", () -> learner.respond(true));
    values.put("once", Snapshots.save(learner));
    values.put("profile", Snapshots.save(SnapshotsTest.PROFILE.with(Specimens.TASTES)));
    return values;
  }

  private static Map<String, byte[]> stages() {
    Map<String, byte[]> values = new TreeMap<>();
    Specimens.STAGES.forEach(stage -> values.putAll(stage.encoded()));
    values.put("published tags", TagLayout.INSTANCE.published(Specimens.TASTES.named()));
    return values;
  }

  private static void write(String kind, Map<String, byte[]> values) throws IOException {
    Files.write(
        newest(kind),
        values.keySet().stream()
            .map(name -> name + "=" + HEX.formatHex(values.get(name)))
            .toList());
  }

  private static Path newest(String kind) {
    return DIRECTORY.resolve(kind + "-" + FormatVersion.NEWEST + ".hex");
  }
}

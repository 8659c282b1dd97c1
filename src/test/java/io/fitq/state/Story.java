package io.fitq.state;

import io.fitq.session.Event;
import io.fitq.session.Output;
import io.fitq.session.Overrides;
import io.fitq.session.Query;
import io.fitq.session.Session;
import io.fitq.session.Sessions;
import io.fitq.session.Settings;
import io.fitq.session.Transition;
import io.fitq.support.LogisticUser;
import io.fitq.support.Pairs;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A scripted session, of which the fixture holds the state after {@code stored} events. Between
 * them the stories use every field of the format. Add stories for a new version; change none.
 */
record Story(String userId, String settingsText, Overrides overrides, int stored) {
  static final String TRAIT = "größe";
  static final List<Story> ALL =
      List.of(
          new Story("just started", "", Overrides.NONE, 1),
          new Story("paper", "", Overrides.NONE, 60),
          new Story(
              "名前/<b>",
              "model=probit slope=0.7 opening=ramp",
              new Overrides(0.6, 0.1, 900, 1.0),
              40),
          new Story("last stretch", "rule=sharp", Overrides.NONE, 70),
          new Story("rough curve", "model=algebraic-3 rule=budget budget=50", Overrides.NONE, 20),
          new Story("precise", "rule=precision standardError=0.3 onSkip=wrong", Overrides.NONE, 20),
          new Story("undecided", "rule=classify cut=0.3 epsilon=0.2", Overrides.NONE, 10),
          new Story("items", "catalog=true chooseAmong=3 contentShares=even=1", Overrides.NONE, 40),
          new Story("certified", "epsilon=1", Overrides.NONE, Integer.MAX_VALUE),
          new Story("classified", "rule=classify cut=-1", Overrides.NONE, Integer.MAX_VALUE));

  /** Writes the fixture of the present format to the file that the argument names. */
  public static void main(String[] args) throws IOException {
    MemoryStore store = new MemoryStore();
    for (Story story : ALL) {
      int events = Math.min(story.stored, story.uninterrupted().size());
      for (int number = 0; number < events; number++) {
        store.apply(story.userId, story.settings(), story.event(number));
      }
    }
    Files.write(Path.of(args[0]), store.dump());
  }

  static List<String> fixture(int version) {
    try (InputStream in = Story.class.getResourceAsStream("format-" + version + ".hex")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Settings settings() {
    return Pairs.trait(settingsText).build();
  }

  /** The answers agree with a user near 0.3 for the questions that each story gets asked. */
  Event event(int number) {
    String eventId = "event-" + number;
    if (number == 0) {
      return new Event(Event.Type.START, TRAIT, null, null, null, null, null, eventId, overrides);
    }
    if (number % 13 == 0) {
      return new Event(
          Event.Type.SKIP, TRAIT, null, null, null, null, null, eventId, Overrides.NONE);
    }
    SplittableRandom random = new SplittableRandom(number);
    double shown = random.nextDouble(-0.5, 1);
    boolean yes = new LogisticUser(0.3, random).saysYes(shown);
    // Now and then a catalog session is shown a plain difficulty, so that its history has both.
    Double difficulty = settingsText.contains("catalog") && number % 5 != 0 ? null : shown;
    return new Event(
        Event.Type.RESPONSE, TRAIT, yes, difficulty, null, null, null, eventId, Overrides.NONE);
  }

  /** Returns the output of every event, from a session that is never stored. */
  List<Output> uninterrupted() {
    List<Output> outputs = new ArrayList<>();
    Settings settings = settings();
    Session session = null;
    do {
      Transition transition =
          Sessions.step(session, event(outputs.size()), MemoryStore.around(userId, settings));
      session = transition.changed();
      outputs.add(transition.output());
    } while (outputs.get(outputs.size() - 1) instanceof Query);
    return outputs;
  }

  @Override
  public String toString() {
    return userId;
  }
}

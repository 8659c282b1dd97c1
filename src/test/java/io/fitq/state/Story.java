package io.fitq.state;

import io.fitq.session.Output;
import io.fitq.session.Query;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.step.Overrides;
import io.fitq.step.Sessions;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import io.fitq.support.LogisticUser;
import io.fitq.support.Pairs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * A scripted session, of which the fixture holds the state after {@code stored} events. Between
 * them the stories use every field of the format. Add stories for a new version; change none.
 */
record Story(String userId, String settingsText, Overrides overrides, int stored) {
  static final String TRAIT = "größe";

  /** The default prior of the release that wrote format 2. */
  static final String PRIOR = " initialEstimate=0 priorDeviation=1";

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

  /** What each story was asked when it last ran uninterrupted. */
  private static final Map<Story, List<Output>> OUTPUTS = new HashMap<>();

  /** The stories of format version 2. They, and later ones, answer the pending query. */
  static final List<Story> SECOND =
      List.of(
          new Story("drawn", "rule=robust profile=true" + PRIOR, Overrides.NONE, 60),
          new Story("searching", "rule=robust range=-4000,4000 epsilon=1", Overrides.NONE, 6),
          new Story(
              "levels",
              "rule=robust spacing=0.25 direction=rising floor=0.1 epsilon=1",
              Overrides.NONE,
              30),
          new Story("watched", "rule=sharp onOutOfRange=stop maxSkips=99", Overrides.NONE, 70),
          new Story(
              "tracked", "rule=track yesRate=0.7" + PRIOR, new Overrides(null, null, 60, null), 40),
          new Story(
              "shown around", "rule=track catalog=true", new Overrides(null, null, 150, null), 90),
          new Story("gave up", "maxSkips=1", Overrides.NONE, Integer.MAX_VALUE),
          new Story(
              "certified before",
              "epsilon=1 profile=true" + PRIOR,
              Overrides.NONE,
              Integer.MAX_VALUE));

  /** The stories of format version 3. The longest fills a page of event ids and one of answers. */
  static final List<Story> THIRD =
      List.of(
          third("confident", "", Overrides.NONE, 40),
          third("sharpened", "rule=sharp profile=true", new Overrides(0.6, 0.1, 900, 1.0), 40),
          third("budgeted", "rule=budget budget=50 model=probit", Overrides.NONE, 20),
          third("measured", "rule=precision standardError=0.3", Overrides.NONE, 20),
          third("sorted", "rule=classify cut=0.3 epsilon=0.3", Overrides.NONE, 20),
          third("drawn again", "rule=robust epsilon=0.8", Overrides.NONE, 30),
          third("tested", "catalog=true contentShares=even=1", Overrides.NONE, 30),
          third("followed", "rule=track", new Overrides(null, null, 50, null), 30),
          third("regular", "rule=track catalog=true", new Overrides(null, null, 300, null), 310),
          third("done", "epsilon=1 profile=true", Overrides.NONE, Integer.MAX_VALUE));

  /** It names every setting of the prior, so that their defaults may change. */
  private static Story third(String userId, String text, Overrides overrides, int stored) {
    boolean profiled = text.contains("profile") || text.contains("track");
    String prior = profiled ? PRIOR + " driftPerResponse=0.05 driftPerDay=0.02" : "";
    return new Story(userId, "onSkip=either " + text + prior, overrides, stored);
  }

  /** Returns a store that has had each story's first {@code stored} events. */
  static MemoryStore played(List<Story> stories) {
    MemoryStore store = new MemoryStore();
    for (Story story : stories) {
      int events = Math.min(story.stored, story.uninterrupted().size());
      for (int number = 0; number < events; number++) {
        store.apply(story.userId, story.settings(), story.event(number));
      }
    }
    return store;
  }

  static List<String> fixture(int version) {
    return Fixtures.lines("format-" + version);
  }

  int version() {
    return THIRD.contains(this) ? 3 : SECOND.contains(this) ? 2 : 1;
  }

  Settings settings() {
    // Skips were ignored by default when the first fixtures were written.
    return Pairs.trait("onSkip=ignore", settingsText).build();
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
    if (version() > 1) {
      return answerTo((Query) OUTPUTS.get(this).get(number - 1), eventId, random);
    }
    double shown = random.nextDouble(-0.5, 1);
    boolean yes = new LogisticUser(0.3, random).saysYes(shown);
    // Now and then a catalog session is shown a plain difficulty, so that its history has both.
    Double difficulty = settingsText.contains("catalog") && number % 5 != 0 ? null : shown;
    return new Event(
        Event.Type.RESPONSE, TRAIT, yes, difficulty, null, null, null, eventId, Overrides.NONE);
  }

  private Event answerTo(Query query, String eventId, SplittableRandom random) {
    boolean yes =
        new LogisticUser(0.3, random).saysYes(query.difficulty())
            != settingsText.contains("rising");
    return new Event(
        Event.Type.RESPONSE, TRAIT, yes, null, null, null, null, eventId, Overrides.NONE);
  }

  /** Returns the output of every event, from a session that is never stored. */
  List<Output> uninterrupted() {
    List<Output> outputs = new ArrayList<>();
    OUTPUTS.put(this, outputs);
    Settings settings = settings();
    UserState state = UserState.NONE;
    do {
      Transition transition =
          Sessions.step(state, event(outputs.size()), MemoryStore.around(userId, settings));
      state = transition.after(state);
      outputs.add(transition.output());
    } while (outputs.get(outputs.size() - 1) instanceof Query);
    return outputs;
  }

  @Override
  public String toString() {
    return userId;
  }
}

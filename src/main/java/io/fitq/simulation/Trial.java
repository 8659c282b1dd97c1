package io.fitq.simulation;

import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.Levels;
import io.fitq.session.Checkpoint;
import io.fitq.session.Learner;
import io.fitq.session.OnSkip;
import io.fitq.session.Query;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One simulated user in front of one {@link Learner}. */
public final class Trial {
  private final Scenario scenario;
  private final Settings settings;
  private final Behaviour behaviour;
  private final Person person;
  private final RandomGenerator random;
  private final Learner learner;
  private final Respondent respondent;

  private double theta;
  private QueryRule.@Nullable Answer last;

  /** Draws a user from the scenario's abilities, with the slope that the trait assumes. */
  public Trial(Scenario scenario, RandomGenerator random) {
    this(
        scenario,
        new Person(scenario.abilities().draw(random), scenario.settings().get(Setting.SLOPE)),
        random);
  }

  Trial(Scenario scenario, Person person, RandomGenerator random) {
    this.scenario = scenario;
    this.settings = scenario.settings();
    this.behaviour = scenario.behaviour();
    this.person = person;
    this.random = random;
    this.respondent = new Respondent(settings, behaviour, random);
    this.theta = person.threshold();
    Catalog catalog = scenario.catalog();
    this.learner =
        catalog == null
            ? Learner.start(settings, settings.drawsItsQuestions() ? random.nextLong() : 0)
            : Learner.start(settings, catalog, random.nextLong());
  }

  public Learner learner() {
    return learner;
  }

  /** Shows one question, which the user answers or skips. */
  public void ask() {
    Query query = learner.query();
    theta = person.threshold() + behaviour.drift() * query.responses();
    double wanted =
        scenario.query().difficulty(new QueryRule.View(settings, query, last, theta, random));
    Item item = shown(query, wanted);
    Respondent.Reply reply = respondent.reply(query.itemId(), item, theta);
    boolean skips = reply == Respondent.Reply.SKIP;
    boolean given = reply == Respondent.Reply.YES;
    boolean asAsked = query.itemId() != null || item.difficulty() == query.difficulty();
    if (skips && asAsked) {
      learner.skip();
    } else if (skips) {
      learner.skip(item.difficulty());
    } else if (asAsked) {
      learner.respond(given);
    } else {
      learner.respond(item.difficulty(), given);
    }
    if (skips && settings.get(Setting.ON_SKIP) != OnSkip.WRONG) {
      return;
    }
    last = new QueryRule.Answer(wanted, settings.plain().counted(given));
  }

  /**
   * Runs the session to its end, and judges it against θ as it stood at the last question. An
   * endless one is closed at {@code maxQuestions}.
   */
  Ending finish(boolean watchInterval) {
    boolean missed = false;
    while (learner.isOpen()) {
      ask();
      if (settings.isEndless()
          && learner.isOpen()
          && learner.query().responses() >= settings.get(Setting.MAX_QUESTIONS)) {
        learner.close();
      }
      if (watchInterval && !missed && learner.isOpen()) {
        Checkpoint now = learner.checkpoint();
        missed = Ending.misses(now.lower(), now.upper(), theta);
      }
    }
    return Ending.of(learner.result(), settings, theta, missed);
  }

  private Item shown(Query query, double wanted) {
    Catalog catalog = scenario.catalog();
    if (catalog != null) {
      return Objects.requireNonNull(catalog.get(Objects.requireNonNull(query.itemId()))).item();
    }
    Levels levels = settings.plain().levels();
    boolean offLevel = levels.isSpaced() && wanted != query.difficulty();
    return Behaviour.plainItem(
        settings, person.slope(), offLevel ? levels.nearest(wanted) : wanted);
  }
}

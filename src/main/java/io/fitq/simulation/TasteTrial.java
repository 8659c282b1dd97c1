package io.fitq.simulation;

import io.fitq.model.Beliefs;
import io.fitq.model.Description;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Profile;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.simulation.MadeUpTastes.Taster;
import io.fitq.step.Event;
import io.fitq.user.AnswerLog;
import io.fitq.user.Ranking;
import io.fitq.user.UserModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * Shows what tastes gain. Users who have tastes come one after another, answer random items, and
 * get a ranking. Three learners start from nothing, and all hear the same replies.
 */
public record TasteTrial(
    Settings settings, MadeUpTastes truth, Behaviour behaviour, int questions) {
  public static final int PICKS = 10;

  /** What a learner may use. */
  public enum Learner {
    ONE_NUMBER,
    TAGS,
    TASTES
  }

  /**
   * The mean true chance of a yes to the picks, for the users since the last stage.
   *
   * @param users how many have come so far
   * @param best that of the items that are really best for each user
   */
  public record Stage(int users, Map<Learner, Measured> liked, Measured best) {}

  private record Side(Settings settings, ClosedLoop loop) {}

  public TasteTrial {
    if (questions < 1 || questions + PICKS > truth.items().size()) {
      throw new InvalidSettingException(
          "questions must be at least 1, and leave %s of the %s items to recommend, but is %s"
              .formatted(PICKS, truth.items().size(), questions));
    }
  }

  /** Runs so many users, and calls {@code onUser} after each. */
  public List<Stage> run(int users, RandomGenerator random, Runnable onUser) {
    Map<Learner, Side> sides = new EnumMap<>(Learner.class);
    Stream.of(Learner.values()).forEach(learner -> sides.put(learner, side(learner)));
    List<Stage> stages = new ArrayList<>();
    int done = 0;
    for (int until : ColdStart.stops(users)) {
      List<Double> best = new ArrayList<>();
      Map<Learner, List<Double>> liked = new EnumMap<>(Learner.class);
      for (; done < until; done++) {
        Taster person = truth.person(random);
        Map<String, Event> replies = replies(person, random);
        best.add(best(person, replies.keySet()));
        sides.forEach(
            (learner, side) ->
                liked
                    .computeIfAbsent(learner, none -> new ArrayList<>())
                    .add(liked(side, person, replies)));
        onUser.run();
      }
      Map<Learner, Measured> means = new EnumMap<>(Learner.class);
      liked.forEach((learner, all) -> means.put(learner, Measured.mean(all, Double::doubleValue)));
      stages.add(new Stage(done, means, Measured.mean(best, Double::doubleValue)));
    }
    return stages;
  }

  private Side side(Learner learner) {
    Settings own =
        learner == Learner.TASTES
            ? settings
            : settings.toBuilder()
                .set(Setting.TASTES, 0)
                .set(Setting.LEARN_ITEMS, true)
                .set(Setting.RULE, settings.get(Setting.RULE))
                .build();
    List<ListedItem> rows = new ArrayList<>();
    for (CatalogItem item : truth.items()) {
      Description told =
          learner == Learner.ONE_NUMBER ? Description.NONE : truth.description(item.id());
      rows.add(ListedItem.unknown(item.id()).with(told, Beliefs.NONE));
    }
    return new Side(own, new ClosedLoop(own, rows));
  }

  /** Returns a person's replies to random items, by item and in the order given. */
  private Map<String, Event> replies(Taster person, RandomGenerator random) {
    Respondent respondent = new Respondent(settings, behaviour, random);
    List<CatalogItem> items = truth.items();
    Map<String, Event> replies = new LinkedHashMap<>();
    while (replies.size() < questions) {
      CatalogItem item = items.get(random.nextInt(items.size()));
      replies.computeIfAbsent(
          item.id(),
          id -> respondent.event(id, item.item(), person.value(id)).with(Event.Shown.of(null, id)));
    }
    return replies;
  }

  /** Lets one side learn from the replies, and returns the mean true chance of its picks. */
  private double liked(Side side, Taster person, Map<String, Event> replies) {
    Iterator<Event> next = replies.values().iterator();
    Profile profile =
        side.loop().visit(side.settings(), query -> next.next(), questions, true, 0).profile();
    return new Ranking(PICKS, null, replies.keySet())
            .of(UserModel.of(side.settings(), profile, 0), AnswerLog.EMPTY, side.loop().items())
            .stream()
            .mapToDouble(pick -> person.chance(pick.itemId()))
            .average()
            .orElseThrow();
  }

  private double best(Taster person, Set<String> asked) {
    return truth.items().stream()
        .filter(item -> !asked.contains(item.id()))
        .map(item -> person.chance(item.id()))
        .sorted(Comparator.reverseOrder())
        .limit(PICKS)
        .mapToDouble(Double::doubleValue)
        .average()
        .orElseThrow();
  }
}

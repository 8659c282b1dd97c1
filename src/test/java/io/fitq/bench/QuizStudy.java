package io.fitq.bench;

import io.fitq.items.LocalItems;
import io.fitq.selection.Catalog;
import io.fitq.session.Query;
import io.fitq.session.Rule;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.step.ItemLearning;
import io.fitq.step.Overrides;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import io.fitq.user.Question;
import io.fitq.user.UserModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;

/**
 * What a quiz's choice of questions gains on a real log of user,item,rating. The items are learnt
 * from four fifths of the people. Of each other person's responses a third is kept for the test,
 * and the quiz chooses among the rest.
 */
public final class QuizStudy {
  private static final List<Integer> LENGTHS = List.of(5, 10, 20);
  private static final Catalog NO_CATALOG = Catalog.of(List.of());

  private final Settings settings;
  private final LocalItems stage;
  private long sessions;

  private QuizStudy(int tastes, List<Map<String, Boolean>> teachers) {
    settings =
        Settings.builder()
            .set(Setting.RULE, Rule.TRACK)
            .set(Setting.LEARN_ITEMS, true)
            .set(Setting.TASTES, tastes)
            .build();
    stage = ItemLearning.local(settings, List.of());
    for (Map<String, Boolean> person : teachers) {
      UserState state = UserState.NONE;
      for (String item : person.keySet()) {
        Transition next = step(state, response(person, item));
        stage.apply(next.news());
        state = next.after(state);
      }
    }
  }

  /** Takes the log, and the lowest rating that is a yes. */
  public static void main(String[] args) throws IOException {
    Map<String, Map<String, Boolean>> byUser = new LinkedHashMap<>();
    for (String line : Files.readAllLines(Path.of(args[0])).stream().skip(1).toList()) {
      String[] cells = line.split(",");
      byUser
          .computeIfAbsent(cells[0], user -> new LinkedHashMap<>())
          .put(cells[1], Double.parseDouble(cells[2]) >= Double.parseDouble(args[1]));
    }
    List<Map<String, Boolean>> people = List.copyOf(byUser.values());
    int cut = people.size() * 4 / 5;
    List<Map<String, Boolean>> newcomers = people.subList(cut, people.size());
    System.out.println(
        "log-loss after " + LENGTHS + " questions, over " + newcomers.size() + " people");
    for (int tastes : List.of(0, 8)) {
      QuizStudy study = new QuizStudy(tastes, people.subList(0, cut));
      for (boolean chosen : List.of(false, true)) {
        System.out.printf("tastes %d, %-9s", tastes, chosen ? "chosen" : "at random");
        LENGTHS.forEach(
            length -> System.out.printf(" %.4f", study.loss(newcomers, length, chosen)));
        System.out.println();
      }
      System.out.printf(
          "tastes %d: of 10 questions among all items, a person knew %.0f%%%n",
          tastes, 100 * study.shareKnown(newcomers));
    }
  }

  private double loss(List<Map<String, Boolean>> people, int length, boolean chosen) {
    Random random = new Random(1);
    double loss = 0;
    int tested = 0;
    for (Map<String, Boolean> person : people) {
      List<String> items = new ArrayList<>(person.keySet());
      Collections.shuffle(items, random);
      int third = items.size() / 3;
      UserState state =
          quiz(person, new ArrayList<>(items.subList(third, items.size())), length, chosen);
      UserModel user = UserModel.of(settings, state.profile(), 0);
      for (String item : items.subList(0, third)) {
        double chance = user.chance(Question.of(stage.items().find(item), user.belief()));
        loss -= Math.log(person.get(item) ? chance : 1 - chance);
        tested++;
      }
    }
    return loss / tested;
  }

  /** A person knows the items that they have rated, and skips the others. */
  private double shareKnown(List<Map<String, Boolean>> people) {
    int known = 0;
    for (Map<String, Boolean> person : people) {
      Transition next = step(UserState.NONE, start(10));
      for (int i = 0; i < 10 && next.output() instanceof Query query; i++) {
        boolean knows = person.containsKey(query.itemId());
        known += knows ? 1 : 0;
        Event event =
            knows ? response(person, query.itemId()) : Event.skip(Event.DEFAULT_TRAIT, null, null);
        next = step(next.changed(), event);
      }
    }
    return known / (10.0 * people.size());
  }

  private static Event start(int budget) {
    Overrides overrides = new Overrides(null, null, budget, null);
    return new Event(
        Event.Type.START, Event.DEFAULT_TRAIT, null, null, null, null, null, null, overrides);
  }

  private UserState quiz(
      Map<String, Boolean> person, List<String> left, int length, boolean chosen) {
    Event event = start(length);
    UserState state = UserState.NONE;
    while (true) {
      List<String> offered = List.copyOf(chosen || left.isEmpty() ? left : left.subList(0, 1));
      Transition next = step(state, event.withShortlist(offered, null));
      state = next.after(state);
      if (!(next.output() instanceof Query query) || query.itemId() == null) {
        return state;
      }
      left.remove(query.itemId());
      event = response(person, query.itemId());
    }
  }

  private Transition step(UserState state, Event event) {
    return Sessions.step(
        state,
        event,
        new StepContext(
            "u", settings, NO_CATALOG, stage.items(), 0, 0, () -> new UUID(0, ++sessions)));
  }

  private static Event response(Map<String, Boolean> person, String item) {
    return Event.response(Event.DEFAULT_TRAIT, person.get(item), null, item);
  }
}

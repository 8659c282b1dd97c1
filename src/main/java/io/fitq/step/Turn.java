package io.fitq.step;

import io.fitq.inference.Outcome;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ItemPicker;
import io.fitq.selection.ItemPool;
import io.fitq.selection.SelectionCriterion;
import io.fitq.session.Estimate;
import io.fitq.session.Profile;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.user.Question;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One event applied to the session to which it belongs: the user's model learns from it, the tally
 * counts it, and the session asks again or ends.
 *
 * @param step the number of the question that the event answers; 0 for a START
 * @param pending null if the event opens the session
 */
record Turn(
    SessionHeader header, int step, @Nullable Question pending, Event event, StepContext around) {
  Transition apply(UserState user, Tally tally, Profiling profiling) {
    if (event.type() == Event.Type.CLOSE) {
      return end(user, tally.result(header, Outcome.CLOSED, around.now()));
    }
    if (event.type() == Event.Type.START) {
      return ask(user, tally, profiling, /* awaited= */ true);
    }
    Response response =
        QuestionSource.of(header, around, profiling).response(header, event, pending);
    Lesson lesson =
        profiling.learn(header.userId(), header.trait(), response).withClue(around.listeners());
    Tally counted = tally.plus(header, lesson);
    Estimate result = counted.conclusion(header, response, around.now());
    Transition next =
        result == null
            ? ask(user, counted, lesson.after(), response.wasAsked())
            : end(user, result);
    UserState after = lesson.after().into(next.after(user), next.output());
    return new Transition(
        after,
        next.output(),
        movedProfile(user, after),
        lesson.news(around.listeners(), tally, counted));
  }

  private Transition ask(UserState user, Tally tally, Profiling profiling, boolean awaited) {
    QuestionSource source = QuestionSource.of(header, around, profiling);
    TastePicker byTastes = TastePicker.of(source, header, profiling, event, awaited);
    boolean asksItems = source.listsItems() || event.candidates() != null || byTastes != null;
    Question next = asksItems ? item(source, byTastes, tally, profiling) : null;
    if (next == null) {
      if (source.listsItems()
          && !event.hasShortlist()
          && SessionKind.of(header.settings()).endsWithCatalog()) {
        return end(user, tally.result(header, Outcome.BANK_EXHAUSTED, around.now()));
      }
      next = Question.plain(header.settings(), tally.difficulty(header, profiling));
    }
    Session.Open open =
        new Session.Open(header, tally, step + 1, next.withoutLoadings(), around.now());
    return new Transition(user.withSession(open), open.query());
  }

  private @Nullable Question item(
      QuestionSource source, @Nullable TastePicker byTastes, Tally tally, Profiling profiling) {
    Settings settings = header.settings();
    ItemPicker picker =
        new ItemPicker(
            settings.get(Setting.ALLOW_REPEATS),
            settings.get(Setting.CHOOSE_AMONG),
            settings.get(Setting.CONTENT_SHARES));
    SelectionCriterion merit = tally.merit(header, profiling);
    List<String> candidates = event.candidates();
    Set<String> excluded = event.exclude() == null ? Set.of() : Set.copyOf(event.exclude());
    long seed = header.sessionId().getLeastSignificantBits() * 1_000_003 + step;
    if (settings.asksPairs() && source instanceof QuestionSource.OfItems items) {
      return new PairPicker(items, settings.get(Setting.SLOPE), settings.get(Setting.EXPLORE))
          .pick(
              candidates == null ? items.ids() : candidates.stream().distinct().toList(),
              excluded,
              PairPicker.staleFor(tally, profiling.answers()),
              new SplittableRandom(seed));
    }
    return tally.pick(
        used -> {
          Function<ItemPool, @Nullable CatalogItem> pick =
              pool -> picker.pick(pool, merit, used, excluded, seed);
          return byTastes == null
              ? source.choose(candidates, pick, seed)
              : byTastes.choose(pick, seed);
        },
        candidates != null);
  }

  private Transition end(UserState user, Estimate result) {
    return new Transition(user.withSession(Session.Ended.of(header, step, result)), result);
  }

  @SuppressWarnings("ReferenceEquality") // A profile that has not moved is the same object.
  private static @Nullable Profile movedProfile(UserState before, UserState after) {
    return after.profile() == before.profile() ? null : after.profile();
  }
}

package io.fitq.session;

import io.fitq.inference.Fit;
import io.fitq.inference.Memory;
import io.fitq.model.Belief;
import io.fitq.selection.ItemPicker;
import io.fitq.selection.Merit;
import io.fitq.selection.UsedItem;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Chooses what a session asks next.
 *
 * @param profile the belief of the user's profile, if the trait keeps one
 */
record NextQuestion(SessionHeader header, Tally tally, @Nullable Belief profile) {
  private static final double UNLIKELY_RUN = 1e-4;

  /** Returns the plain difficulty to ask. */
  Question plain() {
    Settings settings = header.settings();
    double difficulty;
    if (tally.ruleMemory() instanceof Memory.Drawing drawing) {
      // Only a counted question uses up its draw, so that a skip that is ignored cannot dodge it.
      difficulty = drawing.draw(header.uniform(tally.fit().history().size()));
    } else if (settings.isSet(Setting.YES_RATE)) {
      PlainQuestions plain = settings.plain();
      double rate = plain.countedChance(settings.get(Setting.YES_RATE));
      double exact = belief(tracked()).difficultyAccepted(plain.model(), plain.shape(), rate);
      difficulty = plain.levels().nearest(exact);
    } else {
      difficulty =
          settings.procedure().tracking().difficultyFor(settings.strategy().aim(tracked()));
    }
    return new Question(header.plainItem(difficulty), null, null);
  }

  /** Returns the item to ask, or null if the catalog and the event's shortlist leave none. */
  @Nullable Question item(ItemSource source, Extras shortlist, int step) {
    if (shortlist.candidates() == null && !source.listsItems()) {
      return null;
    }
    Settings settings = header.settings();
    Fit fit = tally.fit();
    double theta =
        Double.isInfinite(fit.estimate())
            ? settings.get(Setting.RANGE).clamp(tracked())
            : tracked();
    Merit merit =
        settings.isSet(Setting.YES_RATE)
            ? new Merit.YesRate(
                settings.plain().model(), belief(theta), settings.get(Setting.YES_RATE))
            : new Merit.Information(settings.plain().model(), settings.strategy().aim(theta));
    ItemPicker picker =
        new ItemPicker(
            settings.get(Setting.ALLOW_REPEATS),
            settings.get(Setting.CHOOSE_AMONG),
            settings.get(Setting.CONTENT_SHARES));

    Set<String> excluded = shortlist.exclude() == null ? Set.of() : Set.copyOf(shortlist.exclude());
    long seed = header.sessionId().getLeastSignificantBits() * 1_000_003 + step;

    Function<List<UsedItem>, @Nullable Question> avoiding =
        used ->
            source.choose(
                shortlist.candidates(),
                pool -> picker.pick(pool, merit, used, excluded, seed),
                seed);

    if (!settings.isEndless()) {
      return avoiding.apply(tally.usedItems().all());
    }
    List<UsedItem> recent = tally.usedItems().last(Limits.RECENT_ITEMS);
    Question picked = avoiding.apply(recent);
    // A session without an end must go round a small catalog, from the item that it asked first.
    while (picked == null && shortlist.candidates() == null && !recent.isEmpty()) {
      recent = recent.subList(1, recent.size());
      picked = avoiding.apply(recent);
    }
    return picked;
  }

  /** Returns the θ to ask about. It is infinite only if there is no profile to fall back on. */
  private double tracked() {
    double estimate = tally.fit().estimate();
    return profile != null && Double.isInfinite(estimate) && trustsProfile()
        ? profile.mean()
        : header.settings().procedure().tracking().aim(estimate, tally.responses());
  }

  /** A profile that is sure and wrong hardly moves, so a run of equal answers overrules it. */
  private boolean trustsProfile() {
    double rate = header.settings().find(Setting.YES_RATE).orElse(0.5);
    return header.overrides().initialEstimate() == null
        && Math.pow(Math.max(rate, 1 - rate), tally.responses()) > UNLIKELY_RUN;
  }

  private Belief belief(double theta) {
    double standardError = tally.fit().standardError();
    if (Double.isFinite(standardError)) {
      return new Belief(theta, standardError * standardError);
    }
    return new Belief(theta, profile == null ? 0 : profile.variance());
  }
}

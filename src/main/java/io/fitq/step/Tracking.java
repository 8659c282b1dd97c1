package io.fitq.step;

import io.fitq.inference.AppendLog;
import io.fitq.inference.Observation;
import io.fitq.inference.Outcome;
import io.fitq.model.Belief;
import io.fitq.selection.SelectionCriterion;
import io.fitq.selection.UsedItem;
import io.fitq.selection.UsedItem.Reply;
import io.fitq.selection.UsedItems;
import io.fitq.session.Checkpoint;
import io.fitq.session.Estimate;
import io.fitq.session.Limits;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.user.Question;
import io.fitq.user.QuestionTarget;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The tally under rule track. It keeps no history, and shows the profile as its estimate. */
public record Tracking(
    int responses,
    int skips,
    double progress,
    double estimate,
    double standardError,
    AppendLog<UsedItem> usedItems)
    implements Tally {
  public static Tracking start(Profiling profiling) {
    return showing(profiling, 0, 0, AppendLog.empty());
  }

  /** Counts a response or a skip of a session that has no budget. */
  public Tracking plus(Lesson lesson) {
    Response response = lesson.response();
    // Trimming reads the whole log, so it waits until there is something to gain.
    boolean trims =
        response.question().itemId() != null && usedItems.size() % Limits.RECENT_ITEMS == 0;
    return showing(
        lesson.after(),
        responses + (response.answer().isGiven() ? 1 : 0),
        skips + (response.wasSkipped() ? 1 : 0),
        lesson.addedTo(
            trims ? usedItems.keepingLast(Limits.RECENT_ITEMS) : usedItems, Reply.EVIDENCE));
  }

  @Override
  public Tracking plus(SessionHeader header, Lesson lesson) {
    Tracking next = plus(lesson);
    Integer budget = header.overrides().budget();
    return budget == null
        ? next
        : new Tracking(
            next.responses,
            next.skips,
            Math.min(1, (double) next.responses / budget),
            next.estimate,
            next.standardError,
            next.usedItems);
  }

  @Override
  public AppendLog<Observation> history() {
    return AppendLog.empty();
  }

  /**
   * It has no evidence that rests on its settings, and would keep them for ever. So it takes up
   * today's while those track too, and its pending query still makes sense.
   */
  @Override
  public SessionHeader header(SessionHeader stored, @Nullable Settings today) {
    Settings own = stored.settings();
    boolean takesUp =
        today != null
            && !today.equals(stored.traitSettings())
            && today.get(Setting.RULE) == own.get(Setting.RULE)
            && (today.get(Setting.CATALOG).equals(own.get(Setting.CATALOG))
                || today.learnsItems()
                || own.learnsItems());
    return today != null && takesUp
        ? SessionHeader.of(
            stored.userId(),
            stored.trait(),
            stored.sessionId(),
            stored.startedAt(),
            today,
            stored.overrides())
        : stored;
  }

  @Override
  public @Nullable UsedItem earlierUse(Settings settings, @Nullable String itemId) {
    return null;
  }

  @Override
  public @Nullable Estimate conclusion(SessionHeader header, Response latest, long now) {
    Integer budget = header.overrides().budget();
    if (budget != null && responses >= budget) {
      return result(header, Outcome.BUDGET_SPENT, now);
    }
    boolean givesUp =
        latest.wasSkipped()
            && skips >= header.settings().find(Setting.MAX_SKIPS).orElse(Integer.MAX_VALUE);
    return givesUp ? result(header, Outcome.MAX_SKIPS, now) : null;
  }

  @Override
  public Estimate result(SessionHeader header, Outcome outcome, long now) {
    return Results.withoutEvidence(header, this, outcome, estimate, standardError, now);
  }

  @Override
  public Checkpoint checkpoint(Settings settings) {
    return new Checkpoint(responses, estimate, null, null);
  }

  @Override
  public double difficulty(SessionHeader header, Profiling profiling) {
    return QuestionTarget.at(header.settings(), profiling.model().lastBelief()).difficulty();
  }

  @Override
  public SelectionCriterion merit(SessionHeader header, Profiling profiling) {
    return profiling.model().merit(header.settings());
  }

  /** It must go round a small catalog, from the item that it asked first. */
  @Override
  public @Nullable Question pick(
      Function<UsedItems, @Nullable Question> avoiding, boolean hasCandidates) {
    List<UsedItem> recent = usedItems.last(Limits.RECENT_ITEMS);
    Question picked = avoiding.apply(UsedItems.of(recent));
    while (picked == null && !hasCandidates && !recent.isEmpty()) {
      recent = recent.subList(1, recent.size());
      picked = avoiding.apply(UsedItems.of(recent));
    }
    return picked;
  }

  private static Tracking showing(
      Profiling profiling, int responses, int skips, AppendLog<UsedItem> used) {
    Belief belief = profiling.model().lastBelief();
    return new Tracking(responses, skips, 0, belief.mean(), Math.sqrt(belief.variance()), used);
  }
}

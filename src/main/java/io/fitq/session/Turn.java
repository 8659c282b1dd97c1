package io.fitq.session;

import static io.fitq.session.Transition.refused;

import io.fitq.inference.AppendLog;
import io.fitq.inference.Fit;
import io.fitq.inference.Memory;
import io.fitq.inference.Observation;
import io.fitq.inference.Outcome;
import io.fitq.inference.Stake;
import io.fitq.inference.Verdict;
import io.fitq.items.ItemNews;
import io.fitq.items.LiveItems;
import io.fitq.model.Belief;
import io.fitq.selection.Catalog;
import io.fitq.selection.Clue;
import io.fitq.selection.UsedItem;
import io.fitq.selection.UsedItem.Reply;
import io.fitq.session.AnswerLog.Precedents;
import io.fitq.session.Refusal.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One event applied to the session to which it belongs: count it, then ask again or end.
 *
 * @param step the number of the question that the event answers; 0 for a START
 * @param user the state of which the session is a part
 * @param items null unless the trait learns its items today
 * @param shortlist the event's say in the next item
 * @param profiling null unless the trait keeps profiles
 */
record Turn(
    SessionHeader header,
    Tally before,
    int step,
    UserState user,
    @Nullable Catalog catalog,
    @Nullable LiveItems items,
    Extras shortlist,
    @Nullable Profiling profiling,
    long now) {

  Transition apply(Event event, @Nullable Question pending) {
    if (event.type() == Event.Type.CLOSE) {
      return end(before, Outcome.CLOSED);
    }
    if (header.settings().learnsItems() && items == null) {
      // The catalog alone would pass rough starting beliefs off as known items.
      return refused(
          Reason.CATALOG_NOT_READY,
          "the session began under learnItems, which is now off; send CLOSE, and then START");
    }
    if (items != null && Learning.cutsWithoutScale(header.settings(), items)) {
      return refused(Reason.CATALOG_NOT_READY, Learning.CUT_WITHOUT_SCALE);
    }
    if (setting(Setting.CATALOG) && catalog == null) {
      return refused(
          Reason.CATALOG_NOT_READY,
          "trait '" + header.trait() + "' has no whole catalog yet; run fitq bank import");
    }
    if (event.type() == Event.Type.START) {
      return ask(before);
    }
    boolean skipped = event.type() == Event.Type.SKIP;
    int skips = before.skips() + (skipped ? 1 : 0);
    Shown finder = new Shown(header, source(), pending);
    if (finder.isNothing(event)) {
      return skipped
          ? count(null, skips, before.usedItems())
          : refused(
              Reason.INVALID_FIELD,
              "the pending query has no item, so the response must name its itemId or difficulty");
    }
    Question shown = finder.by(event);
    if (shown == null) {
      return finder.unknownItem(event);
    }
    boolean unasked = !shown.equals(pending);
    boolean undrawn = unasked && header.settings().drawsItsQuestions();
    if (undrawn && pending != null) {
      return refused(
          Reason.WRONG_DIFFICULTY,
          "difficulty must be the one that was drawn, %s, but is %s; show exactly that one, and"
                  .formatted(pending.item().difficulty(), event.difficulty())
              + " set spacing if you can show only round values. Rules confidence and track take"
              + " any difficulty");
    }
    boolean repeated =
        unasked && Repeats.earlierUse(shown.itemId(), header.settings(), before) != null;
    if (skipped && setting(Setting.ON_SKIP) != OnSkip.WRONG) {
      boolean counts =
          header.settings().procedure().countsSkips() && !repeated && !undrawn && isSound(shown);
      return skip(
          counts ? observe(shown, /* yes= */ false).asSkip() : null,
          skips,
          repeated ? before.usedItems() : used(shown, Reply.SKIP, null));
    }
    return answer(shown, event, skips, !unasked, !repeated && !undrawn);
  }

  Session.Ended ended(Estimate estimate) {
    return new Session.Ended(estimate, step, now + setting(Setting.RESULT_RETENTION).toMillis());
  }

  private Transition end(Tally tally, Outcome outcome) {
    return end(Results.of(header, tally, outcome, now));
  }

  private Transition end(Estimate estimate) {
    return new Transition(user.withSession(ended(estimate)), estimate);
  }

  /**
   * A session that began before its trait learnt items goes on with the catalog, unless it is
   * endless: its evidence must not mix the two.
   */
  private @Nullable ItemSource source() {
    if (items != null && profiling != null && header.settings().learnsItems()) {
      return new ItemSource.Learnt(
          items, items.listing(), profiling.forecast().belief(), header.settings());
    }
    return catalog != null && setting(Setting.CATALOG) ? new ItemSource.Known(catalog) : null;
  }

  /** A skipped item is used too, so it may be the one with which second looks fall due. */
  private Transition skip(@Nullable Observation counted, int skips, AppendLog<UsedItem> used) {
    Transition next = count(counted, skips, used);
    Profile profile = profiling == null ? null : profiling.profile();
    if (items == null
        || profiling == null
        || profile == null
        || used.size() == before.usedItems().size()) {
      return next;
    }
    return new Transition(
        next.changed(),
        next.output(),
        null,
        Teaching.secondLooks(used, profiling.forecast(), profile));
  }

  /**
   * Moves the profile, if there is one, and counts the response if it is evidence.
   *
   * @param asked whether it answers the pending query
   * @param isNew false for a repeated item, and for a difficulty that should have been drawn
   */
  private Transition answer(Question shown, Event event, int skips, boolean asked, boolean isNew) {
    boolean yes = Boolean.TRUE.equals(event.response());
    boolean isEvidence = isNew && isSound(shown);
    Reply reply = isEvidence ? Reply.EVIDENCE : Reply.UNSETTLED;
    // Before the profile moves: a stake that has seen the response would void the certificate.
    Observation observation = isEvidence ? observe(shown, yes) : null;
    if (profiling == null) {
      return count(observation, skips, isNew ? used(shown, reply, null) : before.usedItems());
    }
    Forecast forecast = profiling.forecast();
    // An id that the trait has no use for still shows that a question is repeated.
    String itemId = shown.itemId() != null ? shown.itemId() : event.itemId();
    Precedents past = profiling.precedents(itemId);
    Profiling moved = profiling.after(header, shown, itemId, yes, asked ? past.asked() : past);
    Profile profile = Objects.requireNonNull(moved.profile());
    String taught = items == null || past.answeredBefore() ? null : shown.itemId();
    Clue clue = taught == null ? null : Teaching.clue(forecast, yes, profile);
    AppendLog<UsedItem> used = isNew ? used(shown, reply, clue) : before.usedItems();
    List<ItemNews> news = new ArrayList<>();
    if (items != null && taught != null) {
      news.add(Teaching.answer(items.find(taught, event.difficulty()), forecast, yes));
    }
    if (items != null && used.size() > before.usedItems().size()) {
      news.addAll(Teaching.secondLooks(used, forecast, profile));
    }
    Transition transition =
        new Turn(header, before, step, user, catalog, items, shortlist, moved, now)
            .count(observation, skips, used);
    Profile kept = Profiles.withCertificate(profile, transition.output());
    return new Transition(
        transition.after(user).withProfile(kept, moved.answers()), transition.output(), kept, news);
  }

  /** Says whether a question's curve is known well enough for the rule. */
  private boolean isSound(Question shown) {
    return !(shown.unsettled() && header.settings().promise().isGuarantee());
  }

  private Observation observe(Question shown, boolean yes) {
    return new Observation(
            shown.item(),
            header.settings().plain().counted(yes),
            stake(shown),
            before.ruleMemory() instanceof Memory.Drawing drawing ? drawing.lot() : null)
        .within(header.settings().procedure().room(before.fit()));
  }

  private Stake stake(Question shown) {
    if (shown.itemId() == null || header.settings().isEndless()) {
      return header.settings().procedure().plainStake();
    }
    double estimate = before.fit().estimate();
    double centre =
        setting(Setting.RANGE)
            .clamp(
                profiling != null && Double.isInfinite(estimate)
                    ? profiling.belief().mean()
                    : estimate);
    return Stake.best(before.fit().model(), shown.item(), centre, setting(Setting.EPSILON));
  }

  /** Takes a null observation for a response or a skip that is no evidence. */
  private Transition count(@Nullable Observation observation, int skips, AppendLog<UsedItem> used) {
    Verdict verdict =
        observation == null
            ? Verdict.goOn(before.fit(), before.ruleMemory(), before.progress())
            : before.ruleMemory().plus(before.fit(), observation);
    Fit fit = verdict.fit();
    boolean endless = header.settings().isEndless();
    if (endless && profiling != null) {
      Belief belief = profiling.belief();
      fit = fit.estimating(belief.mean(), Math.sqrt(belief.variance()));
    }
    Integer budget = header.overrides().budget();
    int responses = verdict.memory().responses(fit) + unsettledResponses(used);
    double cap =
        Math.min(
            endless ? Double.POSITIVE_INFINITY : setting(Setting.MAX_QUESTIONS),
            budget == null ? Double.POSITIVE_INFINITY : budget);
    double progress = Math.min(1, Math.max(verdict.progress(), responses / cap));
    if (Double.isNaN(progress)) {
      throw new ArithmeticException("the response curve gave NaN");
    }
    Tally after = new Tally(fit, verdict.memory(), progress, skips, used);
    if (verdict.decision() != null) {
      return end(Results.of(header, after, verdict.decision(), now));
    }
    if (responses >= cap) {
      return end(
          after, budget != null && budget == cap ? Outcome.BUDGET_SPENT : Outcome.MAX_QUESTIONS);
    }
    return ask(after);
  }

  /** Counts the responses to unsettled items, which are no evidence but take the user's time. */
  private int unsettledResponses(AppendLog<UsedItem> used) {
    if (!header.settings().learnsItems() || !header.settings().promise().isGuarantee()) {
      return 0;
    }
    // The log keeps what it has read, so choosing the next item reads nothing more.
    return (int) used.all().stream().filter(UsedItem::unsettled).count();
  }

  private AppendLog<UsedItem> used(Question shown, Reply reply, @Nullable Clue clue) {
    if (shown.itemId() == null) {
      return before.usedItems();
    }
    // Trimming reads the whole log, so it waits until there is something to gain.
    AppendLog<UsedItem> earlier =
        header.settings().isEndless() && before.usedItems().size() % Limits.RECENT_ITEMS == 0
            ? before.usedItems().keepingLast(Limits.RECENT_ITEMS)
            : before.usedItems();
    return earlier.plus(new UsedItem(shown.itemId(), shown.group(), reply, clue));
  }

  private Transition ask(Tally tally) {
    if (tally.skips() > before.skips() && header.settings().procedure().hasSkippedTooMuch(tally)) {
      return end(tally, Outcome.MAX_SKIPS);
    }
    NextQuestion chooser =
        new NextQuestion(header, tally, profiling == null ? null : profiling.belief());
    Question next = null;
    ItemSource source = source();
    if (source != null) {
      next = chooser.item(source, shortlist, step);
      if (next == null
          && source.listsItems()
          && !shortlist.hasShortlist()
          && !header.settings().isEndless()) {
        return end(tally, Outcome.BANK_EXHAUSTED);
      }
    }
    Session.Open open =
        new Session.Open(header, tally, step + 1, next == null ? chooser.plain() : next, now);
    return new Transition(user.withSession(open), open.query());
  }

  private <T> T setting(Setting<T> setting) {
    return header.settings().get(setting);
  }
}

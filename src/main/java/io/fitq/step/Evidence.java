package io.fitq.step;

import io.fitq.inference.AppendLog;
import io.fitq.inference.Fit;
import io.fitq.inference.Memory;
import io.fitq.inference.Observation;
import io.fitq.inference.Outcome;
import io.fitq.inference.Stake;
import io.fitq.inference.Verdict;
import io.fitq.inference.Verdict.Decision;
import io.fitq.model.Belief;
import io.fitq.selection.Range;
import io.fitq.selection.SelectionCriterion;
import io.fitq.selection.UsedItem;
import io.fitq.selection.UsedItem.Reply;
import io.fitq.selection.UsedItems;
import io.fitq.session.Checkpoint;
import io.fitq.session.Estimate;
import io.fitq.session.Refusal.Reason;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.user.Answer;
import io.fitq.user.Question;
import io.fitq.user.QuestionTarget;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The tally of a session that a rule will stop.
 *
 * @param ruleMemory what the rule keeps from one response to the next
 * @param setAside the responses that took the user's time and are no evidence
 * @param ignoresQueries whether the latest response was to another question than the pending one
 * @param decision the rule's on the latest response; it ends the session, so it is never stored
 */
public record Evidence(
    Fit fit,
    Memory ruleMemory,
    double progress,
    int skips,
    int setAside,
    boolean ignoresQueries,
    AppendLog<UsedItem> usedItems,
    @Nullable Decision decision)
    implements Tally {
  private static final double UNLIKELY_RUN = 1e-4;

  /** Returns the tally before any response, which starts from the profile if there is one. */
  static Evidence start(SessionHeader header, Profiling profiling) {
    Settings settings = header.settings();
    double start =
        profiling
            .belief()
            .filter(profile -> header.overrides().initialEstimate() == null)
            .map(Belief::mean)
            .orElse(settings.get(Setting.INITIAL_ESTIMATE));
    Fit fit = Fit.empty(settings.plain().model(), start);
    return new Evidence(
        fit, settings.procedure().newMemory(start), 0, 0, 0, false, AppendLog.empty(), null);
  }

  @Override
  public int responses() {
    return fit.responses();
  }

  @Override
  public double estimate() {
    return fit.estimate();
  }

  @Override
  public double standardError() {
    return fit.standardError();
  }

  @Override
  public AppendLog<Observation> history() {
    return fit.history();
  }

  /** The evidence rests on the settings that the session began with. */
  @Override
  public SessionHeader header(SessionHeader stored, @Nullable Settings today) {
    return stored;
  }

  @Override
  public @Nullable UsedItem earlierUse(Settings settings, @Nullable String itemId) {
    return itemId == null || settings.get(Setting.ALLOW_REPEATS)
        ? null
        : usedItems.find(UsedItem::id, itemId);
  }

  @Override
  public Evidence plus(SessionHeader header, Lesson lesson) {
    Settings settings = header.settings();
    Response response = lesson.response();
    Question question = response.question();
    boolean undrawn = !response.wasAsked() && settings.drawsItsQuestions();
    if (undrawn) {
      requireOwnQuestion(lesson);
    }
    if (ignoresQueries && settings.procedure().countsSkips() && settings.promise().isGuarantee()) {
      requireNamedSkip(response);
    }
    boolean isNew =
        response.wasAsked()
            ? response.answer() != Answer.None.NOTHING_ASKED
            : earlierUse(settings, question.itemId()) == null;
    boolean isSound = !undrawn && !(question.unsettled() && settings.promise().isGuarantee());
    boolean answered = response.answer().isGiven();
    Verdict verdict =
        isNew && isSound && (answered || settings.procedure().countsSkips())
            ? ruleMemory.plus(fit, observe(settings, lesson))
            : Verdict.goOn(fit, ruleMemory, progress);
    int aside = setAside + (isNew && answered && !isSound ? 1 : 0);
    double share = (verdict.fit().responses() + aside) / (double) cap(header);
    double further = Math.min(1, Math.max(verdict.progress(), share));
    if (Double.isNaN(further)) {
      throw new ArithmeticException("the response curve gave NaN");
    }
    return new Evidence(
        verdict.fit(),
        verdict.memory(),
        further,
        skips + (response.wasSkipped() ? 1 : 0),
        aside,
        !response.wasAsked() && !undrawn,
        isNew ? lesson.addedTo(usedItems, isSound ? Reply.EVIDENCE : Reply.UNSETTLED) : usedItems,
        verdict.decision());
  }

  @Override
  public @Nullable Estimate conclusion(SessionHeader header, Response latest, long now) {
    if (decision != null) {
      return Results.of(header, this, decision, now);
    }
    if (responses() + setAside >= cap(header)) {
      boolean byBudget = Objects.equals(header.overrides().budget(), cap(header));
      return result(header, byBudget ? Outcome.BUDGET_SPENT : Outcome.MAX_QUESTIONS, now);
    }
    return latest.wasSkipped()
            && header.settings().procedure().hasSkippedTooMuch(fit, ruleMemory, skips)
        ? result(header, Outcome.MAX_SKIPS, now)
        : null;
  }

  @Override
  public Estimate result(SessionHeader header, Outcome outcome, long now) {
    return Results.of(header, this, new Decision(outcome, fit.exact().estimate(), null), now);
  }

  @Override
  public Checkpoint checkpoint(Settings settings) {
    return Results.checkpoint(settings, fit, ruleMemory);
  }

  @Override
  public double difficulty(SessionHeader header, Profiling profiling) {
    // Only a counted question uses up its draw, so that a skip that is ignored cannot dodge it.
    return ruleMemory instanceof Memory.Drawing drawing
        ? drawing.draw(header.uniform(history().size()))
        : target(header, profiling, tracked(header, profiling)).difficulty();
  }

  @Override
  public SelectionCriterion merit(SessionHeader header, Profiling profiling) {
    double theta = tracked(header, profiling);
    Range range = header.settings().get(Setting.RANGE);
    return target(header, profiling, Double.isInfinite(estimate()) ? range.clamp(theta) : theta)
        .merit();
  }

  @Override
  public @Nullable Question pick(
      Function<UsedItems, @Nullable Question> avoiding, boolean hasCandidates) {
    return avoiding.apply(
        new UsedItems(usedItems.all(), id -> usedItems.find(UsedItem::id, id) != null));
  }

  /**
   * A response to a question that was not drawn can only move the profile. It is taken if it opens
   * the session, and from then on; after a START it shows that the producer asks the wrong
   * question.
   */
  private void requireOwnQuestion(Lesson lesson) {
    Response response = lesson.response();
    boolean feedsProfile =
        setAside > 0 && response.event().standsAlone() && lesson.after().belief().isPresent();
    if (response.pending() != null && !feedsProfile) {
      throw new Refused(
          Reason.WRONG_DIFFICULTY,
          "difficulty must be the one that was drawn, %s, but is %s; show exactly that one, and"
                  .formatted(response.pending().item().difficulty(), response.event().difficulty())
              + " set spacing if you can show only round values. Rules confidence and track take"
              + " any difficulty");
    }
  }

  /** A skip must cost what the question that was shown would have, and not the pending query. */
  private static void requireNamedSkip(Response response) {
    if (response.answer() == Answer.None.SKIPPED && response.event().namesNothing()) {
      throw new Refused(
          Reason.INVALID_FIELD,
          "the last response was not to the pending query, so a skip must say what was skipped; add the query's step,"
              + " or the difficulty or itemId that was shown");
    }
  }

  private Observation observe(Settings settings, Lesson lesson) {
    Answer answer = lesson.response().answer();
    Observation observation =
        new Observation(
                lesson.response().question().item(),
                settings.plain().counted(answer.yes()),
                // From before the response: a stake that has seen it would void the certificate.
                stake(settings, lesson.response().question(), lesson.before()),
                ruleMemory instanceof Memory.Drawing drawing ? drawing.lot() : null)
            .within(settings.procedure().room(fit));
    return answer.isGiven() ? observation : observation.asSkip();
  }

  private Stake stake(Settings settings, Question question, Profiling profiling) {
    if (question.itemId() == null) {
      return settings.procedure().plainStake();
    }
    double centre =
        Double.isInfinite(estimate())
            ? profiling.belief().map(Belief::mean).orElse(estimate())
            : estimate();
    return Stake.best(
        fit.model(),
        question.item(),
        settings.get(Setting.RANGE).clamp(centre),
        settings.get(Setting.EPSILON));
  }

  private QuestionTarget target(SessionHeader header, Profiling profiling, double theta) {
    double variance =
        Double.isFinite(standardError())
            ? standardError() * standardError()
            : profiling.belief().map(Belief::variance).orElse(0.0);
    Settings settings = header.settings();
    return new QuestionTarget(
        settings, new Belief(theta, variance), settings.procedure().strategy().aim(theta));
  }

  /** Returns the θ to ask about. It is infinite only if there is no profile to fall back on. */
  private double tracked(SessionHeader header, Profiling profiling) {
    double own = header.settings().tracking().aim(estimate(), responses());
    return Double.isInfinite(estimate()) && trustsProfile(header)
        ? profiling.belief().map(Belief::mean).orElse(own)
        : own;
  }

  /** A profile that is sure and wrong hardly moves, so a run of equal answers overrules it. */
  private boolean trustsProfile(SessionHeader header) {
    double rate = header.settings().find(Setting.YES_RATE).orElse(0.5);
    return header.overrides().initialEstimate() == null
        && Math.pow(Math.max(rate, 1 - rate), responses()) > UNLIKELY_RUN;
  }

  private static int cap(SessionHeader header) {
    int most = header.settings().get(Setting.MAX_QUESTIONS);
    Integer budget = header.overrides().budget();
    return budget == null ? most : Math.min(most, budget);
  }
}

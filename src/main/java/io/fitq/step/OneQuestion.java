package io.fitq.step;

import io.fitq.crowd.Ticket;
import io.fitq.inference.AppendLog;
import io.fitq.inference.Observation;
import io.fitq.inference.Outcome;
import io.fitq.selection.SelectionCriterion;
import io.fitq.selection.UsedItem;
import io.fitq.selection.UsedItems;
import io.fitq.session.Checkpoint;
import io.fitq.session.Estimate;
import io.fitq.session.Refusal.Reason;
import io.fitq.session.Settings;
import io.fitq.user.Question;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The tally under rule crowd. It learns nothing of its user, and ends with the first answer. */
public record OneQuestion(Ticket ticket, int responses, int skips) implements Tally {
  public OneQuestion(Ticket ticket) {
    this(ticket, 0, 0);
  }

  @Override
  public UUID study() {
    return ticket.study();
  }

  @Override
  public double progress() {
    return 0;
  }

  @Override
  public double estimate() {
    return Double.NaN;
  }

  @Override
  public double standardError() {
    return Double.NaN;
  }

  @Override
  public AppendLog<Observation> history() {
    return AppendLog.empty();
  }

  @Override
  public AppendLog<UsedItem> usedItems() {
    return AppendLog.empty();
  }

  @Override
  public SessionHeader header(SessionHeader stored, @Nullable Settings today) {
    return stored;
  }

  @Override
  public @Nullable UsedItem earlierUse(Settings settings, @Nullable String itemId) {
    return null;
  }

  @Override
  public OneQuestion plus(SessionHeader header, Lesson lesson) {
    if (!lesson.response().wasAsked()) {
      throw new Refused(
          Reason.WRONG_DIFFICULTY,
          "the study drew another difficulty for this user; show exactly that of the query, which"
              + " counts as a no unless it is answered");
    }
    boolean skipped = lesson.response().wasSkipped();
    return new OneQuestion(ticket, skipped ? 0 : 1, skipped ? 1 : 0);
  }

  @Override
  public Estimate conclusion(SessionHeader header, Response latest, long now) {
    return result(header, Outcome.ANSWERED, now);
  }

  @Override
  public Estimate result(SessionHeader header, Outcome outcome, long now) {
    return Results.withoutEvidence(header, this, outcome, Double.NaN, Double.NaN, now);
  }

  @Override
  public Checkpoint checkpoint(Settings settings) {
    return new Checkpoint(responses, null, null, null);
  }

  @Override
  public double difficulty(SessionHeader header, Profiling profiling) {
    return header.settings().terms().difficulty(ticket.level());
  }

  @Override
  public SelectionCriterion merit(SessionHeader header, Profiling profiling) {
    throw new IllegalStateException("a study asks no items");
  }

  @Override
  public @Nullable Question pick(
      Function<UsedItems, @Nullable Question> avoiding, boolean hasCandidates) {
    return null;
  }
}

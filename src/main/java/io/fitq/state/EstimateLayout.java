package io.fitq.state;

import io.fitq.inference.Classification;
import io.fitq.inference.Outcome;
import io.fitq.session.Estimate;
import io.fitq.session.Rule;
import java.time.Instant;
import java.util.Objects;
import java.util.UUID;

/** The bytes of an ended session's result. */
final class EstimateLayout {

  private EstimateLayout() {}

  static void write(ValueWriter out, Estimate estimate) {
    Classification side = estimate.classification();
    out.text(estimate.outcome().name()).optionalNumber(estimate.estimate());
    out.optionalNumber(estimate.lower()).optionalNumber(estimate.upper());
    out.optionalNumber(estimate.standardError());
    out.number(estimate.epsilon()).number(estimate.delta()).optionalNumber(estimate.statistic());
    out.count(estimate.responses()).count(estimate.skips());
    out.text(estimate.rule().name()).text(estimate.model());
    out.optionalText(side == null ? null : side.name()).optionalNumber(estimate.personFit());
    out.count(estimate.startedAt().toEpochMilli()).count(estimate.endedAt().toEpochMilli());
    if (estimate.rule() == Rule.CROWD) {
      out.uuid(Objects.requireNonNull(estimate.study()));
    }
  }

  static Estimate read(ValueReader in, String userId, String trait, UUID sessionId) {
    Rule rule;
    return new Estimate(
        userId,
        trait,
        sessionId,
        Outcome.valueOf(in.text()),
        in.optionalNumber(),
        in.optionalNumber(),
        in.optionalNumber(),
        in.optionalNumber(),
        in.number(),
        in.number(),
        in.optionalNumber(),
        in.count(),
        in.count(),
        rule = Rule.valueOf(in.text()),
        in.text(),
        in.flag() ? Classification.valueOf(in.text()) : null,
        in.optionalNumber(),
        Instant.ofEpochMilli(in.longCount()),
        Instant.ofEpochMilli(in.longCount()),
        rule == Rule.CROWD ? in.uuid() : null);
  }
}

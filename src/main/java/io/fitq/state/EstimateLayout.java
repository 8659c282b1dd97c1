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
    Outcome outcome = Outcome.valueOf(in.text());
    Double estimate = in.optionalNumber();
    Double lower = in.optionalNumber();
    Double upper = in.optionalNumber();
    Double standardError = in.optionalNumber();
    double epsilon = in.number();
    double delta = in.number();
    Double statistic = in.optionalNumber();
    int responses = in.count();
    int skips = in.count();
    Rule rule = Rule.valueOf(in.text());
    return new Estimate(
        userId,
        trait,
        sessionId,
        outcome,
        estimate,
        lower,
        upper,
        standardError,
        epsilon,
        delta,
        statistic,
        responses,
        skips,
        rule,
        in.text(),
        in.flag() ? Classification.valueOf(in.text()) : null,
        in.optionalNumber(),
        Instant.ofEpochMilli(in.longCount()),
        Instant.ofEpochMilli(in.longCount()),
        rule == Rule.CROWD ? in.uuid() : null);
  }
}

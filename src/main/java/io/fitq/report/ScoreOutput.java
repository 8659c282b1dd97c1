package io.fitq.report;

import io.fitq.files.CsvOutput;
import io.fitq.inference.Outcome;
import io.fitq.replay.ItemCensus;
import io.fitq.session.Estimate;
import io.fitq.session.Profile;
import io.fitq.step.Event;
import io.fitq.wire.PlainJson;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Prints what {@code score} found: the results on one stream, and their count on the other. */
public record ScoreOutput(PrintWriter out, PrintWriter err, boolean json) {
  private static final List<String> HEADINGS =
      List.of(
          "user",
          "trait",
          "outcome",
          "estimate",
          "lower",
          "upper",
          "standardError",
          "statistic",
          "responses",
          "skips",
          "classification",
          "personFit");

  private static final List<String> PROFILE_HEADINGS =
      List.of(
          "user",
          "trait",
          "estimate",
          "deviation",
          "responses",
          "updatedAt",
          "certifiedEstimate",
          "epsilon",
          "delta");

  public void print(List<Estimate> estimates) {
    if (json) {
      estimates.forEach(estimate -> out.println(PlainJson.of(estimate)));
    } else {
      CsvOutput csv = new CsvOutput(out, HEADINGS);
      estimates.forEach(estimate -> printRow(csv, estimate));
    }
    out.flush();
    Map<Outcome, Integer> outcomes = new EnumMap<>(Outcome.class);
    estimates.forEach(estimate -> outcomes.merge(estimate.outcome(), 1, Integer::sum));
    err.println("sessions: " + estimates.size() + Text.outcomes(outcomes));
  }

  /** A profile that was last updated at {@code untimed} is printed without a time. */
  public void printProfiles(List<Profile> all, Instant untimed) {
    if (json) {
      all.forEach(profile -> out.println(PlainJson.of(profile)));
    } else {
      CsvOutput csv = new CsvOutput(out, PROFILE_HEADINGS);
      for (Profile profile : all) {
        Profile.Certificate certificate = profile.certificate();
        csv.row(
            profile.userId(),
            profile.trait(),
            profile.estimate(),
            profile.deviation(),
            profile.responses(),
            profile.updatedAt().equals(untimed) ? null : profile.updatedAt(),
            certificate == null ? null : certificate.estimate(),
            certificate == null ? null : certificate.epsilon(),
            certificate == null ? null : certificate.delta());
      }
    }
    out.flush();
    err.println("profiles: " + all.size());
  }

  /** Says what each trait has learnt of its items. */
  public void printCensuses(Map<String, ItemCensus> byTrait) {
    byTrait.forEach(
        (trait, census) -> {
          String whose = trait.equals(Event.DEFAULT_TRAIT) ? "" : "trait '" + trait + "': ";
          CensusText.lines(census).forEach(line -> err.println(Text.printable(whose) + line));
        });
  }

  private static void printRow(CsvOutput csv, Estimate estimate) {
    csv.row(
        estimate.userId(),
        estimate.trait(),
        estimate.outcome(),
        estimate.estimate(),
        estimate.lower(),
        estimate.upper(),
        estimate.standardError(),
        estimate.statistic(),
        estimate.responses(),
        estimate.skips(),
        estimate.classification(),
        estimate.personFit());
  }
}

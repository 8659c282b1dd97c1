package io.fitq.report;

import io.fitq.files.CsvOutput;
import io.fitq.files.ListCells;
import io.fitq.inference.Outcome;
import io.fitq.replay.ItemCensus;
import io.fitq.session.Estimate;
import io.fitq.session.Profile;
import io.fitq.step.Event;
import io.fitq.wire.PlainJson;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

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
          "delta",
          "tastes",
          "vector");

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
      // The columns of tastes come only with tastes, so that other logs keep a narrow table.
      boolean tastes =
          all.stream().anyMatch(one -> !one.tastes().isEmpty() || !one.vector().isEmpty());
      List<String> headings =
          PROFILE_HEADINGS.subList(0, PROFILE_HEADINGS.size() - (tastes ? 0 : 2));
      CsvOutput csv = new CsvOutput(out, headings);
      all.forEach(profile -> csv.row(Arrays.copyOf(cells(profile, untimed), headings.size())));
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

  private static @Nullable Object[] cells(Profile profile, Instant untimed) {
    Profile.Certificate certificate = profile.certificate();
    Map<String, Float> tastes = new LinkedHashMap<>();
    profile.tastes().forEach(taste -> tastes.put(taste.name(), (float) taste.estimate()));
    return new @Nullable Object[] {
      profile.userId(),
      profile.trait(),
      profile.estimate(),
      profile.deviation(),
      profile.responses(),
      profile.updatedAt().equals(untimed) ? null : profile.updatedAt(),
      certificate == null ? null : certificate.estimate(),
      certificate == null ? null : certificate.epsilon(),
      certificate == null ? null : certificate.delta(),
      ListCells.asJson(tastes),
      ListCells.asJson(profile.vector().stream().map(Double::floatValue).toList())
    };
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

package io.fitq.cli;

import io.fitq.files.LogFile;
import io.fitq.files.Source;
import io.fitq.replay.Scorer;
import io.fitq.report.RefusedEvents;
import io.fitq.report.Report;
import io.fitq.report.SavedCatalog;
import io.fitq.report.ScoreOutput;
import io.fitq.selection.Catalog;
import io.fitq.selection.ListedItem;
import io.fitq.session.Estimate;
import io.fitq.session.Refusal;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.step.Event;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "score",
    description =
        "Makes the service's decisions on a log, offline, and prints each session's result,"
            + " under rule track each user's profile, or under rule crowd the crowd's curve.")
final class ScoreCommand extends OfflineCommand {
  @Option(names = "--json", description = "Prints one Estimate or Profile a line instead of CSV.")
  private boolean json;

  @Option(
      names = "--profiles",
      description =
          "Prints profiles instead of sessions, as it does anyway if all are under rule track.")
  private boolean profiles;

  @Option(
      names = "--save-bank",
      paramLabel = "FILE",
      description = "With --learn-items, writes the learnt catalog, as fitq bank export prints it.")
  private @Nullable Path saveBank;

  @Mixin private TimeOptions times = new TimeOptions();

  private boolean traitSeen;

  /** A log says what was asked, so there is nothing to explore. */
  @Override
  List<Setting<?>> traitFlags() {
    return except(super.traitFlags(), List.of(Setting.EXPLORE));
  }

  @Override
  public Integer call() {
    if (settings().isStudy()) {
      return new StudyCommands(this)
          .without("--bank", "--profiles", "--save-bank")
          .score(bank.files().source(file), times.forProfiles(config().traits()), new Report(json));
    }
    boolean learns = settings().learnsItems();
    if (!learns) {
      LearningFlags.requireNone(this, "--save-bank");
    } else if (saveBank != null) {
      new SavedCatalog(saveBank).check(Path.of(file));
    }
    List<ListedItem> rows = learns ? bank.listed(settings()) : null;
    Catalog catalog = learns ? null : bank.catalog();
    Map<String, Settings> byName = new HashMap<>(config().traits().byName());
    if (catalog != null) {
      byName.put(trait(), settings().toBuilder().set(Setting.CATALOG, true).build());
    }
    Traits traits = Traits.of(byName);
    if (profiles && !traits.any(Settings::keepsProfiles)) {
      throw usageError("--profiles needs a trait that keeps them: add --profile or --rule track");
    }
    Scorer scorer =
        new Scorer(
            traits,
            catalog == null ? Map.of() : Map.of(trait(), catalog),
            rows == null ? Map.of() : Map.of(trait(), rows),
            Clock.systemUTC());
    Source source = bank.files().log(file, byName.values());
    RefusedEvents refused = new RefusedEvents();
    LogFile.read(
        source,
        trait(),
        times.forProfiles(traits),
        entry -> {
          if (!traitSeen && entry.event().trait().equals(trait())) {
            traitSeen = true;
            requireConfigured(config());
          }
          Refusal refusal = scorer.apply(entry.user(), entry.event());
          if (refusal != null && !entry.implied()) {
            refused.count(entry.line(), withCure(refusal, entry.event()), catalog != null);
          }
        });
    List<Estimate> estimates = scorer.finish();
    refused.noteOn(source);
    if (estimates.isEmpty() && !refused.isEmpty()) {
      throw source.error("no event in it could be applied");
    }
    scorer.faults().forEach(fault -> heed(fault, source));
    boolean allEndless =
        estimates.isEmpty()
            ? settings().isEndless()
            : estimates.stream()
                .allMatch(
                    result -> Objects.requireNonNull(traits.find(result.trait())).isEndless());
    ScoreOutput output = new ScoreOutput(out(), err(), json);
    if (profiles || allEndless) {
      output.printProfiles(scorer.profiles(), scorer.startedAt());
    } else {
      output.print(estimates);
      if (scorer.lackedARule() && scorer.faults().isEmpty()) {
        err()
            .println(
                "note: no rule is named, so nothing is certified. If all your users have the trait's slope, --rule confidence gives certificates");
      }
      if (!scorer.profiles().isEmpty()) {
        err().println("profiles, which --profiles prints: " + scorer.profiles().size());
      }
    }
    output.printCensuses(scorer.censuses());
    if (saveBank != null) {
      new SavedCatalog(saveBank).write(Objects.requireNonNull(scorer.items(trait())));
    }
    scorer.warnings().forEach(this::warn);
    return ExitCode.OK;
  }

  /** A log's rows may name their traits. */
  @Override
  boolean usesOneTrait() {
    return false;
  }

  /** Many logs have a session or a step of their own, which is not that of a query. */
  private static Refusal withCure(Refusal refusal, Event event) {
    String own =
        event.sessionId() == null ? "step" : event.step() == null ? "sessionId" : "sessionId,step";
    boolean quotesAQuery = event.sessionId() != null || event.step() != null;
    return quotesAQuery && refusal.reason() == Refusal.Reason.NO_SESSION
        ? new Refusal(
            refusal.reason(),
            "its "
                + own
                + " is that of no query; if the column is your own, add --ignore-columns "
                + own)
        : refusal;
  }
}

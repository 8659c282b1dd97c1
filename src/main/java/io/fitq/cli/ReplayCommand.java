package io.fitq.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fitq.calibration.Answers;
import io.fitq.files.Source;
import io.fitq.replay.ReplayReport;
import io.fitq.replay.Replayer;
import io.fitq.report.ReplayText;
import io.fitq.selection.Catalog;
import io.fitq.session.Setting;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(
    name = "replay",
    description = "Tries a catalog on recorded answers: questions saved, agreement and exposure.")
final class ReplayCommand extends OfflineCommand {
  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Decides the draws of --choose-among. Default: 1.")
  private long seed = 1;

  @Option(names = "--json", description = "Prints one JSON object, with every item's exposure.")
  private boolean json;

  @Override
  List<Setting<?>> traitFlags() {
    List<Setting<?>> unused =
        List.of(
            Setting.SLOPE,
            Setting.DIRECTION,
            Setting.FLOOR,
            Setting.CEILING,
            Setting.SPACING,
            Setting.AFTER_END,
            Setting.ON_SKIP,
            Setting.MAX_SKIPS,
            Setting.ALLOW_REPEATS,
            Setting.DRIFT_PER_DAY);
    return LearningFlags.without(except(super.traitFlags(), unused));
  }

  @Override
  public Integer call() {
    Replayer replayer =
        new Replayer(LearningFlags.asGiven(this, "replay takes the items of --bank as given"));
    Catalog catalog = bank.catalog();
    if (catalog == null) {
      throw usageError("replay needs a catalog: give --bank FILE");
    }
    Source source = bank.files().log(file, List.of(settings()));
    Answers<String> answers = read(source, catalog);
    replayer.fault(answers, catalog).ifPresent(fault -> heed(fault, source));
    ReplayReport report =
        Progress.overLog(
            answers.size(),
            err(),
            "people",
            answers.people(),
            onPerson -> replayer.replay(answers, catalog, seed, onPerson));
    if (json) {
      JsonNode tree = new ObjectMapper().valueToTree(report);
      out().println(tree);
    } else {
      ReplayText.print(out(), report, settings());
    }

    return ExitCode.OK;
  }

  private Answers<String> read(Source source, Catalog catalog) {
    Answers.Builder<String> builder = new Answers.Builder<>();
    SortedMap<String, Long> unknown = new TreeMap<>();
    Responses.read(
        source,
        trait(),
        settings(),
        entry -> {
          String item = entry.event().itemId();
          if (item == null) {
            throw source.error(entry.line(), "replay needs the item of each response");
          }
          if (catalog.get(item) == null) {
            unknown.merge(item, 1L, Long::sum);
          } else {
            builder.add(entry.user(), item, Responses.isYes(entry));
          }
        });
    Answers<String> answers = Responses.firstAnswers(source, builder.build());
    if (answers.size() == 0) {
      throw source.error(
          "none of its items, such as '" + unknown.firstKey() + "', is in the catalog");
    }
    if (!unknown.isEmpty()) {
      source.note(
          "responses left out, as the catalog lacks their item: %s (items: %s, such as '%s')"
              .formatted(
                  unknown.values().stream().mapToLong(Long::longValue).sum(),
                  unknown.size(),
                  unknown.firstKey()));
    }
    return answers;
  }
}

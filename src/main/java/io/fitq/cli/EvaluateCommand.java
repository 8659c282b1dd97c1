package io.fitq.cli;

import static io.fitq.report.EvaluationReport.COMPARABLE;

import io.fitq.config.Layer;
import io.fitq.files.LogEntry;
import io.fitq.files.Source;
import io.fitq.replay.Evaluator;
import io.fitq.replay.Evaluator.LeftOut;
import io.fitq.report.EvaluationReport;
import io.fitq.selection.Catalog;
import io.fitq.session.Rule;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "evaluate",
    description = {
      "Predicts each response of a log before learning from it, and says how well that went.",
      "To compare values, give --tastes, a drift or a deviation a list, such as --tastes 0,4,8."
    })
final class EvaluateCommand extends OfflineCommand {
  private static final List<Setting<?>> SHARED =
      List.of(
          Setting.MODEL,
          Setting.SLOPE,
          Setting.DIRECTION,
          Setting.FLOOR,
          Setting.CEILING,
          Setting.INITIAL_ESTIMATE,
          Setting.RATINGS,
          Setting.YES_FROM,
          Setting.LEARN_ITEMS,
          Setting.MAX_LEARNT_ITEMS);
  private static final int MOST_COMBINATIONS = 200;

  @Option(names = "--json", description = "Prints one JSON object.")
  private boolean json;

  @Mixin private TimeOptions times = new TimeOptions();

  private final Map<LeftOut, Long> leftOut = new EnumMap<>(LeftOut.class);
  private final Map<LeftOut, Long> firstLines = new EnumMap<>(LeftOut.class);

  @Override
  List<Setting<?>> traitFlags() {
    return Stream.<Setting<?>>concat(SHARED.stream(), COMPARABLE.stream()).toList();
  }

  @Override
  public Integer call() {
    Settings configured = settingsWithoutFlags();
    Settings.Builder shared = shared(configured);
    String flag = given(Setting.LEARN_ITEMS);
    boolean implied = configured.learnsItems() || given(Setting.TASTES) != null;
    boolean learns = flag == null ? implied : Boolean.parseBoolean(flag);
    Catalog catalog = learns ? null : bank.catalog();
    if (learns) {
      shared.set(Setting.LEARN_ITEMS, true);
    } else {
      LearningFlags.requireNone(this);
    }
    if (learns || catalog != null) {
      shared.set(Setting.CATALOG, true);
    }
    List<Settings> choices = choices(shared.build());
    Evaluator evaluator =
        learns
            ? Evaluator.learning(
                choices, Objects.requireNonNullElse(bank.listed(choices.get(0)), List.of()))
            : new Evaluator(choices, catalog);
    Source source = bank.files().log(file, choices);
    Responses.read(
        source,
        trait(),
        choices.get(0),
        times.forProfiles(Traits.of(Map.of(trait(), choices.get(0)))),
        entry -> {
          Responses.checkPair(choices.get(0), source, entry);
          add(evaluator, entry);
        });
    leftOut.forEach(
        (why, count) ->
            source.note(
                "responses left out, as %s: %s (the first on line %s)"
                    .formatted(explain(why, catalog != null), count, firstLines.get(why))));
    if (evaluator.responses() == 0) {
      throw source.error(
          catalog == null && leftOut.containsKey(LeftOut.UNKNOWN_ITEM)
              ? "it names items, but not their difficulties; add --learn-items to learn those as it"
                  + " goes, or fit them with fitq calibrate and give its output as --bank"
              : "no response in it can be predicted");
    }
    evaluator.fault().ifPresent(fault -> heed(fault, source));
    EvaluationReport.of(evaluator, leftOut, json).print(out());
    return ExitCode.OK;
  }

  private void add(Evaluator evaluator, LogEntry entry) {
    LeftOut why = evaluator.add(entry.user(), entry.event());
    if (why != null) {
      leftOut.merge(why, 1L, Long::sum);
      firstLines.putIfAbsent(why, entry.line());
    }
  }

  /** Returns the settings that all combinations have in common. */
  private Settings.Builder shared(Settings configured) {
    // A log's users are followed as under rule track, which has tastes and never stops.
    Settings.Builder shared =
        configured.toBuilder()
            .set(Setting.PROFILE, true)
            .set(Setting.RULE, Rule.TRACK)
            .set(Setting.ON_OUT_OF_RANGE, Settings.defaults().get(Setting.ON_OUT_OF_RANGE));
    for (Setting<?> setting : SHARED) {
      String text = given(setting);
      if (text != null) {
        shared.parse(setting.key(), text);
      }
    }
    return shared;
  }

  /** Returns every combination of the listed values. */
  private List<Settings> choices(Settings shared) {
    List<Settings> choices = List.of(shared);
    for (Setting<?> setting : COMPARABLE) {
      String list = given(setting);
      if (list != null) {
        choices = combined(choices, setting, list);
      }
    }
    return choices;
  }

  private List<Settings> combined(List<Settings> choices, Setting<?> setting, String list) {
    String[] values = list.split(",", -1);
    if ((long) choices.size() * values.length > MOST_COMBINATIONS) {
      throw usageError(
          "the lists make more than " + MOST_COMBINATIONS + " combinations; shorten them");
    }
    if (Stream.of(values).anyMatch(value -> value.matches("0\\d+"))) {
      throw usageError(
          Layer.flag(setting.key())
              + " takes decimal points, and commas between values, but is "
              + list);
    }
    List<Settings> more = new ArrayList<>();
    for (Settings choice : choices) {
      for (String value : values) {
        more.add(choice.toBuilder().parse(setting.key(), value.strip()).build());
      }
    }
    return more;
  }

  private static String explain(LeftOut why, boolean hasCatalog) {
    return switch (why) {
      case UNKNOWN_ITEM ->
          hasCatalog
              ? "the catalog lacks their item, and there is no --learn-items"
              : "they have no difficulty, and there is no --bank or --learn-items";
      case NOTHING_SHOWN -> "they name no difficulty and no item";
      case DUPLICATE -> "they repeat an eventId";
    };
  }
}

package io.fitq.cli;

import io.fitq.calibration.AnchoredCalibration;
import io.fitq.calibration.Answers;
import io.fitq.calibration.CalibrationException;
import io.fitq.calibration.CurveShape;
import io.fitq.calibration.ItemCalibration;
import io.fitq.calibration.ItemModel;
import io.fitq.calibration.LinkedSet;
import io.fitq.files.LogEntry;
import io.fitq.files.Source;
import io.fitq.model.Item;
import io.fitq.replay.SlopeStudy;
import io.fitq.replay.TraitShape;
import io.fitq.report.AnchoredOutput;
import io.fitq.report.CalibrationOutput;
import io.fitq.selection.ListedItem;
import io.fitq.session.Limits;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "calibrate",
    description = "Fits items to past responses, and writes a catalog that bank import reads.")
final class CalibrateCommand extends ConfiguredCommand {
  @Parameters(paramLabel = "FILE", description = FileOptions.LOG_HELP)
  private String file = "";

  @Option(
      names = "--model",
      paramLabel = "NAME",
      description =
          "rasch or 2pl, for items; slope, for known difficulties."
              + " Default: 2pl if the log names items, otherwise slope.")
  private @Nullable String model;

  @Option(
      names = "--min-answers",
      paramLabel = "N",
      description = "Items with fewer answers are set aside. Default: 20.")
  private int leastAnswers = 20;

  @Option(
      names = "--shrink",
      negatable = true,
      defaultValue = "true",
      fallbackValue = "true",
      description =
          "Items are shrunk to allow for their errors, so that certificates keep their promise. --no-shrink gives the raw fit, to compare with other tools.")
  private boolean shrink = true;

  @Option(
      names = "--assigned-at-random",
      description = "Says that chance alone decided who was shown which items or difficulties.")
  private boolean atRandom;

  @Option(
      names = "--anchor",
      paramLabel = "BANK",
      description =
          "Holds this catalog's items fixed, so that the log's other items land on its scale. The"
              + " output is the whole catalog, old items and new.")
  private @Nullable String anchor;

  @Option(names = "--json", description = "Prints one JSON object instead of CSV.")
  private boolean json;

  @Mixin private BankFormat format = new BankFormat();

  private final Answers.Builder<String> byItem = new Answers.Builder<>();
  private final Answers.Builder<Double> byDifficulty = new Answers.Builder<>();

  @Override
  List<Setting<?>> traitFlags() {
    return List.of(Setting.DIRECTION, Setting.FLOOR, Setting.CEILING);
  }

  @Override
  public Integer call() {
    if (model != null && !model.matches("(?i)rasch|2pl|slope")) {
      throw usageError("--model must be rasch, 2pl or slope, but is '" + model + "'");
    }
    if (leastAnswers < 2) {
      throw usageError("--min-answers must be 2 or more, but is " + leastAnswers);
    }
    model = model == null ? null : model.toLowerCase(Locale.ROOT);
    Settings configured = configured();
    CurveShape shape = shape(configured);
    List<ListedItem> bank = bank();
    Source source = format.files().log(file, List.of(configured));
    Responses.read(source, trait(), configured, entry -> add(source, entry));
    CalibrationOutput output = new CalibrationOutput(out(), err(), json);
    try {
      if ("slope".equals(model)) {
        fitSlope(byDifficulty.build(), shape, output);
      } else if (bank != null) {
        fitNewItems(Responses.firstAnswers(source, byItem.build()), bank, shape, output);
      } else {
        fitItems(Responses.firstAnswers(source, byItem.build()), shape, output);
      }
    } catch (CalibrationException e) {
      throw source.error(String.valueOf(e.getMessage()));
    }
    return ExitCode.OK;
  }

  private @Nullable List<ListedItem> bank() {
    if (anchor == null) {
      if (format.isScaled()) {
        throw usageError("--scale applies to a catalog, so it needs --anchor");
      }
      return null;
    }
    if ("slope".equals(model)) {
      throw usageError("--anchor applies to items, but --model slope fits one slope and no items");
    }
    return format.listed(anchor, /* openCurves= */ () -> false);
  }

  private Settings configured() {
    try {
      Limits.checkTrait(trait());
    } catch (IllegalArgumentException e) {
      throw usageError("--" + e.getMessage());
    }
    return settingsWithoutFlags();
  }

  /** Takes three settings and nothing else, since the rest of a trait need not fit the flags. */
  private CurveShape shape(Settings trait) {
    Map<String, String> configured = trait.toText();
    Settings.Builder shape = Settings.builder();
    for (Setting<?> setting : traitFlags()) {
      String flag = given(setting);
      shape.parse(
          setting.key(),
          flag != null ? flag : Objects.requireNonNull(configured.get(setting.key())));
    }
    return TraitShape.of(shape.build());
  }

  private void fitSlope(Answers<Double> answers, CurveShape shape, CalibrationOutput output) {
    output.print(
        answers, watch(answers, onPass -> SlopeStudy.of(answers, shape, atRandom, onPass)));
  }

  private void fitItems(Answers<String> answers, CurveShape shape, CalibrationOutput output) {
    ItemModel kind = itemModel();
    ItemCalibration fit =
        watch(
            answers,
            onPass -> {
              ItemCalibration best = ItemCalibration.of(answers, kind, shape, leastAnswers, onPass);
              return shrink ? best.shrunk(answers, onPass) : best;
            });
    List<LinkedSet> sets = LinkedSet.of(answers, fit);
    refuseUnlinked(sets.subList(1, sets.size()), "the other items");
    output.print(answers, kind, fit, shrink);
  }

  private void fitNewItems(
      Answers<String> answers, List<ListedItem> bank, CurveShape shape, CalibrationOutput output) {
    Map<String, Item> known =
        bank.stream()
            .collect(
                Collectors.toMap(
                    ListedItem::id, row -> Objects.requireNonNull(row.taken()).item()));
    CurveShape likeTheBank =
        new CurveShape(
            shape.rising(),
            given(Setting.FLOOR) == null && shape.floor() == 0
                ? median(bank, ListedItem::floor)
                : shape.floor(),
            given(Setting.CEILING) == null && shape.ceiling() == 1
                ? median(bank, ListedItem::ceiling)
                : shape.ceiling());
    AnchoredCalibration fit =
        watch(
            answers,
            onPass ->
                AnchoredCalibration.of(
                    answers, known, itemModel(), likeTheBank, leastAnswers, shrink, onPass));
    refuseUnlinked(fit.unanchored(answers), "an anchor");
    new AnchoredOutput(output, bank, fit).print(answers, itemModel(), shrink);
  }

  private static double median(List<ListedItem> bank, ToDoubleFunction<ListedItem> parameter) {
    return bank.stream().mapToDouble(parameter).sorted().toArray()[bank.size() / 2];
  }

  private void refuseUnlinked(List<LinkedSet> apart, String rest) {
    if (!apart.isEmpty() && !atRandom) {
      List<String> items = apart.stream().flatMap(set -> set.items().stream()).toList();
      throw new CalibrationException(
          ("%s items, such as %s, are unlinked: no chain of people's answers joins them to %s, so"
                  + " harder items cannot be told from weaker people. Have some people answer both, or"
                  + " calibrate them apart; if chance alone decided who got which, add --assigned-at-random")
              .formatted(
                  items.size(),
                  String.join(", ", items.subList(0, Math.min(5, items.size()))),
                  rest));
    }
  }

  private ItemModel itemModel() {
    return "rasch".equals(model) ? ItemModel.RASCH : ItemModel.TWO_PARAMETER;
  }

  private void add(Source source, LogEntry entry) {
    String item = entry.event().itemId();
    Double difficulty = entry.event().difficulty();
    if (anchor != null && item == null) {
      throw source.error(entry.line(), "--anchor needs the item of each response");
    }
    if (model == null) {
      model = item == null && difficulty != null ? "slope" : "2pl";
    }
    boolean slopeOnly = model.equals("slope");
    if (slopeOnly && difficulty != null) {
      byDifficulty.add(entry.user(), difficulty, Responses.isYes(entry));
    } else if (!slopeOnly && item != null) {
      byItem.add(entry.user(), item, Responses.isYes(entry));
    } else {
      throw source.error(
          entry.line(),
          "--model "
              + model
              + " needs the "
              + (slopeOnly ? "difficulty" : "item")
              + " of each response");
    }
  }

  private <T> T watch(Answers<?> answers, Function<Runnable, T> fit) {
    return Progress.overLog(answers.size(), err(), "passes", -1, fit);
  }
}

package io.fitq.report;

import static io.fitq.session.ValueType.lowerCase;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.calibration.AnchoredCalibration;
import io.fitq.calibration.AnchoredCalibration.Misfit;
import io.fitq.calibration.Answers;
import io.fitq.calibration.ItemCalibration.Fitted;
import io.fitq.calibration.ItemModel;
import io.fitq.files.CsvOutput;
import io.fitq.model.Item;
import io.fitq.selection.ListedItem;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Prints what {@code calibrate --anchor} found: the bank's anchors, followed by the fitted items.
 */
public record AnchoredOutput(
    CalibrationOutput output, List<ListedItem> bank, AnchoredCalibration result) {

  public void print(Answers<String> answers, ItemModel model, boolean shrunk) {
    ObjectNode json = output.summarise(model, answers, result.fit());
    PrintWriter err = output.err();
    err.println(
        "%s new items fitted and %s set aside; anchors: %s of the bank's %s items occur in the log"
            .formatted(
                result.fit().items().size(),
                result.fit().setAside().size(),
                result.anchorAnswers().size() + result.misfits().size(),
                bank.size()));
    err.println(
        "on the bank's scale the population has mean %s and deviation %s; the scale's standard error is %s"
            .formatted(
                brief(result.mean()), brief(result.fit().deviation()), brief(result.linkError())));
    for (Misfit misfit : result.misfits()) {
      err.println(
          Text.printable(
              "anchor %s is fitted anew, as its %s answers show it to be %s"
                  .formatted(misfit.id(), misfit.answers(), lowerCase(misfit.drift()))));
    }
    if (model == ItemModel.RASCH && !result.fit().items().isEmpty()) {
      err.println("under rasch the new items take the bank's median slope");
    }
    output.printSetAside(result.fit());
    if (output.json()) {
      printJson(json.put("shrunk", shrunk));
    } else {
      printCatalog();
      err.println(
          "the output is the whole catalog: the anchors, unchanged and without standard errors, and then the fitted items"
              + (bank.stream().anyMatch(anchor -> anchor.group() != null)
                  ? "; fill in the new ones' column group"
                  : ""));
    }
  }

  private void printCatalog() {
    OptionalColumns optional = new OptionalColumns(bank.stream());
    CsvOutput csv = new CsvOutput(output.out(), optional.after(CatalogTable.HEADINGS));
    for (ListedItem anchor : kept()) {
      Item item = curve(anchor);
      @Nullable Object[] cells = {
        anchor.id(),
        exact(item.slope()),
        exact(item.difficulty()),
        exact(item.floor()),
        exact(item.ceiling()),
        null,
        null,
        answersTo(anchor)
      };
      csv.row(optional.after(cells, anchor));
    }
    Map<String, ListedItem> before =
        bank.stream().collect(Collectors.toMap(ListedItem::id, old -> old));
    double unit = result.fit().deviation();
    for (Fitted fitted : result.fit().items()) {
      Item item = fitted.item();
      @Nullable Object[] cells = {
        fitted.id(),
        rounded(item.slope(), 1 / unit, 4).doubleValue(),
        rounded(item.difficulty(), unit, 4).doubleValue(),
        item.floor(),
        item.ceiling(),
        Double.isNaN(fitted.slopeError())
            ? null
            : rounded(fitted.slopeError(), 1 / unit, 4).doubleValue(),
        rounded(fitted.difficultyError(), unit, 4).doubleValue(),
        fitted.answers()
      };
      csv.row(
          optional.after(cells, before.getOrDefault(fitted.id(), ListedItem.unknown(fitted.id()))));
    }
  }

  private void printJson(ObjectNode json) {
    json.put("mean", result.mean())
        .put("deviation", result.fit().deviation())
        .put("linkError", result.linkError());
    CalibrationOutput.putItems(json, result.fit());
    ArrayNode anchors = json.putArray("anchors");
    for (ListedItem anchor : kept()) {
      CalibrationOutput.putCurve(anchors.addObject(), anchor.id(), curve(anchor))
          .put("group", anchor.group())
          .put("answers", answersTo(anchor));
    }
    ArrayNode misfits = json.putArray("misfits");
    result
        .misfits()
        .forEach(
            one -> misfits.addObject().put("id", one.id()).put("drift", lowerCase(one.drift())));

    output.out().println(json);
  }

  private List<ListedItem> kept() {
    Set<String> misfits = result.misfits().stream().map(Misfit::id).collect(Collectors.toSet());
    return bank.stream().filter(anchor -> !misfits.contains(anchor.id())).toList();
  }

  private static Item curve(ListedItem anchor) {
    return Objects.requireNonNull(anchor.taken()).item();
  }

  private int answersTo(ListedItem anchor) {
    return result.anchorAnswers().getOrDefault(anchor.id(), 0);
  }

  private String brief(double value) {
    return rounded(value, result.fit().deviation(), 2).toPlainString();
  }

  /** Keeps every digit, where a double would be printed with ten. */
  private static BigDecimal exact(double value) {
    BigDecimal shortest = BigDecimal.valueOf(value).stripTrailingZeros();
    return shortest.setScale(Math.max(0, shortest.scale()));
  }

  /** A bank's scale may be of any size, so the decimals are counted from a typical value's. */
  private static BigDecimal rounded(double value, double typical, int decimals) {
    int places = decimals - (int) Math.floor(Math.log10(typical));
    return BigDecimal.valueOf(value).setScale(places, RoundingMode.HALF_EVEN);
  }
}

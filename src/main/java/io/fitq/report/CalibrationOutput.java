package io.fitq.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.calibration.Answers;
import io.fitq.calibration.CalibrationException;
import io.fitq.calibration.ItemCalibration;
import io.fitq.calibration.ItemCalibration.Fitted;
import io.fitq.calibration.ItemCalibration.SetAside;
import io.fitq.calibration.ItemModel;
import io.fitq.calibration.SlopeCalibration;
import io.fitq.calibration.SlopeSpread;
import io.fitq.files.CsvOutput;
import io.fitq.model.Item;
import io.fitq.replay.SlopeStudy;
import io.fitq.replay.SpreadRisk;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;

/** Prints what {@code calibrate} found: the result on one stream, and a summary on the other. */
public record CalibrationOutput(PrintWriter out, PrintWriter err, boolean json) {

  private static final int SET_ASIDE_SHOWN = 50;

  public void print(Answers<?> answers, ItemModel model, ItemCalibration fit, boolean shrunk) {
    ObjectNode result = summarise(model, answers, fit);
    err.printf(
        Locale.ROOT,
        "%d items fitted and %d set aside; the population has mean 0 and deviation %.3f%n",
        fit.items().size(),
        fit.setAside().size(),
        fit.deviation());
    printSetAside(fit);

    if (json) {
      putItems(result.put("mean", 0).put("deviation", fit.deviation()), fit);
      out.println(result.put("shrunk", shrunk));
      return;
    }
    CsvOutput csv = new CsvOutput(out, CatalogTable.HEADINGS);
    for (Fitted item : fit.items()) {
      csv.row(
          item.id(),
          rounded(item.item().slope()),
          rounded(item.item().difficulty()),
          item.item().floor(),
          item.item().ceiling(),
          rounded(item.slopeError()),
          rounded(item.difficultyError()),
          item.answers());
    }
  }

  public void print(Answers<?> answers, SlopeStudy study) {
    SlopeCalibration fit = study.fit();
    ObjectNode result = summarise("slope", answers, fit.logLikelihood(), fit.converged());
    printChecks(study);
    if (json) {
      result
          .put("slope", fit.slope())
          .put("slopeError", fit.slopeError())
          .put("mean", fit.mean())
          .put("meanError", fit.meanError())
          .put("deviation", fit.deviation())
          .put("deviationError", fit.deviationError());
      putChecks(result, study);
      out.println(result);
      return;
    }
    CsvOutput csv = new CsvOutput(out, List.of("parameter", "estimate", "standardError"));
    csv.row("slope", leading(fit.slope()), leading(fit.slopeError()));
    csv.row("mean", leading(fit.mean()), leading(fit.meanError()));
    csv.row("deviation", leading(fit.deviation()), leading(fit.deviationError()));
  }

  void printSetAside(ItemCalibration fit) {
    fit.setAside().stream()
        .limit(SET_ASIDE_SHOWN)
        .forEach(
            item -> err.println(Text.printable("set aside " + item.id() + ": " + item.reason())));
    if (fit.setAside().size() > SET_ASIDE_SHOWN) {
      err.println("--json lists every item that is set aside");
    }
  }

  ObjectNode summarise(ItemModel model, Answers<?> answers, ItemCalibration fit) {
    return summarise(
        model == ItemModel.RASCH ? "rasch" : "2pl", answers, fit.logLikelihood(), fit.converged());
  }

  private ObjectNode summarise(
      String model, Answers<?> answers, double logLikelihood, boolean converged) {
    if (!converged) {
      throw new CalibrationException(
          "the fit does not settle, since the answers are too sparse; raise --min-answers, or use --model rasch");
    }
    err.printf(
        Locale.ROOT,
        "%s: %d responses by %d people, log-likelihood %.1f%n",
        model,
        answers.size(),
        answers.people(),
        logLikelihood);
    return JsonNodeFactory.instance
        .objectNode()
        .put("model", model)
        .put("people", answers.people())
        .put("responses", answers.size())
        .put("logLikelihood", logLikelihood);
  }

  static ObjectNode putCurve(ObjectNode object, String id, Item item) {
    return object
        .put("id", id)
        .put("a", item.slope())
        .put("b", item.difficulty())
        .put("c", item.floor())
        .put("d", item.ceiling());
  }

  static void putItems(ObjectNode result, ItemCalibration fit) {
    ArrayNode items = result.putArray("items");
    for (Fitted item : fit.items()) {
      putCurve(items.addObject(), item.id(), item.item())
          .put("se_a", Double.isNaN(item.slopeError()) ? null : Double.valueOf(item.slopeError()))
          .put("se_b", item.difficultyError())
          .put("answers", item.answers());
    }
    ArrayNode setAside = result.putArray("setAside");
    for (SetAside item : fit.setAside()) {
      setAside.addObject().put("id", item.id()).put("reason", item.reason());
    }
  }

  private static void putChecks(ObjectNode result, SlopeStudy study) {
    SlopeSpread spread = study.fit().spread();
    SpreadRisk risk = study.risk();
    result
        .putObject("slopeSpread")
        .put("evident", spread.evident())
        .put("logDeviation", spread.logDeviation())
        .put("p10", spread.quantile(0.1))
        .put("median", spread.median())
        .put("p90", spread.quantile(0.9))
        .put("wrongUnderConfidence", risk == null ? null : Double.valueOf(risk.confidence()))
        .put("wrongUnderSharp", risk == null ? null : Double.valueOf(risk.sharp()));
    result.put("aimed", study.fit().aimed());
  }

  private void printChecks(SlopeStudy study) {
    if (study.fit().aimed()) {
      err.println(
          "people were shown different difficulties, as when prices are set by segment, so the slope is measured within people");
    }
    SpreadRisk risk = study.risk();
    if (risk == null) {
      err.println("these answers do not show that slopes differ between people");
      return;
    }
    SlopeSpread spread = study.fit().spread();
    err.printf(
        Locale.ROOT,
        "slopes differ between people: the median is %s, and 8 in 10 lie between %s and %s%n"
            + "with one slope for all, the noisiest fifth would get about %.0f%% wrong certificates"
            + " under rule confidence and %.0f%% under sharp, where %.0f%% is promised%n",
        Report.rounded(spread.median()),
        Report.rounded(spread.quantile(0.1)),
        Report.rounded(spread.quantile(0.9)),
        100 * risk.confidence(),
        100 * risk.sharp(),
        100 * SpreadRisk.DELTA);
    if (risk.breaksPromise()) {
      err.println("so keep to the default rule, robust, whose certificates rest on no slope");
    }
  }

  /** Rounds a number in the user's own units, whose size may be anything. */
  private static double leading(double value) {
    return Double.parseDouble(String.format(Locale.ROOT, "%.4e", value));
  }

  /** Further digits would be those of the stopping tolerance. */
  private static double rounded(double value) {
    return Math.rint(value * 1e4) / 1e4;
  }
}

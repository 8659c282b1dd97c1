package io.fitq.replay;

import io.fitq.calibration.Answers;
import io.fitq.calibration.CurveShape;
import io.fitq.calibration.ItemCalibration;
import io.fitq.calibration.ItemModel;
import io.fitq.inference.Classification;
import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Estimate;
import io.fitq.session.Learner;
import io.fitq.session.Settings;
import io.fitq.support.Pairs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Measures how often results are wrong when the catalog comes from a calibration, with and without
 * shrinking. Banks have 200 items, with ln a ~ N(0.2, 0.3²) and b ~ N(0, 1.2²); δ is 0.05.
 */
public final class CalibrationError {
  /** A calibration's size, and the sessions that use it. */
  enum Row {
    SPARSE_SHARP(1000, 20, "rule=sharp epsilon=0.5"),
    SPARSE_CLASSIFY(1000, 20, "rule=classify epsilon=0.3 cut=0"),
    /** Judged on the scale where those 100 people have mean 0 and deviation 1. */
    FEW_PEOPLE_SHARP(100, 200, "rule=sharp epsilon=0.5");

    private final int people;
    private final int answersEach;
    private final String settings;

    Row(int people, int answersEach, String settings) {
      this.people = people;
      this.answersEach = answersEach;
      this.settings = settings;
    }

    Settings settings() {
      return Pairs.trait(settings).build();
    }
  }

  /** Means over sessions; a session that runs out of items is neither decided nor wrong. */
  record Rates(double wrong, double decided, double questions) {}

  record Comparison(Rates plain, Rates shrunk) {}

  private static final int ITEMS = 200;
  private static final Runnable UNWATCHED = () -> {};

  private CalibrationError() {}

  /** Takes the number of banks, and of sessions on each. */
  public static void main(String[] args) {
    int banks = args.length > 0 ? Integer.parseInt(args[0]) : 100;
    int sessions = args.length > 1 ? Integer.parseInt(args[1]) : 200;
    for (Row row : Row.values()) {
      List<Comparison> results = measure(row, banks, sessions);
      System.out.println(
          row + " as fitted: " + describe(results.stream().map(Comparison::plain).toList()));
      System.out.println(
          row + " shrunk: " + describe(results.stream().map(Comparison::shrunk).toList()));
    }
  }

  static List<Comparison> measure(Row row, int banks, int sessions) {
    return IntStream.range(0, banks).mapToObj(bank -> onOneBank(row, bank, sessions)).toList();
  }

  /** Sessions on one bank share its errors, so the standard error is taken between banks. */
  private static String describe(List<Rates> banks) {
    double[] wrong = banks.stream().mapToDouble(Rates::wrong).toArray();
    return String.format(
        Locale.ROOT,
        "%.2f%% ± %.2f%% wrong, %.1f%% decided, %.1f questions",
        100 * mean(wrong),
        100 * deviation(wrong) / Math.sqrt(wrong.length - 1.0),
        100 * mean(banks.stream().mapToDouble(Rates::decided).toArray()),
        mean(banks.stream().mapToDouble(Rates::questions).toArray()));
  }

  private static Comparison onOneBank(Row row, int seed, int sessions) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<Item> truth = new ArrayList<>();
    for (int i = 0; i < ITEMS; i++) {
      truth.add(Item.of(Math.exp(random.nextGaussian(0.2, 0.3)), random.nextGaussian(0, 1.2)));
    }
    double[] thetas =
        IntStream.range(0, row.people).mapToDouble(i -> random.nextGaussian()).toArray();
    if (row == Row.FEW_PEOPLE_SHARP) {
      double mean = mean(thetas);
      double deviation = deviation(thetas);
      Arrays.setAll(thetas, i -> (thetas[i] - mean) / deviation);
    }
    Answers.Builder<String> builder = new Answers.Builder<>();
    List<Integer> order = new ArrayList<>(IntStream.range(0, ITEMS).boxed().toList());
    for (int person = 0; person < row.people; person++) {
      Collections.shuffle(order, random);
      for (int item : order.subList(0, row.answersEach)) {
        builder.add("p" + person, "" + item, saysYes(truth.get(item), thetas[person], random));
      }
    }
    Answers<String> answers = builder.build();
    ItemCalibration fit =
        ItemCalibration.of(answers, ItemModel.TWO_PARAMETER, CurveShape.PLAIN, 20, UNWATCHED);
    return new Comparison(
        run(row, fit, truth, sessions, random),
        run(row, fit.shrunk(answers, UNWATCHED), truth, sessions, random));
  }

  private static Rates run(
      Row row, ItemCalibration fit, List<Item> truth, int sessions, Random random) {
    Catalog catalog =
        Catalog.of(
            fit.items().stream().map(one -> new CatalogItem(one.id(), one.item(), null)).toList());
    Settings settings = row.settings();
    double wrong = 0;
    double decided = 0;
    double questions = 0;
    for (int session = 0; session < sessions; session++) {
      double theta =
          row == Row.SPARSE_CLASSIFY ? (session % 2 == 0 ? 0.3 : -0.3) : random.nextGaussian();
      Learner learner = Learner.start(settings, catalog, session);
      while (learner.isOpen()) {
        Item asked = truth.get(Integer.parseInt(learner.query().itemId()));
        learner.respond(saysYes(asked, theta, random));
      }
      Estimate result = learner.result();
      questions += result.responses();
      if (!result.outcome().ranOut()) {
        decided++;
        wrong += isWrong(result, theta) ? 1 : 0;
      }
    }
    return new Rates(wrong / sessions, decided / sessions, questions / sessions);
  }

  private static boolean isWrong(Estimate result, double theta) {
    return result.certified()
        ? Math.abs(result.estimate() - theta) > result.epsilon()
        : (result.classification() == Classification.ABOVE) != (theta > 0);
  }

  private static boolean saysYes(Item item, double theta, Random random) {
    return random.nextDouble() < 1 / (1 + Math.exp(-item.gap(theta)));
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  private static double deviation(double[] values) {
    double mean = mean(values);
    return Math.sqrt(mean(Arrays.stream(values).map(value -> Math.pow(value - mean, 2)).toArray()));
  }
}

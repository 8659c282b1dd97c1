package io.fitq.calibration;

import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;

/** Generates logs of plain difficulties, for people whose thresholds are standard normal. */
public final class Logs {
  /** How the difficulties are chosen. */
  public enum Design {
    /** Uniform from −4 to 4. */
    RANDOM,
    /** Half a unit up after a yes, and down after a no. */
    STAIRCASE,
    /** Near a guess of the person's threshold that the log does not hold. */
    AIMED
  }

  /** One row of a log. */
  public record Row(String user, double difficulty, boolean yes) {}

  private static final ResponseModel LOGISTIC = ResponseModel.named("logistic");

  private Logs() {}

  /** Returns the chance of a yes by θ and difficulty. */
  public static DoubleBinaryOperator curve(double slope, double floor, double ceiling) {
    return (theta, x) -> floor + (ceiling - floor) / (1 + Math.exp(-slope * (theta - x)));
  }

  public static List<Row> of(
      long seed, Design design, int people, int answersEach, DoubleBinaryOperator chance) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<Row> rows = new ArrayList<>();
    for (int person = 0; person < people; person++) {
      double theta = random.nextGaussian();
      double guess = theta + 0.3 * random.nextGaussian();
      double stair = 0;
      for (int i = 0; i < answersEach; i++) {
        double x =
            switch (design) {
              case RANDOM -> random.nextDouble(-4, 4);
              case STAIRCASE -> stair;
              case AIMED -> guess + random.nextDouble(-0.5, 0.5);
            };
        boolean yes = random.nextDouble() < chance.applyAsDouble(theta, x);
        stair += yes ? 0.5 : -0.5;
        rows.add(new Row("p" + seed + "-" + person, x, yes));
      }
    }
    return rows;
  }

  public static Answers<Double> answers(List<Row> rows) {
    Answers.Builder<Double> answers = new Answers.Builder<>();
    rows.forEach(row -> answers.add(row.user(), row.difficulty(), row.yes()));
    return answers.build();
  }

  /** Returns what contradicts a logistic curve of this slope and shape, or null. */
  static Contradiction contradiction(List<Row> rows, double slope, CurveShape shape) {
    List<List<LoggedResponse>> records = new ArrayList<>();
    String user = null;
    for (Row row : rows) {
      if (!row.user().equals(user)) {
        user = row.user();
        records.add(new ArrayList<>());
      }
      Item item = shape.item(slope, row.difficulty());
      records.get(records.size() - 1).add(new LoggedResponse(item, row.yes()));
    }
    return Contradiction.find(LOGISTIC, records).orElse(null);
  }
}

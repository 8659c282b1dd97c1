package io.fitq.simulation;

import io.fitq.items.ItemBelief;
import io.fitq.selection.CatalogItem;
import java.util.Collection;
import java.util.function.Function;

/**
 * How far learnt items lie from the truth.
 *
 * @param rmse the root mean square of the difficulties' errors
 * @param bias their mean
 * @param regression the slope of the learnt difficulties on the true ones; 1 if the scale is right
 * @param errorRatio the root mean square of each error over its standard error
 * @param slopeCorrelation between the learnt slopes and the true ones
 */
public record ItemErrors(
    double rmse, double bias, double regression, double errorRatio, double slopeCorrelation) {

  /** The sums behind a regression of y on x. */
  private static final class Pairs {
    private double count;
    private double meanX;
    private double meanY;
    private double xx;
    private double xy;
    private double yy;

    void add(double x, double y) {
      double dx = x - meanX;
      double dy = y - meanY;
      count++;
      meanX += dx / count;
      meanY += dy / count;
      xx += dx * (x - meanX);
      xy += dx * (y - meanY);
      yy += dy * (y - meanY);
    }
  }

  /** Compares these true items with the beliefs about them. What is undefined is NaN. */
  public static ItemErrors of(Collection<CatalogItem> truth, Function<String, ItemBelief> beliefs) {
    Pairs difficulties = new Pairs();
    Pairs slopes = new Pairs();
    double squares = 0;
    double standardSquares = 0;
    for (CatalogItem real : truth) {
      ItemBelief belief = beliefs.apply(real.id());
      double error = belief.difficulty() - real.item().difficulty();
      squares += error * error;
      standardSquares += Math.pow(error / belief.difficultyError(), 2);
      difficulties.add(real.item().difficulty(), belief.difficulty());
      slopes.add(real.item().slope(), belief.slope());
    }
    return new ItemErrors(
        Math.sqrt(squares / truth.size()),
        difficulties.meanY - difficulties.meanX,
        difficulties.xy / difficulties.xx,
        Math.sqrt(standardSquares / truth.size()),
        slopes.xy / Math.sqrt(slopes.xx * slopes.yy));
  }
}

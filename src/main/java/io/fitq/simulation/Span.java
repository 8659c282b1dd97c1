package io.fitq.simulation;

import io.fitq.model.Item;
import io.fitq.selection.Range;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A stretch of the trait's scale to draw from uniformly. It may be a single point. */
public record Span(double lowest, double highest) {
  public static Span at(double point) {
    return new Span(point, point);
  }

  /** Reads {@code X} or {@code A,B}, the lower first; empty if the text is neither. */
  public static Optional<Span> parse(String text) {
    String[] ends = text.split(",", 2);
    try {
      double lowest = new BigDecimal(ends[0].strip()).doubleValue();
      double highest = new BigDecimal(ends[ends.length - 1].strip()).doubleValue();
      return -Item.MAX_MAGNITUDE <= lowest && lowest <= highest && highest <= Item.MAX_MAGNITUDE
          ? Optional.of(new Span(lowest, highest))
          : Optional.empty();
    } catch (NumberFormatException e) {
      return Optional.empty();
    }
  }

  /** Returns the middle of a range, this share of its width across. */
  public static Span middleOf(Range range, double share) {
    double middle = (range.lowest() + range.highest()) / 2;
    double reach = share * range.width() / 2;
    return new Span(middle - reach, middle + reach);
  }

  /** Returns so many evenly spaced points from end to end, or the only point that there is. */
  public DoubleStream points(int count) {
    double step = (highest - lowest) / (count - 1);
    return IntStream.range(0, step == 0 ? 1 : count).mapToDouble(index -> lowest + index * step);
  }

  double middle() {
    return (lowest + highest) / 2;
  }

  public double draw(RandomGenerator random) {
    return lowest == highest ? lowest : lowest + (highest - lowest) * random.nextDouble();
  }

  /** Returns the text that {@link #parse} reads, to twelve digits. */
  @Override
  public String toString() {
    return lowest == highest ? print(lowest) : print(lowest) + "," + print(highest);
  }

  private static String print(double point) {
    return new BigDecimal(point, new MathContext(12)).stripTrailingZeros().toPlainString();
  }
}

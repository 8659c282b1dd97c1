package io.fitq.crowd;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a study has found. Read it through its accessors: later releases may add components.
 *
 * @param outcome why it ended; null while it goes on
 * @param estimate the crossing, or the price to charge; it has a promise only once it is certified
 * @param lower the crossing, or the best price, is not below this; null if there is no bound
 * @param upper nor above this
 * @param levels by ascending difficulty
 */
public record Findings(
    @Nullable StudyOutcome outcome,
    @Nullable Double estimate,
    @Nullable Double lower,
    @Nullable Double upper,
    List<Level> levels) {

  /**
   * One difficulty that the study may ask.
   *
   * @param difficulty what is shown, such as a price
   * @param asked how many people were asked it
   * @param yes how many of them said yes in time
   * @param open how many of them may still answer
   * @param lower the band: at least this share of the crowd says yes
   * @param upper and at most this share
   */
  public record Level(
      double difficulty, int asked, int yes, int open, double lower, double upper) {}

  static Findings of(Verdict verdict, double[] difficulties, Sums sums, Band band) {
    List<Level> levels =
        IntStream.range(0, difficulties.length)
            .mapToObj(
                i ->
                    new Level(
                        difficulties[i],
                        sums.asked()[i],
                        sums.yes()[i],
                        sums.open()[i],
                        band.lower()[i],
                        band.upper()[i]))
            .sorted(Comparator.comparingDouble(Level::difficulty))
            .toList();
    return new Findings(
        verdict.outcome(), verdict.estimate(), verdict.lower(), verdict.upper(), levels);
  }

  /** Says whether the estimate carries the study's promise. */
  public boolean certified() {
    return outcome == StudyOutcome.CERTIFIED;
  }

  /** Returns how many people have been asked. */
  public int people() {
    return levels.stream().mapToInt(Level::asked).sum();
  }

  /** Returns how many of them may still answer. */
  public int open() {
    return levels.stream().mapToInt(Level::open).sum();
  }
}

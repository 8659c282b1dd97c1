package io.fitq.replay;

import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The baseline that keeps one rating for each user, on the trait's own curve. After a user's n
 * earlier responses, the rating moves by alpha/(1 + beta·n) times the surprise, in units of
 * 1/slope. An item that is being learnt has a rating too, which moves the other way by the same
 * rule.
 */
public record Elo(double alpha, double beta) {
  static final List<Elo> GRID =
      DoubleStream.of(0.1, 0.2, 0.4, 0.8, 1.6, 3.2)
          .boxed()
          .flatMap(
              alpha ->
                  DoubleStream.of(0, 0.01, 0.05, 0.2, 1).mapToObj(beta -> new Elo(alpha, beta)))
          .toList();

  double move(Settings settings, long earlier, double surprise) {
    return alpha / (1 + beta * earlier) * surprise / settings.get(Setting.SLOPE);
  }
}

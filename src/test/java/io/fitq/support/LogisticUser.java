package io.fitq.support;

import java.util.random.RandomGenerator;

/** A user who follows the logistic curve, worked out without the product's own model. */
public record LogisticUser(double theta, RandomGenerator random) {
  public boolean saysYes(double difficulty) {
    return random.nextDouble() < 1 / (1 + Math.exp(difficulty - theta));
  }
}

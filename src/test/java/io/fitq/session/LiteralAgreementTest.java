package io.fitq.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import io.fitq.literal.LiteralSession;
import io.fitq.literal.LiteralTrait;
import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random sessions through the learner and the literal algorithm. Rules robust and track have their
 * own tests.
 */
class LiteralAgreementTest {
  /** Raise it with -Dfitq.sessions for a longer search. */
  private static final int SESSIONS = Integer.getInteger("fitq.sessions", 8);

  private static final double TOLERANCE = 1e-6;

  private String context;

  static Stream<Arguments> curvesAndRules() {
    return Stream.of(
            "logistic",
            "probit",
            "algebraic-1",
            "algebraic-2",
            "algebraic-3",
            "algebraic-4",
            "algebraic-8",
            "gumbel")
        .flatMap(
            curve ->
                Stream.of(Rule.values())
                    .filter(rule -> rule != Rule.ROBUST && rule != Rule.TRACK && rule != Rule.CROWD)
                    .map(rule -> Arguments.of(curve, rule)));
  }

  @ParameterizedTest
  @MethodSource("curvesAndRules")
  void plainDifficulties(String curve, Rule rule) {
    for (int seed = 0; seed < SESSIONS; seed++) {
      SplittableRandom random = new SplittableRandom(Objects.hash(curve, rule.name(), seed));
      double slope = seed % 2 == 0 ? 1 : Math.exp(random.nextDouble(-5, 3));
      Settings settings = randomSettings(curve, rule, slope, random);
      boolean farOutside = seed % 4 == 3;
      double theta = (farOutside ? random.nextDouble(-12, 12) : random.nextDouble(-2, 2)) / slope;
      double displacement = seed % 3 == 2 ? 1.5 / slope : 0;
      context = "seed " + seed + " of " + settings;
      Learner learner = Learner.start(settings);
      LiteralSession literal = new LiteralTrait(settings).start();
      while (learner.isOpen()) {
        assertSameState(learner.query(), literal);
        assertClose("query", learner.query().difficulty(), literal.query());
        double shown = learner.query().difficulty() + displacement * random.nextDouble(-1, 1);
        boolean yes = Fixtures.answer(settings, theta, shown, random);
        // Left to its own queries, the literal session would also show any drift between the two.
        boolean skips = skips(seed, random);
        literal.respond(displacement == 0 ? literal.query() : shown, skips ? null : yes);
        if (skips) {
          learner.skip(shown);
        } else {
          learner.respond(shown, yes);
        }
      }
      assertSameResult(learner.result(), literal);
    }
  }

  @ParameterizedTest
  @MethodSource("curvesAndRules")
  void catalogItems(String curve, Rule rule) {
    for (int seed = 0; seed < SESSIONS / 2; seed++) {
      SplittableRandom random = new SplittableRandom(Objects.hash(rule.name(), curve, seed));
      Settings settings = randomSettings(curve, rule, 1, random);
      Catalog catalog = Fixtures.catalog(300, 2 + seed % 3, random);
      double theta = random.nextDouble(-1, 1) * (seed % 4 == 3 ? 8 : 2);
      context = "seed " + seed + " of " + settings;
      Learner learner = Learner.start(settings, catalog, seed);
      LiteralTrait trait = new LiteralTrait(settings);
      LiteralSession literal = trait.start();
      while (learner.isOpen()) {
        assertSameState(learner.query(), literal);
        Item item = catalog.get(learner.query().itemId()).item();
        double chance =
            trait.probability(item.slope(), item.difficulty(), item.floor(), item.ceiling(), theta);
        boolean yes = random.nextDouble() < chance;
        boolean skips = skips(seed, random);
        literal.respond(
            item.slope(), item.difficulty(), item.floor(), item.ceiling(), skips ? null : yes);
        if (skips) {
          learner.skip();
        } else {
          learner.respond(yes);
        }
      }
      assertSameResult(learner.result(), literal);
    }
  }

  /** Some users skip a little, and a few too much. */
  private static boolean skips(int seed, SplittableRandom random) {
    return seed % 4 == 1 && random.nextDouble() < (seed % 8 == 1 ? 0.07 : 0.3);
  }

  private static Settings randomSettings(
      String curve, Rule rule, double slope, SplittableRandom random) {
    return Fixtures.settings(
        String.join(
            " ",
            "model=" + curve,
            "rule=" + rule,
            "slope=" + slope,
            "range=" + random.nextDouble(-8, -1) / slope + "," + random.nextDouble(1, 8) / slope,
            "opening=" + (random.nextBoolean() ? "edge" : "ramp"),
            "initialEstimate=" + random.nextDouble(-1, 1) / slope,
            "epsilon=" + random.nextDouble(0.25, 1.2) / slope,
            "delta=" + Math.exp(random.nextDouble(-5, -1)),
            "budget=" + random.nextInt(1, 150),
            "standardError=" + random.nextDouble(0.15, 0.6) / slope,
            "cut=" + random.nextDouble(-1, 1) / slope,
            "maxQuestions=250"));
  }

  private void assertSameState(Query query, LiteralSession literal) {
    assertThat(literal.outcome()).as(context).isNull();
    assertClose("estimate", query.estimate(), literal.estimate());
  }

  private void assertSameResult(Estimate result, LiteralSession literal) {
    assertThat(result.outcome().name()).as(context).isEqualTo(literal.outcome());
    assertThat(Objects.toString(result.classification(), null)).isEqualTo(literal.classification());
    assertClose("result", result.estimate(), literal.estimate());
    assertClose("lower", result.lower(), literal.lower());
    assertClose("upper", result.upper(), literal.upper());
    if (result.rule() == Rule.CONFIDENCE && result.estimate() != null) {
      assertClose("statistic", result.statistic(), literal.statistic());
    }
    if (result.rule() == Rule.PRECISION && result.estimate() != null) {
      assertClose("standard error", result.standardError(), literal.standardError());
    }
  }

  private void assertClose(String what, Double actual, double expected) {
    if (actual == null ? Double.isFinite(expected) : !(Math.abs(actual - expected) <= TOLERANCE)) {
      fail("%s is %s, but literally %s, in %s", what, actual, expected, context);
    }
  }
}

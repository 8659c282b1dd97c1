package io.fitq.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Legal inputs at their limits must end in a result that is made of numbers and nulls. */
class ExtremeInputsTest {
  /** Raise it with -Dfitq.extremes for a longer search. */
  private static final int SESSIONS = Integer.getInteger("fitq.extremes", 80);

  private SplittableRandom random;

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"ROBUST", "TRACK", "CROWD"}) // They have their own.
  void anyMixOfLimitsRunsToItsEnd(Rule rule) {
    for (int seed = 0; seed < SESSIONS; seed++) {
      random = new SplittableRandom(seed * 8L + rule.ordinal());
      Settings settings = extremeSettings(rule);
      assertThatCode(() -> run(settings))
          .as("seed %d of %s", seed, settings)
          .doesNotThrowAnyException();
    }
  }

  @Test
  void sharpCertifiesNothingBeyondTheEndOfItsGrid() {
    random = new SplittableRandom(1);
    Settings settings =
        Fixtures.settings(
            "rule=sharp slope=1e6 epsilon=1e-6 range=4e8,6e8 initialEstimate=5e8 opening=ramp"
                + " maxQuestions=200");
    Learner learner = Learner.start(settings);
    while (learner.isOpen()) {
      learner.respond(Fixtures.answer(settings, 5e8, learner.query().difficulty(), random));
    }
    assertThat(learner.result().outcome()).hasToString("MAX_QUESTIONS");
    assertThat(learner.result().estimate()).isBetween(5e8 - 1, 5e8 + 1);
  }

  private Settings extremeSettings(Rule rule) {
    return Fixtures.settings(
        String.join(
            " ",
            "rule=" + rule,
            "model="
                + oneOf(
                    "logistic", "probit", "algebraic-1", "algebraic-4", "algebraic-16", "gumbel"),
            "slope=" + oneOf(1e-9, 1e-3, 1.0, 1.0, 50.0, 1e6),
            "epsilon=" + oneOf(1e-6, 0.5, 2.0, 1e3, 1e9),
            "delta=" + oneOf(1e-100, 0.05, 0.5, Math.nextDown(1.0)),
            "range=" + oneOf("-4,4", "-1e9,1e9", "0,1e-300", "999999999,1e9"),
            "initialEstimate=" + oneOf(0.0, 1e9, -1e9),
            "opening=" + oneOf("edge", "ramp"),
            "standardError=" + oneOf(1e-6, 0.3, 1e9),
            "cut=" + oneOf(0.0, 1e9, -1e9),
            "budget=60 maxQuestions=60"));
  }

  private void run(Settings settings) {
    String pattern = oneOf("yes", "no", "alternate", "coin", "late no");
    String shown = oneOf("query", "query", "far", "catalog");
    Learner learner =
        shown.equals("catalog")
            ? Learner.start(settings, extremeCatalog(), 0)
            : Learner.start(settings);
    for (int step = 0; learner.isOpen(); step++) {
      Query query = learner.query();
      assertNumbers(query.difficulty(), query.estimate(), query.standardError());
      assertThat(query.progress()).isBetween(0.0, 1.0);
      boolean yes =
          switch (pattern) {
            case "alternate" -> step % 2 == 0;
            case "coin" -> random.nextBoolean();
            case "late no" -> step != 40;
            default -> pattern.equals("yes");
          };
      learner.respond(shown.equals("far") ? oneOf(-1e9, 0.0, 1e9) : query.difficulty(), yes);
    }
    Estimate result = learner.result();
    assertNumbers(
        result.estimate(),
        result.lower(),
        result.upper(),
        result.standardError(),
        result.statistic(),
        result.personFit());
    if (result.certified()) {
      assertThat(result.estimate()).isBetween(result.lower(), result.upper());
    }
  }

  private Catalog extremeCatalog() {
    List<CatalogItem> items = new ArrayList<>();
    for (int i = 0; i < 50; i++) {
      double floor = oneOf(0.0, 0.0, 1e-300, 0.25, 0.999);
      double ceiling = oneOf(1.0, 1.0, 0.9995, Math.nextUp(floor));
      double difficulty = oneOf(-1e9, 1e9, 0.0, random.nextGaussian());
      Item item = new Item(oneOf(1e-9, 1.0, 1.0, 30.0, 1e6), difficulty, floor, ceiling);
      items.add(new CatalogItem("item-" + i, item, null));
    }
    return Catalog.of(items);
  }

  private static void assertNumbers(Double... values) {
    assertThat(Stream.of(values)).allMatch(value -> value == null || Double.isFinite(value));
  }

  @SafeVarargs
  private <T> T oneOf(T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}

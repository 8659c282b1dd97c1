package io.fitq.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.inference.Classification;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Users whose value moves, but stays between two bounds that were fixed beforehand. */
class DriftTest {
  private static final int RUNS = 100;
  private static final double LOW = -1;
  private static final double HIGH = 1;
  private static final double EPSILON = 1;
  private static final double DELTA = 0.2;

  /** Each gives the value at a question, from what came before it. */
  private static final List<ToDoubleFunction<Query>> PATHS =
      List.of(
          query -> Math.min(HIGH, LOW + 0.2 * query.step()),
          query -> query.step() < 4 ? HIGH : LOW,
          query -> Math.sin(query.step() / 5.0),
          // Moves to the bound on which the estimate has erred.
          query -> query.estimate() != null && query.estimate() > 0 ? HIGH : LOW);

  @ParameterizedTest
  @ValueSource(strings = {"confidence", "sharp", "robust", "budget"})
  void aCertificateOrAnIntervalMeetsTheBounds(String rule) {
    for (ToDoubleFunction<Query> path : PATHS) {
      List<Estimate> results = sessions("budget=40 rule=" + rule, path);

      assertThat(share(results, result -> result.outcome().ranOut())).isLessThan(0.1);
      assertThat(share(results, DriftTest::missesTheBounds)).isLessThanOrEqualTo(DELTA);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {LOW - EPSILON, HIGH + EPSILON})
  void aUserWhoStaysClearOfTheCutIsPutOnTheRightSide(double cut) {
    Classification wrong = cut > 0 ? Classification.ABOVE : Classification.BELOW;
    for (ToDoubleFunction<Query> path : PATHS) {
      List<Estimate> results = sessions("rule=classify cut=" + cut, path);

      assertThat(results).allMatch(result -> result.classification() != null);
      assertThat(share(results, result -> result.classification() == wrong))
          .isLessThanOrEqualTo(DELTA);
    }
  }

  private static boolean missesTheBounds(Estimate result) {
    return (result.lower() != null && result.lower() > HIGH)
        || (result.upper() != null && result.upper() < LOW);
  }

  private static double share(List<Estimate> results, Predicate<Estimate> test) {
    return (double) results.stream().filter(test).count() / results.size();
  }

  private static List<Estimate> sessions(String pairs, ToDoubleFunction<Query> path) {
    Settings settings =
        Fixtures.settings("range=-6,6 epsilon=%s delta=%s %s".formatted(EPSILON, DELTA, pairs));
    SplittableRandom random = new SplittableRandom(1);
    return IntStream.range(0, RUNS)
        .mapToObj(
            seed -> {
              Learner learner = Learner.start(settings, seed);
              while (learner.isOpen()) {
                Query query = learner.query();
                double theta = path.applyAsDouble(query);
                learner.respond(Fixtures.answer(settings, theta, query.difficulty(), random));
              }
              return learner.result();
            })
        .toList();
  }
}

package io.fitq.state;

import io.fitq.model.Item;
import io.fitq.model.ResponseCurve;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Learner;
import io.fitq.session.Query;
import io.fitq.session.Settings;
import io.fitq.support.Pairs;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A learner whose user's every answer follows from the step. Fixtures hold each case, so none ever
 * changes.
 *
 * @param text its settings, as key=value between spaces
 * @param savedAt how many events it has had in the fixture
 */
record SavedLearner(String name, String text, Catalog catalog, ResponseCurve curve, int savedAt) {
  static final ResponseCurve OWN_CURVE = new Cauchy("cauchy", 1);
  static final Catalog ITEMS = items(0, 1);

  static final List<SavedLearner> ALL =
      List.of(
          plain("confidence", "epsilon=0.6", 20),
          plain("fresh", "epsilon=1 opening=ramp", 0),
          plain("sharp", "rule=sharp epsilon=0.7", 20),
          plain("budget", "rule=budget budget=30 slope=20 model=probit", 3),
          plain("precision", "rule=precision standardError=0.3 model=algebraic-2", 3),
          plain("classify", "rule=classify cut=0 epsilon=0.4 onOutOfRange=stop", 3),
          plain("robust", "rule=robust epsilon=0.8", 20),
          plain(
              "wide",
              "rule=robust epsilon=1 range=-4000,4000 spacing=0.5 profile=true" + Story.PRIOR,
              5),
          plain(
              "track",
              "rule=track yesRate=0.7 direction=rising floor=0.1 ceiling=0.95" + Story.PRIOR,
              20),
          plain("ended", "rule=budget budget=4 profile=true" + Story.PRIOR, 9),
          plain("certified", "epsilon=2 profile=true" + Story.PRIOR, 200),
          new SavedLearner("catalog", "epsilon=0.6 chooseAmong=3 profile=true", ITEMS, null, 6),
          new SavedLearner("trackedItems", "rule=track contentShares=a=2,b=1", ITEMS, null, 40),
          new SavedLearner(
              "ownScale",
              "rule=budget budget=30 profile=true priorDeviation=" + 1 / 0.031,
              items(900, 40),
              null,
              3),
          new SavedLearner("ownCurve", "epsilon=1 direction=rising", null, OWN_CURVE, 6));

  record Cauchy(String name, double scale) implements ResponseCurve {
    @Override
    public double probability(double z) {
      return 0.5 + Math.atan(z / scale) / Math.PI;
    }
  }

  private static SavedLearner plain(String name, String text, int savedAt) {
    return new SavedLearner(name, text, null, null, savedAt);
  }

  static SavedLearner named(String name) {
    return ALL.stream().filter(each -> each.name.equals(name)).findFirst().orElseThrow();
  }

  private static Catalog items(double centre, double unit) {
    return Catalog.of(
        IntStream.range(0, 60)
            .mapToObj(
                i ->
                    new CatalogItem(
                        "q" + i,
                        new Item(
                            (1 + i % 3 / 4.0) / unit,
                            centre + unit * (i - 30) / 10,
                            i % 2 * 0.2,
                            1),
                        i % 4 == 0 ? "a" : "b"))
            .toList());
  }

  Learner after(int events) {
    // Skips were ignored by default when the fixtures were written.
    Settings.Builder settings = Pairs.trait("onSkip=ignore", text);
    if (curve != null) {
      settings.curve(curve);
    }
    Learner learner =
        catalog == null
            ? Learner.start(settings.build(), 7)
            : Learner.start(settings.build(), catalog, 7);
    return advance(learner, events);
  }

  Learner restore(byte[] bytes) {
    return Snapshots.restoreLearner(bytes, catalog, curve);
  }

  Learner advance(Learner learner, int events) {
    for (int event = 0; event < events && learner.isOpen(); event++) {
      Query query = learner.query();
      double gap =
          name.equals("ownScale") ? (query.difficulty() - 920) / 40 : query.difficulty() - 0.5;
      boolean yes = new SplittableRandom(query.step()).nextDouble() < 1 / (1 + Math.exp(gap));
      if (query.step() % 11 == 0) {
        learner.skip();
      } else {
        learner.respond(
            yes != text.contains("rising"),
            Instant.parse("2020-01-01T00:00:00Z").plus(Duration.ofDays(query.step())));
      }
    }
    return learner;
  }

  @Override
  public String toString() {
    return name;
  }
}

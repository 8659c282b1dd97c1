package io.fitq.session;

import static io.fitq.session.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tells a change of scale from retuning. */
class ScaleTest {
  private static final String DOLLARS = "rule=track slope=0.3 range=0,100 epsilon=5";
  private static final String CENTS = "rule=track slope=0.003 range=0,10000 epsilon=500";

  /** Each row is the settings before, what is changed, and the cause, if it is another scale. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        DOLLARS + " | " + CENTS + " | slope was 0.3 and is 0.003",
        CENTS + " | " + DOLLARS + " | slope was 0.003 and is 0.3",
        DOLLARS + " | slope=0.003 | slope",
        DOLLARS + " | range=0,10000 | range was 0 to 100 and is 0 to 10000",
        DOLLARS + " | slope=0.136 range=0,220 | range",
        DOLLARS + " | range=0,1200 epsilon=60 | range",
        DOLLARS + " | range=273,373 | range",
        DOLLARS + " | direction=rising | direction",
        "rule=track | slope=0.1 | slope",
        "rule=track initialEstimate=20 | initialEstimate=293 | centre",
        "rule=track | model=gumbel | model",
        "learnItems=true | model=probit | model",
        "learnItems=true | initialEstimate=50 | centre",
        "learnItems=true | slope=0.0058 | slope",
        DOLLARS + " | slope=0.071 | ",
        DOLLARS + " | slope=0.03 | ",
        DOLLARS + " | range=0,200 epsilon=10 initialEstimate=100 | ",
        DOLLARS + " | range=-100,1000 slope=0.2 | ",
        DOLLARS + " | model=probit slope=0.18 | ",
        DOLLARS + " | epsilon=1 rule=robust profile=true driftPerDay=1 | ",
        "rule=track | slope=0.73 initialEstimate=-6 priorDeviation=2.5 range=-12,0 | ",
        "learnItems=true | slope=0.5 priorDeviation=2 initialEstimate=1 | "
      })
  void aChangeOfSettings(String before, String change, String cause) {
    String found = Scale.of(settings(before)).misreadOn(Scale.of(settings(before + " " + change)));

    assertCause(found, cause);
  }

  @ParameterizedTest
  @CsvSource({
    "100, 0, 0.01, slope",
    "100, 0, 1, range",
    "2, 0, 0.5, slope",
    "1, 50, 1, centre",
    "1, 3, 1, same items",
    "-1, 0, 1, reversed",
    "1.1, 0.3, 0.8, ",
    "1, 0, 1.7, "
  })
  void aChangeOfCatalog(double stretch, double shift, double slope, String cause) {
    Scale scale = Scale.of(settings("rule=track catalog=true"));
    Catalog before = catalog(1, 0, 1);
    Catalog after = catalog(stretch, shift, slope);

    assertCause(scale.misreadWith(before, after), cause);
  }

  @ParameterizedTest
  @ValueSource(ints = {12, 2000})
  void theLibraryResumesAProfileAfterRetuningButNotInOtherUnits(int responses) {
    Profile dollars = learnt(DOLLARS, 1, responses);
    Profile cents = learnt(CENTS, 100, responses);

    assertThat(Tracker.resume(settings(DOLLARS + " slope=0.071 range=0,500"), dollars).profile())
        .isEqualTo(dollars);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tracker.resume(settings(CENTS), dollars))
        .withMessageContaining("another scale");
    assertThatIllegalArgumentException().isThrownBy(() -> Tracker.resume(settings(DOLLARS), cents));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Learner.builder(settings(CENTS)).profile(dollars).start());
    Profile converted =
        new Profile(
            "ada",
            "price",
            100 * dollars.estimate(),
            100 * dollars.deviation(),
            responses,
            dollars.updatedAt(),
            null);
    assertThat(Tracker.resume(settings(CENTS), converted).probability(2000)).isGreaterThan(0.99);
  }

  private static void assertCause(String found, String cause) {
    if (cause == null) {
      assertThat(found).isNull();
    } else {
      assertThat(found).contains(cause);
    }
  }

  private static Profile learnt(String pairs, double unit, int responses) {
    Tracker tracker = Tracker.start(settings(pairs));
    for (int i = 0; i < responses; i++) {
      tracker.respond(unit * (40 + 2 * (i % 2) + 0.001 * i), i % 2 == 0);
    }
    return tracker.profile();
  }

  private static Catalog catalog(double stretch, double shift, double slope) {
    return Catalog.of(
        IntStream.rangeClosed(-10, 10)
            .mapToObj(i -> new CatalogItem("i" + i, Item.of(slope, stretch * i / 5 + shift), null))
            .toList());
  }
}

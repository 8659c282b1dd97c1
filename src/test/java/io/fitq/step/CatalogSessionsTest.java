package io.fitq.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fitq.inference.Outcome;
import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Estimate;
import io.fitq.session.Fixtures;
import io.fitq.session.Query;
import io.fitq.session.Refusal.Reason;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Sessions that ask items. An item's id is its place in the catalog. */
class CatalogSessionsTest extends StepScenario {
  @Test
  void nothingIsAskedBeforeTheCatalogIsWhole() {
    trait = Fixtures.settings("catalog=true");
    assertRefused(START, Reason.CATALOG_NOT_READY);
    assertRefused(shown("0", true), Reason.CATALOG_NOT_READY);
  }

  @Test
  void informationBeatsNearness() {
    givenCatalog("", Item.of(0.5, 0), Item.of(2, 0.3));
    assertThat(queryAfter(START))
        .extracting(Query::itemId, Query::difficulty)
        .containsExactly("1", 0.3);
  }

  @Test
  void guessingFavoursEasierItems() {
    givenCatalog(
        "",
        IntStream.range(-1000, 1000)
            .mapToObj(i -> new Item(1, i / 1000.0, 0.5, 1))
            .toArray(Item[]::new));
    assertThat(queryAfter(START).difficulty()).isEqualTo(-0.481);
  }

  @Test
  void fewerRightAnswersThanGuessingGivesHaveNoEstimate() {
    givenCatalog(
        "", IntStream.range(-2, 3).mapToObj(b -> new Item(1, b, 0.25, 1)).toArray(Item[]::new));
    given(shown("4", true), shown("0", false), shown("1", false), shown("2", false));
    assertThat(resultAfter(shown("3", false)).estimate()).isNull();
  }

  @Test
  void itemsThatAreTooHardDoNotUndoTheEvidenceOfTheOthers() {
    // The responses come at about the rates that θ = 0 gives: 5/8 and 1/3.
    givenCatalog(
        "allowRepeats=true epsilon=0.5 delta=1e-9",
        new Item(1, 0, 0.25, 1),
        new Item(1, 2, 0.25, 1));
    double[] statistics = new double[2];
    for (int mixed = 0; mixed < 2; mixed++) {
      given(START);
      for (int i = 0; i < 240; i++) {
        given(shown("0", i * 5 % 8 < 5));
        if (mixed == 1) {
          given(shown("1", i % 3 == 0));
        }
      }
      statistics[mixed] = resultAfter(CLOSE).statistic();
    }
    assertThat(statistics[1]).isGreaterThan(statistics[0]).isPositive();
  }

  @Test
  void aSmallCatalogRunsOut() {
    givenCatalog("epsilon=0.1", Item.of(1, -1), Item.of(1, 0), Item.of(1, 1));
    given(START, YES, NO);
    assertThat(resultAfter(YES))
        .extracting(Estimate::outcome, Estimate::responses, Estimate::certified)
        .containsExactly(Outcome.BANK_EXHAUSTED, 3, false);
  }

  @Test
  void anItemCountsOnceAndASkippedOneIsNotAskedAgain() {
    givenCatalog("", Item.of(1, 0), Item.of(1, 1), Item.of(1, 2));
    given(START);
    assertThat(queryAfter(SKIP).itemId()).isEqualTo("1");
    given(shown("1", true));
    assertRefused(shown("1", true), Reason.DUPLICATE);
    assertRefused(shown("7", true), Reason.UNKNOWN_ITEM);
    assertThat(resultAfter(SKIP).outcome()).isEqualTo(Outcome.BANK_EXHAUSTED);
  }

  @Test
  void aTraitMayAllowRepeats() {
    givenCatalog("allowRepeats=true", Item.of(1, 0));
    given(START, shown("0", true), SKIP);
    assertThat(queryAfter(shown("0", false)).responses()).isEqualTo(2);
  }

  @Test
  void aSkipOfTheProducersOwnQuestionMustNameItAndMayOpenTheSession() {
    givenCatalog("rule=classify cut=0", Item.of(1, 0), Item.of(1, -2), Item.of(1, -3));

    given(Event.skip("default", null, "1"), shown("2", true));

    assertThat(assertRefused(SKIP, Reason.INVALID_FIELD)).contains("what was skipped");
    assertThat(resultAfter(CLOSE).skips()).isEqualTo(1);
  }

  @Test
  void aPendingItemCountsAsItWasAskedThoughEditedOrDeleted() {
    givenCatalog("", Item.of(1, 0), Item.of(1, 2), Item.of(1, -9));
    given(START);
    catalog = catalog.with(new CatalogItem("0", Item.of(3, 3), null));
    given(shown("0", true));
    catalog = catalog.without("1");
    assertThat(queryAfter(NO).estimate()).isCloseTo(1.0, within(1e-9));
  }

  @Test
  void whileTheEstimateIsInfiniteTheOpeningSaysWhereToAim() {
    for (List<String> openingAndItem : List.of(List.of("edge", "2"), List.of("ramp", "1"))) {
      givenCatalog(
          "opening=" + openingAndItem.get(0),
          Item.of(1, 0),
          Item.of(1, 0.5),
          Item.of(1, 4),
          Item.of(1, 9));
      given(START);
      assertThat(queryAfter(YES).itemId()).isEqualTo(openingAndItem.get(1));
      given(CLOSE);
    }
  }

  @Test
  void classifyAsksAtTheCut() {
    givenCatalog("rule=classify cut=2", Item.of(1, 0), Item.of(1, 2), Item.of(1, 2.1));
    assertThat(queryAfter(START).itemId()).isEqualTo("1");
    assertThat(queryAfter(NO).itemId()).isEqualTo("2");
  }

  private void givenCatalog(String settings, Item... items) {
    trait = Fixtures.settings("catalog=true " + settings);
    catalog =
        Catalog.of(
            IntStream.range(0, items.length)
                .mapToObj(i -> new CatalogItem(String.valueOf(i), items[i], null))
                .toList());
  }
}

package io.fitq.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.items.Encounter;
import io.fitq.items.ItemBelief;
import io.fitq.items.ItemNews;
import io.fitq.items.ItemTally;
import io.fitq.items.LearntItem;
import io.fitq.model.Belief;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each test plants one fault in a sound history of one item with one response. */
class ItemChecksTest {
  private static final String ITEM = "item-1";
  private static final Belief USER = new Belief(0.5, 1);
  private static final ItemNews YES =
      new ItemNews.Answer(
          ITEM,
          true,
          USER,
          new ItemNews.Start(new ItemBelief(1, 0, 0.3, 1, 0), 0, 1),
          false,
          Encounter.NONE);
  private static final ItemTally ONCE = ItemTally.step(null, YES, ItemChecks.rules(Trait.LEARNT));
  private static final ItemTally TWICE = ItemTally.step(ONCE, YES, ItemChecks.rules(Trait.LEARNT));

  private final ItemChecks checks = new ItemChecks(Trait.LEARNT);

  @BeforeEach
  void aSoundHistoryPasses() {
    checks.applied(ITEM, true, USER.mean());
    checks.news(YES);
    checks.published(ITEM, ONCE.learnt());
    checks.stored(ITEM, ONCE);

    assertThat(checks.violations()).isEmpty();
    assertThat(checks.unsettled()).isEmpty();
  }

  @Test
  void lostNews() {
    checks.applied(ITEM, false, 0.7);

    assertThat(checks.violations()).singleElement().asString().contains("no news of");
    assertThat(checks.unsettled()).containsExactly("item-1 counts 1 answers of 2");
  }

  @Test
  void newsThatWasSentTwice() {
    checks.news(YES);
    checks.published(ITEM, TWICE.learnt());
    checks.stored(ITEM, TWICE);

    assertThat(checks.violations()).singleElement().asString().contains("news too many");
    assertThat(checks.unsettled()).containsExactly("item-1 counts 2 answers of 1");
  }

  @Test
  void onlyASettledItemMayMissNewsAndNoneMayGetItTwice() {
    ItemNews.Start settled = new ItemNews.Start(new ItemBelief(1, 0, 0.05, 0.1, 0), 0, 1);
    ItemNews news = new ItemNews.Answer("item-2", true, USER, settled, false, Encounter.NONE);
    checks.news(news);
    checks.appliedPerhapsSilently("item-2", true, USER.mean());
    checks.appliedPerhapsSilently("item-2", false, 0.7);
    assertThat(checks.violations()).isEmpty();

    checks.news(news);
    assertThat(checks.violations()).singleElement().asString().contains("news too many");

    checks.appliedPerhapsSilently(ITEM, false, 0.7);
    assertThat(checks.violations()).anyMatch(text -> text.contains("no news of"));
  }

  @Test
  void newsThatWasCountedTwice() {
    checks.published(ITEM, TWICE.learnt());

    assertThat(checks.violations()).singleElement().asString().contains("does not give");
  }

  @Test
  void aWrongBeliefWithTheRightCount() {
    checks.published(ITEM, new LearntItem(TWICE.learnt().belief(), 1, false));

    assertThat(checks.violations()).singleElement().asString().contains("does not give");
  }

  @Test
  void aCountThatGoesBack() {
    checks.published(ITEM, new LearntItem(ONCE.start(), 0, false));

    assertThat(checks.violations()).singleElement().asString().contains("went back");
  }

  @Test
  void aSecondLookThatWasLostOrRepeated() {
    ItemNews look = new ItemNews.SecondLook(ITEM, true, USER, new Belief(2, 0.1));

    checks.news(look);
    assertThat(checks.violations()).isEmpty();
    assertThat(checks.unsettled()).singleElement().asString().contains("stored tally");

    checks.news(look);
    assertThat(checks.violations()).singleElement().asString().contains("second look too many");
  }
}

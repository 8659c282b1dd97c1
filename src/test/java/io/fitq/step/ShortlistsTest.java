package io.fitq.step;

import static io.fitq.session.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.session.Fixtures;
import io.fitq.session.Query;
import io.fitq.session.Refusal.Reason;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ShortlistsTest extends StepScenario {

  @BeforeEach
  void useACatalog() {
    trait = settings("catalog=true");
    catalog = Fixtures.catalog(50, 2, new SplittableRandom(1));
  }

  @Test
  void theNextQueryIsTheBestCandidateThatIsKnownAndNotExcluded() {
    String best = queryAfter(START).itemId();
    List<String> candidates = List.of("no such item", "item-3", best);

    assertThat(queryAfter(START.withShortlist(candidates, null)).itemId()).isEqualTo(best);
    Query third = queryAfter(START.withShortlist(candidates, List.of(best)));

    assertThat(third.itemId()).isEqualTo("item-3");
    assertThat(third.step()).isEqualTo(3);
    assertThat(queryAfter(YES).itemId()).as("a shortlist serves once").isNotIn("item-3", null);
  }

  @Test
  void whenNothingIsLeftTheResponseCountsAndTheNextMustNameItsItem() {
    String first = queryAfter(START).itemId();

    Query empty = queryAfter(YES.withShortlist(List.of(first, "no such item"), null));

    assertThat(empty.responses()).isEqualTo(1);
    assertThat(empty.itemId()).isNull();
    assertThat(assertRefused(YES, Reason.INVALID_FIELD)).contains("itemId");
    assertThat(queryAfter(shown("item-3", false)).responses()).isEqualTo(2);
  }

  @Test
  void candidatesNeedACatalog() {
    trait = settings("rule=track");

    assertThat(assertRefused(START.withShortlist(List.of("a"), null), Reason.INVALID_FIELD))
        .contains("catalog: true");
  }
}

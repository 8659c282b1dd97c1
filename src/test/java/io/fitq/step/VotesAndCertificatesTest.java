package io.fitq.step;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.items.LocalItems;
import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.ListedItem;
import io.fitq.session.Settings;
import io.fitq.support.Pairs;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** A trait that took votes under rule track, and has since turned to a rule that certifies. */
class VotesAndCertificatesTest {
  private static final Settings TRACK = Pairs.trait("rule=track learnItems=true").build();
  private static final Settings CERTIFYING = Pairs.trait("learnItems=true").build();

  private final List<ListedItem> rows = List.of(settled("a"), settled("b"));
  private final Catalog placed = ItemLearning.placed(rows);
  private final LocalItems stage = ItemLearning.local(TRACK, rows);

  @Test
  void votesDoNotMoveTheCurveThatACertificateRestsOn() {
    Item before = curveOfEvidence();
    for (int voter = 0; voter < 200; voter++) {
      stage.apply(
          step(TRACK, RatingsAndPairsTest.event("{'itemId':'a','versus':'b','response':1}"))
              .news());
    }

    assertThat(stage.items().find("a").belief().difficulty()).isLessThan(-0.5);
    assertThat(curveOfEvidence()).isEqualTo(before);
  }

  private Item curveOfEvidence() {
    Transition turn = step(CERTIFYING, Event.response(Event.DEFAULT_TRAIT, true, null, "a"));
    return ((Session.Open) turn.session()).tally().history().all().get(0).item();
  }

  private Transition step(Settings trait, Event event) {
    return Sessions.step(
        UserState.NONE,
        event,
        new StepContext("ada", trait, placed, stage.items(), 0, 0, () -> new UUID(0, 1)));
  }

  private static ListedItem settled(String id) {
    return new ListedItem(id, 1.0, 0.0, 0, 1, 0.1, 0.2, null);
  }
}

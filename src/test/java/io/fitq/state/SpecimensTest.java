package io.fitq.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.crowd.Study;
import io.fitq.crowd.StudyNews;
import io.fitq.inference.Outcome;
import io.fitq.items.Appeal;
import io.fitq.items.ItemRules;
import io.fitq.items.ItemTally;
import io.fitq.items.Votes.Meetings;
import io.fitq.model.NamedBeliefs;
import io.fitq.session.Estimate;
import io.fitq.state.StageStore.Kept;
import io.fitq.step.ItemLearning;
import io.fitq.step.Session;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Format 3's tastes, pairs, studies and second stages open whole, and go on. */
class SpecimensTest {
  private final MemoryStore store = MemoryStore.of(Story.fixture(3));

  @ParameterizedTest
  @FieldSource("io.fitq.state.Specimens#USERS")
  void aUserOpensWholeAndGoesOnAsIfNeverStored(Specimens.User user) {
    UserState stored = store.sessions.load(user.id(), Story.TRAIT).state();
    Session.Open open = (Session.Open) stored.session();
    Session.Open written = (Session.Open) user.state().session();

    assertThat(stored.profile()).isEqualTo(user.state().profile());
    assertThat(open.query()).isEqualTo(written.query());
    assertThat(open.pending()).isEqualTo(written.pending());
    assertThat(open.tally().usedItems().all()).isEqualTo(written.tally().usedItems().all());
    Transition next = user.answer(stored);
    assertThat(next.news()).isNotEmpty();
    assertThat(next)
        .usingRecursiveComparison()
        .ignoringFields("changed")
        .isEqualTo(user.answer(user.state()));
  }

  @Test
  void aRatingIsAddedToTheStoredOnes() {
    UserState stored = store.sessions.load("rater", Story.TRAIT).state();

    assertThat(Specimens.RATER.answer(stored).profile().beliefs().ratings().counts())
        .containsExactly(3, 0, 1, 0, 4, 0, 9, 0, 3);
  }

  @Test
  void aResultKeepsItsStudy() {
    Session.Ended ended = (Session.Ended) store.sessions.load("bought", Story.TRAIT).session();

    assertThat(ended.estimate())
        .extracting(Estimate::outcome, Estimate::study)
        .containsExactly(Outcome.ANSWERED, Specimens.TICKET.study());
  }

  @ParameterizedTest
  @FieldSource("io.fitq.state.Specimens#STAGES")
  void aStagesStatesAndNewsOpenWhole(Specimens.Stage<?, ?> stage) {
    for (int at = 0; at < stage.states().size(); at++) {
      assertThat(stage.storedState(at))
          .usingRecursiveComparison()
          .isEqualTo(new Kept<>(stage.states().get(at), Specimens.PLACE));
    }
    for (int at = 0; at < stage.news().size(); at++) {
      assertThat(stage.storedNews(at)).isEqualTo(stage.news().get(at));
    }
  }

  @Test
  void anItemTakesItsStoredNews() {
    ItemRules rules = ItemLearning.local(Specimens.RATER.settings(), List.of()).items().rules();
    ItemTally item = Specimens.ITEMS.storedState(0).state();
    for (int at = 0; at < 5; at++) {
      item = ItemTally.step(item, Specimens.ITEMS.storedNews(at), rules);
    }

    assertThat(item.learnt().answers()).isEqualTo(241 + 2);
    assertThat(item.learnt().votes().meetings()).contains(new Meetings("j", 7 + 1, 2, 5));
    assertThat(item.learnt().appeal())
        .extracting(Appeal::asked, Appeal::skips)
        .containsExactly(31L + 2, 6L + 1);
  }

  @Test
  void publishedTagsOpenWholeAndTakeTheirStoredNews() {
    NamedBeliefs tags = TagLayout.INSTANCE.followed(Fixtures.value("stages-3", "published tags"));
    NamedBeliefs after = Specimens.TAGS.storedNews(0).applied(tags);

    assertThat(tags).isEqualTo(Specimens.TASTES.named());
    assertThat(IntStream.range(0, after.size()).mapToObj(after::name))
        .containsExactly("drama", "größe", "price");
    assertThat(after.beliefs().variance(0)).isLessThan(tags.beliefs().variance(0));
  }

  @Test
  void aStudyHearsTheAnswerOfAStoredSession() {
    Study study = Specimens.STUDIES.storedState(0).state();
    UserState stored = store.sessions.load("buyer", Story.TRAIT).state();

    ((StudyNews) Specimens.BUYER.answer(stored).news().get(0)).applyTo(study);

    assertThat(study.findings().people()).isEqualTo(40 + 25 + 6 + 3);
    assertThat(study.open()).isEqualTo(1 + 3 + 1 - 1);
    assertThat(study.rounds().waiting().get(2).sums().yes()).containsExactly(0, 2 + 1, 0);
  }
}

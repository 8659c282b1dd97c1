package io.fitq.step;

import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Refusal.Reason;
import io.fitq.session.Settings;
import io.fitq.user.Answer;
import io.fitq.wire.RecordReader;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the step makes of a rating and of a pair, and which of them it rejects. */
class RatingsAndPairsTest extends StepScenario {
  private static final String STARS = "rule=track catalog=true ratings=1,5 yesFrom=4";

  RatingsAndPairsTest() {
    catalog =
        Catalog.of(
            List.of(
                new CatalogItem("a", new Item(1, -1, 0, 1), null),
                new CatalogItem("b", new Item(1, 0, 0, 1), null),
                new CatalogItem("c", new Item(1, 1, 0, 1), null)));
  }

  static Settings settings(String pairs) {
    Settings.Builder builder = Settings.builder();
    for (String pair : pairs.split(" ", -1)) {
      builder.parse(pair.split("=", -1)[0], pair.split("=", -1)[1]);
    }
    return builder.build();
  }

  static Event event(String json) {
    return new RecordReader(null).event(bytes(json));
  }

  @ParameterizedTest
  @CsvSource({"1, false", "3.5, false", "4, true", "5, true"})
  void aRatingIsAYesFromYesFrom(double rating, boolean yes) {
    assertThat(event("{'rating':" + rating + "}").readBy(settings(STARS)).answer())
        .isEqualTo(new Answer.Rating(rating, yes));
  }

  @Test
  void aCertificateSeesOnlyTheYesOfARating() {
    trait = settings("rule=confidence ratings=1,5 yesFrom=4");
    given(START, YES, NO, YES);
    Tally plain = ((Session.Open) stored).tally();
    given(CLOSE, START, event("{'rating':4}"), event("{'rating':1}"), event("{'rating':5}"));

    assertThat(((Session.Open) stored).tally().history().all()).isEqualTo(plain.history().all());
  }

  @Test
  void aTraitWithoutRatingsTakesTheResponseBesideOne() {
    trait = settings("rule=track");

    assertThat(queryAfter(event("{'difficulty':0,'response':false,'rating':1500}")).estimate())
        .isNegative();
  }

  @Test
  void aPairLeavesTheUsersValueAlone() {
    trait = settings("rule=track catalog=true");
    given(shown("b", true));
    double before = profile.estimate();
    given(
        event("{'itemId':'a','versus':'b','response':true}"),
        event("{'itemId':'b','versus':'a','response':true}"),
        event("{'itemId':'c','versus':'a','tie':true}"));

    assertThat(profile.estimate()).isEqualTo(before);
    assertThat(profile.responses()).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          STARS; 'itemId':'a','rating':5.5; from 1 to 5, but is '5.5'
          STARS; 'itemId':'a','rating':0; from 1 to 5
          STARS; 'itemId':'a','rating':2,'response':true; contradicts the rating
          STARS; 'itemId':'a','rating':2,'type':'SKIP'; would be lost
          STARS; 'itemId':'a','versus':'b','rating':2; a rating is for one item
          STARS; 'itemId':'a','tie':true; a tie needs a pair
          STARS; 'difficulty':0,'tie':true; a tie needs a pair
          rule=track; 'difficulty':0,'rating':2; needs a trait with ratings
          rule=track; 'itemId':'a','versus':'b','tie':true; learnItems or a catalog
          catalog=true; 'itemId':'a','versus':'b','response':true; versus needs rule track
          rule=track catalog=true ask=pairs; 'itemId':'a','response':true; name both items
          rule=track catalog=true model=probit; 'itemId':'a','versus':'b','tie':1; model logistic
          """)
  void rejectsWithTheCause(String settings, String fields, String cause) {
    trait = settings(settings.replace("STARS", STARS));

    assertThat(assertRefused(event("{" + fields + "}"), Reason.INVALID_FIELD)).contains(cause);
  }

  @Test
  void aSessionThatCertifiesTakesNoPairAfterItsTraitHasTurnedToTrack() {
    trait = settings("catalog=true");
    given(START);
    trait = settings("catalog=true rule=track");

    assertThat(
            assertRefused(event("{'itemId':'a','versus':'b','response':1}"), Reason.INVALID_FIELD))
        .contains("versus needs rule track");
  }

  @Test
  void namesTheItemOfAPairThatIsUnknown() {
    trait = settings(STARS);

    assertThat(
            assertRefused(event("{'itemId':'a','versus':'z','response':1}"), Reason.UNKNOWN_ITEM))
        .startsWith("versus 'z'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          ratings=1,5; need each other
          yesFrom=4; need each other
          ratings=1,5 yesFrom=1; above the lowest
          ratings=1,5 yesFrom=6; not above the highest
          ask=pairs learnItems=true; needs rule track
          ask=pairs rule=track; learnItems or a catalog
          ask=pairs rule=track catalog=true onSkip=wrong; a vote for the second
          ask=pairs rule=track catalog=true yesRate=0.7; for single items
          """)
  void refusesSettingsThatDoNotFit(String settings, String cause) {
    assertThatThrownBy(() -> settings(settings))
        .isInstanceOf(InvalidSettingException.class)
        .hasMessageContaining(cause);
  }
}

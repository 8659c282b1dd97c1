package io.fitq.wire;

import static io.fitq.support.Events.bytes;
import static io.fitq.wire.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.items.ItemTally;
import io.fitq.items.LiveItems;
import io.fitq.items.Votes;
import io.fitq.model.Description;
import io.fitq.session.Limits;
import io.fitq.session.Refusal.Reason;
import io.fitq.step.Event;
import io.fitq.step.Event.Said;
import io.fitq.step.Event.Shown;
import io.fitq.step.ItemLearning;
import io.fitq.support.Pairs;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RatingsPairsAndTagsTest {
  private static final Event TIE =
      Event.response("default", Said.TIE, new Shown(null, "a", "7", Description.NONE));
  private static final Event RATED =
      Event.response(
          "default",
          new Said(null, 3.5, false),
          new Shown(null, "a", null, Description.of(List.of("noir", "war"))));

  private final RecordReader reader = new RecordReader(null);

  @ParameterizedTest
  @ValueSource(strings = {"'tie':true", "'tie':1", "'response':'tie'", "'response':'Tie','tie':1"})
  void readsEverySpellingOfATie(String tie) {
    assertThat(json("'itemId':'a','versus':7," + tie)).isEqualTo(TIE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"['noir','war']", "'noir | war'", "['noir','','war','noir']"})
  void readsEverySpellingOfTags(String tags) {
    assertThat(json("'itemId':'a','rating':3.5,'tie':false,'tags':" + tags)).isEqualTo(RATED);
  }

  @ParameterizedTest
  @EnumSource(names = {"JSON", "AVRO"})
  void readsWhatItWrites(Format format) {
    RecordWriter writer = new RecordWriter(format, null, "fitq");

    assertThat(reader.event(writer.write(TIE))).isEqualTo(TIE);
    assertThat(reader.event(writer.write(RATED))).isEqualTo(RATED);
  }

  @Test
  void aResponseCountsWithTheTagsThatAreWithinTheLimits() {
    List<String> many = IntStream.range(0, 40).mapToObj(i -> "t" + i).toList();
    String tags = "x".repeat(65) + "|" + String.join("|", many);

    assertThat(json("'itemId':'a','response':1,'tags':'" + tags + "'").tags().tags())
        .isEqualTo(many.subList(0, 32));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          'itemId':'a','versus':'a','response':1; compared with itself
          'versus':'a','response':1; versus needs itemId
          'itemId':'a','versus':'','response':1; versus must have 1 to
          'itemId':'a','verses':'b','response':1; spell it versus
          'itemId':'a','versus':'b','tie':true,'response':0; takes the place of a response
          'itemId':'a','versus':'b','tie':false,'response':'tie'; but tie is false
          'itemId':'a','versus':'b','tie':false; response must be true or false
          'type':'SKIP','tie':true; would be lost
          'rating':'five'; rating must be a number
          'rating':NaN; rating must be a number
          'response':1,'tags':{'a':1}; tags must be a list of names
          'response':1,'tags':[1.5]; each name in tags
          """)
  void refusesWithTheCause(String fields, String cause) {
    assertRefused(() -> json(fields), Reason.INVALID_FIELD, cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"x", "a model with a name of thirty", "\1é\"\\"})
  void anItemWithAllTheOpponentsThatItHasRoomForCanBeReadFromItsTopic(String name) {
    LiveItems items =
        ItemLearning.local(Pairs.trait("rule=track learnItems=true").build(), List.of()).items();
    ItemTally tally = null;
    for (int i = 0; i < 2 * Votes.MOST_OPPONENTS; i++) {
      tally =
          ItemTally.step(
              tally, items.find("i").vote(name.repeat(8) + i, Votes.Result.WIN), items.rules());
    }
    byte[] record = new RecordWriter(Format.JSON, null, "fitq").write(new ItemKey("t", "i"), tally);

    assertThat(record.length).as("with room for larger counts").isLessThan(Limits.RECORD_BYTES / 2);
    assertThat(reader.learntItem(record, Delivery.NONE)).isEqualTo(tally.learnt());
  }

  @Test
  void noFaultInThemStopsAForget() {
    assertThat(json("'type':'FORGET','trait':'t','rating':'x','versus':'','tie':2,'tags':{}"))
        .isEqualTo(Event.of(Event.Type.FORGET, "t"));
  }

  private Event json(String fields) {
    return reader.event(bytes("{" + fields + "}"));
  }
}

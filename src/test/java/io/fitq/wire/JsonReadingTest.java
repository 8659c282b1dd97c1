package io.fitq.wire;

import static io.fitq.support.Events.bytes;
import static io.fitq.wire.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.model.Item;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Limits;
import io.fitq.session.Refusal.Reason;
import io.fitq.step.Event;
import io.fitq.step.Overrides;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonReadingTest {
  private final RecordReader reader = new RecordReader(null);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'response':true}",
        "{'response':1}",
        " \n{'response':1.0}\r\n",
        "\uFEFF{'response':true}",
        "{'type':'response','response':true}",
        "{'type':null,'trait':null,'difficulty':null,'response':true}",
        "{'response':true,'userId':'ada','responses':3,'estimate':0.2,'progress':0.1}"
      })
  void readsEverySpellingOfAYes(String json) {
    assertThat(reader.event(bytes(json))).isEqualTo(Event.response("default", true, null, null));
  }

  @Test
  void readsEveryField() {
    assertThat(
            reader.event(
                bytes(
                    "{'trait':'größe','response':0,'difficulty':-2,'itemId':17,'sessionId':'s',"
                        + "'step':3.0,'eventId':'e'}")))
        .isEqualTo(
            new Event(
                Event.Type.RESPONSE, "größe", false, -2.0, "17", "s", 3, "e", Overrides.NONE));
    byte[] start = bytes("{'type':'START','epsilon':1,'delta':0.1,'budget':9,'initialEstimate':2}");
    assertThat(reader.event(start).overrides()).isEqualTo(new Overrides(1.0, 0.1, 9, 2.0));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'price':42",
        "'device':{'response':false,'tags':[1,[2]]}",
        "'stem':'2+2','train':1,'time':5,'data':0,'eventTime':9,'responseMs':8",
        "'lessonId':'l1','sectionId':4,'versionId':'v2','candidateId':'c','answeredBy':'ada'",
        "'candidate':'ada','excluded':false,'steps':[1,2],'types':'quiz','budgets':3,'item_id':null"
      })
  void aResponseWithFieldsOfItsOwnCountsIfItSaysWhatItAnswers(String own) {
    for (String question : List.of("'step':1", "'difficulty':42", "'itemId':'q'")) {
      assertThat(reader.event(bytes("{'response':true," + own + "," + question + "}")))
          .isEqualTo(reader.event(bytes("{'response':true," + question + "}")));
    }
    assertThat(reader.event(bytes("{'type':'FORGET','session_id':'web'," + own + "}")))
        .isEqualTo(Event.of(Event.Type.FORGET, "*"));
    for (String answer : List.of("'response':true", "'type':'SKIP'")) {
      assertRefused(
          () -> reader.event(bytes("{" + answer + "," + own + "}")),
          Reason.INVALID_FIELD,
          "add the query's step, or the difficulty or itemId");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'response':true,'step':1,'dificulty':1  | difficulty
          'response':true,'DIFICULITY':1          | difficulty
          'response':true,'item_id':1             | itemId
          'response':true,'item':'q'              | itemId
          'response':true,'session-id':1          | sessionId
          'response':true,'step':1,'event_id':1   | eventId
          'reponse':true                          | response
          'tpye':'START'                          | type
          'response':true,'steps':1               | step
          'type':'START','initial_estimate':1     | initialEstimate
          'type':'FORGET','trat':'spice'          | trait
          """)
  void refusesANearMissAndGivesTheSpelling(String fields, String meant) {
    assertRefused(
        () -> reader.event(bytes("{" + fields + "}")), Reason.INVALID_FIELD, "spell it " + meant);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {}                                        | INVALID_FIELD | response
          {'response':2}                            | INVALID_FIELD | response
          {'response':'false'}                      | INVALID_FIELD | response
          {'response':{'value':true}}               | INVALID_FIELD | an object
          {'response':true,'difficulty':1e999}      | INVALID_FIELD | difficulty
          {'response':true,'difficulty':'1'}        | INVALID_FIELD | difficulty
          {'response':true,'step':0}                | INVALID_FIELD | step
          {'response':true,'step':1.5}              | INVALID_FIELD | step
          {'response':true,'step':4294967297}       | INVALID_FIELD | step
          {'response':true,'itemId':''}             | INVALID_FIELD | itemId
          {'response':true,'eventId':'\\ud800'}     | INVALID_FIELD | eventId
          {'response':true,'epsilon':1}             | INVALID_FIELD | START only
          {'type':'START','response':true}          | INVALID_FIELD | response
          {'type':'START','trait':'a/b'}            | INVALID_FIELD | slash
          {'type':'UNKNOWN'}                        | INVALID_FIELD | type must be
          {'response':true,'response':false}        | MALFORMED     | Duplicate
          {'response':true}{'response':true}        | MALFORMED     | more than one
          {'response':true                          | MALFORMED     | valid JSON
          [{'response':true}]                       | MALFORMED     | JSON object
          true                                      | MALFORMED     | JSON object
          """)
  void refusesWithTheCause(String json, Reason reason, String words) {
    assertRefused(() -> reader.event(bytes(json)), reason, words);
  }

  @Test
  void refusesEndlessNestingAndSize() {
    assertRefused(() -> reader.event(bytes("{'x':" + "[".repeat(60_000))), Reason.MALFORMED, "");
    assertRefused(() -> reader.event(new byte[Limits.RECORD_BYTES + 1]), Reason.TOO_LARGE, "65536");
  }

  @Test
  void readsItemsWithTheirDefaults() {
    assertThat(reader.item("i", bytes("{'b':0.5,'id':'i','group':''}"), Delivery.NONE))
        .isEqualTo(new CatalogItem("i", Item.of(1, 0.5), null));
    assertThat(reader.item("i", bytes("{'a':2,'b':1,'c':0.2,'d':0.9,'group':'g'}"), Delivery.NONE))
        .isEqualTo(new CatalogItem("i", new Item(2, 1, 0.2, 0.9), "g"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'a':1}                 | difficulty
          {'b':NaN}               | difficulty
          {'b':0,'a':0}           | slope
          {'b':0,'c':0.5,'d':0.5} | floor
          {'b':0,'slope':2}       | not a field of an item
          """)
  void refusesAnItemThatWouldScoreWrongly(String json, String words) {
    assertRefused(() -> reader.item("i", bytes(json), Delivery.NONE), Reason.INVALID_FIELD, words);
  }
}

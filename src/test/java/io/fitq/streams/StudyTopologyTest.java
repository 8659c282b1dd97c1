package io.fitq.streams;

import static io.fitq.support.Events.NO;
import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.crowd.Bulletin;
import io.fitq.crowd.Findings;
import io.fitq.crowd.StudyNews;
import io.fitq.crowd.StudyOutcome;
import io.fitq.crowd.Terms;
import io.fitq.state.StudyLayout;
import io.fitq.support.Pairs;
import io.fitq.support.Reply;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rule crowd in the real topology: what each event, and each silence, does to the study. */
class StudyTopologyTest {
  private static final String[] PRICES = {"RULE=crowd", "RANGE=0,100", "EPSILON=10", "SPACING=5"};

  @AutoClose private Driver fitq = new Driver(PRICES);

  @Test
  void aPersonGetsOneQuestionWhichASecondStartRepeats() {
    JsonNode query = fitq.send("ada", START).query();
    assertThat(fitq.send("ada", START).query()).isEqualTo(query);
    assertCounts(1, 0, 1);

    JsonNode result = fitq.send("ada", YES).estimate();
    assertThat(result.get("outcome").asText()).isEqualTo("ANSWERED");
    assertThat(result.get("study")).isEqualTo(query.get("study"));
    assertThat(study().plan().study()).hasToString(query.get("study").asText());
    assertThat(study().findings().levels())
        .filteredOn(level -> level.yes() == 1)
        .extracting(Findings.Level::difficulty)
        .containsExactly(query.get("difficulty").asDouble());

    assertThat(fitq.send("ada", START).reason()).isEqualTo("SESSION_ENDED");
    assertThat(fitq.send("ada", NO).reason()).isEqualTo("SESSION_ENDED");
    assertThat(fitq.send("ada", "{'response':false,'step':1}").reason()).isEqualTo("DUPLICATE");
    assertCounts(1, 1, 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        NO,
        "{'type':'SKIP'}",
        "{'type':'CLOSE'}",
        "{'type':'FORGET'}",
        "{'type':'FORGET','trait':'default'}"
      })
  void allButAYesIsANo(String event) {
    fitq.send("ada", START);
    fitq.pipe(bytes("ada"), bytes(event));
    assertCounts(1, 0, 0);
  }

  @Test
  void anAnswerToAnotherPriceOrToNoneCountsForNothing() {
    assertThat(fitq.send("ada", "{'response':true,'difficulty':5}").reason())
        .isEqualTo("NO_SESSION");
    assertThat(fitq.send("ada", "{'type':'START','epsilon':1}").reason())
        .isEqualTo("INVALID_FIELD");
    fitq.send("ada", START);
    assertThat(fitq.send("ada", "{'response':true,'difficulty':7}").reason())
        .isEqualTo("WRONG_DIFFICULTY");
    assertCounts(1, 0, 1);
  }

  @Test
  void silenceIsANoAndSoIsALateYes() {
    fitq.send("ada", START);
    assertThat(fitq.advance(Duration.ofMinutes(11))).map(Reply::outcome).containsExactly("EXPIRED");
    assertThat(fitq.send("ada", YES).reason()).isEqualTo("SESSION_ENDED");
    assertThat(fitq.send("ada", START).reason()).isEqualTo("SESSION_ENDED");
    assertCounts(1, 0, 0);
  }

  @Test
  void anAnswerIsLateByWhenItWasGivenAndNotByWhenItIsRead() {
    fitq.caughtUpTo(Driver.BEGINNING);
    fitq.send("ada", START);
    fitq.send("bob", START);
    assertThat(fitq.advance(Duration.ofMinutes(20))).isEmpty();

    long late = Driver.BEGINNING.plus(Duration.ofMinutes(11)).toEpochMilli();
    Reply tooLate = fitq.send("bob", "{'response':true,'answeredAt':" + late + "}");
    assertThat(tooLate.outcome()).isEqualTo("EXPIRED");
    assertThat(fitq.send("ada", YES).outcome()).isEqualTo("ANSWERED");
    assertCounts(2, 1, 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"FORMAT=json", "FORMAT=avro", "DIRECTION=rising"})
  void aStudyIsCertifiedAndThenAsksNobody(String setting) {
    replace(new Driver(with(setting)));
    runToTheEnd(price -> price < 42 != setting.contains("rising"));

    Findings findings = study().findings();
    assertThat(findings.certified()).isTrue();
    assertThat(findings.lower()).isBetween(25.0, 40.0);
    assertThat(findings.upper()).isBetween(45.0, findings.lower() + 20);
  }

  @Test
  void aCrowdThatNeverCrossesIsOutOfRange() {
    runToTheEnd(price -> false);
    assertThat(study().findings().outcome()).isEqualTo(StudyOutcome.OUT_OF_RANGE);
    assertThat(study().findings().upper()).isZero();
  }

  @Test
  void aFullStudyWaitsForItsOpenQuestions() {
    replace(new Driver(with("MAX_QUESTIONS=2")));
    Stream.of("ada", "bob").forEach(user -> fitq.send(user, START).query());
    assertThat(fitq.send("cy", START).outcome()).isEqualTo("STUDY_ENDED");
    fitq.send("ada", YES);
    assertThat(study().findings().outcome()).isNull();
    fitq.send("bob", YES);
    assertThat(study().findings().outcome()).isEqualTo(StudyOutcome.MAX_QUESTIONS);
  }

  @Test
  void aFullStudyEndsWithoutAnAnswerThatIsLost() {
    replace(new Driver(with("MAX_QUESTIONS=2")));
    Terms terms =
        Pairs.trait("rule=crowd range=0,100 epsilon=10 spacing=5 maxQuestions=2").build().terms();
    long now = Driver.BEGINNING.toEpochMilli();
    StudyNews lost = new StudyNews.Asked(Bulletin.first(terms).plan().draw(0.5), terms, now);
    fitq.tell(StudyStage.NAMES, "default/crowd", StudyLayout.INSTANCE.encode(lost));
    fitq.send("ada", START);
    fitq.send("ada", YES);

    fitq.advance(Duration.ofMinutes(19));
    fitq.sendFromAnotherPartition("bob", START, Driver.BEGINNING.plus(Duration.ofMinutes(19)));
    assertThat(study().findings().outcome()).isNull();
    fitq.advance(Duration.ofMinutes(2));
    fitq.sendFromAnotherPartition("cy", START, Driver.BEGINNING.plus(Duration.ofMinutes(19)));
    assertThat(study().findings().outcome()).as("by a START that waited in Kafka").isNull();
    fitq.sendFromAnotherPartition("dee", START, Driver.BEGINNING.plus(Duration.ofMinutes(21)));

    assertThat(study().findings().outcome()).isEqualTo(StudyOutcome.MAX_QUESTIONS);
    assertCounts(2, 1, 1);
  }

  @Test
  void aStudyKeepsItsSettingsUntilANewOneBegins() {
    fitq.send("ada", START);
    fitq.send("bob", START);
    fitq.send("bob", NO);
    Bulletin before = study();
    Driver changed = fitq.restart("RULE=crowd", "RANGE=200,300", "EPSILON=10", "IDLE_TIMEOUT=1h");
    fitq.internal(StudyStage.NAMES.news() + "-repartition")
        .forEach(news -> changed.tell(StudyStage.NAMES, "default/crowd", news.value()));
    replace(changed);
    assertThat(study().terms()).isEqualTo(before.terms());
    assertThat(fitq.send("cy", START).query().get("difficulty").asDouble()).isBetween(0.0, 100.0);
    assertThat(fitq.advance(Duration.ofMinutes(11))).as("ada's and cy's time-outs").hasSize(2);
    fitq.send("dee", START);

    UUID id = new UUID(1, 2);
    StudyNews begun =
        new StudyNews.Begun(id, Pairs.trait("rule=crowd range=200,300 epsilon=10").build().terms());
    fitq.tell(StudyStage.NAMES, "default/crowd", StudyLayout.INSTANCE.encode(begun));
    assertThat(fitq.send("dee", YES).estimate().get("study").asText()).isNotEqualTo(id.toString());
    JsonNode again = fitq.send("bob", START).query();
    assertThat(again.get("study").asText()).isEqualTo(id.toString());
    assertThat(again.get("difficulty").asDouble()).isBetween(200.0, 300.0);
    assertCounts(1, 0, 1);
  }

  @Test
  void aQuestionEndsEvenIfNoTraitHasTheRuleAnyMore() {
    fitq.send("ada", START);
    fitq.send("bob", START);
    replace(fitq.restart("RULE=track"));
    assertThat(fitq.send("ada", YES).outcome()).isEqualTo("ANSWERED");
    assertThat(fitq.advance(Duration.ofMinutes(11))).hasSize(1);
  }

  @Test
  void theQuestionThatReplacesADamagedOneIsCounted() {
    fitq.send("ada", START);
    Map<Bytes, Bytes> stored = fitq.stored();
    stored.replaceAll(
        (key, value) -> value.get().length > 60 && value.get().length < 200 ? cut(value) : value);
    replace(fitq.restartWith(stored, PRICES));
    assertThat(fitq.send("ada", YES).reason()).isEqualTo("SESSION_DAMAGED");
    fitq.send("ada", START).query();
    assertCounts(1, 0, 1);
  }

  @Test
  void theRecordOfAThousandLevelsIsFollowed() {
    replace(new Driver("RULE=crowd", "RANGE=1,1000", "EPSILON=5"));
    fitq.send("ada", START);
    assertCounts(1, 0, 1);
  }

  @Test
  void nothingOfThePersonReachesTheStage() {
    String session = fitq.send("ada-lovelace", START, Driver.header("who", "x")).sessionId();
    fitq.send("ada-lovelace", YES);
    fitq.advance(Duration.ofSeconds(3));
    byte[] id =
        ByteBuffer.allocate(8).putLong(UUID.fromString(session).getLeastSignificantBits()).array();
    for (String topic :
        List.of(
            StudyStage.NAMES.news() + "-repartition", StudyStage.NAMES.store() + "-changelog")) {
      assertThat(fitq.internal(topic))
          .isNotEmpty()
          .allSatisfy(
              record -> {
                assertThat(record.headers().lastHeader("who")).isNull();
                assertThat(new String(record.key(), ISO_8859_1)).isEqualTo("default/crowd");
                assertThat(new String(record.value(), ISO_8859_1))
                    .doesNotContain("lovelace", new String(id, ISO_8859_1));
              });
    }
  }

  private static Bytes cut(Bytes value) {
    return Bytes.wrap(Arrays.copyOf(value.get(), value.get().length - 3));
  }

  private void runToTheEnd(DoublePredicate accepts) {
    for (int person = 0; person < 500; person++) {
      Reply reply = fitq.send("p" + person, START);
      if (!reply.isQuery()) {
        assertThat(reply.outcome()).isEqualTo("STUDY_ENDED");
        return;
      }
      fitq.send("p" + person, accepts.test(reply.query().get("difficulty").asDouble()) ? YES : NO);
    }
    throw new AssertionError("the study goes on");
  }

  private static String[] with(String setting) {
    return Stream.concat(Stream.of(PRICES), Stream.of(setting)).toArray(String[]::new);
  }

  private void replace(Driver other) {
    fitq.close();
    fitq = other;
  }

  private Bulletin study() {
    fitq.advance(Duration.ofSeconds(3));
    return fitq.study("default");
  }

  private void assertCounts(int people, int yes, int open) {
    Findings findings = study().findings();
    assertThat(
            List.of(
                findings.people(),
                findings.levels().stream().mapToInt(Findings.Level::yes).sum(),
                findings.open()))
        .as("people, yeses and open questions")
        .containsExactly(people, yes, open);
  }
}

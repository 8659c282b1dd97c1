package io.fitq.streams;

import static io.fitq.streams.Driver.BEGINNING;
import static io.fitq.support.Events.FORGET;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.step.Event;
import io.fitq.support.Reply;
import io.fitq.wire.Format;
import io.fitq.wire.RecordWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A FORGET erases what it names, for good, and no more. */
class ForgetTopologyTest {
  private static final String[] SETTINGS = {"RULE=track", "TRAITS_SPICE_RULE=track"};
  private static final String ANSWER = "{'response':true,'difficulty':0,'trait':'%s'}";

  @AutoClose private final Driver fitq = new Driver(SETTINGS);

  @ParameterizedTest
  @ValueSource(strings = {"default", "spice"})
  void oneThatNamesATraitErasesOnlyThat(String trait) {
    answerOnBoth();
    fitq.profiles();

    fitq.pipe(bytes("ada"), bytes("{'type':'FORGET','trait':'" + trait + "','reason':null}"));

    assertThat(fitq.profiles()).extracting(record -> record.key).containsExactly(trait + "/ada");
    assertThat(answerOnBoth()).isEqualTo(trait.equals("default") ? List.of(1, 2) : List.of(2, 1));
  }

  @ParameterizedTest
  @EnumSource
  void whatItNamesSurvivesBeingPublished(Format format) {
    RecordWriter writer = new RecordWriter(format, null, "fitq");
    answerOnBoth();

    fitq.pipe(bytes("ada"), writer.write(Event.of(Event.Type.FORGET, "default")));
    assertThat(answerOnBoth()).containsExactly(1, 2);
    fitq.pipe(bytes("ada"), writer.write(Event.of(Event.Type.FORGET, "*")));
    assertThat(answerOnBoth()).containsExactly(1, 1);
  }

  @Test
  void theDefaultThatASerializerFillsInNamesNoTrait() {
    answerOnBoth();
    fitq.pipe(bytes("ada"), bytes("{'type':'FORGET','trait':'default','response':null}"));
    assertThat(answerOnBoth()).containsExactly(1, 1);
  }

  @Test
  void aMisspeltTraitIsRejected() {
    answerOnBoth();
    assertThat(fitq.send("ada", "{'type':'FORGET','trait':'spcie'}").reason())
        .isEqualTo("UNKNOWN_TRAIT");
    assertThat(answerOnBoth()).containsExactly(2, 2);
  }

  @Test
  void eventsThatItOvertookAreRejectedAlsoAfterARestart() {
    fitq.caughtUpTo(BEGINNING.minusSeconds(60));
    fitq.pipe(bytes("ada"), bytes(FORGET));

    try (Driver restarted = fitq.restart(SETTINGS)) {
      restarted.caughtUpTo(BEGINNING.minusSeconds(60));
      restarted.advance(Duration.ofSeconds(5));
      for (Instant wrong : List.of(BEGINNING.minusSeconds(1), BEGINNING.plusSeconds(3600))) {
        assertThat(detoured(restarted, wrong).reason()).isEqualTo("FORGOTTEN");
      }
      assertThat(UserKeys.of("ada", restarted.stored().keySet())).isEmpty();
      assertThat(detoured(restarted, BEGINNING.plusMillis(1)).responses()).isEqualTo(1);
    }
  }

  @Test
  void onceAllEarlierInputIsAppliedNothingIsLeftOfIt() {
    fitq.pipe(bytes("ada"), bytes(FORGET));
    fitq.advance(Duration.ofSeconds(5));

    assertThat(fitq.stored().keySet()).as("watermarks").allMatch(key -> key.get()[0] == 4);
    assertThat(detoured(fitq, BEGINNING.minusSeconds(1)).responses()).isEqualTo(1);
  }

  private static Reply detoured(Driver to, Instant writtenAt) {
    return to.sendFromAnotherPartition("ada", ANSWER.formatted("default"), writtenAt);
  }

  private List<Integer> answerOnBoth() {
    return Stream.of("default", "spice")
        .map(trait -> fitq.send("ada", ANSWER.formatted(trait)).responses())
        .toList();
  }
}

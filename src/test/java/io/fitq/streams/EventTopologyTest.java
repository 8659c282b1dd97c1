package io.fitq.streams;

import static io.fitq.streams.Driver.header;
import static io.fitq.support.Events.CLOSE;
import static io.fitq.support.Events.NO;
import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.session.Limits;
import io.fitq.support.AvroBytes;
import io.fitq.support.Reply;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sessions as a backend meets them. The tests share one topology, each with users of its own. */
class EventTopologyTest {
  @AutoClose
  private static final Driver FITQ =
      new Driver("TRAITS_*_EPSILON=0.5", "COPY_REJECTED_VALUES=true");

  @Test
  void rejectsEachKindOfGarbageForItsOwnReasonAndGoesOn() {
    FITQ.send("garbled", START);
    Map<Bytes, Bytes> before = FITQ.stored();
    byte[] noise = {(byte) 0x9f, 0x11, (byte) 0xfe, 0x42};
    assertThat(FITQ.send(null, YES).reason()).isEqualTo("MISSING_KEY");
    assertThat(FITQ.send("", YES).reason()).isEqualTo("MISSING_KEY");
    assertThat(FITQ.send(noise, bytes(YES)).reason()).isEqualTo("INVALID_KEY");
    assertThat(FITQ.send("\0\0\0\0\1avro", YES).reason()).isEqualTo("INVALID_KEY");
    assertThat(FITQ.send("garbled", null).reason()).isEqualTo("MISSING_VALUE");
    Reply malformed = FITQ.send(bytes("garbled"), noise);
    assertThat(malformed.reason()).isEqualTo("MALFORMED");
    assertThat(malformed.key()).isEqualTo("garbled");
    assertThat(malformed.body().get("sourceTopic").asText()).isEqualTo("fitq.events");
    assertThat(Base64.getDecoder().decode(malformed.body().get("original").asText()))
        .isEqualTo(noise);
    assertThat(FITQ.stored()).isEqualTo(before);
    assertThat(FITQ.send("garbled", YES).responses()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'response':null}                    | INVALID_FIELD | response
          {'response':true,'difficulty':NaN}   | INVALID_FIELD | difficulty
          {'response':true,'difficulty':1e308} | INVALID_FIELD | difficulty
          {'response':true,'step':2}           | WRONG_STEP    | step 1
          {'response':true,'itemId':'i'}       | UNKNOWN_ITEM  | catalog
          {'response':true,'trait':'other'}    | NO_SESSION    | START
          {'type':'START','trait':'x','delta':1} | INVALID_FIELD | delta
          """)
  void neverScoresWhatItRejects(String json, String reason, String words) {
    Reply first = FITQ.send("unscored", START);
    Reply refused = FITQ.send("unscored", json);
    assertThat(refused.reason()).isEqualTo(reason);
    assertThat(refused.message()).contains(words);
    assertThat(FITQ.send("unscored", START).query()).isEqualTo(first.query());
  }

  @Test
  void rejectsAvroThatItCannotRead() {
    byte[] gigabyteTrait = HexFormat.of().parseHex("c301c16f80613298344e" + "02" + "8080808008");
    assertThat(FITQ.send(bytes("avro"), gigabyteTrait).reason()).isEqualTo("MALFORMED");
    Reply framed = FITQ.send(bytes("avro"), AvroBytes.confluent(1, (byte) 4));
    assertThat(framed.reason()).isEqualTo("UNKNOWN_SCHEMA");
    assertThat(framed.message()).contains("schemaRegistry.url");
  }

  @Test
  void countsARepeatedStepOnce() {
    FITQ.send("twice", START);
    assertThat(FITQ.send("twice", "{'response':true,'step':1}").step()).isEqualTo(2);
    assertThat(FITQ.send("twice", "{'response':true,'step':1}").reason()).isEqualTo("DUPLICATE");
    assertThat(FITQ.send("twice", CLOSE).responses()).isEqualTo(1);
  }

  @Test
  void keepsALateAnswerOutOfTheNextSession() {
    String earlier = FITQ.send("late", START).sessionId();
    assertThat(FITQ.send("late", CLOSE).outcome()).isEqualTo("CLOSED");
    assertThat(FITQ.send("late", YES).reason()).isEqualTo("SESSION_ENDED");
    Reply fresh = FITQ.send("late", START);
    assertThat(FITQ.send("late", "{'response':true,'sessionId':'" + earlier + "'}").reason())
        .isEqualTo("WRONG_SESSION");
    assertThat(FITQ.send("late", START).query()).isEqualTo(fresh.query());
  }

  @Test
  void countsWhatWasShownAndNotWhatWasAsked() {
    Reply asked = FITQ.send("shown", "{'type':'START','initialEstimate':0.4}");
    assertThat(asked.query().get("difficulty").asDouble()).isEqualTo(0.4);
    FITQ.send("shown", "{'response':true,'difficulty':1.0}");
    Reply after = FITQ.send("shown", "{'response':false,'difficulty':1.0}");
    assertThat(after.query().get("estimate").asDouble()).isCloseTo(1.0, within(1e-6));
  }

  @Test
  void neverAsksHarderAfterWrongAnswersOnly() {
    List<Double> asked = new ArrayList<>();
    FITQ.send("wrong", START);
    for (int i = 0; i < 10; i++) {
      JsonNode query = FITQ.send("wrong", NO).query();
      assertThat(query.get("estimate").isNull()).isTrue();
      asked.add(query.get("difficulty").asDouble());
    }
    assertThat(asked).allMatch(x -> x < 0).isSortedAccordingTo((a, b) -> Double.compare(b, a));
  }

  @Test
  void passesHeadersThroughAndNamesTheSource() {
    Header trace = header("traceparent", "00-ab-cd-01");
    Reply rejected = FITQ.send("traced", YES, trace);
    long offset = rejected.rejection().get("sourceOffset").asLong();
    List<Reply> replies =
        List.of(
            rejected,
            FITQ.send("traced", START, header("fitq.source.offset", "999"), trace),
            FITQ.send("traced", CLOSE, trace));
    for (Reply reply : replies) {
      assertThat(reply.headers())
          .containsExactly(
              "traceparent=00-ab-cd-01",
              "fitq.source.partition=0",
              "fitq.source.offset=" + offset++);
    }
  }

  @Test
  void limitsARecordWithItsKeyAndHeaders() {
    String padded = START + " ".repeat(Limits.RECORD_BYTES - "big".length() - START.length());
    assertThat(FITQ.send("big", padded).step()).isEqualTo(1);
    Reply refused = FITQ.send("big", padded + " ");
    assertThat(refused.reason()).isEqualTo("TOO_LARGE");
    assertThat(refused.body().get("originalSize").asInt()).isEqualTo(padded.length() + 1);
    assertThat(Base64.getDecoder().decode(refused.body().get("original").asText()))
        .hasSize(Limits.REJECTED_BYTES);
    Reply heavy = FITQ.send("big", START, header("baggage", padded));
    assertThat(heavy.reason()).isEqualTo("TOO_LARGE");
    assertThat(heavy.headers()).noneMatch(header -> header.startsWith("baggage"));
  }

  @Test
  void limitsAUserIdInBytes() {
    String longest = "é".repeat(Limits.ID_BYTES / 2);
    assertThat(FITQ.send(longest, START).query().get("userId").asText()).isEqualTo(longest);
    assertThat(FITQ.send(longest + "x", START).reason()).isEqualTo("INVALID_KEY");
  }

  @Test
  void limitsTheOpenSessionsOfAUser() {
    String start = "{'type':'START','trait':'t%d'}";
    for (int trait = 1; trait <= Limits.OPEN_TRAITS_PER_USER; trait++) {
      assertThat(FITQ.send("busy", start.formatted(trait)).step()).isEqualTo(1);
    }
    assertThat(FITQ.send("busy", start.formatted(0)).reason()).isEqualTo("TOO_MANY_TRAITS");
    FITQ.send("busy", "{'type':'CLOSE','trait':'t1'}");
    assertThat(FITQ.send("busy", start.formatted(0)).step()).isEqualTo(1);
  }
}

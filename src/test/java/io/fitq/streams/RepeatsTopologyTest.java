package io.fitq.streams;

import static io.fitq.streams.Driver.header;
import static io.fitq.support.Events.CLOSE;
import static io.fitq.support.Events.FORGET;
import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.support.Reply;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Event ids, as they are stored, kept and dropped. */
class RepeatsTopologyTest {
  private static final String[] SETTINGS = {
    "RULE=budget", "BUDGET=1000", "IDLE_TIMEOUT=1h", "RESULT_RETENTION=1h"
  };

  @AutoClose private final Driver fitq = new Driver(SETTINGS);

  @ParameterizedTest
  @ValueSource(ints = {1, 33, 300})
  void aBatchThatIsSentAgainCountsOnceAlsoAfterARestart(int size) {
    send(fitq, size);

    try (Driver restarted = fitq.restart(SETTINGS)) {
      assertThat(send(restarted, size)).extracting(Reply::reason).containsOnly("DUPLICATE");
      assertThat(restarted.send("ada", CLOSE).responses()).isEqualTo(size);
    }
  }

  @Test
  void idsOutlastTheSessionAndItsResultAndGoAfterSevenDays() {
    send(fitq, 40);
    assertThat(fitq.advance(Duration.ofHours(2))).hasSize(1);
    fitq.advance(Duration.ofHours(2));
    fitq.advance(Duration.ofDays(7).minusHours(5));

    assertThat(fitq.send("ada", YES).reason()).isEqualTo("NO_SESSION");
    assertThat(send(fitq, 40)).extracting(Reply::reason).containsOnly("DUPLICATE");

    fitq.advance(Duration.ofHours(2));
    assertThat(UserKeys.of("ada", fitq.stored().keySet())).isEmpty();
  }

  @Test
  void aBatchThatIsReplayedAfterAForgetIsNew() {
    send(fitq, 40);
    fitq.pipe(bytes("ada"), bytes(FORGET));
    assertThat(UserKeys.of("ada", fitq.stored().keySet())).isEmpty();

    assertThat(send(fitq, 40).get(39).responses()).isEqualTo(40);
  }

  @Test
  void aStartThatOnlyRepeatedTheQueryOpensNoSessionLater() {
    String again = "{'type':'START','eventId':'second tab'}";
    fitq.send("ada", START);
    assertThat(fitq.send("ada", again).step()).isEqualTo(1);
    assertThat(fitq.send("ada", again).step()).isEqualTo(1);
    fitq.send("ada", CLOSE);

    assertThat(fitq.send("ada", again).reason()).isEqualTo("DUPLICATE");
  }

  @Test
  void aCloudEventIsKnownByItsSourceAndIdInEitherMode() {
    String structured =
        "{'specversion':'1.0','type':'x','source':'%s','id':'7','data':{'response':1,'id':%d,'difficulty':0}}";
    assertThat(fitq.send("ada", structured.formatted("/web", 1)).responses()).isEqualTo(1);
    assertThat(fitq.send("ada", structured.formatted("/app", 1)).responses()).isEqualTo(2);
    assertThat(fitq.send("ada", structured.formatted("/web", 2)).reason()).isEqualTo("DUPLICATE");

    Header[] binary = {
      header("ce_specversion", "1.0"), header("ce_source", "/app"), header("ce_id", "7")
    };
    assertThat(fitq.send("ada", YES, binary).reason()).isEqualTo("DUPLICATE");
    assertThat(fitq.send("ada", "{'response':1,'eventId':'own'}", binary).responses()).isEqualTo(3);
  }

  @Test
  void headersThatAreCopiedFromAQueryDoNotMakeItsAnswerARepeat() {
    Header[] ids = {
      header("ce_specversion", "1.0"), header("ce_source", "s"), header("ce_id", "1")
    };
    Reply first = fitq.send("ada", START, ids);
    Reply second = fitq.send("ada", YES, headersOf(first));
    Reply third = fitq.send("ada", YES, header("Idempotency-Key", "k"));

    assertThat(second.responses()).isEqualTo(1);
    assertThat(fitq.send("ada", YES, headersOf(third)).responses()).isEqualTo(3);
    assertThat(fitq.send("ada", YES, header("Idempotency-Key", "k")).reason())
        .isEqualTo("DUPLICATE");
  }

  @Test
  void anIdempotencyKeyThatLooksLikeATokenTakesTheDetourAndReachesNoOutput() {
    Header key = header("Idempotency-Key", "eyJhbGciOiJub25lIn0.eyJuIjoxfQ.");

    assertThat(InputHeaders.withoutCredentials(new RecordHeaders().add(key))).containsExactly(key);
    assertThat(headersOf(fitq.send("ada", START, key))).doesNotContain(key);
  }

  @Test
  void aStartOnADamagedSessionKeepsItsIds() {
    send(fitq, 600);
    Map<Bytes, Bytes> stored = fitq.stored();
    stored.keySet().removeIf(key -> key.get()[0] == 1 && key.get()[6] == 2);

    try (Driver damaged = fitq.restartWith(stored, SETTINGS)) {
      assertThat(damaged.send("ada", CLOSE).reason()).isEqualTo("SESSION_DAMAGED");
      assertThat(damaged.send("ada", "{'type':'START','eventId':'cure'}").step()).isEqualTo(1);
      assertThat(send(damaged, 600)).extracting(Reply::reason).containsOnly("DUPLICATE");
    }
  }

  @Test
  void aMissingPageIsDamageThatAStartCures() {
    send(fitq, 40);
    Map<Bytes, Bytes> stored = fitq.stored();
    stored.keySet().removeIf(key -> key.get()[0] == 1 && key.get()[6] == 4);

    try (Driver damaged = fitq.restartWith(stored, SETTINGS)) {
      assertThat(send(damaged, 1).get(0).reason()).isEqualTo("SESSION_DAMAGED");
      assertThat(damaged.send("ada", START).step()).isEqualTo(1);
      assertThat(send(damaged, 1).get(0).responses()).isEqualTo(1);
    }
  }

  private static Header[] headersOf(Reply reply) {
    return reply.headers().stream()
        .map(text -> text.split("=", 2))
        .map(pair -> header(pair[0], pair[1]))
        .toArray(Header[]::new);
  }

  private static List<Reply> send(Driver to, int size) {
    String event = "{'response':%d,'difficulty':0,'eventId':'e%d'}";
    return IntStream.range(0, size)
        .mapToObj(id -> to.send("ada", event.formatted(id % 2, id)))
        .toList();
  }
}

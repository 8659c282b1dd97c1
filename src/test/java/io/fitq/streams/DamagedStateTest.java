package io.fitq.streams;

import static io.fitq.support.Events.CLOSE;
import static io.fitq.support.Events.FORGET;
import static io.fitq.support.Events.NO;
import static io.fitq.support.Events.SKIP;
import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.state.Repair;
import io.fitq.state.StoredFormatException;
import io.fitq.support.Fuzzer;
import io.fitq.support.Reply;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ada has 40 responses and Bob has one, when something happens to the stored bytes. */
class DamagedStateTest {
  private static final String[] SETTINGS = {"EPSILON=0.1", "IDLE_TIMEOUT=10m"};
  private static final Duration PAST_THE_TIMEOUT = Duration.ofMinutes(11);

  // What the keys begin with; StoreKeys has the layout.
  private static final String OPEN_COUNT = "\1\0\3ada\0";
  private static final String SESSION = "\1\0\3ada\1";
  private static final String CHUNK = "\1\0\3ada\2";
  private static final String TIMER = "\2";
  private static final String TRAIT_SETTINGS = "\3";
  private static final String WATERMARK = "\4";

  enum Damage {
    MISSING_CHUNK(stored -> stored.remove(key(stored, CHUNK))),
    SHORT_CHUNK(stored -> edit(stored, CHUNK, value -> Arrays.copyOf(value, 20))),
    SHORT_SESSION(stored -> edit(stored, SESSION, value -> Arrays.copyOf(value, 30))),
    EMPTY_SESSION(stored -> edit(stored, SESSION, value -> new byte[0])),
    /** A session that was wrongly expired: no chunks and no count, and a timer at another time. */
    FALSE_EXPIRY(
        stored -> {
          stored.keySet().removeIf(key -> text(key).startsWith(CHUNK));
          stored.remove(key(stored, OPEN_COUNT));
          Bytes timer = key(stored, TIMER);
          byte[] later = timer.get().clone();
          later[7]++;
          stored.put(Bytes.wrap(later), stored.remove(timer));
        });

    final Consumer<Map<Bytes, Bytes>> change;

    Damage(Consumer<Map<Bytes, Bytes>> change) {
      this.change = change;
    }
  }

  private Driver fitq = new Driver(SETTINGS);
  private Map<Bytes, Bytes> stored;
  private String oldSessionId;

  @BeforeEach
  void answer() {
    fitq.send("cy", YES);
    oldSessionId = fitq.send("ada", START).sessionId();
    for (int i = 0; i < 40; i++) {
      fitq.send("ada", i % 2 == 0 ? YES : NO);
    }
    fitq.send("bob", START);
    fitq.send("bob", YES);
    stored = new TreeMap<>(fitq.stored());
  }

  @AfterEach
  void close() {
    fitq.close();
  }

  @ParameterizedTest
  @EnumSource
  void itsEventsAreRejectedAndItsBytesKept(Damage damage) {
    restart(damage);

    for (String event : List.of(CLOSE, YES, SKIP)) {
      assertThat(fitq.send("ada", event).reason()).isEqualTo("SESSION_DAMAGED");
    }
    assertThat(fitq.send("ada", "{'type':'START','epsilon':-1}").reason())
        .isEqualTo("INVALID_FIELD");
    assertThat(fitq.send("bob", YES).responses()).isEqualTo(2);
    assertThat(ofAda(fitq.stored())).isEqualTo(ofAda(stored));
    assertThat(fitq.heard.damagedSessions).hasValue(1);
  }

  @ParameterizedTest
  @EnumSource
  void expiryPassesOverIt(Damage damage) {
    restart(damage);

    assertThat(expire()).extracting(Reply::key).containsExactly("bob");
    assertThat(expire()).isEmpty();
    assertThat(ofAda(fitq.stored())).isEqualTo(ofAda(stored));
    assertThat(fitq.heard.damagedSessions).hasValue(1);
    assertThat(fitq.send("ada", YES).reason()).isEqualTo("SESSION_DAMAGED");

    fitq.send("ada", START);
    assertThat(expire()).extracting(Reply::key).containsExactly("ada");
  }

  @ParameterizedTest
  @EnumSource
  void startReplacesItWholly(Damage damage) {
    restart(damage);

    Reply first = fitq.send("ada", START);

    assertThat(first.step()).isEqualTo(1);
    assertThat(first.sessionId()).isNotEqualTo(oldSessionId);
    assertThat(ofAda(fitq.stored())).as("the session, its timer and the count").hasSize(3);
    assertThat(fitq.stored().get(key(fitq.stored(), OPEN_COUNT)).get()).containsExactly(3, 1);
    assertThat(fitq.send("ada", YES).responses()).isEqualTo(1);
    assertThat(fitq.send("ada", CLOSE).outcome()).isEqualTo("CLOSED");
    assertThat(UserKeys.of("bob", fitq.stored().keySet())).hasSize(3);
  }

  @ParameterizedTest
  @EnumSource
  void forgetErasesIt(Damage damage) {
    restart(damage);
    fitq.send("ada", CLOSE);

    assertThat(fitq.pipe(bytes("ada"), bytes(FORGET))).isEmpty();

    assertThat(ofAda(fitq.stored())).isEmpty();
    assertThat(UserKeys.of("bob", fitq.stored().keySet())).hasSize(3);
    assertThat(fitq.send("ada", YES).reason()).isEqualTo("NO_SESSION");
  }

  @Test
  void aDamagedOpenCountIsCountedAnew() {
    edit(stored, OPEN_COUNT, value -> new byte[] {1});
    fitq.revive(stored);

    assertThat(fitq.send("ada", CLOSE).responses()).isEqualTo(40);
    assertThat(ofAda(fitq.stored())).as("the result and its timer").hasSize(2);
    assertThat(fitq.heard.repairs).containsExactly(Repair.OPEN_COUNT);
  }

  @Test
  void aDamagedWatermarkIsDropped() {
    edit(stored, WATERMARK, value -> new byte[] {1});
    fitq.revive(stored);

    assertThat(fitq.send("ada", YES).responses()).isEqualTo(41);
    assertThat(fitq.heard.repairs).containsExactly(Repair.WATERMARK);
  }

  @Test
  void timersThatNameNoSessionAreDropped() {
    Bytes timer = key(stored, TIMER);
    byte[] notUtf8 = timer.get().clone();
    notUtf8[12] = (byte) 0xFF;
    for (byte[] key : List.of(notUtf8, Arrays.copyOf(notUtf8, 11), Arrays.copyOf(notUtf8, 6))) {
      stored.put(Bytes.wrap(key), stored.get(timer));
    }
    fitq.revive(stored);

    assertThat(expire()).extracting(Reply::key).containsExactly("ada", "bob");
    assertThat(fitq.heard.repairs).containsExactly(Repair.TIMER, Repair.TIMER, Repair.TIMER);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theNextSessionToOpenMendsDamagedSettings(boolean garbled) {
    edit(
        stored,
        TRAIT_SETTINGS,
        value ->
            garbled
                ? text(Bytes.wrap(value)).replace("epsilon", "epsil0n").getBytes(ISO_8859_1)
                : Arrays.copyOf(value, 9));
    // A new instance, since the old one has the settings in memory.
    fitq.close();
    fitq = fitq.restartWith(stored, SETTINGS);
    assertThat(fitq.send("ada", YES).reason()).isEqualTo("SESSION_DAMAGED");
    assertThat(expire()).isEmpty();

    assertThat(fitq.send("bob", START).step()).isEqualTo(1);

    assertThat(fitq.heard.repairs).containsExactly(Repair.SETTINGS);
    assertThat(fitq.send("bob", YES).responses()).isEqualTo(1);
    assertThat(expire()).extracting(Reply::responses).containsExactly(40, 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {SESSION, CHUNK, OPEN_COUNT, TRAIT_SETTINGS})
  void aNewerFormatStopsTheServiceAndIsLeftAsItIs(String kind) {
    edit(stored, kind, value -> new byte[] {99, 1});
    for (String event : List.of(CLOSE, FORGET)) {
      try (Driver newer = fitq.restartWith(stored, SETTINGS)) {
        assertThatThrownBy(() -> newer.pipe(bytes("ada"), bytes(event)))
            .rootCause()
            .isInstanceOf(StoredFormatException.class)
            .hasMessageContaining("format version 99");
        assertThat(newer.stored()).isEqualTo(stored);
      }
    }
  }

  @Test
  void noGarbledSessionStopsTheService() {
    SplittableRandom random = new SplittableRandom(1);
    int rounds = Fuzzer.iterations(2400) / 100;
    // On a new events topic, so that a garbled offset cannot make the events pass for repeats.
    fitq.close();
    fitq = fitq.restartWith(stored, SETTINGS);
    for (int round = 0; round < rounds; round++) {
      Map<Bytes, Bytes> garbled = new HashMap<>(stored);
      edit(garbled, round % 4 == 0 ? CHUNK : SESSION, value -> garble(value, random));
      fitq.revive(garbled);
      for (String event : List.of(YES, SKIP, NO)) {
        fitq.send("ada", event);
      }
      if (round % 2 == 0) {
        expire();
      }
      fitq.send("ada", CLOSE);
      assertThat(fitq.send("ada", START).step()).isPositive();
    }
    assertThat(fitq.heard.damagedSessions).hasValueBetween(1, rounds - 1);
  }

  /** The first byte is spared: it would read as a newer format. */
  private static byte[] garble(byte[] value, SplittableRandom random) {
    for (int left = random.nextInt(1, 4); left > 0; left--) {
      value[random.nextInt(1, value.length)] = (byte) random.nextInt();
    }
    return value;
  }

  private void restart(Damage damage) {
    damage.change.accept(stored);
    fitq.revive(stored);
  }

  private List<Reply> expire() {
    return fitq.advance(PAST_THE_TIMEOUT);
  }

  private static Map<Bytes, Bytes> ofAda(Map<Bytes, Bytes> stored) {
    Map<Bytes, Bytes> own = new HashMap<>(stored);
    own.keySet().retainAll(UserKeys.of("ada", stored.keySet()));
    return own;
  }

  private static void edit(Map<Bytes, Bytes> stored, String prefix, UnaryOperator<byte[]> change) {
    stored.compute(
        key(stored, prefix), (key, value) -> Bytes.wrap(change.apply(value.get().clone())));
  }

  /** Returns the first key with this prefix; of the timers, that is Ada's. */
  private static Bytes key(Map<Bytes, Bytes> stored, String prefix) {
    return stored.keySet().stream()
        .filter(key -> text(key).startsWith(prefix))
        .min(Bytes::compareTo)
        .orElseThrow();
  }

  private static String text(Bytes bytes) {
    return new String(bytes.get(), ISO_8859_1);
  }
}

package io.fitq.state;

import io.fitq.session.Digest;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The keys of one user on one trait. Ids are preceded by their length, so that no user's keys begin
 * with another's prefix.
 *
 * <pre>
 * 0                         never stored; its tombstones keep the changelog compacting
 * 1 user 0                  how many sessions the user has open
 * 1 user 1 trait            the session, the profile and the latest event ids
 * 1 user 2 trait number     a chunk of its responses
 * 1 user 3 trait number     a chunk of the catalog items that it has used
 * 1 user 4 trait number     a page of event ids
 * 1 user 5 trait number     a page of the profile's answers
 * 2 time (session key)      a timer
 * 3 fingerprint             a trait's settings
 * 4 topic partition         a watermark
 * 5 digest                  a recent FORGET
 * </pre>
 */
final class StoreKeys {
  static final byte RESPONSES = 2;
  static final byte USED_ITEMS = 3;
  static final byte EVENT_IDS = 4;
  static final byte ANSWERS = 5;

  private static final byte USER = 1;
  private static final byte TIMER = 2;
  private static final byte SETTINGS = 3;
  private static final byte WATERMARK = 4;
  private static final byte ERASURE = 5;
  private static final byte OPEN_COUNT = 0;
  private static final byte SESSION = 1;
  private static final int TIMER_HEAD = 1 + Long.BYTES;

  private final String userId;
  private final String trait;
  private final byte[] session;
  private final Bytes sessionKey;
  private final int kindAt;

  StoreKeys(String userId, String trait) {
    byte[] user = userId.getBytes(StandardCharsets.UTF_8);
    byte[] name = trait.getBytes(StandardCharsets.UTF_8);
    this.userId = userId;
    this.trait = trait;
    this.kindAt = 3 + user.length;
    this.session =
        ByteBuffer.allocate(kindAt + 3 + name.length)
            .put(USER)
            .putShort((short) user.length)
            .put(user)
            .put(SESSION)
            .putShort((short) name.length)
            .put(name)
            .array();
    this.sessionKey = Bytes.wrap(session);
  }

  /** Returns the session that has this key, or null if it is not a session's. */
  static @Nullable StoreKeys ofSession(Bytes key) {
    return parse(key.get());
  }

  /** Returns the session that this timer is for, or null if the key names none. */
  static @Nullable StoreKeys ofTimer(Bytes key) {
    byte[] bytes = key.get();
    return parse(Arrays.copyOfRange(bytes, Math.min(TIMER_HEAD, bytes.length), bytes.length));
  }

  /** A key that is cut short reads as the time at which it sorts. */
  static long timerTime(Bytes key) {
    return ByteBuffer.wrap(Arrays.copyOf(key.get(), TIMER_HEAD)).getLong(1);
  }

  /** Returns what the keys of all timers begin with. */
  static Bytes timersPrefix() {
    return Bytes.wrap(new byte[] {TIMER});
  }

  /** Returns a key that sorts before every timer of this time, and after all earlier ones. */
  static Bytes timersFrom(long time) {
    return numbered(TIMER, time);
  }

  static Bytes settings(long fingerprint) {
    return numbered(SETTINGS, fingerprint);
  }

  static boolean isSettings(Bytes key) {
    return key.get()[0] == SETTINGS;
  }

  /** Says whether a key that this class has made is that of a page. */
  static boolean isPage(Bytes key) {
    byte[] bytes = key.get();
    return bytes[0] == USER && bytes[3 + ByteBuffer.wrap(bytes).getShort(1)] >= EVENT_IDS;
  }

  static boolean isFingerprintOf(Bytes settingsKey, byte[] value) {
    return settingsKey.equals(settings(Digest.of(value)));
  }

  static Bytes watermark(long log) {
    return numbered(WATERMARK, log);
  }

  static Bytes erasure(long digest) {
    return numbered(ERASURE, digest);
  }

  String userId() {
    return userId;
  }

  String trait() {
    return trait;
  }

  Bytes session() {
    return sessionKey;
  }

  Bytes openCount() {
    return kindPrefix(OPEN_COUNT);
  }

  /** Returns what the keys of all this user's sessions begin with. */
  Bytes sessionsPrefix() {
    return kindPrefix(SESSION);
  }

  /** Returns what all this user's keys begin with, apart from those of timers. */
  Bytes userPrefix() {
    return Bytes.wrap(Arrays.copyOf(session, kindAt));
  }

  /** Returns what the keys of this session's chunks of one kind begin with. */
  Bytes chunksPrefix(byte kind) {
    byte[] key = session.clone();
    key[kindAt] = kind;
    return Bytes.wrap(key);
  }

  /** Says whether a timer is for a key that begins with {@code prefix}. */
  static boolean isTimerUnder(Bytes timer, Bytes prefix) {
    int length = prefix.get().length;
    return timer.get().length >= TIMER_HEAD + length
        && Arrays.equals(timer.get(), TIMER_HEAD, TIMER_HEAD + length, prefix.get(), 0, length);
  }

  Bytes chunk(byte kind, int number) {
    ByteBuffer key =
        ByteBuffer.allocate(session.length + Integer.BYTES).put(session).putInt(number);
    return Bytes.wrap(key.put(kindAt, kind).array());
  }

  Bytes timer(long time) {
    ByteBuffer key = ByteBuffer.allocate(TIMER_HEAD + session.length);
    return Bytes.wrap(key.put(TIMER).putLong(time).put(session).array());
  }

  private Bytes kindPrefix(byte kind) {
    byte[] key = Arrays.copyOf(session, kindAt + 1);
    key[kindAt] = kind;
    return Bytes.wrap(key);
  }

  private static Bytes numbered(byte kind, long number) {
    return Bytes.wrap(ByteBuffer.allocate(1 + Long.BYTES).put(kind).putLong(number).array());
  }

  private static @Nullable StoreKeys parse(byte[] key) {
    int userLength = key.length < 3 ? -1 : ByteBuffer.wrap(key).getShort(1);
    int traitAt = 3 + userLength + 3;
    if (userLength < 0 || traitAt > key.length) {
      return null;
    }
    StoreKeys keys =
        new StoreKeys(
            new String(key, 3, userLength, StandardCharsets.UTF_8),
            new String(key, traitAt, key.length - traitAt, StandardCharsets.UTF_8));
    return Arrays.equals(keys.session, key) ? keys : null;
  }
}

package io.fitq.state;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.kafka.common.utils.Bytes;

/**
 * The keys of one user on one trait. Ids are preceded by their length, so that no user's keys begin
 * with another's prefix.
 *
 * <pre>
 * 1 user 0                  how many sessions the user has open
 * 1 user 1 trait            the session
 * 1 user 2 trait number     a chunk of its responses
 * 1 user 3 trait number     a chunk of the catalog items that it has used
 * 2 time (session key)      a timer
 * 3 fingerprint             a trait's settings
 * 4 topic partition         a watermark
 * </pre>
 */
final class StoreKeys {
  static final byte RESPONSES = 2;
  static final byte USED_ITEMS = 3;

  private static final byte USER = 1;
  private static final byte TIMER = 2;
  private static final byte SETTINGS = 3;
  private static final byte WATERMARK = 4;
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

  static StoreKeys ofSession(Bytes key) {
    return parse(key.get(), 0);
  }

  static StoreKeys ofTimer(Bytes key) {
    return parse(key.get(), TIMER_HEAD);
  }

  static long timerTime(Bytes key) {
    return ByteBuffer.wrap(key.get()).getLong(1);
  }

  /** Returns a key that sorts before every timer of this time, and after all earlier ones. */
  static Bytes timersFrom(long time) {
    return numbered(TIMER, time);
  }

  static Bytes settings(long fingerprint) {
    return numbered(SETTINGS, fingerprint);
  }

  static Bytes watermark(long log) {
    return numbered(WATERMARK, log);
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

  private static StoreKeys parse(byte[] key, int offset) {
    int userAt = offset + 3;
    int traitAt = userAt + ByteBuffer.wrap(key).getShort(offset + 1) + 3;
    return new StoreKeys(
        new String(key, userAt, traitAt - 3 - userAt, StandardCharsets.UTF_8),
        new String(key, traitAt, key.length - traitAt, StandardCharsets.UTF_8));
  }
}

package io.fitq.user;

import io.fitq.session.Digest;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Which items a user has answered, and when. An entry is the upper bits of the digest of the item's
 * id, and below them the minute of the response. Plain difficulties have no id, so those of one
 * minute share an entry, which counts them in its upper bits.
 *
 * @param latestMinute that of the latest response, counted from the epoch
 * @param previousMinute that of the response that arrived last
 */
public record AnswerLog(DigestLog entries, long latestMinute, long previousMinute) {
  public static final AnswerLog EMPTY = new AnswerLog(DigestLog.EMPTY, 0, 0);

  /** It comes round in 2097. What is left tells 2³⁸ items apart. */
  private static final long MINUTE_BITS = (1L << 26) - 1;

  private static final long ONE_MORE = MINUTE_BITS + 1;
  private static final long MOST_IN_AN_ENTRY = 1024;

  private static final long MINUTES_PER_DAY = 24 * 60;

  /**
   * What a new response meets in the log.
   *
   * @param answeredBefore whether the user has ever answered its item
   * @param repeats how often they answered it within a day of this response
   * @param later how many of their responses were given after this one
   * @param runsBackwards whether the one that arrived last is among those
   */
  public record Precedents(boolean answeredBefore, int repeats, int later, boolean runsBackwards) {
    public static final Precedents NONE = new Precedents(false, 0, 0, false);

    /** Returns these for a question that fitq chose to ask again. */
    public Precedents asked() {
      return new Precedents(answeredBefore, 0, later, runsBackwards);
    }
  }

  /** Takes the time of the response in milliseconds since the epoch. */
  public Precedents precedents(@Nullable String itemId, long time) {
    long minute = minute(time);
    int later = 0;
    if (minute < latestMinute) {
      for (long entry : entries.entries()) {
        later += (entry & MINUTE_BITS) > minute ? responses(entry) : 0;
      }
    }
    boolean answered = itemId != null && has(itemId);
    long item = answered ? item(itemId) : 0;
    int repeats =
        answered
            ? entries.count(
                item,
                item | MINUTE_BITS,
                entry -> Math.abs((entry & MINUTE_BITS) - minute) < MINUTES_PER_DAY)
            : 0;
    return new Precedents(answered, repeats, later, minute < previousMinute);
  }

  /** Returns a test of whether an item is among those that are remembered as answered. */
  public Predicate<String> answeredItems() {
    long[] items =
        LongStream.of(entries.entries()).map(entry -> entry & ~MINUTE_BITS).sorted().toArray();
    return itemId -> Arrays.binarySearch(items, item(itemId)) >= 0;
  }

  /** Says whether one item is remembered as answered, without reading the whole log. */
  public boolean has(String itemId) {
    return times(itemId) > 0;
  }

  /** Returns how many responses to an item are remembered. */
  public int times(String itemId) {
    long item = item(itemId);
    return entries.count(item, item | MINUTE_BITS, entry -> true);
  }

  public AnswerLog withEntries(DigestLog other) {
    return new AnswerLog(other, latestMinute, previousMinute);
  }

  public AnswerLog plus(@Nullable String itemId, long time) {
    long minute = minute(time);
    long[] tail = entries.tail();
    long last = tail.length == 0 ? -1 : tail[tail.length - 1];
    boolean shares =
        itemId == null
            && isPlain(last)
            && isPlain(last + ONE_MORE)
            && (last & MINUTE_BITS) == minute;
    return new AnswerLog(
        shares ? entries.withLast(last + ONE_MORE) : entries.plus(item(itemId) | minute),
        Math.max(latestMinute, minute),
        minute);
  }

  private static boolean isPlain(long entry) {
    return entry >= 0 && entry < MOST_IN_AN_ENTRY * ONE_MORE;
  }

  private static int responses(long entry) {
    return isPlain(entry) ? 1 + (int) (entry / ONE_MORE) : 1;
  }

  private static long item(@Nullable String itemId) {
    return itemId == null ? 0 : Digest.of(itemId) & ~MINUTE_BITS;
  }

  private static long minute(long time) {
    return (time / 60_000) & MINUTE_BITS;
  }
}

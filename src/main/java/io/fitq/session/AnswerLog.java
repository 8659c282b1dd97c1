package io.fitq.session;

import org.jspecify.annotations.Nullable;

/**
 * Which items a user has answered, and when. An entry is the upper bits of the digest of the item's
 * id, zero for a plain difficulty, and below them the minute of the response.
 *
 * @param latestMinute that of the latest response, counted from the epoch
 */
public record AnswerLog(DigestLog entries, long latestMinute) {
  public static final AnswerLog EMPTY = new AnswerLog(DigestLog.EMPTY, 0);

  /** It comes round in 2097. What is left tells 2³⁸ items apart. */
  private static final long MINUTE_BITS = (1L << 26) - 1;

  private static final long MINUTES_PER_DAY = 24 * 60;

  /**
   * What a new response meets in the log.
   *
   * @param answeredBefore whether the user has ever answered its item
   * @param repeats how often they answered it within a day of this response
   * @param later how many of their responses were given after this one
   */
  public record Precedents(boolean answeredBefore, int repeats, int later) {
    public static final Precedents NONE = new Precedents(false, 0, 0);

    /** Returns these for a question that fitq chose to ask again. */
    Precedents asked() {
      return new Precedents(answeredBefore, 0, later);
    }
  }

  /** Takes the time of the response in milliseconds since the epoch. */
  public Precedents precedents(@Nullable String itemId, long time) {
    long minute = minute(time);
    int later = minute < latestMinute ? entries.count(entry -> (entry & MINUTE_BITS) > minute) : 0;
    long item = item(itemId);
    if (itemId == null || entries.count(entry -> (entry & ~MINUTE_BITS) == item) == 0) {
      return new Precedents(false, 0, later);
    }
    int repeats =
        entries.count(
            entry ->
                (entry & ~MINUTE_BITS) == item
                    && Math.abs((entry & MINUTE_BITS) - minute) < MINUTES_PER_DAY);
    return new Precedents(true, repeats, later);
  }

  public AnswerLog plus(@Nullable String itemId, long time) {
    long minute = minute(time);
    return new AnswerLog(entries.plus(item(itemId) | minute), Math.max(latestMinute, minute));
  }

  private static long item(@Nullable String itemId) {
    return itemId == null ? 0 : Digest.of(itemId) & ~MINUTE_BITS;
  }

  private static long minute(long time) {
    return (time / 60_000) & MINUTE_BITS;
  }
}

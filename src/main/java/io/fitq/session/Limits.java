package io.fitq.session;

import java.nio.charset.StandardCharsets;
import java.time.Duration;

/** The sizes past which input is refused. Later releases may raise them, never lower them. */
public final class Limits {
  /** A record's key, value and headers together, in bytes. */
  public static final int RECORD_BYTES = 64 * 1024;

  /** A user id, trait, item id, group, session id or event id, in bytes of UTF-8. */
  public static final int ID_BYTES = 256;

  public static final int OPEN_TRAITS_PER_USER = 100;
  public static final int RESPONSES_PER_SESSION = 1_000_000;

  /**
   * How many of a user's latest event ids on one trait are remembered at least, and as many
   * responses.
   */
  public static final int REMEMBERED = 16_384;

  /** How long event ids outlast the latest of them, where no session or profile lasts longer. */
  public static final Duration EVENT_ID_RETENTION = Duration.ofDays(7);

  /** How much of a rejected record's value its rejection carries, in bytes. */
  public static final int REJECTED_BYTES = 4096;

  /** The ids in an event's candidates, and those in its exclude. */
  public static final int SHORTLIST_ITEMS = 1000;

  /** How many of its latest items a session without an end does not ask again. */
  public static final int RECENT_ITEMS = 32;

  /** How far in the future an event's answeredAt may lie. It then counts as now. */
  public static final Duration CLOCK_SKEW = Duration.ofDays(1);

  private Limits() {}

  /**
   * Returns the id; throws {@link IllegalArgumentException} if it is empty, long or not Unicode.
   */
  public static String checkId(String field, String id) {
    int bytes = id.length() > ID_BYTES ? id.length() : id.getBytes(StandardCharsets.UTF_8).length;
    if (bytes == 0 || bytes > ID_BYTES) {
      throw new IllegalArgumentException(field + " must have 1 to " + ID_BYTES + " bytes of UTF-8");
    }
    for (int i = 0; i < id.length(); i += Character.charCount(id.codePointAt(i))) {
      if (Character.getType(id.codePointAt(i)) == Character.SURROGATE) {
        throw new IllegalArgumentException(field + " holds half of a surrogate pair");
      }
    }
    return id;
  }

  /** Checks a trait's name, which is also the part of a catalog key before the first slash. */
  public static String checkTrait(String trait) {
    if (checkId("trait", trait).indexOf('/') >= 0) {
      throw new IllegalArgumentException("trait must not contain a slash");
    }
    return trait;
  }

  /** Throws {@link InvalidSettingException} unless one session could hold so many questions. */
  public static void checkQuestions(int questions) {
    if (questions < 1 || questions > RESPONSES_PER_SESSION) {
      throw new InvalidSettingException(
          "questions must be from 1 to %s, but is %s".formatted(RESPONSES_PER_SESSION, questions));
    }
  }
}

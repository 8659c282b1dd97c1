package io.fitq.session;

/** An event that was not applied and changed nothing. The message gives the cause and the cure. */
public record Refusal(Reason reason, String message) implements Output {
  /** The answer to an event that would open a session past the user's limit. */
  public static final Refusal TOO_MANY_TRAITS =
      new Refusal(
          Reason.TOO_MANY_TRAITS,
          "the user has " + Limits.OPEN_TRAITS_PER_USER + " open sessions; CLOSE one first");

  /** The answer to an event for a session whose stored bytes cannot be used. */
  public static final Refusal SESSION_DAMAGED =
      new Refusal(
          Reason.SESSION_DAMAGED,
          "the stored session is damaged, and is kept as it is;"
              + " send START to replace it with a new one, or FORGET to erase the user");

  /** The answer to a FORGET for a trait that is neither configured nor stored. */
  public static final Refusal NOTHING_TO_FORGET =
      new Refusal(
          Reason.UNKNOWN_TRAIT,
          "nothing was erased, since there is no such trait; check the spelling, or leave trait out"
              + " to erase the user on every trait");

  /** The stable codes of the rejected topic. */
  public enum Reason {
    /** The record has no key. */
    MISSING_KEY,
    /** The key is too long or is not UTF-8. */
    INVALID_KEY,
    /** The record's value is null or empty. */
    MISSING_VALUE,
    /** The record is past the size limit. */
    TOO_LARGE,
    /** The value is neither JSON nor Avro that can be read. */
    MALFORMED,
    /** A field is missing, misspelt, of the wrong type or out of range. */
    INVALID_FIELD,
    /** The Avro writer schema is unknown or incompatible, or no registry is configured. */
    UNKNOWN_SCHEMA,
    /** The configuration has no such trait. */
    UNKNOWN_TRAIT,
    /** The catalog has no such item. */
    UNKNOWN_ITEM,
    /** The trait's first catalog import is not whole yet. */
    CATALOG_NOT_READY,
    /** No session is stored, and this event cannot open one. */
    NO_SESSION,
    /** The session has ended. */
    SESSION_ENDED,
    /** The event carries the id of another session. */
    WRONG_SESSION,
    /** The event carries a step that has not been asked, or that was replaced unanswered. */
    WRONG_STEP,
    /** The step, event id or item has been counted. */
    DUPLICATE,
    /** The session has used the item, and it was skipped. */
    ITEM_SKIPPED,
    /** This very record has been handled, and got its output then. */
    ALREADY_READ,
    /** The event was written before a FORGET that has overtaken it. */
    FORGOTTEN,
    /** The user has as many open sessions as the limit allows. */
    TOO_MANY_TRAITS,
    /** The response curve gave no usable number for this event. */
    MODEL_FAILURE,
    /** The stored session cannot be used. */
    SESSION_DAMAGED,
    /** The rule drew one difficulty, and the event names another. */
    WRONG_DIFFICULTY
  }
}

package io.fitq.model;

/** All that is believed of a user besides their value. */
public record Tastes(NamedBeliefs named, HiddenTastes hidden, RatingHabit ratings) {
  public static final Tastes NONE =
      new Tastes(NamedBeliefs.NONE, HiddenTastes.NONE, RatingHabit.NONE);

  /** The most named tastes of one user: every feature, and the tags of two items. */
  public static final int MOST_NAMED = Description.MOST_FEATURES + 2 * Description.MOST_TAGS;
}

package io.fitq.replay;

import org.jspecify.annotations.Nullable;

/**
 * How well each trial ranks a user's items, beside two rankings that are not personal.
 *
 * <p>The usual figure compares predictions that were made one after another. It is unfair to
 * whatever learns: a yes raises the predictions after it, and so lifts later noes above itself. So
 * each run of {@link #AHEAD} responses is also ranked by one profile, as a real ranking is.
 */
public final class Rankings {
  public static final int AHEAD = 10;

  /** Responses of one user that lie further apart than this are not compared. */
  private static final int STRETCH = 4096;

  /**
   * The AUC within a user, which is null if no user gave both answers.
   *
   * @param stranger that of the predictions for a user who has no profile
   * @param users how many users the means are taken over
   * @param sampled whether those are a random sample of the users who gave both answers
   */
  public record Auc(
      @Nullable Double profiles,
      @Nullable Double stranger,
      @Nullable Double itemMean,
      long users,
      boolean sampled) {}

  private final WithinUserAuc oneByOne;
  private final WithinUserAuc ahead;

  /** Of the response in hand: the user's and a stranger's for each trial, then the item's mean. */
  private final double[] chances;

  private final double[] chancesAhead;

  Rankings(int trials) {
    chances = new double[2 * trials + 1];
    chancesAhead = new double[chances.length];
    oneByOne = new WithinUserAuc(chances.length, STRETCH);
    ahead = new WithinUserAuc(chances.length, AHEAD);
  }

  /** Says whether a run begins after so many of a user's responses have been {@link #add added}. */
  static boolean startsAnew(long added) {
    return added % AHEAD == 0;
  }

  /** Takes a trial's chances: by the latest profile, by that of the run, and by none. */
  void predict(int trial, double latest, double ofRun, double stranger) {
    chances[2 * trial] = latest;
    chancesAhead[2 * trial] = ofRun;
    chances[2 * trial + 1] = stranger;
    chancesAhead[2 * trial + 1] = stranger;
  }

  /** Counts a response that every trial has predicted. */
  void add(int userNumber, double itemMean, boolean yes) {
    chances[chances.length - 1] = itemMean;
    chancesAhead[chances.length - 1] = itemMean;
    oneByOne.add(userNumber, chances, yes);
    ahead.add(userNumber, chancesAhead, yes);
  }

  Auc oneByOne(int trial) {
    return auc(oneByOne, trial);
  }

  Auc ahead(int trial) {
    return auc(ahead, trial);
  }

  private Auc auc(WithinUserAuc all, int trial) {
    return new Auc(
        all.of(2 * trial),
        all.of(2 * trial + 1),
        all.of(chances.length - 1),
        all.users(),
        all.isSample());
  }
}

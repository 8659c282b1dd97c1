package io.fitq.replay;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * How well several predictors rank each user's own responses: the mean, over users who gave both
 * answers, of the AUC of that user's predictions. Unlike the AUC of all responses together, it
 * gives no credit for knowing who says yes easily.
 *
 * <p>Memory is bounded in two ways. A user's responses are compared within stretches of a fixed
 * length, and a log that outgrows the room is measured on a random sample of its users.
 */
final class WithinUserAuc {
  /** In bytes. */
  private static final long ROOM = 48L << 20;

  /** What a user costs besides the predictions: a map entry and three objects. */
  private static final int BYTES_PER_USER = 128;

  /** One user's present stretch, and the pairs of a yes and a no in the earlier ones. */
  private final class User {
    /** A row for each response, with twice each predictor's rank, plus 1 for a yes. */
    private char[] rows = new char[4 * predictors];

    private final double[] earlierPairsInOrder = new double[predictors];
    private long earlierPairs;
    private int responses;
    private int yeses;

    void add(double[] chances, boolean yes) {
      if (responses == stretch) {
        Arrays.setAll(earlierPairsInOrder, this::pairsInOrder);
        earlierPairs = pairs();
        responses = 0;
        yeses = 0;
      }
      int start = responses++ * predictors;
      if (start == rows.length) {
        rows = Arrays.copyOf(rows, 2 * start);
      }
      for (int predictor = 0; predictor < predictors; predictor++) {
        rows[start + predictor] = (char) (2 * Accuracy.rank(chances[predictor]) + (yes ? 1 : 0));
      }
      yeses += yes ? 1 : 0;
    }

    long pairs() {
      return earlierPairs + (long) yeses * (responses - yeses);
    }

    /** Counts a tie as half. */
    double pairsInOrder(int predictor) {
      int[] sorted = new int[responses];
      Arrays.setAll(sorted, row -> rows[row * predictors + predictor]);
      Arrays.sort(sorted);
      double inOrder = earlierPairsInOrder[predictor];
      int noes = 0;
      int tiedNoes = 0;
      for (int i = 0; i < sorted.length; i++) {
        if (i > 0 && sorted[i] / 2 != sorted[i - 1] / 2) {
          tiedNoes = 0;
        }
        if (sorted[i] % 2 == 0) {
          noes++;
          tiedNoes++;
        } else {
          inOrder += noes - tiedNoes / 2.0;
        }
      }
      return inOrder;
    }

    long bytes() {
      return BYTES_PER_USER
          + (long) Double.BYTES * predictors
          + (long) Character.BYTES * rows.length;
    }
  }

  private final int predictors;
  private final int stretch;
  private final long room;
  private final Map<Integer, User> users = new HashMap<>();
  private double sampledShare = 1;
  private long bytes;

  WithinUserAuc(int predictors, int stretch) {
    this(predictors, stretch, ROOM);
  }

  WithinUserAuc(int predictors, int stretch, long room) {
    this.stretch = stretch;
    this.predictors = predictors;
    this.room = room;
  }

  /** Takes each predictor's chance of a yes. */
  void add(int userNumber, double[] chances, boolean yes) {
    if (!isSampled(userNumber)) {
      return;
    }
    User user = users.get(userNumber);
    if (user == null) {
      user = new User();
      users.put(userNumber, user);
    } else {
      bytes -= user.bytes();
    }
    user.add(chances, yes);
    bytes += user.bytes();
    while (bytes > room) {
      sampledShare *= 0.75;
      users.keySet().removeIf(number -> !isSampled(number));
      bytes = users.values().stream().mapToLong(User::bytes).sum();
    }
  }

  /** Returns null if no user gave both answers. */
  @Nullable Double of(int predictor) {
    double sum = 0;
    long counted = 0;
    for (User user : users.values()) {
      if (user.pairs() > 0) {
        sum += user.pairsInOrder(predictor) / (double) user.pairs();
        counted++;
      }
    }
    return counted == 0 ? null : sum / (double) counted;
  }

  /** Returns the number of users in the mean. */
  long users() {
    return users.values().stream().filter(user -> user.pairs() > 0).count();
  }

  boolean isSample() {
    return sampledShare < 1;
  }

  /** Each user draws one lot for good, so a user who is in the sample has always been. */
  private boolean isSampled(int userNumber) {
    return !isSample() || new SplittableRandom(userNumber).nextDouble() < sampledShare;
  }
}

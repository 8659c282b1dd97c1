package io.fitq.inference;

import io.fitq.model.Ladder;

/** Finds open accounts of one side by replaying the history. */
record SharpSide(SharpGame game, int side, Fit fit) {
  /** The end of the grid: ranks up to it are exact as doubles. */
  static final long OUTERMOST = -(1L << 52);

  /** Accounts replayed together. Each bet waits for the one before, so one alone idles the CPU. */
  private static final int BATCH = 4;

  private static final int WIDEST_BLOCK = BATCH * BATCH;

  /** After this many closed points in a row, a search by evidence is cheaper than walking on. */
  private static final int LONG_WALK = 256;

  /** Returns the first open account from {@code rank} inwards; those beyond it must be closed. */
  SharpAccount firstOpenFrom(long rank) {
    long closed = rank - 1;
    if (rank == OUTERMOST) {
      SharpAccount outermost = account(rank);
      if (!outermost.isClosed()) {
        return outermost;
      }
      closed = leapByBlocks(leapByEvidence(rank));
    }
    for (int walked = BATCH; closed < -OUTERMOST; walked += BATCH) {
      for (SharpAccount account : replay(closed + 1, BATCH)) {
        if (!account.isClosed()) {
          return account;
        }
      }
      closed += BATCH;
      if (walked % LONG_WALK == 0) {
        closed = leapByEvidence(closed);
      }
    }
    return new SharpAccount(game, side, -OUTERMOST);
  }

  /** Returns the account so many points inside an open one, or that one if the other is closed. */
  SharpAccount inside(SharpAccount open, long points) {
    SharpAccount inner = points == 0 ? open : account(open.rank() + points);
    return inner.isClosed() ? open : inner;
  }

  SharpAccount account(long rank) {
    return replay(rank, 1)[0];
  }

  private SharpAccount[] replay(long firstRank, int count) {
    SharpAccount[] accounts = new SharpAccount[count];
    for (int i = 0; i < count; i++) {
      accounts[i] = new SharpAccount(game, side, firstRank + i);
    }
    Ladder ladder = ladder(firstRank, 1, count);
    for (Observation observation : fit.history().all()) {
      double[] probabilities = ladder.probabilities(observation.item());
      for (SharpAccount account : accounts) {
        account.prepare();
      }
      boolean anyOpen = false;
      for (int i = 0; i < count; i++) {
        if (!accounts[i].isClosed()) {
          accounts[i].play(fit.model(), observation, probabilities[i]);
          anyOpen = true;
        }
      }
      if (!anyOpen) {
        break;
      }
    }
    return accounts;
  }

  /** Skips the points whose wealth has surely closed them, in ever narrower blocks. */
  private long leapByBlocks(long closedRank) {
    for (Observation observation : fit.history().all()) {
      if (!fit.model().isTwoParameterLogistic(observation.item())) {
        return closedRank;
      }
    }
    long closed = closedRank;
    for (int width = WIDEST_BLOCK; width > 1 && closed < closedRank + LONG_WALK; ) {
      int blocks = closedBlocks(closed, width);
      closed += (long) blocks * width;
      width = blocks == BATCH ? width : width / BATCH;
    }
    return closed;
  }

  /** Returns how many blocks in a row are closed, of a batch that starts inside this rank. */
  private int closedBlocks(long closedRank, int width) {
    SharpBlock[] blocks = new SharpBlock[BATCH];
    for (int i = 0; i < BATCH; i++) {
      blocks[i] = new SharpBlock(game, side, closedRank + (i + 1L) * width);
    }
    Ladder ladder = ladder(closedRank, width, BATCH + 1);
    int closed = 0;
    for (Observation observation : fit.history().all()) {
      double[] probabilities = ladder.probabilities(observation.item());
      for (SharpBlock block : blocks) {
        block.prepare();
      }
      for (int i = closed; i < BATCH; i++) {
        if (!blocks[i].isClosed()) {
          blocks[i].play(observation, probabilities[i], probabilities[i + 1]);
        }
      }
      while (blocks[closed].isClosed()) {
        if (++closed == BATCH) {
          return closed;
        }
      }
    }
    return closed;
  }

  private Ladder ladder(long firstRank, int stride, int rungs) {
    return new Ladder(fit.model(), game.theta(side, firstRank), game.theta(side, stride), rungs);
  }

  /** Skips the points that E_σ has closed: it is monotone, so they can be found by bisection. */
  private long leapByEvidence(long closedRank) {
    double guess = Math.min(side * fit.estimate() / game.spacing(), (double) -OUTERMOST);
    long closed = closedRank;
    long open = Math.max(closed + 1, (long) guess);
    for (long stride = 128; closedByEvidence(open); stride *= 2) {
      closed = open;
      open += stride;
      if (closed >= -OUTERMOST) {
        return closed;
      }
    }
    for (long stride = 128; open - closed > BATCH; stride = Math.min(2 * stride, -OUTERMOST)) {
      long probe = open - Math.min(stride, (open - closed) / 2);
      if (closedByEvidence(probe)) {
        closed = probe;
      } else {
        open = probe;
      }
    }
    return closed;
  }

  private boolean closedByEvidence(long rank) {
    double theta = game.theta(side, rank);
    double evidence = 0;
    for (Observation observation : fit.history().all()) {
      evidence += observation.evidence(fit.model(), side, theta);
      if (evidence >= game.evidenceThreshold()) {
        return true;
      }
    }
    return false;
  }
}

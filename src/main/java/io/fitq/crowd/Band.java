package io.fitq.crowd;

/**
 * Bounds on the share of yeses that hold at every level and every moment, with the chance 1 − δ.
 * They depend on the counts alone.
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed once the record is built.
record Band(double[] lower, double[] upper) {
  static Band of(Sums sums, double delta) {
    int levels = sums.levels();
    BandSide yeses = BandSide.ofYeses(sums, delta);
    BandSide noes = BandSide.ofNoes(sums, delta);
    double[] lower = new double[levels];
    double[] upper = new double[levels];
    double leastYes = 0;
    double leastNo = 0;
    // A bound also holds wherever its answer is likelier, so each starts from its neighbour's.
    for (int level = 0; level < levels; level++) {
      int opposite = levels - 1 - level;
      leastYes = yeses.leastShare(opposite, leastYes);
      leastNo = noes.leastShare(level, leastNo);
      lower[opposite] = leastYes;
      upper[level] = 1 - leastNo;
    }
    return new Band(lower, upper);
  }

  /** Says whether the band would miss these shares somewhere. It is far quicker than the band. */
  static boolean misses(Sums sums, double delta, double[] shares) {
    BandSide yeses = BandSide.ofYeses(sums, delta);
    BandSide noes = BandSide.ofNoes(sums, delta);
    for (int level = 0; level < shares.length; level++) {
      if (yeses.rulesOut(level, shares[level]) || noes.rulesOut(level, 1 - shares[level])) {
        return true;
      }
    }
    return false;
  }

  /**
   * Says whether the answers hint at a rising share. Even a band whose bounds need only twice the
   * evidence of none is then empty.
   */
  static boolean hintsAtARise(Sums sums) {
    return of(sums, /* delta= */ sums.levels()).isEmpty();
  }

  /** Says whether no falling curve fits it. */
  boolean isEmpty() {
    for (int level = 0; level < lower.length; level++) {
      if (lower[level] > upper[level]) {
        return true;
      }
    }
    return false;
  }
}

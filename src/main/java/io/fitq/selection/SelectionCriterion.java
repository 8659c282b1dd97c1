package io.fitq.selection;

import io.fitq.model.Belief;
import io.fitq.model.Item;
import io.fitq.model.ResponseCurve;
import io.fitq.model.ResponseModel;

/** What makes one item a better question than another. */
public interface SelectionCriterion {

  double of(Item item);

  /** Returns no less than the merit of any item whose parameters lie between those of two. */
  double bound(Item least, Item most);

  /** The Fisher information at θ. */
  record Information(ResponseModel model, double theta) implements SelectionCriterion {

    @Override
    public double of(Item item) {
      return model.information(item, theta);
    }

    /**
     * Information is a²·h(z) times what guessing leaves of it, (d − c)·f / p, times what slipping
     * leaves, (d − c)·(1 − f) / (1 − p). Each factor is largest at a corner of the box.
     */
    @Override
    public double bound(Item least, Item most) {
      double nearest = theta - most.difficulty();
      double farthest = theta - least.difficulty();
      double fromGap = nearest * (nearest < 0 ? most.slope() : least.slope());
      double toGap = farthest * (farthest > 0 ? most.slope() : least.slope());
      double bound = most.slope() * most.slope() * model.informationBound(fromGap, toGap);

      ResponseCurve curve = model.curve();
      double span = most.ceiling() - least.floor();
      if (least.floor() > 0) {
        double earned = span * curve.probability(toGap);
        bound *= earned / (least.floor() + earned);
      }
      if (most.ceiling() < 1) {
        double missed = span * curve.complement(fromGap);
        bound *= missed / (1 - most.ceiling() + missed);
      }
      return bound * (1 + 1e-9) + 1e-280;
    }
  }

  /** How near the chance of a yes is to a wanted rate. */
  record YesRate(ResponseModel model, Belief belief, double rate) implements SelectionCriterion {

    @Override
    public double of(Item item) {
      return -Math.abs(belief.chance(model, item) - rate);
    }

    /** On a symmetric curve the chance is monotone in each parameter, so corners bound it. */
    @Override
    public double bound(Item least, Item most) {
      if (!model.isSymmetric()) {
        return 0;
      }
      double easiest = least.difficulty();
      double hardest = most.difficulty();
      double high =
          belief.rise(model, belief.mean() > easiest ? most.slope() : least.slope(), easiest);
      double low =
          belief.rise(model, belief.mean() < hardest ? most.slope() : least.slope(), hardest);
      double highest = most.floor() + most.span() * high;
      double lowest = least.floor() + least.span() * low;
      return Math.min(0, Math.min(highest - rate, rate - lowest)) + 1e-9;
    }
  }
}

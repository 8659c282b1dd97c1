package io.fitq.items;

import io.fitq.model.Belief;
import io.fitq.model.NamedBeliefs;
import io.fitq.model.Weights;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * What everybody thinks of each tag and feature of a trait. The names fall into a few groups, each
 * of which is one key of their stage. That bounds both the memory and the records that a response
 * causes. Threads may share it.
 */
public final class SharedTastes {
  /** The number of groups, and {@link #groupOf}, are part of the stored format. */
  public static final int GROUPS = 16;

  public static final int NAMES_PER_GROUP = 256;

  private final AtomicReferenceArray<NamedBeliefs> groups = new AtomicReferenceArray<>(GROUPS);

  SharedTastes() {
    for (int group = 0; group < GROUPS; group++) {
      groups.set(group, NamedBeliefs.NONE);
    }
  }

  static int groupOf(String name) {
    return ((name.hashCode() * 0x9E3779B9) >>> 16) % GROUPS;
  }

  public NamedBeliefs group(int group) {
    return groups.get(group);
  }

  public void set(int group, NamedBeliefs beliefs) {
    groups.set(group, beliefs);
  }

  public boolean isEmpty() {
    for (int group = 0; group < GROUPS; group++) {
      if (group(group).size() > 0) {
        return false;
      }
    }
    return true;
  }

  public Belief about(String name, double priorVariance) {
    return group(groupOf(name)).about(name, new Belief(0, priorVariance));
  }

  /** Returns the belief about how much easier than others an item with these weights is. */
  Belief liking(Weights weights, double priorVariance) {
    double mean = 0;
    double variance = 0;
    for (int i = 0; i < weights.size(); i++) {
      Belief shared = about(weights.name(i), priorVariance);
      mean += weights.value(i) * shared.mean();
      variance += weights.value(i) * weights.value(i) * shared.variance();
    }
    return new Belief(mean, variance);
  }
}

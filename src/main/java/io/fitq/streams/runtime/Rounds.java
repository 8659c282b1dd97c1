package io.fitq.streams.runtime;

import java.util.HashMap;
import java.util.Map;

/**
 * Counts the responses whose news one thread has sent. A round is full when any one trait has used
 * up its window, which grows with what the trait has been told, as each response then matters less.
 * The counts start anew with the thread, which is right if a trait has just been given more to
 * learn.
 */
final class Rounds {
  static final int LEAST_WINDOW = 256;

  /**
   * About half a second of work, which bounds a pause, and the lag of a mature trait's new items.
   */
  static final int MOST_WINDOW = 16_384;

  private static final int HISTORY_PER_WINDOW = 16;
  private static final int MOST_TRAITS = 10_000;

  private static final class Told {
    private long ever;
    private long round;
    private long inRound;
  }

  private final Map<String, Told> traits = new HashMap<>();
  private long round;

  /** The largest share of its window that a trait has used in this round. */
  private double used;

  private double room = 1;

  void count(String trait) {
    if (traits.size() > MOST_TRAITS) {
      traits.clear();
    }
    Told told = traits.computeIfAbsent(trait, name -> new Told());
    told.inRound = told.round == round ? told.inRound + 1 : 1;
    told.round = round;
    long window = Math.max(LEAST_WINDOW, Math.min(MOST_WINDOW, ++told.ever / HISTORY_PER_WINDOW));
    used = Math.max(used, told.inRound / (double) window);
  }

  boolean isHalfFull() {
    return used >= 0.5;
  }

  boolean isFull() {
    return used >= room;
  }

  /** Makes room for as much again as this round holds, so that a stuck stage starves nobody. */
  void widen() {
    room = 2 * used;
  }

  void next() {
    round++;
    used = 0;
    room = 1;
  }
}

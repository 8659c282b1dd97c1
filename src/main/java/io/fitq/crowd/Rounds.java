package io.fitq.crowd;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Decides which questions are evidence yet. An open question counts against its bet, so thousands
 * of them would hide all that is known. Questions therefore wait in rounds, and the next round is
 * admitted once those before it have ended. Its own answers have no say in that, or quick yeses
 * would get in ahead of slow noes.
 */
public final class Rounds {
  /** A round closes when it holds this part of all who wait, which keeps the rounds few. */
  private static final int PARTS = 4;

  /**
   * A round that is not admitted yet.
   *
   * @param begunAt when its first question was asked
   */
  public record Waiting(long begunAt, Sums sums) {}

  private final Sums admitted;
  private final NavigableMap<Integer, Waiting> waiting;
  private int current;
  private int firstWaiting;
  private int admittedOpen;

  Rounds(int levels) {
    this(Sums.empty(levels), Map.of(), 0, 0);
  }

  /** Takes up what the accessors gave. */
  public Rounds(Sums admitted, Map<Integer, Waiting> waiting, int current, int firstWaiting) {
    this.admitted = admitted;
    this.waiting = new TreeMap<>(waiting);
    this.current = current;
    this.firstWaiting = firstWaiting;
    this.admittedOpen = admitted.unanswered();
  }

  public Sums admitted() {
    return admitted;
  }

  public Map<Integer, Waiting> waiting() {
    return waiting;
  }

  /** Returns the round in which a new plan asks. */
  public int current() {
    return current;
  }

  /** Returns the lowest round whose questions wait. */
  public int firstWaiting() {
    return firstWaiting;
  }

  void ask(Ticket ticket, double share, long now) {
    if (ticket.round() < firstWaiting) {
      admitted.ask(ticket, share);
      admittedOpen++;
    } else {
      waiting
          .computeIfAbsent(ticket.round(), round -> new Waiting(now, Sums.empty(admitted.levels())))
          .sums()
          .ask(ticket, share);
    }
  }

  /** Counts an answer, unless no such question is open. Says whether it did. */
  boolean answer(Ticket ticket, boolean yes, double share) {
    Waiting round = waiting.get(ticket.round());
    Sums sums = ticket.round() < firstWaiting ? admitted : round == null ? null : round.sums();
    if (sums == null || sums.open()[ticket.level()] == 0) {
      return false;
    }
    sums.answer(ticket, yes, share);
    admittedOpen -= round == null ? 1 : 0;
    return true;
  }

  /**
   * Admits the next round if its turn has come, and says whether it did.
   *
   * @param overdue a round begun before this time goes ahead, so that a lost answer stops nothing
   */
  boolean admitNext(long overdue) {
    Map.Entry<Integer, Waiting> next = waiting.firstEntry();
    if (next == null || (admittedOpen > 0 && next.getValue().begunAt() >= overdue)) {
      return false;
    }
    waiting.remove(next.getKey());
    admitted.add(next.getValue().sums());
    admittedOpen = admitted.unanswered();
    firstWaiting = next.getKey() + 1;
    return true;
  }

  /** Begins the next round if the current one is large enough. */
  void advance() {
    Waiting latest = waiting.get(current);
    int all = waiting.values().stream().mapToInt(round -> round.sums().people()).sum();
    if (current < firstWaiting || (latest != null && PARTS * latest.sums().people() >= all)) {
      current++;
    }
  }

  /** Returns the sums of all questions. */
  Sums all() {
    Sums all = Sums.empty(admitted.levels());
    all.add(admitted);
    waiting.values().forEach(round -> all.add(round.sums()));
    return all;
  }

  /** Returns the sums that have so few open questions that a plan may take those for noes. */
  Sums mostlyAnswered() {
    Sums known = Sums.empty(admitted.levels());
    if (2 * admittedOpen <= admitted.people()) {
      known.add(admitted);
    }
    for (Waiting round : waiting.values()) {
      if (10 * round.sums().unanswered() <= round.sums().people()) {
        known.add(round.sums());
      }
    }
    return known;
  }
}

package io.fitq.items;

import io.fitq.model.Item;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How an item has fared against each of its opponents. Counts, unlike a running score, do not
 * depend on the order of the votes or on how far the item stage lags. They name no user.
 *
 * @param slope the trait's, which all pairs share; a reader of the counts may not have the settings
 * @param meetings in the order of the opponents' ids
 */
public record Votes(double slope, List<Meetings> meetings) {
  public static final Votes NONE = new Votes(1, List.of());

  /** These two keep an item's published record within the limit of a record. */
  public static final int MOST_OPPONENTS = 512;

  private static final int MOST_ID_BYTES = 16_000;

  private static final Comparator<Meetings> BY_OPPONENT = Comparator.comparing(Meetings::opponent);

  /** What one vote was for an item. */
  public enum Result {
    LOSS,
    TIE,
    WIN;

    public Result ofOpponent() {
      return this == TIE ? TIE : this == WIN ? LOSS : WIN;
    }
  }

  /** The votes between an item and one opponent. */
  public record Meetings(String opponent, long wins, long ties, long losses) {
    private static final long MOST = 1L << 50;

    public Meetings {
      if (Math.min(wins, Math.min(ties, losses)) < 0 || (wins | ties | losses) >= MOST) {
        throw new IllegalArgumentException("wins, ties and losses must be from 0 to below 2^50");
      }
    }

    long total() {
      return wins + ties + losses;
    }

    /** A tie is half a win. */
    double points() {
      return (double) wins + (double) ties / 2;
    }

    private Meetings plus(Result result) {
      return new Meetings(
          opponent,
          wins + (result == Result.WIN ? 1 : 0),
          ties + (result == Result.TIE ? 1 : 0),
          losses + (result == Result.LOSS ? 1 : 0));
    }
  }

  /** Throws {@link IllegalArgumentException} if the slope or the order is wrong. */
  public Votes {
    Item.check(slope, 0, 0, 1);
    meetings = List.copyOf(meetings);
    for (int i = 1; i < meetings.size(); i++) {
      if (BY_OPPONENT.compare(meetings.get(i - 1), meetings.get(i)) >= 0) {
        throw new IllegalArgumentException("an item's opponents must be distinct and in order");
      }
    }
  }

  public boolean isEmpty() {
    return meetings.isEmpty();
  }

  long total() {
    return meetings.stream().mapToLong(Meetings::total).sum();
  }

  /** Counts a vote, unless its opponent is new and there is no room for it. */
  Votes plus(String opponent, Result result, double atSlope) {
    int at = place(opponent);
    List<Meetings> more = new ArrayList<>(meetings);
    if (at >= 0) {
      more.set(at, more.get(at).plus(result));
    } else if (!isFull()) {
      more.add(-at - 1, new Meetings(opponent, 0, 0, 0).plus(result));
    }
    return new Votes(atSlope, more);
  }

  /**
   * Returns the part of an item's meetings with this one that counts, from that item's side.
   *
   * <p>Both items count each vote, and the one that has fewer is believed. So a vote teaches both
   * or neither, also while one lags, or after it was deleted or turned away.
   */
  @Nullable Meetings confirmed(String itemId, Meetings theirs) {
    int at = place(itemId);
    if (at < 0) {
      return isFull() ? theirs : null;
    }
    Meetings own = meetings.get(at);
    return own.total() < theirs.total()
        ? new Meetings(theirs.opponent, /* wins= */ own.losses, own.ties, /* losses= */ own.wins)
        : theirs;
  }

  boolean hasMet(String opponent) {
    return place(opponent) >= 0;
  }

  private int place(String opponent) {
    return Collections.binarySearch(meetings, new Meetings(opponent, 0, 0, 0), BY_OPPONENT);
  }

  private boolean isFull() {
    return meetings.size() >= MOST_OPPONENTS
        || meetings.stream().mapToInt(each -> bytesInJson(each.opponent)).sum() >= MOST_ID_BYTES;
  }

  private static int bytesInJson(String id) {
    return id.chars()
        .map(each -> each < ' ' || each > '~' ? 6 : each == '"' || each == '\\' ? 2 : 1)
        .sum();
  }
}

package io.fitq.inference.robust;

import io.fitq.inference.Lottery;
import io.fitq.inference.Observation;
import java.util.ArrayList;
import java.util.List;

/** Finds one side's open accounts by replaying the history. */
final class Side {
  /** Accounts replayed together. Each bet waits for the one before, so one alone idles the CPU. */
  private static final int BATCH = 4;

  /** The responses that were drawn from one window and bet on alike: those before {@code end}. */
  private record Round(Table table, int end) {}

  private final Game game;
  private final int side;
  private final List<Round> rounds = new ArrayList<>();
  private final double[] asked;
  private final boolean[] won;

  /** The working curve's odds against a win, if θ were the table's first centre. */
  private final double[] odds;

  Side(Game game, int side, List<Observation> history) {
    this.game = game;
    this.side = side;
    this.asked = new double[history.size()];
    this.won = new boolean[history.size()];
    this.odds = new double[history.size()];
    int count = 0;
    for (int i = 0; i < history.size(); ) {
      Lottery lot = history.get(i).lot();
      if (lot == null) {
        i++;
        continue;
      }
      double room = history.get(i).room();
      Table table = Table.of(game, side, lot, room);
      for (; i < history.size(); i++, count++) {
        Observation observation = history.get(i);
        if (!lot.equals(observation.lot()) || observation.room() != room) {
          break;
        }
        asked[count] = side * game.grid().placeAsked(observation.item().difficulty());
        won[count] = observation.wins(side);
        odds[count] = Math.exp(table.slope() * (asked[count] - (double) table.firstCentre()));
      }
      rounds.add(new Round(table, count));
    }
  }

  /** Returns the first open account from {@code rank} inwards; those before it must be closed. */
  Account firstOpenFrom(long rank) {
    // A point beyond every window has never played, so the walk ends.
    for (long first = rank; ; first = lastTwin(first + BATCH - 1) + 1) {
      for (Account account : replay(first, BATCH)) {
        if (!account.isClosed()) {
          return account;
        }
      }
    }
  }

  Account account(long rank) {
    return replay(rank, 1)[0];
  }

  /**
   * Returns the last point that has made exactly the bets of this one. Points between the windows
   * do, which makes the work independent of the width of the range.
   */
  private long lastTwin(long rank) {
    long twin = Long.MAX_VALUE;
    for (Round round : rounds) {
      if (rank <= round.table().inner()) {
        twin = Math.min(twin, round.table().centre(rank));
      }
    }
    return twin;
  }

  private Account[] replay(long firstRank, int count) {
    Account[] accounts = new Account[count];
    for (int i = 0; i < count; i++) {
      accounts[i] = new Account(game, side, firstRank + i);
    }
    long[] centres = new long[count];
    double[] factors = new double[count];
    int open = count;
    int response = 0;
    for (Round round : rounds) {
      Table table = round.table();
      for (int i = 0; i < count; i++) {
        centres[i] = table.centre(firstRank + i);
        factors[i] = Math.exp(table.slope() * (double) (table.firstCentre() - centres[i]));
      }
      for (; response < round.end(); response++) {
        for (int i = 0; i < count; i++) {
          if (table.pairs(centres[i], asked[response]) && !accounts[i].isClosed()) {
            accounts[i].bet(table, 1 / (1 + odds[response] * factors[i]), won[response]);
            if (accounts[i].isClosed() && --open == 0) {
              return accounts;
            }
          }
        }
      }
    }
    return accounts;
  }
}

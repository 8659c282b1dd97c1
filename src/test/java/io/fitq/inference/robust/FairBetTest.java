package io.fitq.inference.robust;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.inference.Lottery;
import io.fitq.model.Item;
import io.fitq.selection.Levels;
import io.fitq.selection.Range;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The step of the proof that the code could break: over the draw and the response, a bet against a
 * point that θ does not lie beyond gains nothing. The mean is summed over every draw, not sampled.
 */
class FairBetTest {
  private static final double EXACT = 1e-12;

  /** Curves that are symmetric about 0, and most unlike the working one. */
  private static final List<DoubleUnaryOperator> CURVES =
      List.of(
          z -> 1 / (1 + Math.exp(-0.3 * z)),
          z -> 1 / (1 + Math.exp(-5 * z)),
          z -> 0.5 + Math.signum(Math.rint(1e9 * z)) / 2,
          z -> 0.15 + 0.7 / (1 + Math.exp(-z)));

  /** Returns what a bet multiplies a purse by. */
  private interface Bet {
    double factor(Account account, Table table, double asked, boolean won);
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 1", "0.5, 0, 1", "0.3, 0, 1", "0.01, 0, 1", "0, 0.5, 1", "0.5, 0.2, 0.9"})
  void neitherPurseGainsOnAverage(double spacing, double floor, double ceiling) {
    Game game = game(spacing, floor, ceiling);

    assertThat(mostMeanGain(game, betOf(Account::wealth))).isBetween(-EXACT, EXACT);
    assertThat(mostMeanGain(game, betOf(Account::reserve))).isBetween(-EXACT, EXACT);
  }

  /** So no way of skipping can raise the mean: a skip is played as a loss. */
  @Test
  void aLossNeverPaysMoreThanAWin() {
    for (Bet bet : List.of(betOf(Account::wealth), betOf(Account::reserve))) {
      Bet checked =
          (account, table, asked, won) -> {
            assertThat(
                    bet.factor(account, table, asked, false)
                        <= bet.factor(account, table, asked, true))
                .isTrue();
            return 1;
          };
      mostMeanGain(game(0.5, 0.2, 0.9), checked);
    }
  }

  /** This is the cap of rule sharp, which looks at the question that was asked. */
  @Test
  void aStakeThatDependsOnTheSideDrawnIsCaught() {
    Bet fair = betOf(Account::wealth);
    Bet lopsided =
        (account, table, asked, won) -> {
          double chance =
              1 / (1 + Math.exp(table.slope() * (asked - table.centre(account.rank()))));
          double gain = fair.factor(account, table, asked, won) - 1;
          return 1 + gain * Math.min(1, 0.5 / chance);
        };

    assertThat(mostMeanGain(game(0, 0, 1), lopsided)).isGreaterThan(1e-3);
  }

  @Test
  void noBetLosesMoreThanHalf() {
    Bet bet = betOf(Account::wealth);
    double[] least = {1};
    mostMeanGain(
        game(0, 0.3, 1),
        (account, table, asked, won) -> {
          least[0] = Math.min(least[0], bet.factor(account, table, asked, won));
          return 1;
        });

    assertThat(least[0]).isBetween(0.5 - EXACT, 0.6);
  }

  private static Game game(double spacing, double floor, double ceiling) {
    Grid grid = Grid.of(new Levels(new Range(-4, 4), spacing), 0.5);
    return Game.of(grid, new Item(1, 0, floor, ceiling), 0.5, 0.05);
  }

  private static Bet betOf(ToDoubleFunction<Account> purse) {
    return (account, table, asked, won) -> {
      Account after = account.copy();
      after.play(table, asked, won);
      return purse.applyAsDouble(after) / purse.applyAsDouble(account);
    };
  }

  /** Tries windows, accounts, curves, and a θ at the account's point or short of it. */
  private static double mostMeanGain(Game game, Bet bet) {
    Grid grid = game.grid();
    SplittableRandom random = new SplittableRandom(1);
    double most = Double.NEGATIVE_INFINITY;
    for (int trial = 0; trial < 200; trial++) {
      int side = trial % 2 == 0 ? 1 : -1;
      long reach = random.nextLong(grid.widest(), 3L * grid.widest());
      float slope = (float) (game.slope() * random.nextDouble(0.3, 4));
      Lottery lot = grid.window(random.nextLong(grid.top() + 1), reach, slope);
      long point = lot.centre() + random.nextLong(-reach, reach + 1);
      double[] purses = {side * point, random.nextDouble(), random.nextDouble(), trial % 30};
      Account account = Account.read(game, side, purses, 0);
      double theta = grid.value(point) - (trial % 3 == 0 ? side * random.nextDouble() : 0);
      for (DoubleUnaryOperator curve : CURVES) {
        most = Math.max(most, meanGain(game, side, lot, account, curve, theta, bet));
      }
    }
    return most;
  }

  /** Under a spacing each level is drawn once; without one, four points of each step are. */
  private static double meanGain(
      Game game,
      int side,
      Lottery lot,
      Account account,
      DoubleUnaryOperator curve,
      double theta,
      Bet bet) {
    Grid grid = game.grid();
    long steps = lot.below() + lot.above();
    long draws = grid.halfLevels() == 0 ? 4 * steps : steps * grid.halfLevels() / 2 + 1;
    Table table = Table.of(game, side, lot, lot.centre() % 2 == 0 ? 1 : 0.375);
    double mean = 0;
    for (int draw = 0; draw < draws; draw++) {
      double x = grid.draw(lot, (draw + 0.5) / draws);
      double yes = game.shape().floor() + game.shape().span() * curve.applyAsDouble(theta - x);
      double win = side > 0 ? yes : 1 - yes;
      double asked = side * grid.placeAsked(x);
      mean += win * bet.factor(account, table, asked, true);
      mean += (1 - win) * bet.factor(account, table, asked, false);
    }
    return mean / draws - 1;
  }
}

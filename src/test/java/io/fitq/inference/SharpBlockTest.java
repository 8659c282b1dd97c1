package io.fitq.inference;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A block that closed before one of its accounts would put a wrong L or U into a certificate. */
class SharpBlockTest {
  private static final ResponseModel LOGISTIC = ResponseModel.named("logistic");

  private static final int RUNS = 400;

  @ParameterizedTest
  @CsvSource({"1, 0.5, 16", "-1, 0.5, 16", "1, 2, 16", "-1, 2, 4", "1, 8, 16", "-1, 40, 16"})
  void aBlockClosesOnlyOnceAllItsAccountsHave(int side, double epsilon, int width) {
    SplittableRandom random = new SplittableRandom(1);
    int closed = 0;
    for (int run = 0; run < RUNS; run++) {
      SharpGame game = SharpGame.of(epsilon, random.nextDouble(0.001, 0.4));
      // Without a stake there is no evidence, and only wealth closes a point.
      Stake stake = Stake.of(random.nextBoolean() ? 0 : random.nextDouble(Stake.MAX));
      long innermost = random.nextLong(-60, 0);
      SharpBlock block = new SharpBlock(game, side, innermost);
      List<SharpAccount> accounts =
          LongStream.rangeClosed(innermost - width, innermost)
              .mapToObj(rank -> new SharpAccount(game, side, rank))
              .toList();
      for (int step = 0; step < 200 && !block.isClosed(); step++) {
        Item item = Item.of(random.nextDouble(0.3, 2.5), random.nextDouble(-2, 2) * epsilon);
        Observation observation =
            new Observation(item, random.nextDouble() < LOGISTIC.probability(item, 0), stake);
        for (SharpAccount account : accounts) {
          if (!account.isClosed()) {
            account.play(LOGISTIC, observation, LOGISTIC.probability(item, account.theta()));
          }
        }
        block.play(
            observation,
            LOGISTIC.probability(item, accounts.get(0).theta()),
            LOGISTIC.probability(item, accounts.get(width).theta()));
      }
      if (block.isClosed()) {
        closed++;
        assertThat(accounts).allMatch(SharpAccount::isClosed);
      }
    }
    assertThat(closed).isGreaterThan(RUNS / 10);
  }
}

package io.fitq.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WithinUserAucTest {
  private final Random random = new Random(24);

  @Test
  void isTheMeanOverUsersWhoGaveBothAnswers() {
    WithinUserAuc auc = new WithinUserAuc(2, 100);
    auc.add(0, new double[] {0.9, 0.5}, true);
    assertThat(auc.of(0)).isNull();
    auc.add(1, new double[] {0.2, 0.5}, true);
    auc.add(1, new double[] {0.2, 0.5}, false);
    auc.add(1, new double[] {0.1, 0.5}, false);
    auc.add(2, new double[] {0, 1}, true);
    auc.add(2, new double[] {1, 0}, false);

    assertThat(auc.of(0)).isEqualTo((0.75 + 0) / 2);
    assertThat(auc.of(1)).isEqualTo((0.5 + 1) / 2);
    assertThat(auc.users()).isEqualTo(2);
    assertThat(auc.isSample()).isFalse();
  }

  /** A yes with a chance that is spread evenly over 0 to 1 has an AUC of 5/6. */
  @Test
  void oneUserWithEndlessResponsesFitsInASmallRoom() {
    WithinUserAuc auc = new WithinUserAuc(1, 1000, 3000);
    for (int i = 0; i < 80_001; i++) {
      addEven(auc, 0);
    }

    assertThat(auc.isSample()).isFalse();
    assertThat(auc.of(0)).isCloseTo(5.0 / 6, within(0.005));
  }

  @Test
  void aLogThatOutgrowsTheRoomIsMeasuredOnASampleOfWholeUsers() {
    WithinUserAuc auc = new WithinUserAuc(1, 1000, 100_000);
    for (int i = 0; i < 200_000; i++) {
      addEven(auc, i % 5000);
    }

    assertThat(auc.isSample()).isTrue();
    assertThat(auc.users()).isBetween(200L, 400L);
    assertThat(auc.of(0)).isCloseTo(5.0 / 6, within(0.01));
  }

  @Test
  void knowingWhoSaysYesEasilyRaisesOnlyThePooledAuc() {
    Settings settings =
        Settings.builder().set(Setting.LEARN_ITEMS, true).parse("rule", "track").build();
    Evaluator evaluator = Evaluator.learning(List.of(settings), List.of());
    for (int user = 0; user < 300; user++) {
      double value = 2 * random.nextGaussian();
      for (int item = 0; item < 40; item++) {
        int shown = (17 * item + user) % 40;
        boolean yes = random.nextDouble() < 1 / (1 + Math.exp(shown / 20.0 - 1 - value));
        evaluator.add("u" + user, Event.response("t", yes, null, "i" + shown));
      }
    }
    Rankings.Auc auc = evaluator.withinUser(evaluator.best());

    assertThat(evaluator.best().accuracy().auc()).isGreaterThan(0.8);
    assertThat(auc.stranger()).isBetween(0.6, 0.7);
    assertThat(auc.itemMean()).isBetween(0.6, 0.7);
    assertThat(auc.profiles()).isBetween(0.5, auc.stranger() - 0.02);
    Rankings.Auc ahead = evaluator.ahead(evaluator.best());
    assertThat(ahead.profiles()).isCloseTo(ahead.stranger(), within(0.01));
  }

  private void addEven(WithinUserAuc auc, int user) {
    double chance = random.nextDouble();
    auc.add(user, new double[] {chance}, random.nextDouble() < chance);
  }
}

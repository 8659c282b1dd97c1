package io.fitq.items;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fitq.model.Belief;
import io.fitq.model.Beliefs;
import io.fitq.model.ResponseModel;
import java.util.List;
import org.junit.jupiter.api.Test;

class TastesSwitchedOffTest {
  private static final ResponseModel LOGISTIC = ResponseModel.named("logistic");

  @Test
  void anItemsCurveIsThenThatOfAllUsersWhateverTheirTastes() {
    ItemRules rules = ItemRules.of(LOGISTIC, 1, 0, 1, false);
    Appeal divisive =
        new Appeal(Beliefs.of(List.of(1.2, -1.6), List.of()), List.of(), 0, 0, Appeal.Surplus.NONE);
    LearntItem learnt = new LearntItem(new ItemBelief(1, 0, 0, 0, 0), 5000, false).with(divisive);
    LiveItems on = new LiveItems(rules.withTastes(2));
    LiveItems off = new LiveItems(rules);
    on.learn("x", learnt);
    off.learn("x", learnt);
    Belief user = new Belief(2, 0);

    double overAllTastes = new Belief(2, 4).chance(LOGISTIC, on.find("x").curveFor(user));

    assertThat(user.chance(LOGISTIC, on.find("x").curveFor(user)))
        .isGreaterThan(overAllTastes + 0.1);
    assertThat(user.chance(LOGISTIC, off.find("x").curveFor(user)))
        .isCloseTo(overAllTastes, within(0.01));
  }
}

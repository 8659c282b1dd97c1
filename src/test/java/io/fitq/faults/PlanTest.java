package io.fitq.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class PlanTest {
  @Test
  void aFaultThatMissedIsMadeUpFor() {
    Plan plan = new Plan(List.of(Fault.STUTTER), 2, null, 1);

    plan.hit(plan.next(), new Pulse.Worst(1, 2));
    plan.missed(plan.next());
    plan.hit(plan.next(), new Pulse.Worst(1, 2));

    assertThat(plan.next()).isNull();
    assertThat(plan.summary())
        .singleElement()
        .asString()
        .startsWith("STUTTER x 2, and 1 that missed");
  }

  @Test
  void aPlanEndsWithItsTimeOrWhenAllMiss() {
    assertThat(new Plan(List.of(Fault.KILL), 2, Duration.ZERO, 1).next()).isNull();

    Plan plan = Plan.oneOfEach(Fault.STUTTER);
    plan.missed(plan.next());
    assertThat(plan.next()).isNull();
  }
}

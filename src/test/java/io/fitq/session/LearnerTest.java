package io.fitq.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.fitq.support.Pairs;
import org.junit.jupiter.api.Test;

class LearnerTest {
  private final Learner learner = Learner.start(Pairs.PAPER);

  @Test
  void aRefusedResponseThrowsAndChangesNothing() {
    Query before = learner.query();
    assertThatIllegalArgumentException().isThrownBy(() -> learner.respond("q1", true));
    assertThat(learner.query()).isEqualTo(before);
  }

  @Test
  void thereIsAQueryOrAResultAndNeverBoth() {
    assertThatIllegalStateException().isThrownBy(learner::result);
    assertThat(learner.close()).isSameAs(learner.close());
    assertThatIllegalStateException().isThrownBy(learner::query);
    assertThatIllegalStateException().isThrownBy(() -> learner.respond(true));
  }
}

package io.fitq.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.items.TagNews;
import io.fitq.model.Beliefs;
import io.fitq.model.Innovation;
import io.fitq.model.NamedBeliefs;
import io.fitq.model.Weights;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each test plants one fault in a sound history of one tag with one response. */
class TagChecksTest {
  private static final String KEY = "t/0";
  private static final TagNews YES =
      new TagNews(
          0,
          Weights.ofTags(List.of("drama")),
          new Beliefs(new float[] {0}, new float[] {1}),
          new Innovation(0.4, 0.2));
  private static final NamedBeliefs ONCE = YES.applied(NamedBeliefs.NONE);
  private static final NamedBeliefs TWICE = YES.applied(ONCE);

  private final TagChecks checks = new TagChecks();

  @BeforeEach
  void aSoundHistoryPasses() {
    checks.news(KEY, YES);
    checks.published(KEY, ONCE);
    checks.stored(KEY, ONCE);

    assertThat(checks.violations()).isEmpty();
    assertThat(checks.unsettled()).isEmpty();
  }

  @Test
  void newsThatWasNotApplied() {
    checks.news(KEY, YES);

    assertThat(checks.unsettled()).hasSize(2);
  }

  @Test
  void newsThatWasAppliedTwice() {
    checks.published(KEY, TWICE);

    assertThat(checks.violations()).singleElement().asString().contains("does not give");
  }

  @Test
  void aStateThatWasLostBetweenTwoPiecesOfNews() {
    checks.news(KEY, YES);
    checks.published(KEY, ONCE);

    assertThat(checks.violations()).singleElement().asString().contains("does not give");
  }
}

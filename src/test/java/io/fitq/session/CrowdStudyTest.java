package io.fitq.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.crowd.Findings;
import io.fitq.support.Pairs;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrowdStudyTest {
  private static final Settings PRICES = Pairs.trait("rule=crowd range=0,100 epsilon=5").build();

  @Test
  void certifiesThePriceThatHalfAccept() {
    CrowdStudy study = CrowdStudy.start(PRICES, 1);
    SplittableRandom limits = new SplittableRandom(2);
    while (study.isOpen()) {
      CrowdStudy.Question question = study.ask();
      question.respond(question.difficulty() <= limits.nextDouble(20, 60));
    }
    Findings findings = study.findings();
    assertThat(findings.certified()).isTrue();
    assertThat(findings.estimate()).isBetween(35.0, 45.0);
    assertThat(findings.levels()).hasSize(101);
  }

  @Test
  void aSecondAnswerAndALateOneCountForNothing() {
    AtomicLong now = new AtomicLong();
    CrowdStudy study = new CrowdStudy(PRICES, new SplittableRandom(1), now::get);
    CrowdStudy.Question prompt = study.ask();
    CrowdStudy.Question late = study.ask();
    now.set(600_000);
    assertThat(prompt.respond(false)).isTrue();
    assertThat(prompt.respond(true)).isFalse();
    assertThat(study.findings().open()).isOne();
    now.incrementAndGet();
    assertThat(late.respond(true)).isFalse();
    assertThat(study.findings().people()).isEqualTo(2);
    assertThat(study.findings().levels()).allMatch(level -> level.yes() + level.open() == 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          rule=crowd range=0,1000 spacing=0.5        | 2 to 1000 levels, but range and spacing give 2001
          rule=crowd range=0,100 spacing=10 epsilon=5 | spacing must not be more than epsilon
          rule=crowd range=9999,9999.026 spacing=0.001 | too narrow for its distance from 0
          rule=crowd goal=revenue direction=rising   | direction must be falling
          rule=crowd goal=revenue range=0,9 cost=9   | cost must be below the highest price
          rule=crowd goal=revenue share=0.3          | share needs goal threshold
          rule=crowd cost=3                          | cost needs goal revenue
          rule=crowd share=0.99                      | share must be a number from 0.05 to 0.95
          rule=crowd profile=true                    | profile has no use in rule crowd
          rule=crowd afterEnd=restart                | afterEnd has no use in rule crowd
          rule=crowd catalog=true                    | cannot use a catalog
          rule=crowd yesRate=0.7                     | cannot use yesRate
          goal=revenue                               | goal needs rule crowd
          """)
  void settingsThatDoNotFitAreRefusedByName(String settings, String message) {
    assertThatThrownBy(() -> Pairs.trait(settings).build())
        .isInstanceOf(InvalidSettingException.class)
        .hasMessageContaining(message);
  }

  @Test
  void madeUpTraitNamesCannotEachBeginAStudy() {
    assertThatThrownBy(Traits.of(Map.of(Traits.ANY, PRICES))::requireRules)
        .hasMessageContaining("rule crowd needs a trait with a name");
  }

  @Test
  void eachFrontNamesTheOther() {
    assertThatThrownBy(() -> Learner.start(PRICES)).hasMessageContaining("use a CrowdStudy");
    assertThatThrownBy(() -> CrowdStudy.start(Settings.defaults()))
        .hasMessageContaining("needs rule crowd");
  }
}

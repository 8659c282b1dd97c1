package io.fitq.manual;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShownOutputTest {
  /** A slash stands for a line break. */
  @ParameterizedTest
  @CsvSource({
    "a/b, a/b/, true",
    "a/b, a/b/warning, false",
    "a/b, b/a, false",
    "'', '', true",
    "'', warning, false",
    "a, '', false",
    "a.c, abc, false",
    "a…d, abcd, true",
    "a…d, ab/cd, false",
    "a/…/d, a/d, true",
    "a/…/d, a/b/c/d, true",
    "…/d/…, a/bd/e, false",
    "b=≈-2.5;, b=-2.913;, true",
    "b=≈-2.5;, b=-3.5;, false",
    "b=≈-2.5;, b=2.5;, false",
    "b=≈42…, b=420, false",
    "b=≈0.97, b=null, false"
  })
  void allowsOnlyWhatThePageLeavesOpen(String shown, String printed, boolean matches) {
    assertThat(ShownOutput.matches(shown.replace('/', '\n'), printed.replace('/', '\n')))
        .isEqualTo(matches);
  }
}

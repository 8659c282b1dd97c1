package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.support.JavaProcess;

final class StartUpFailures {
  private StartUpFailures() {}

  /** Asserts exit code 1 and one line of explanation, and returns that line. */
  static String onlyLineOf(JavaProcess process) {
    try (process) {
      assertThat(process.awaitExit()).as(process.err()).isEqualTo(1);
      assertThat(process.out()).isEmpty();
      String failure = process.errWithoutWaits();
      assertThat(failure).startsWith("fitq: ").hasLineCount(1);
      return failure;
    }
  }
}

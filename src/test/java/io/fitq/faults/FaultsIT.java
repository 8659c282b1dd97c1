package io.fitq.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.faults.Checker.Findings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FaultsIT {
  private static final Setup QUICK = Setup.SHIPPED.withShortTimeouts();

  @TempDir Path directory;

  @Test
  void crashesAndPausesLeaveEveryCountRight() {
    List<Fault> plan = List.of(Fault.KILL, Fault.PAUSE, Fault.DELETE_STATE, Fault.BROKER_RESTART);

    Findings findings = Trial.run(directory, QUICK, plan, load(5000));

    assertThat(findings.violations()).isEmpty();
    assertThat(findings.estimates()).isPositive();
    assertThat(findings.rejections()).isPositive();
    assertThat(findings.profiles()).isPositive();
    assertThat(findings.itemAnswers()).isPositive();
    assertThat(findings.secondLooks()).isPositive();
    assertThat(findings.httpAnswers()).isPositive();
  }

  @Test
  void onlyIdleSessionsExpireAfterATaskIsRevived() {
    Findings findings =
        Trial.run(
            directory,
            QUICK.released().withExpiry(Duration.ofSeconds(3)).withImpatientCommits(),
            List.of(Fault.STUTTER),
            load(0));

    assertThat(findings.violations()).isEmpty();
    assertThat(findings.expiries()).isPositive();
  }

  @Test
  void theCheckerCatchesAtLeastOnce() {
    // Longer than the run, so that the killed instance surely has outputs that it never committed.
    Setup setup = QUICK.atLeastOnce(Duration.ofMinutes(10));

    Findings findings = Trial.run(directory, setup, List.of(Fault.KILL), load(0));

    assertThat(findings.violations()).anyMatch(violation -> violation.contains("a second output"));
  }

  /** Few users, so that each soon has the 32 responses that bring second looks. */
  private static Load load(long events) {
    return new Load(72, 2000, events, 1);
  }
}

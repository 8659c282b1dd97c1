package io.fitq.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.faults.Checker.Findings;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

class FaultsIT {
  private static final Setup QUICK = Setup.SHIPPED.withShortTimeouts();

  /** After a failure it has the logs of the instances. */
  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path directory;

  @Test
  void crashesAndPausesLeaveEveryCountRight() {
    Plan plan = Plan.oneOfEach(Fault.KILL, Fault.PAUSE, Fault.DELETE_STATE, Fault.BROKER_RESTART);

    Findings findings = Trial.run(directory, QUICK, plan, load(5000));

    assertThat(findings.violations()).isEmpty();
    assertThat(findings.estimates()).isPositive();
    assertThat(findings.rejections()).isPositive();
    assertThat(findings.profiles()).isPositive();
    assertThat(findings.chunks()).isPositive();
    assertThat(findings.itemAnswers()).isPositive();
    assertThat(findings.secondLooks()).isPositive();
    assertThat(findings.tagUpdates()).isPositive();
    assertThat(findings.httpAnswers()).isPositive();
    assertThat(findings.replayed()).isPositive();
    assertThat(findings.overtaken()).isPositive();
  }

  @Test
  void onlyIdleSessionsExpireAfterACommitTimesOut() {
    Plan plan = Plan.oneOfEach(Fault.STUTTER);

    Findings findings =
        Trial.run(
            directory,
            QUICK.released().withExpiry(Duration.ofSeconds(3)).withImpatientCommits(),
            plan,
            load(0));

    assertThat(findings.violations()).isEmpty();
    assertThat(plan.done()).isOne();
    assertThat(findings.expiries()).isPositive();
  }

  @Test
  void theCheckerCatchesAtLeastOnce() {
    // Longer than the run, so that the killed instance surely has outputs that it never committed.
    Setup setup = QUICK.atLeastOnce(Duration.ofMinutes(10));

    Findings findings = Trial.run(directory, setup, Plan.oneOfEach(Fault.KILL), load(0));

    assertThat(findings.violations()).anyMatch(violation -> violation.contains("a second output"));
  }

  /** Few users, so that each soon has the 32 responses that bring second looks. */
  private static Load load(long events) {
    return new Load(72, 2000, events, 1);
  }
}

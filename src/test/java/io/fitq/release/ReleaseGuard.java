package io.fitq.release;

import io.fitq.support.Scratch;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.assertj.core.api.SoftAssertions;

/**
 * Holds the new jar to the promises of the releases. {@code src/test/release-guard} starts it with
 * that jar, each release as VERSION=DIRECTORY, and the names of the checks to run, or none for all.
 */
public final class ReleaseGuard {
  private static final Path SCRATCH = Path.of("target", "guard").toAbsolutePath();
  private static final int FAILURES_SHOWN = 20;

  /** One group of promises. It records what is broken, and throws if it cannot go on. */
  interface Check {
    void run(Build release, Build present, SoftAssertions broken) throws Exception;
  }

  private record Job(Check check, Build release) {}

  private ReleaseGuard() {}

  public static void main(String[] args) throws Exception {
    List<Build> releases = new ArrayList<>();
    List<String> chosen = new ArrayList<>();
    for (String arg : List.of(args).subList(1, args.length)) {
      String[] parts = arg.split("=", 2);
      if (parts.length == 2) {
        releases.add(Build.release(parts[0], Path.of(parts[1])));
      } else {
        chosen.add(arg);
      }
    }
    Map<String, Job> jobs = jobs(releases);
    if (!jobs.keySet().containsAll(chosen)) {
      System.err.println("release-guard: the checks are " + String.join(", ", jobs.keySet()));
      System.exit(2);
    }
    if (!chosen.isEmpty()) {
      jobs.keySet().retainAll(chosen);
    }

    Scratch.delete(SCRATCH);
    Build present = new Build("the new jar", Path.of(""), args[0], SCRATCH);
    List<Callable<Boolean>> runs = new ArrayList<>();
    jobs.forEach((name, job) -> runs.add(() -> passes(name, job, present)));
    boolean kept = true;
    for (Future<Boolean> result : Executors.newFixedThreadPool(2).invokeAll(runs)) {
      kept &= result.get();
    }
    if (kept) {
      Scratch.delete(SCRATCH);
    }
    System.out.println(kept ? "The promises are kept." : "A promise is broken. See " + SCRATCH);
    System.exit(kept ? 0 : 1);
  }

  /** Every release's state must open, but only the latest one's programs must run. */
  private static Map<String, Job> jobs(List<Build> releases) {
    Build latest = releases.get(releases.size() - 1);
    Map<String, Job> jobs = new LinkedHashMap<>();
    jobs.put("guides", new Job(new GuidesCheck(), latest));
    for (Build release : releases) {
      jobs.put("state-" + release.name(), new Job(new StateCheck(), release));
      if (release.has("state/Snapshots")) {
        jobs.put("snapshots-" + release.name(), new Job(new SnapshotsCheck(), release));
      }
    }
    jobs.put("examples", new Job(new ExamplesCheck(), latest));
    return jobs;
  }

  private static boolean passes(String name, Job job, Build present) {
    long started = System.nanoTime();
    SoftAssertions broken = new SoftAssertions();
    Path scratch = SCRATCH.resolve(name);
    try {
      job.check.run(
          job.release.in(scratch.resolve("release")), present.in(scratch.resolve("new")), broken);
    } catch (Exception | AssertionError e) {
      broken.fail("the check could not go on: " + e);
    }
    List<Throwable> failures = broken.errorsCollected();
    long seconds = Duration.ofNanos(System.nanoTime() - started).toSeconds();
    StringBuilder report = new StringBuilder();
    report.append(
        "%-6s %s (%d s)%n".formatted(failures.isEmpty() ? "ok" : "FAILED", name, seconds));
    failures.stream()
        .limit(FAILURES_SHOWN)
        .forEach(e -> report.append("- " + e.getMessage() + "\n"));
    if (failures.size() > FAILURES_SHOWN) {
      report.append("and " + (failures.size() - FAILURES_SHOWN) + " more\n");
    }
    System.out.print(report);
    return failures.isEmpty();
  }
}

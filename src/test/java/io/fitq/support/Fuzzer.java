package io.fitq.support;

import java.io.ByteArrayOutputStream;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Seeded damage, and the checks that all fuzz tests share: no input may throw what its test does
 * not expect, or allocate much. The property fitq.fuzz.iterations sets the inputs of each test.
 */
public final class Fuzzer {
  private static final long MOST_BYTES_AN_INPUT = 16 << 20;
  private static final com.sun.management.ThreadMXBean THREADS =
      (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** Enormous lengths, extreme doubles, half a surrogate pair, and pieces of JSON and of URLs. */
  private static final List<byte[]> SPLICES =
      Stream.concat(
              Stream.of(
                      "8080808008",
                      "80808080",
                      "808080c0",
                      "feffffffffffffffff01",
                      "ffffffff07",
                      "7ff8",
                      "7fe0",
                      "eda080")
                  .map(HexFormat.of()::parseHex),
              Stream.of(
                      "null",
                      "NaN",
                      "1e999999999",
                      "e9",
                      "-",
                      "[[",
                      "{'a':",
                      "\\ud800",
                      "'",
                      ",",
                      "%",
                      "%2F",
                      "%00",
                      "%C3",
                      "&",
                      "=",
                      "/",
                      "+")
                  .map(Events::bytes))
          .toList();

  public final SplittableRandom random = new SplittableRandom(Long.getLong("fitq.fuzz.seed", 20));
  private final Set<String> outcomes = new TreeSet<>();

  public static int iterations(int byDefault) {
    return Integer.getInteger("fitq.fuzz.iterations", byDefault);
  }

  public <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  public boolean oneIn(int times) {
    return random.nextInt(times) == 0;
  }

  /** Cuts, repeats or inserts bytes at one to three places, which shifts all that follows. */
  public byte[] splice(byte[] value) {
    for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
      value = spliceOnce(value);
    }
    return value;
  }

  /** Changes bytes in place, so that most of a stored value's layout still holds. */
  public byte[] garble(byte[] value) {
    byte[] damaged =
        Arrays.copyOf(value, oneIn(8) ? random.nextInt(value.length + 9) : value.length);
    for (int edits = random.nextInt(1, 4); edits > 0 && damaged.length > 0; edits--) {
      int at = random.nextInt(damaged.length);
      byte[] patch = oneIn(4) ? pick(SPLICES) : new byte[] {(byte) random.nextInt()};
      System.arraycopy(patch, 0, damaged, at, Math.min(patch.length, damaged.length - at));
    }
    return damaged;
  }

  /** Runs the trial of one input, which returns a word for what became of it. */
  public void check(byte[] input, Supplier<String> trial) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    try {
      outcomes.add(trial.get());
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError("failed on " + HexFormat.of().formatHex(input), e);
    }
    long allocated = THREADS.getCurrentThreadAllocatedBytes() - before;
    if (allocated > MOST_BYTES_AN_INPUT) {
      throw new AssertionError(
          allocated + " bytes allocated for " + HexFormat.of().formatHex(input));
    }
  }

  /** Returns what the trials have returned so far. */
  public Set<String> outcomes() {
    return outcomes;
  }

  private byte[] spliceOnce(byte[] value) {
    // Each new schema id in a prefix costs a request, so the id is spared nearly always.
    boolean spared = value.length > 5 && value[0] == 0 && !oneIn(100);
    int at = random.nextInt(spared ? 5 : 0, value.length + 1);
    byte[] splice =
        switch (random.nextInt(4)) {
          case 0 -> new byte[0];
          case 1 -> pick(SPLICES);
          case 2 -> Arrays.copyOfRange(value, random.nextInt(at + 1), at);
          default -> new byte[] {(byte) random.nextInt(256)};
        };
    int resume = Math.min(value.length, at + random.nextInt(oneIn(8) ? 200 : 2));
    ByteArrayOutputStream damaged = new ByteArrayOutputStream();
    damaged.write(value, 0, at);
    damaged.writeBytes(splice);
    damaged.write(value, resume, value.length - resume);
    return damaged.toByteArray();
  }
}

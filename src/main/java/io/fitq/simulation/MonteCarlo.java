package io.fitq.simulation;

import io.fitq.session.InvalidSettingException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Repeats a random experiment on several threads. The results depend on the seed alone.
 *
 * @param progress is told, from any thread, how many more runs have ended
 */
public record MonteCarlo(long seed, int threads, LongConsumer progress) {
  private static final int MAX_RUNS = 10_000_000;
  private static final int MAX_THREADS = 1024;

  /** Runs that share one stream of random numbers, and so one thread. */
  private static final int BLOCK = 20;

  public MonteCarlo {
    requireCount("threads", threads, MAX_THREADS);
  }

  public MonteCarlo(long seed, int threads) {
    this(seed, threads, runs -> {});
  }

  /** Returns the number of runs, or throws {@link InvalidSettingException}. */
  public static int checkRuns(int runs) {
    requireCount("runs", runs, MAX_RUNS);
    return runs;
  }

  public MonteCarlo reportingTo(LongConsumer listener) {
    return new MonteCarlo(seed, threads, listener);
  }

  /** Gives one cell of a table its own random numbers, whatever other cells there are. */
  public MonteCarlo forCell(String name) {
    return new MonteCarlo(31 * seed + name.hashCode(), threads, progress);
  }

  /** Returns the result of each run, in an order that the threads do not affect. */
  public <T> List<T> repeat(int runs, Function<RandomGenerator, T> experiment) {
    return repeatNumbered(runs, (run, random) -> experiment.apply(random));
  }

  /** Also tells the experiment the number of its run, from 0. */
  <T> List<T> repeatNumbered(int runs, BiFunction<Integer, RandomGenerator, T> experiment) {
    checkRuns(runs);
    SplittableRandom source = new SplittableRandom(seed);
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<CompletableFuture<List<T>>> blocks = new ArrayList<>();
      for (int first = 0; first < runs; first += BLOCK) {
        IntStream numbers = IntStream.range(first, Math.min(runs, first + BLOCK));
        RandomGenerator random = source.split();
        blocks.add(CompletableFuture.supplyAsync(() -> block(numbers, random, experiment), pool));
      }
      return blocks.stream().flatMap(block -> block.join().stream()).toList();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      pool.shutdownNow();
    }
  }

  private <T> List<T> block(
      IntStream numbers,
      RandomGenerator random,
      BiFunction<Integer, RandomGenerator, T> experiment) {
    List<T> results = numbers.mapToObj(run -> experiment.apply(run, random)).toList();
    progress.accept(results.size());
    return results;
  }

  private static void requireCount(String name, int value, int most) {
    if (value < 1 || value > most) {
      throw new InvalidSettingException(name + " must be from 1 to " + most + ", but is " + value);
    }
  }
}

package io.fitq.cli;

import io.fitq.simulation.Behaviour;
import io.fitq.simulation.TrueCurves;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that make simulated users depart from the model. */
final class SimulatedUserOptions {
  @Option(
      names = "--true-model",
      paramLabel = "CURVE",
      description = "The curve that users really follow; also step or gumbel. Default: --model.")
  private @Nullable String trueModel;

  @Option(
      names = "--slope-factor",
      paramLabel = "X",
      description = "Users' true slopes over the assumed ones. Default: 1.")
  private double slopeFactor = 1;

  @Option(
      names = "--lapse",
      paramLabel = "P",
      description = "The chance that a response ignores the question. Default: 0.")
  private double lapse;

  @Option(
      names = "--lapse-yes",
      paramLabel = "P",
      description = "The chance that such a response is a yes. Default: 0.5, a coin toss.")
  private double lapseYes = 0.5;

  @Option(
      names = "--drift",
      paramLabel = "X",
      description = "How far theta moves per response; its last value is the truth. Default: 0.")
  private double drift;

  @Option(
      names = "--skip-failures",
      paramLabel = "P",
      description = "The chance that a user skips instead of answering no. Default: 0.")
  private double skipFailures;

  @Option(
      names = "--skip-successes",
      paramLabel = "P",
      description = "The chance that a user skips instead of answering yes. Default: 0.")
  private double skipSuccesses;

  @Option(
      names = "--skip-hard",
      paramLabel = "P",
      description = "The chance that a user skips a question beyond their theta. Default: 0.")
  private double skipHard;

  @Option(
      names = "--repeat-answers",
      description = "Users give their first answer again whenever a question comes again.")
  private boolean repeatAnswers;

  Behaviour behaviour() {
    return Behaviour.builder()
        .curve(trueModel == null ? null : TrueCurves.named(trueModel))
        .slopeFactor(slopeFactor)
        .lapse(lapse)
        .lapseYes(lapseYes)
        .drift(drift)
        .skipFailures(skipFailures)
        .skipSuccesses(skipSuccesses)
        .skipHard(skipHard)
        .repeatsAnswers(repeatAnswers)
        .build();
  }
}

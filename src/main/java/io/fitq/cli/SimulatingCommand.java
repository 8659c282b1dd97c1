package io.fitq.cli;

import io.fitq.session.InvalidSettingException;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.simulation.Span;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;

/** A command that puts simulated users in front of one trait. */
abstract class SimulatingCommand extends ConfiguredCommand {
  /** Settings about what happens after or outside a session, and one that --bank implies. */
  private static final Set<Setting<?>> IRRELEVANT =
      Set.of(
          Setting.AFTER_END,
          Setting.IDLE_TIMEOUT,
          Setting.RESULT_RETENTION,
          Setting.PROFILE_RETENTION,
          Setting.DRIFT_PER_DAY,
          Setting.CATALOG);

  @Mixin MonteCarloOptions options = new MonteCarloOptions();
  @Mixin BankOptions bank = new BankOptions();

  @Override
  List<Setting<?>> traitFlags() {
    return except(Setting.all(), IRRELEVANT);
  }

  /** Reads --theta; without it, returns this share of the range, around its middle. */
  static Span abilities(Settings settings, @Nullable String theta, double share) {
    if (theta == null) {
      return Span.middleOf(settings.get(Setting.RANGE), share);
    }
    return Span.parse(theta)
        .orElseThrow(
            () ->
                new InvalidSettingException(
                    "theta must be a number from -1e9 to 1e9, or two with the lower first, but is "
                        + theta));
  }

  /** Refuses a target that no plain questions could reach within maxQuestions. */
  static void requireReachable(Settings settings) {
    settings
        .shortfall()
        .ifPresent(
            reason -> {
              throw new InvalidSettingException(reason);
            });
  }
}

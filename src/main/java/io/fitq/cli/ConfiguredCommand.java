package io.fitq.cli;

import io.fitq.config.Config;
import io.fitq.config.Layer;
import io.fitq.config.ServiceSetting;
import io.fitq.report.Text;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.wire.NearMiss;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * A command whose settings come from the file, the environment and flags made from the settings.
 */
abstract class ConfiguredCommand implements Callable<Integer> {
  private static final String CONFIG = "--config";
  private static final String TRAIT = "--trait";

  private CommandSpec spec = CommandSpec.create();
  private Map<String, String> environment = Map.of();
  private @Nullable Config config;

  /** Returns the service settings that this command offers as flags. */
  List<ServiceSetting<?>> serviceFlags() {
    return List.of();
  }

  /** Returns the trait settings that this command offers as flags, along with --trait. */
  List<Setting<?>> traitFlags() {
    return List.of();
  }

  final void install(CommandSpec commandSpec, Map<String, String> variables) {
    this.spec = commandSpec;
    this.environment = variables;
    addFlag(CONFIG, "FILE", "The YAML configuration.");
    for (ServiceSetting<?> setting : serviceFlags()) {
      addFlag(flagOf(setting), "X", describe(setting.description(), setting.defaultText()));
    }
    if (!traitFlags().isEmpty()) {
      addFlag(
          TRAIT, "NAME", "The trait to use, and to which the flags below apply. Default: default.");
    }
    Map<String, String> defaults = Settings.defaults().toText();
    for (Setting<?> setting : traitFlags()) {
      // --yes-from also says how to read a file, so a command that reads one has it already.
      if (spec.findOption(Layer.flag(setting.key())) != null) {
        continue;
      }
      String text = setting.description() + " It is " + setting.allowed() + ".";
      OptionSpec.Builder flag =
          flag(Layer.flag(setting.key()), "X", describe(text, defaults.get(setting.key())));
      boolean isSwitch = "false".equals(defaults.get(setting.key()));
      spec.addOption(
          (isSwitch ? flag.type(Boolean.class).arity("0").fallbackValue("true") : flag).build());
    }
  }

  final Config config() {
    if (config == null) {
      config = load(flags());
      checkIfOnOneTrait(config);
    }
    return config;
  }

  /**
   * In place of {@link #config}, returns the trait's settings before any flag, for a command that
   * applies those by itself. Call it once: the file may be a pipe.
   */
  final Settings settingsWithoutFlags() {
    Layer onlyTheName = new Layer();
    onlyTheName.trait(trait());
    Config unflagged = load(onlyTheName);
    checkIfOnOneTrait(unflagged);
    return Objects.requireNonNull(unflagged.traits().find(trait()));
  }

  /** Says whether the command works on the trait that --trait selects, and on no other. */
  boolean usesOneTrait() {
    return serviceFlags().isEmpty() && !traitFlags().isEmpty();
  }

  private void checkIfOnOneTrait(Config loaded) {
    if (usesOneTrait()) {
      requireConfigured(loaded);
    }
  }

  /** Refuses to run the selected trait on defaults while others are configured. */
  final void requireConfigured(Config loaded) {
    String complaint = unconfigured(loaded, trait());
    if (complaint != null) {
      throw usageError(complaint);
    }
  }

  /** For a command whose trait is the service's, which may have another configuration. */
  final void warnIfUnconfigured(String trait) {
    String complaint = unconfigured(config(), trait);
    if (complaint != null) {
      warn(complaint);
    }
  }

  private static @Nullable String unconfigured(Config loaded, String trait) {
    List<String> others = loaded.traitsInsteadOf(trait);
    return others.isEmpty()
        ? null
        : "the configuration has no trait '%s', so its traits (%s) are not used; to use one, add --trait %s"
            .formatted(
                trait, String.join(", ", others), NearMiss.of(trait, others).orElse(others.get(0)));
  }

  private Config load(Layer flags) {
    String file = given(CONFIG);
    return Config.load(file == null ? null : Path.of(file), environment, flags);
  }

  /** Returns the name of the trait that --trait selects. */
  final String trait() {
    return Objects.requireNonNullElse(given(TRAIT), Event.DEFAULT_TRAIT);
  }

  /** Returns that trait's settings, with the flags applied. */
  final Settings settings() {
    return Objects.requireNonNull(config().traits().find(trait()));
  }

  /** For results. It is buffered: flush it when someone may be waiting. */
  final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  /** For progress and warnings. */
  final PrintWriter err() {
    return spec.commandLine().getErr();
  }

  final void warn(String text) {
    err().println("warning: " + Text.printable(text));
  }

  /** Returns the exception that ends the command with this message and exit code 2. */
  final ParameterException usageError(String message) {
    return new ParameterException(spec.commandLine(), message);
  }

  /** Returns a flag's value as it was typed, or null. */
  final @Nullable String given(String flag) {
    OptionSpec option = spec.findOption(flag);
    Object value = option == null ? null : option.getValue();
    return value == null ? null : value.toString();
  }

  /** Says whether a flag is on the command line, whatever its default. */
  final boolean has(String flag) {
    return spec.commandLine().getParseResult().hasMatchedOption(flag);
  }

  /** Refuses flags that would do nothing in one of the command's modes. */
  final void refuseWith(String mode, String... flags) {
    for (String flag : flags) {
      if (has(flag)) {
        throw usageError(flag + " does not work with " + mode + "; leave it out");
      }
    }
  }

  /** Without --ratings, --yes-from only says how to read a file. */
  final @Nullable String given(Setting<?> setting) {
    return setting.equals(Setting.YES_FROM) && given(Setting.RATINGS) == null
        ? null
        : given(Layer.flag(setting.key()));
  }

  /** Returns some flags without those that a command has no use for. */
  static <T> List<T> except(List<T> flags, Collection<? extends T> unused) {
    return flags.stream().filter(flag -> !unused.contains(flag)).toList();
  }

  private Layer flags() {
    Layer layer = new Layer();
    for (ServiceSetting<?> setting : serviceFlags()) {
      layer.service().compute(setting.key(), (key, none) -> given(flagOf(setting)));
    }
    for (Setting<?> setting : traitFlags()) {
      layer.trait(trait()).compute(setting.key(), (key, none) -> given(setting));
    }
    return layer;
  }

  static String flagOf(ServiceSetting<?> setting) {
    return setting.equals(ServiceSetting.EMBEDDED_PORT) ? "--port" : Layer.flag(setting.key());
  }

  private void addFlag(String name, String label, String description) {
    spec.addOption(flag(name, label, description).build());
  }

  private static OptionSpec.Builder flag(String name, String label, String description) {
    return OptionSpec.builder(name).type(String.class).paramLabel(label).description(description);
  }

  private static String describe(String description, @Nullable String defaultText) {
    return defaultText == null || defaultText.isEmpty()
        ? description
        : description + " Default: " + defaultText + ".";
  }
}

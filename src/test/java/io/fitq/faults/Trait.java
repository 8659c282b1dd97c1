package io.fitq.faults;

import io.fitq.session.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The traits on which a run's users answer. Each user keeps to one. */
enum Trait {
  DEFAULT(Map.of("rule", "confidence", "onSkip", "ignore")),
  SHARP(Map.of("rule", "sharp", "onSkip", "ignore")),
  BUDGET(Map.of("rule", "budget", "budget", "50", "onSkip", "ignore")),
  PRECISION(Map.of("rule", "precision", "standardError", "0.3", "onSkip", "ignore")),
  CLASSIFY(Map.of("rule", "classify", "cut", "0", "onSkip", "ignore")),
  ROBUST(Map.of("rule", "robust")),
  PROFILED(Map.of("rule", "sharp", "profile", "true")),
  TRACK(Map.of("rule", "track")),
  LEARNT(Map.of("rule", "track", "learnItems", "true")),
  TASTES(Map.of("rule", "track", "tastes", "4"));

  static final List<Trait> ALL = List.of(values());

  /** Those that release 1.0.0 accepts. The literal implementation has just these. */
  static final List<Trait> RELEASED = List.of(DEFAULT, SHARP, BUDGET, PRECISION, CLASSIFY);

  private final Map<String, String> text;
  private final Settings settings;

  Trait(Map<String, String> text) {
    this.text = text;
    Settings.Builder builder = Settings.builder();
    text.forEach(builder::parse);
    this.settings = builder.build();
  }

  static Trait named(String id) {
    return valueOf(id.toUpperCase(Locale.ROOT));
  }

  String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  Settings settings() {
    return settings;
  }

  /** Returns the environment variable for one of this trait's settings. */
  String variable(String key) {
    return (this == DEFAULT ? "FITQ_" : "FITQ_TRAITS_" + name() + "_")
        + key.replaceAll("[A-Z]", "_$0").toUpperCase(Locale.ROOT);
  }

  Map<String, String> environment() {
    Map<String, String> environment = new HashMap<>();
    text.forEach((key, value) -> environment.put(variable(key), value));
    return environment;
  }
}

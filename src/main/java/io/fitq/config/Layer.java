package io.fitq.config;

import io.fitq.session.Traits;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The settings that one source gives, still as text. */
public record Layer(
    Map<String, String> service,
    Map<String, String> kafka,
    Map<String, Map<String, String>> traits) {

  /**
   * The settings that say where the data lives. If a template leaves one of them empty, its default
   * would put the data somewhere else, so such a value is passed on to be refused.
   */
  static final Set<String> NEVER_EMPTY =
      Set.of(
          "bootstrapServers",
          "kafka.bootstrap.servers",
          "topicPrefix",
          "applicationId",
          "kafka.application.id",
          "dataDir");

  public Layer() {
    this(new LinkedHashMap<>(), new LinkedHashMap<>(), new LinkedHashMap<>());
  }

  /** Returns the settings of a trait for editing, and makes the trait exist. */
  public Map<String, String> trait(String name) {
    return traits.computeIfAbsent(name, key -> new LinkedHashMap<>());
  }

  /** Like {@link #trait}, but a new trait starts from the settings that have served it so far. */
  Map<String, String> traitOrFallback(String name) {
    Map<String, String> fallback = traits.getOrDefault(Traits.ANY, Map.of());
    return traits.computeIfAbsent(name, key -> new LinkedHashMap<>(fallback));
  }

  void overwriteWith(Layer stronger) {
    service.putAll(stronger.service);
    kafka.putAll(stronger.kafka);
    stronger.traits.forEach((name, settings) -> traitOrFallback(name).putAll(settings));
  }

  /** Spells a key as a flag does: {@code schemaRegistry.url} is {@code --schema-registry-url}. */
  public static String flag(String key) {
    return "--" + words(key).replace(' ', '-');
  }

  /** Spells a key as the environment does: {@code FITQ_SCHEMA_REGISTRY_URL}. */
  static String variable(String key) {
    return "FITQ_" + words(key).replace(' ', '_').toUpperCase(Locale.ROOT);
  }

  private static String words(String key) {
    return key.replaceAll("(?<=[a-z])(?=[A-Z])|[.-]", " ").toLowerCase(Locale.ROOT);
  }

  /** Prints no values, since some are secrets. */
  @Override
  public String toString() {
    return "Layer" + service.keySet() + kafka.keySet() + traits.keySet();
  }
}

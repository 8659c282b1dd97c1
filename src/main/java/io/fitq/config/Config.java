package io.fitq.config;

import io.fitq.session.InvalidSettingException;
import io.fitq.session.Limits;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.step.Event;
import io.fitq.wire.KeyFormat;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The checked configuration. Flags beat the environment, which beats the file. */
public final class Config {
  private final Layer merged;
  private final boolean hasFile;
  private final List<String> traitsInFile;
  private final Traits traits;

  private Config(Layer merged, boolean hasFile, List<String> traitsInFile) {
    this.merged = merged;
    this.hasFile = hasFile;
    this.traitsInFile = traitsInFile;
    merged.service().forEach(Config::refuseEmpty);
    merged.kafka().forEach((key, text) -> refuseEmpty("kafka." + key, text));
    merged.service().keySet().forEach(key -> find(serviceSetting(key)));
    if (get(ServiceSetting.KEY_FORMAT).contains(KeyFormat.AVRO)
        && !isGiven(ServiceSetting.REGISTRY_URL)) {
      throw new InvalidSettingException("keyFormat avro needs schemaRegistry.url");
    }
    KafkaKeys.check(merged.kafka());
    Map<String, Settings> byName = new LinkedHashMap<>();
    merged.traits().forEach((name, text) -> byName.put(name, traitSettings(name, text)));
    this.traits = Traits.of(byName);
  }

  /** Merges the sources; throws {@link InvalidSettingException} on a bad key or value. */
  public static Config load(@Nullable Path file, Map<String, String> environment, Layer flags) {
    String named = environment.get(EnvironmentLayer.CONFIG_FILE);
    if (file == null && "".equals(named)) {
      throw new InvalidSettingException(
          EnvironmentLayer.CONFIG_FILE + " is empty; name a file, or unset it");
    }
    Path source = file == null && named != null ? Path.of(named) : file;
    Layer merged = source == null ? new Layer() : YamlLayer.read(source);
    List<String> traitsInFile = List.copyOf(merged.traits().keySet());
    merged.traitOrFallback(Event.DEFAULT_TRAIT);
    merged.overwriteWith(EnvironmentLayer.read(environment, merged.traits().keySet()));
    merged.overwriteWith(flags);
    return new Config(merged, source != null, traitsInFile);
  }

  /** Returns this configuration with one setting replaced. */
  public Config with(ServiceSetting<?> setting, String text) {
    Map<String, String> service = new LinkedHashMap<>(merged.service());
    service.put(setting.key(), text);
    return new Config(new Layer(service, merged.kafka(), merged.traits()), hasFile, traitsInFile);
  }

  /** Returns the value of a setting that has a default. */
  public <T> T get(ServiceSetting<T> setting) {
    return find(setting).orElseThrow();
  }

  /** Returns the value of a setting, if it is given or has a default. */
  public <T> Optional<T> find(ServiceSetting<T> setting) {
    String text = merged.service().getOrDefault(setting.key(), setting.defaultText());
    try {
      return Optional.ofNullable(text).map(given -> setting.type().parse(setting.key(), given));
    } catch (InvalidSettingException e) {
      // A URL may carry a password, so its text is not repeated.
      throw setting.equals(ServiceSetting.REGISTRY_URL)
          ? new InvalidSettingException(setting.key() + " must be " + setting.type().allowed())
          : e;
    }
  }

  /** Says whether any source sets this, as opposed to its default applying. */
  public boolean isGiven(ServiceSetting<?> setting) {
    return merged.service().containsKey(setting.key());
  }

  /** Returns the properties under {@code kafka}, which reach every client. */
  Map<String, String> kafka() {
    return Map.copyOf(merged.kafka());
  }

  public Traits traits() {
    return traits;
  }

  /** Says whether a file was read, be it named by the caller or by the environment. */
  public boolean hasFile() {
    return hasFile;
  }

  /** Returns the file's traits, or none if one of them serves this trait. */
  public List<String> traitsInsteadOf(String trait) {
    return traitsInFile.contains(trait) || traitsInFile.contains(Traits.ANY)
        ? List.of()
        : traitsInFile;
  }

  private static void refuseEmpty(String key, String text) {
    if (text.isBlank() && Layer.NEVER_EMPTY.contains(key)) {
      throw new InvalidSettingException(
          "%s (%s) is empty; give it a value, or leave it out".formatted(key, Layer.variable(key)));
    }
  }

  private static ServiceSetting<?> serviceSetting(String key) {
    for (ServiceSetting<?> setting : ServiceSetting.all()) {
      if (setting.key().equals(key)) {
        return setting;
      }
    }
    throw new InvalidSettingException(
        key
            + " is not a setting; those are kafka, traits, "
            + ServiceSetting.all().stream()
                .map(ServiceSetting::key)
                .collect(Collectors.joining(", ")));
  }

  private static Settings traitSettings(String name, Map<String, String> text) {
    try {
      Limits.checkTrait(name);
      Settings.Builder builder = Settings.builder();
      text.forEach(builder::parse);
      return builder.build();
    } catch (IllegalArgumentException e) {
      throw new InvalidSettingException("trait " + name + ": " + e.getMessage());
    }
  }
}

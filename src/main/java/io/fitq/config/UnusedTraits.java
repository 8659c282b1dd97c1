package io.fitq.config;

import io.fitq.session.Traits;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds out when a configuration file has traits, but none for the one that a command works on. */
public final class UnusedTraits {
  private UnusedTraits() {}

  /** Returns the file's traits, or none if one of them serves this trait. */
  public static List<String> besides(
      String trait, @Nullable Path file, Map<String, String> environment) {
    Path source =
        file != null ? file : Path.of(environment.getOrDefault(EnvironmentLayer.CONFIG_FILE, ""));
    // A pipe cannot be read a second time.
    if (!Files.isRegularFile(source)) {
      return List.of();
    }
    Set<String> names = YamlLayer.read(source).traits().keySet();
    return names.contains(trait) || names.contains(Traits.ANY) ? List.of() : List.copyOf(names);
  }
}

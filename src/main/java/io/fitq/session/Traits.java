package io.fitq.session;

import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The traits that a service knows, by name. */
public record Traits(Map<String, Settings> byName) {
  /** The name whose settings serve every trait that has none of its own. */
  public static final String ANY = "*";

  /**
   * Returns these traits; throws {@link IllegalArgumentException} on a name that is not allowed.
   */
  public static Traits of(Map<String, Settings> byName) {
    byName.keySet().forEach(Limits::checkTrait);
    return new Traits(Map.copyOf(byName));
  }

  /** Returns a trait's settings, or null if it is not configured. */
  public @Nullable Settings find(String trait) {
    Settings own = byName.get(trait);
    return own != null ? own : byName.get(ANY);
  }

  /** Throws {@link InvalidSettingException} if a service cannot run some trait's rule. */
  public void requireRules() {
    byName.forEach(
        (name, settings) -> {
          try {
            settings.requireRule();
            if (name.equals(ANY) && settings.isStudy()) {
              throw new InvalidSettingException(
                  "rule crowd needs a trait with a name, since every instance holds every study");
            }
          } catch (InvalidSettingException e) {
            throw new InvalidSettingException("trait " + name + ": " + e.getMessage());
          }
        });
  }

  public boolean any(Predicate<Settings> test) {
    return byName.values().stream().anyMatch(test);
  }
}

package io.fitq.support;

import io.fitq.session.Settings;
import java.util.HashMap;
import java.util.Map;

/** Settings written as "key=value". */
public final class Pairs {
  private Pairs() {}

  /** Reads a trait's settings. One string may hold several, between spaces. */
  public static Settings.Builder trait(String... pairs) {
    Settings.Builder builder = Settings.builder();
    for (String pair : String.join(" ", pairs).split(" +")) {
      if (!pair.isEmpty()) {
        builder.parse(pair.split("=", 2)[0], pair.split("=", 2)[1]);
      }
    }
    return builder;
  }

  /** Reads variables that are named without their FITQ_: "EPSILON=1". */
  public static Map<String, String> environment(String... pairs) {
    Map<String, String> environment = new HashMap<>();
    for (String pair : pairs) {
      environment.put("FITQ_" + pair.split("=", 2)[0], pair.split("=", 2)[1]);
    }
    return environment;
  }
}

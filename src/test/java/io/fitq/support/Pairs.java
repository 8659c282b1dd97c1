package io.fitq.support;

import io.fitq.session.Settings;
import java.util.HashMap;
import java.util.Map;

/** Settings written as "key=value". The rule is the paper's unless a pair names another. */
public final class Pairs {
  /** The paper's rule, which takes any question and draws nothing. */
  public static final Settings PAPER = trait().build();

  private Pairs() {}

  /** Reads a trait's settings. One string may hold several, between spaces. */
  public static Settings.Builder trait(String... pairs) {
    Settings.Builder builder = Settings.builder().parse("rule", "confidence");
    for (String pair : String.join(" ", pairs).split(" +")) {
      if (!pair.isEmpty()) {
        builder.parse(pair.split("=", 2)[0], pair.split("=", 2)[1]);
      }
    }
    return builder;
  }

  /** Reads variables that are named without their FITQ_: "EPSILON=1". */
  public static Map<String, String> environment(String... pairs) {
    Map<String, String> environment = new HashMap<>(Map.of("FITQ_RULE", "confidence"));
    for (String pair : pairs) {
      environment.put("FITQ_" + pair.split("=", 2)[0], pair.split("=", 2)[1]);
    }
    return environment;
  }
}

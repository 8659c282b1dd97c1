package io.fitq.config;

import io.fitq.session.InvalidSettingException;
import io.fitq.session.Setting;
import io.fitq.step.Event;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Reads the FITQ_* variables. */
final class EnvironmentLayer {
  static final String CONFIG_FILE = "FITQ_CONFIG";

  private static final String KAFKA = "FITQ_KAFKA_";
  private static final String TRAITS = "FITQ_TRAITS_";

  /** What Kubernetes sets for a Service named fitq, fitq-kafka and so on. */
  private static final Pattern INJECTED =
      Pattern.compile(
          ".*_SERVICE_(HOST|PORT(_.*)?)=.*|.*_PORT_\\d+_(TCP|UDP|SCTP).*|.*_PORT=\\w+://.*");

  /** One name may end in another, as ON_OUT_OF_RANGE does in RANGE. */
  private static final List<Setting<?>> LONGEST_FIRST =
      Setting.all().stream()
          .sorted(Comparator.comparingInt(setting -> -setting.key().length()))
          .toList();

  private EnvironmentLayer() {}

  static Layer read(Map<String, String> environment, Set<String> traitsInFile) {
    Layer layer = new Layer();
    new TreeMap<>(environment)
        .forEach(
            (name, value) -> {
              if (name.startsWith("FITQ_")
                  && !name.equals(CONFIG_FILE)
                  && (!value.isEmpty()
                      || Layer.NEVER_EMPTY.stream().map(Layer::variable).anyMatch(name::equals))
                  && !INJECTED.matcher(name + "=" + value).matches()) {
                put(layer, name, value, traitsInFile);
              }
            });
    return layer;
  }

  private static void put(Layer layer, String name, String value, Set<String> traitsInFile) {
    if (name.startsWith(KAFKA)) {
      String key = name.substring(KAFKA.length()).toLowerCase(Locale.ROOT).replace('_', '.');
      layer.kafka().put(key, value);
      return;
    }
    for (ServiceSetting<?> setting : ServiceSetting.all()) {
      if (name.equals(Layer.variable(setting.key()))) {
        layer.service().put(setting.key(), value);
        return;
      }
    }
    for (Setting<?> setting : LONGEST_FIRST) {
      String plain = Layer.variable(setting.key());
      String suffix = plain.substring("FITQ".length());
      if (name.equals(plain)) {
        layer.trait(Event.DEFAULT_TRAIT).put(setting.key(), value);
        return;
      }
      if (name.matches(TRAITS + ".+" + suffix)) {
        String trait = name.substring(TRAITS.length(), name.length() - suffix.length());
        layer.trait(traitName(trait, traitsInFile)).put(setting.key(), value);
        return;
      }
    }
    throw new InvalidSettingException(
        name + " is not a setting; docs/settings.md lists the FITQ_* variables");
  }

  private static String traitName(String spelt, Set<String> traitsInFile) {
    return traitsInFile.stream()
        .filter(trait -> Layer.variable(trait).equals("FITQ_" + spelt))
        .findFirst()
        .orElse(spelt.toLowerCase(Locale.ROOT));
  }
}

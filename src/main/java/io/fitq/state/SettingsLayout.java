package io.fitq.state;

import io.fitq.model.ResponseModel;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a trait's settings. They are text, so that a later release can add settings, and
 * they include the defaults, so that it can change those.
 */
final class SettingsLayout {

  private SettingsLayout() {}

  static ValueWriter write(ValueWriter out, Settings settings) {
    Map<String, String> text = new TreeMap<>(settings.toText());
    if (settings.keepsProfiles() && !settings.get(Setting.CATALOG)) {
      // The prior depends on whether these were given.
      Stream.of(Setting.RANGE, Setting.INITIAL_ESTIMATE, Setting.PRIOR_DEVIATION)
          .filter(setting -> !settings.isSet(setting))
          .forEach(setting -> text.remove(setting.key()));
    }
    out.count(text.size());
    text.forEach((key, value) -> out.text(key).text(value));
    return out;
  }

  static Map<String, String> read(ValueReader in) {
    Map<String, String> text = new TreeMap<>();
    for (int left = in.count(); left > 0; left--) {
      text.put(in.text(), in.text());
    }
    if (in.predates(FormatVersion.THIRD)) {
      // Format 2 has this setting, for what every trait does.
      text.remove("shortlists");
      // Those formats left out this default, on which the layout of a rule's memory depends.
      text.putIfAbsent(Setting.ON_OUT_OF_RANGE.key(), "continue");
      // They left out this one too, and a saved learner goes on under the prior that it began with.
      double slope = Double.parseDouble(text.getOrDefault(Setting.SLOPE.key(), "1"));
      text.putIfAbsent(Setting.PRIOR_DEVIATION.key(), Double.toString(1 / slope));
    }
    return text;
  }

  /** Returns the settings that were read. Without a model, the curve is looked up by its name. */
  static Settings parse(Map<String, String> text, @Nullable ResponseModel model) {
    Settings.Builder builder = Settings.builder();
    text.forEach(
        (key, value) -> {
          try {
            if (model != null && key.equals(Setting.MODEL.key())) {
              builder.set(Setting.MODEL, model);
            } else {
              builder.parse(key, value);
            }
          } catch (InvalidSettingException e) {
            throw StoredFormatException.newer("a session with " + key + " " + value);
          }
        });
    return builder.build();
  }
}

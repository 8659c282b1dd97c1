package io.fitq.state;

import io.fitq.model.ResponseModel;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a trait's settings. They are text, so that a later release can add settings, and
 * they include the defaults, so that it can change those.
 */
final class SettingsLayout {

  private SettingsLayout() {}

  static ValueWriter write(ValueWriter out, Settings settings) {
    Map<String, String> text = new TreeMap<>(settings.toText());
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
      // Those formats left out this default, on which the layout of a rule's memory depends.
      text.putIfAbsent(Setting.ON_OUT_OF_RANGE.key(), "continue");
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

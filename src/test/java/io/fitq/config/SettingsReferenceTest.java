package io.fitq.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.streams.FitqTopology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Keeps the tables of docs/settings.md equal to the code, and rewrites them when asked to. */
class SettingsReferenceTest {
  private static final Path PAGE = Path.of("docs/settings.md");
  private static final String REWRITE = "mvn test -Dtest=SettingsReferenceTest -Dfitq.rewrite";
  private static final String MARK = "<!-- The rest is generated: " + REWRITE + " -->\n";

  @Test
  void thePageListsEverySetting() throws IOException {
    String page = Files.readString(PAGE).replace("\r\n", "\n");
    String expected = page.substring(0, page.indexOf(MARK)) + MARK + tables();
    if (Boolean.getBoolean("fitq.rewrite")) {
      Files.writeString(PAGE, expected);
      page = expected;
    }

    assertThat(page).as("run " + REWRITE).isEqualTo(expected);
  }

  private static String tables() {
    StringBuilder text = new StringBuilder("\n## Settings of a trait\n\n");
    text.append("| key | default | allowed | meaning |\n|---|---|---|---|\n");
    for (Setting<?> setting : Setting.all()) {
      String key = setting.key();
      String preset = Settings.defaults().toText().get(key);
      text.append(row(code(key), code(preset), setting.allowed(), setting.description()));
    }
    text.append("\n## Settings of the service\n\n");
    text.append("| key | default | allowed | meaning |\n|---|---|---|---|\n");
    for (ServiceSetting<?> setting : ServiceSetting.all()) {
      text.append(
          row(
              code(setting.key()),
              code(setting.defaultText()),
              setting.type().allowed(),
              setting.description()));
    }
    text.append("\n## Kafka properties that differ from Kafka's defaults\n\n");
    text.append("| property | fitq's default |\n|---|---|\n");
    new TreeMap<>(FitqTopology.recommendedProperties())
        .forEach(
            (key, value) ->
                text.append(
                    row(code(key), code(value instanceof Class<?> type ? type.getName() : value))));
    return text.toString();
  }

  private static String code(Object value) {
    return value == null || value.toString().isEmpty() ? "" : "`" + value + "`";
  }

  private static String row(String... cells) {
    return "| " + String.join(" | ", cells).replace("*", "\\*") + " |\n";
  }
}

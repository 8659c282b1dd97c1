package io.fitq.files;

import io.fitq.session.Settings;
import io.fitq.session.Traits;
import java.time.ZoneId;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Says where a log's times and shortlists count. Elsewhere the times only give the order, and the
 * lists are the user's own columns.
 *
 * @param traits they count on those of these that {@linkplain Settings#readsExtras read them}
 * @param zone that of times which name none; null to refuse such times
 */
public record ExtraUse(Traits traits, @Nullable ZoneId zone) {

  public static final ExtraUse NOWHERE = new ExtraUse(Traits.of(Map.of()), null);

  boolean countsOn(String trait) {
    Settings settings = traits.find(trait);
    return settings != null && settings.readsExtras();
  }

  boolean countsAnywhere() {
    return traits.any(Settings::readsExtras);
  }
}

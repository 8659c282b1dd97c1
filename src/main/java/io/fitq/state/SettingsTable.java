package io.fitq.state;

import io.fitq.model.ResponseModel;
import io.fitq.session.Digest;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Settings by fingerprint. A session keeps the settings it began with, but they are stored once a
 * partition and not with every response. Threads may share the table.
 */
public final class SettingsTable {
  private final Map<Long, Settings> byFingerprint = new ConcurrentHashMap<>();
  private final Map<Settings, Long> fingerprints = new ConcurrentHashMap<>();

  /** Includes curves that were passed as objects, which no name alone would find. */
  private final Map<String, ResponseModel> configuredModels = new HashMap<>();

  private final Traits traits;

  public SettingsTable(Traits traits) {
    this.traits = traits;
    for (Settings settings : traits.byName().values()) {
      configuredModels.put(settings.get(Setting.MODEL).name(), settings.get(Setting.MODEL));
    }
  }

  /** Returns today's profileRetention of a trait in milliseconds, unless it is not configured. */
  long profileRetention(String trait, long otherwise) {
    Settings today = traits.find(trait);
    return today == null ? otherwise : today.get(Setting.PROFILE_RETENTION).toMillis();
  }

  long fingerprint(Settings settings) {
    return fingerprints.computeIfAbsent(settings, key -> Digest.of(encode(key)));
  }

  Settings find(long fingerprint, Function<Bytes, byte @Nullable []> store) {
    Settings settings = byFingerprint.get(fingerprint);
    if (settings == null) {
      byte[] value = store.apply(StoreKeys.settings(fingerprint));
      if (value == null) {
        throw StoredFormatException.damaged("a session's settings are missing");
      }
      settings = ValueReader.versioned(value, this::decode);
      // The stored fingerprint stays, even if this release would print the settings otherwise.
      fingerprints.put(settings, fingerprint);
      byFingerprint.put(fingerprint, settings);
    }
    return settings;
  }

  static byte[] encode(Settings settings) {
    ValueWriter out = new ValueWriter(512).begin();
    return SettingsLayout.write(out, settings).toBytes();
  }

  private Settings decode(ValueReader in) {
    Map<String, String> text = SettingsLayout.read(in);
    return SettingsLayout.parse(text, configuredModels.get(text.get(Setting.MODEL.key())));
  }
}

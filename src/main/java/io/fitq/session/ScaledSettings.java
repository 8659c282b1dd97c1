package io.fitq.session;

import io.fitq.selection.Catalog;
import io.fitq.selection.Spread;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Remembers what {@link Scaling} makes of one trait's settings on each catalog. */
final class ScaledSettings {
  /** Each edit of a catalog may give it another spread. */
  private static final int MOST_SPREADS = 1024;

  private final Map<Spread, Settings> bySpread = new ConcurrentHashMap<>();

  /** A store knows settings by their identity, so equal ones must be one object. */
  private final Map<String, Settings> byText = new ConcurrentHashMap<>();

  Settings following(Settings trait, Catalog catalog) {
    Spread spread = catalog.spread();
    // Where items are learnt, a few rows are a small part of the scale, and must not move it.
    if (spread == null || (trait.learnsItems() && spread.few())) {
      return trait;
    }
    if (bySpread.size() > MOST_SPREADS) {
      bySpread.clear();
    }
    return bySpread.computeIfAbsent(
        spread,
        key -> {
          Settings scaled = Scaling.toCatalog(trait, key);
          return byText.computeIfAbsent(scaled.toString(), text -> scaled);
        });
  }
}

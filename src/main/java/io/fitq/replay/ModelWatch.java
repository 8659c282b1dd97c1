package io.fitq.replay;

import io.fitq.calibration.Response;
import io.fitq.items.LiveItems;
import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Event;
import io.fitq.session.OnSkip;
import io.fitq.session.Profile;
import io.fitq.session.Query;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers one trait's answers as they are scored, to test its model on them afterwards. */
final class ModelWatch {
  /** In squared logits. At the default drift it gives stretches of 50 responses. */
  private static final double VARIANCE_OF_A_STRETCH = 0.125;

  private final Settings settings;
  private final Settings inUse;
  private final @Nullable Catalog catalog;
  private final @Nullable LiveItems live;
  private final RecordSample sample = new RecordSample();

  /** Of live items only the known ones are tested: a learnt curve fits these answers by design. */
  ModelWatch(Settings settings, @Nullable Catalog catalog, @Nullable LiveItems live) {
    this.live = live;
    this.settings = settings;
    this.inUse = settings.inUseWith(catalog);
    this.catalog = settings.get(Setting.CATALOG) ? catalog : null;
  }

  /** Takes an event, with the query that was pending when it came and the profile after it. */
  void add(long session, Event event, @Nullable Query pending, @Nullable Profile profile) {
    boolean countsAsNo =
        event.type() == Event.Type.SKIP && settings.get(Setting.ON_SKIP) == OnSkip.WRONG;
    if (event.type() != Event.Type.RESPONSE && !countsAsNo) {
      return;
    }
    String itemId = event.itemId();
    Double difficulty = event.difficulty();
    if (pending != null
        && itemId == null
        && (difficulty == null || difficulty.floatValue() == (float) pending.difficulty())) {
      itemId = pending.itemId();
      difficulty = pending.difficulty();
    }
    long stretch =
        settings.isEndless() && profile != null
            ? stretch(session, profile, event.extras().answeredAt() != null)
            : session;
    boolean yes = Boolean.TRUE.equals(event.response());
    if (catalog != null) {
      CatalogItem entry = itemId == null ? null : catalog.get(itemId);
      if (entry != null && (live == null || live.find(entry.id()).isKnown())) {
        sample.add(stretch, itemId, new Response(entry.item(), yes));
      }
    } else if (difficulty != null) {
      Item item = TraitShape.of(settings).item(settings.get(Setting.SLOPE), difficulty);
      sample.add(stretch, null, new Response(item, yes));
    }
  }

  /**
   * The test takes θ to stand still, and would mistake its drift for a flat curve. So an endless
   * session is cut into stretches that are too short for θ to move far.
   */
  private long stretch(long session, Profile profile, boolean timed) {
    double days = profile.updatedAt().toEpochMilli() / (double) Duration.ofDays(1).toMillis();
    long byResponses = (long) (profile.responses() * stretchesPer(Setting.DRIFT_PER_RESPONSE));
    long byDays = (long) ((timed ? days : 0) * stretchesPer(Setting.DRIFT_PER_DAY));
    return (session << 32) + byResponses + byDays;
  }

  private double stretchesPer(Setting<Double> drift) {
    double logits = inUse.get(drift) * inUse.get(Setting.SLOPE);
    return logits * logits / VARIANCE_OF_A_STRETCH;
  }

  List<String> warnings() {
    return Stream.concat(settings.warnings().stream(), ModelWarning.of(settings, sample).stream())
        .toList();
  }
}

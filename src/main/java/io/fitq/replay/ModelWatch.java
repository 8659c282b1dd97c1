package io.fitq.replay;

import io.fitq.calibration.LoggedResponse;
import io.fitq.items.LiveItem;
import io.fitq.items.LiveItems;
import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.session.OnSkip;
import io.fitq.session.Query;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gathers one trait's answers as they are scored, to test its model on them afterwards. */
final class ModelWatch {
  /** In squared logits. At the default drift it gives stretches of 50 responses. */
  private static final double VARIANCE_OF_A_STRETCH = 0.125;

  private final Settings settings;
  private final Settings inUse;
  private final @Nullable Catalog catalog;
  private final @Nullable LiveItems live;
  private final boolean guaranteed;
  private final RecordSample sample = new RecordSample();

  /** Takes whether the user has asked for results that carry a guarantee. */
  ModelWatch(
      Settings settings, @Nullable Catalog catalog, @Nullable LiveItems live, boolean guaranteed) {
    this.guaranteed = guaranteed;
    this.live = live;
    this.settings = settings;
    this.inUse = settings.inUseWith(catalog);
    this.catalog = settings.get(Setting.CATALOG) ? catalog : null;
  }

  /**
   * Takes an event, with the query that was pending when it came and its user's responses so far.
   */
  void add(long session, Event event, @Nullable Query pending, long responses) {
    boolean countsAsNo =
        event.type() == Event.Type.SKIP && settings.get(Setting.ON_SKIP) == OnSkip.WRONG;
    // The answer to a pair follows neither item's curve.
    boolean pair =
        event.versus() != null
            || event.tie()
            || (event.itemId() == null && pending != null && pending.versus() != null);
    if (pair || (event.type() != Event.Type.RESPONSE && !countsAsNo)) {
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
        ModelFault.drifts(settings, guaranteed)
            ? stretch(session, responses, event.answeredAt())
            : session;
    boolean yes = Boolean.TRUE.equals(event.response());
    if (catalog != null) {
      CatalogItem entry = itemId == null ? null : catalog.get(itemId);
      if (entry != null && (live == null || isTakenOnTrust(live.find(entry.id())))) {
        sample.add(stretch, itemId, new LoggedResponse(entry.item(), yes));
      }
    } else if (difficulty != null) {
      Item item = TraitShape.of(settings).item(settings.get(Setting.SLOPE), difficulty);
      sample.add(stretch, null, new LoggedResponse(item, yes));
    }
  }

  /**
   * A learnt curve fits these answers by design. A close hint is evidence from the first answer.
   */
  private boolean isTakenOnTrust(LiveItem item) {
    return item.isKnown() || (guaranteed && item.start().doubt() <= LiveItem.MOST_DOUBT);
  }

  /**
   * The test takes θ to stand still, and would mistake its drift for a flat curve. So an endless
   * session is cut into stretches that are too short for θ to move far.
   */
  private long stretch(long session, long responses, @Nullable Long time) {
    double days = time == null ? 0 : time / (double) Duration.ofDays(1).toMillis();
    long byResponses = (long) (responses * stretchesPer(Setting.DRIFT_PER_RESPONSE));
    long byDays = (long) (days * stretchesPer(Setting.DRIFT_PER_DAY));
    return (session << 32) + byResponses + byDays;
  }

  private double stretchesPer(Setting<Double> drift) {
    double logits = inUse.get(drift) * inUse.get(Setting.SLOPE);
    return logits * logits / VARIANCE_OF_A_STRETCH;
  }

  Optional<ModelFault> fault() {
    return ModelFault.of(settings, sample, guaranteed);
  }
}

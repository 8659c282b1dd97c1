package io.fitq.http;

import io.fitq.crowd.Bulletin;
import io.fitq.items.LiveItems;
import io.fitq.selection.Catalog;
import io.fitq.session.Refusal.Reason;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.streams.FitqService;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gives the routes what they need of a trait, or throws the {@link Problem} that it is lacking. */
record ServedTraits(Traits configured, FitqService service) {
  Settings settings(String trait) {
    Settings settings = configured.find(trait);
    if (settings == null) {
      throw Problem.unknownTrait();
    }
    return settings;
  }

  /** Returns the settings of a trait that keeps profiles. */
  Settings withProfiles(String trait) {
    Settings settings = settings(trait);
    if (!settings.keepsProfiles()) {
      throw Problem.notFound(
          "PROFILES_OFF", "this trait keeps no profiles; set profile: true or rule: track");
    }
    return settings;
  }

  /** Takes a trait that has a catalog. */
  Catalog wholeCatalog(String trait) {
    requireCaughtUp();
    Catalog catalog = service.catalog(trait);
    if (catalog == null) {
      throw Problem.conflict(
          Reason.CATALOG_NOT_READY, "this trait has no whole catalog yet; run fitq bank import");
    }
    return catalog;
  }

  /** Returns null unless the trait learns its items. */
  @Nullable LiveItems liveItems(String trait) {
    return service.liveItems(trait);
  }

  /** Returns the settings of a trait under rule crowd. */
  Settings withStudy(String trait) {
    Settings settings = settings(trait);
    if (!settings.isStudy()) {
      throw Problem.notFound("CROWD_OFF", "this trait studies no crowd; set rule: crowd");
    }
    requireCaughtUp();
    return settings;
  }

  Bulletin study(String trait) {
    withStudy(trait);
    return Objects.requireNonNull(service.study(trait));
  }

  /** While the topics are still being read, items and studies may be missing or old ones. */
  private void requireCaughtUp() {
    if (!service.running().isDone()) {
      throw Backend.starting();
    }
  }
}

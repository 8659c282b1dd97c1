package io.fitq.simulation;

import io.fitq.selection.Catalog;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.session.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * Who is asked what, under which settings.
 *
 * @param catalog the items to ask, or null for plain difficulties
 * @param abilities where each user's θ starts
 */
public record Scenario(
    Settings settings,
    @Nullable Catalog catalog,
    QueryRule query,
    Span abilities,
    Behaviour behaviour) {

  public Scenario {
    if (catalog == null) {
      settings.requireRule();
    }
    if (catalog == null && settings.get(Setting.CATALOG)) {
      throw new InvalidSettingException("catalog is true, so --bank must name the items");
    }
    if (!(query instanceof QueryRule.Fitq)) {
      if (catalog != null) {
        throw ownQueriesOnly("with a bank, since " + query.name() + " asks plain difficulties");
      }
      if (settings.drawsItsQuestions()) {
        throw ownQueriesOnly(
            "under rule %s: it must draw its own questions, or its certificate would not hold; rule confidence takes any question"
                .formatted(ValueType.lowerCase(settings.get(Setting.RULE))));
      }
    }
  }

  /**
   * Returns the settings that sessions will have on this catalog, if there is one. Throws {@link
   * InvalidSettingException} if they cannot use a catalog.
   */
  public static Settings settingsOn(Settings trait, @Nullable Catalog catalog) {
    return catalog == null
        ? trait
        : trait.toBuilder().set(Setting.CATALOG, true).build().following(catalog);
  }

  /** Returns users who fit the model and answer the learner's own questions. */
  public static Scenario faithful(Settings settings, @Nullable Catalog catalog, Span abilities) {
    return new Scenario(settings, catalog, new QueryRule.Fitq(), abilities, Behaviour.FAITHFUL);
  }

  public Scenario askedBy(QueryRule rule) {
    return new Scenario(settings, catalog, rule, abilities, behaviour);
  }

  /** Runs whole sessions. */
  public Summary simulate(MonteCarlo monteCarlo, int runs) {
    return Summary.of(monteCarlo.repeat(runs, random -> new Trial(this, random).finish(false)));
  }

  /** Also looks at the any-time interval after every response, at a cost quadratic in length. */
  public Summary simulateWatchingInterval(MonteCarlo monteCarlo, int runs) {
    return Summary.of(monteCarlo.repeat(runs, random -> new Trial(this, random).finish(true)));
  }

  private static InvalidSettingException ownQueriesOnly(String when) {
    return new InvalidSettingException("query must be fitq " + when);
  }
}

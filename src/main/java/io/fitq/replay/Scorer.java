package io.fitq.replay;

import io.fitq.items.LiveItems;
import io.fitq.items.LocalItems;
import io.fitq.selection.Catalog;
import io.fitq.selection.ListedItem;
import io.fitq.session.Estimate;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Limits;
import io.fitq.session.Profile;
import io.fitq.session.Refusal;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.step.Event;
import io.fitq.step.ItemLearning;
import io.fitq.step.Session;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The service with a map for its store: events go in, and an estimate for each session and a
 * profile for each user come out.
 */
public final class Scorer {
  private final Traits traits;
  private final Map<String, Settings> inUse = new TreeMap<>();
  private final Map<String, Catalog> catalogs;
  private final Map<String, List<ListedItem>> listed;
  private final Map<String, LocalItems> stages = new TreeMap<>();
  private final Clock clock;
  private final Map<String, Map<String, UserState>> statesByUser = new HashMap<>();

  /** Session ids count upwards, so this is the order in which the sessions began. */
  private final Map<UUID, Estimate> estimates = new TreeMap<>();

  private final Map<String, ModelWatch> watchesByTrait = new TreeMap<>();

  private final Map<String, Map<String, Profile>> profilesByUser = new LinkedHashMap<>();

  /** The time of every event that has none, so that no profile drifts while a log is read. */
  private final Instant startedAt;

  private final Map<String, ModelFault> faults = new TreeMap<>();

  private long opened;

  /** Takes, by trait, the catalogs and the rows from which learnt items start. */
  public Scorer(
      Traits traits,
      Map<String, Catalog> catalogs,
      Map<String, List<ListedItem>> listed,
      Clock clock) {
    this.traits = traits;
    this.catalogs = new HashMap<>(catalogs);
    this.listed = listed;
    this.clock = clock;
    this.startedAt = Instant.ofEpochMilli(clock.millis());
  }

  /**
   * Applies an event, or returns why the service would reject it. Throws {@link
   * InvalidSettingException} if the trait's rule must draw its own questions.
   */
  public @Nullable Refusal apply(String user, Event event) {
    if (event.type() == Event.Type.FORGET) {
      statesByUser.getOrDefault(user, new HashMap<>()).keySet().removeIf(event::erases);
      profilesByUser.getOrDefault(user, new HashMap<>()).keySet().removeIf(event::erases);
      return null;
    }
    Settings settings = settingsOf(event.trait());
    Map<String, UserState> states = statesByUser.computeIfAbsent(user, id -> new HashMap<>(2));
    UserState before = states.getOrDefault(event.trait(), UserState.NONE);
    Session stored = before.session();
    LocalItems stage = stage(event.trait());
    StepContext around =
        new StepContext(
            user,
            settings,
            catalogs.get(event.trait()),
            stage == null ? null : stage.items(),
            Math.max(clock.millis(), startedAt.toEpochMilli()),
            startedAt.toEpochMilli(),
            () -> new UUID(0, ++opened));
    Transition transition = Sessions.step(before, event, around);
    Session changed = transition.session();
    if (changed instanceof Session.Open && !(stored instanceof Session.Open) && isFull(states)) {
      return Refusal.TOO_MANY_TRAITS;
    }
    states.put(event.trait(), transition.after(before));
    if (stage != null) {
      stage.apply(transition.news());
    }
    Profile profile = transition.after(before).profile();
    if (transition.profile() != null) {
      profilesByUser.computeIfAbsent(user, id -> new TreeMap<>()).put(event.trait(), profile);
    }
    if (transition.output() instanceof Estimate estimate) {
      estimates.put(estimate.sessionId(), estimate);
    }
    Refusal refusal = transition.output() instanceof Refusal refused ? refused : null;
    // A wrong model can certify in a few responses, and it is the later ones that show it up.
    if (refusal == null || refusal.reason() == Refusal.Reason.SESSION_ENDED) {
      watch(event, stored, changed == null ? stored : changed, profile);
    }
    return refusal;
  }

  /** Returns a trait's items as they stand, or null if it does not learn them. */
  public @Nullable LiveItems items(String trait) {
    LocalItems stage = stage(trait);
    return stage == null ? null : stage.items();
  }

  /** Returns what has been learnt, for each trait that was used and learns its items. */
  public Map<String, ItemCensus> censuses() {
    Map<String, ItemCensus> byTrait = new TreeMap<>();
    stages.forEach((trait, stage) -> byTrait.put(trait, ItemCensus.of(stage)));
    return byTrait;
  }

  private @Nullable LocalItems stage(String trait) {
    Settings settings = traits.find(trait);
    if (settings != null && settings.learnsItems() && !stages.containsKey(trait)) {
      List<ListedItem> rows = listed.getOrDefault(trait, knownRows(trait));
      catalogs.put(trait, ItemLearning.placed(rows));
      stages.put(trait, ItemLearning.local(settings, rows));
    }
    return stages.get(trait);
  }

  private List<ListedItem> knownRows(String trait) {
    Catalog catalog = catalogs.get(trait);
    return catalog == null ? List.of() : catalog.items().stream().map(ListedItem::of).toList();
  }

  /** Returns a line for each doubtful setting of a trait that was used. */
  public List<String> warnings() {
    List<String> lines = new ArrayList<>();
    inUse.forEach(
        (trait, settings) -> settings.warnings().forEach(text -> lines.add(whose(trait) + text)));
    return lines;
  }

  /**
   * Returns how the answers contradict each trait's model, once {@link #finish} has been called.
   */
  public List<ModelFault> faults() {
    return List.copyOf(faults.values());
  }

  private static String whose(String trait) {
    return trait.equals(Event.DEFAULT_TRAIT) ? "" : "trait '" + trait + "': ";
  }

  private void watch(
      Event event, @Nullable Session before, @Nullable Session after, @Nullable Profile profile) {
    Settings settings = settingsOf(event.trait());
    if (settings != null && after != null) {
      watchesByTrait
          .computeIfAbsent(
              event.trait(),
              trait ->
                  new ModelWatch(
                      settings,
                      catalogs.get(trait),
                      items(trait),
                      !settings.isEndless() && !namesNoRule(trait)))
          .add(
              after.sessionId().getLeastSignificantBits(),
              event.readBy(settings),
              before instanceof Session.Open open ? open.query() : null,
              profile == null ? 0 : profile.responses());
    }
  }

  /**
   * Closes the sessions that are still open, and returns every estimate. Those of a trait whose
   * model the answers contradict lose their intervals and errors.
   */
  public List<Estimate> finish() {
    statesByUser.forEach(
        (user, states) ->
            states.forEach(
                (trait, state) -> {
                  if (state.session() instanceof Session.Open) {
                    apply(user, Event.of(Event.Type.CLOSE, trait));
                  }
                }));
    watchesByTrait.forEach(
        (trait, watch) ->
            watch
                .fault()
                .ifPresent(
                    fault ->
                        faults.put(
                            trait, new ModelFault(whose(trait) + fault.text(), fault.fatal()))));
    return estimates.values().stream()
        .map(
            one ->
                faults.containsKey(one.trait())
                    ? withoutInterval(one, null)
                    : namesNoRule(one.trait()) ? withoutInterval(one, one.standardError()) : one)
        .toList();
  }

  /** An interval is a promise, which needs a rule that was named and a model that fits. */
  private static Estimate withoutInterval(Estimate one, @Nullable Double standardError) {
    return new Estimate(
        one.userId(),
        one.trait(),
        one.sessionId(),
        one.outcome(),
        one.estimate(),
        null,
        null,
        standardError,
        one.epsilon(),
        one.delta(),
        one.statistic(),
        one.responses(),
        one.skips(),
        one.rule(),
        one.model(),
        one.classification(),
        one.personFit(),
        one.startedAt(),
        one.endedAt(),
        one.study());
  }

  /** Returns the profiles as they stand, by user in the order of their first responses. */
  public List<Profile> profiles() {
    return profilesByUser.values().stream().flatMap(kept -> kept.values().stream()).toList();
  }

  /** Returns the time that stands in for those that events lack. */
  public Instant startedAt() {
    return startedAt;
  }

  /** Says whether a trait that was used got no certificates because it names no rule. */
  public boolean lackedARule() {
    return inUse.keySet().stream().anyMatch(this::namesNoRule);
  }

  private boolean namesNoRule(String trait) {
    return Objects.requireNonNull(traits.find(trait)).leavesRuleOpen();
  }

  private @Nullable Settings settingsOf(String trait) {
    Settings given = traits.find(trait);
    try {
      return given == null
          ? null
          : inUse.computeIfAbsent(trait, name -> given.forRecordedAnswers());
    } catch (InvalidSettingException e) {
      throw new InvalidSettingException("trait " + trait + ": " + e.getMessage());
    }
  }

  private static boolean isFull(Map<String, UserState> states) {
    return states.values().stream()
            .map(UserState::session)
            .filter(Session.Open.class::isInstance)
            .count()
        >= Limits.OPEN_TRAITS_PER_USER;
  }
}

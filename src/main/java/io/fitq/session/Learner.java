package io.fitq.session;

import io.fitq.selection.Catalog;
import io.fitq.step.Event;
import io.fitq.step.Session;
import io.fitq.step.SessionHeader;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One session, run in your own process. It decides exactly as the service does, and is not safe to
 * share between threads. {@code io.fitq.state.Snapshots} saves and restores it.
 *
 * <p>A response that the service would reject throws {@link IllegalArgumentException} and changes
 * nothing. Asking an ended session for its query, or an open one for its result, throws {@link
 * IllegalStateException}.
 */
public final class Learner {
  /** One object throughout, since it remembers what it becomes with the catalog. */
  private final Settings settings;

  private final @Nullable Catalog catalog;
  private UserState state;

  private Learner(UserState state, @Nullable Catalog catalog) {
    this.settings =
        state.session() instanceof Session.Open open
            ? open.header().settings()
            : Settings.defaults();
    this.state = state;
    this.catalog = catalog;
  }

  /**
   * Opens a session that asks plain difficulties. A rule that draws them draws afresh each time.
   */
  public static Learner start(Settings settings) {
    return settings.drawsItsQuestions() ? builder(settings).start() : start(settings, 0);
  }

  /** Opens a session that asks plain difficulties, with this {@linkplain Builder#seed seed}. */
  public static Learner start(Settings settings, long seed) {
    return builder(settings).seed(seed).start();
  }

  /** Opens a session that asks a catalog's items, with this {@linkplain Builder#seed seed}. */
  public static Learner start(Settings settings, Catalog catalog, long seed) {
    return builder(settings).catalog(catalog).seed(seed).start();
  }

  /** Returns a builder, for a session that has any of a catalog, a profile and a seed. */
  public static Builder builder(Settings settings) {
    return new Builder(settings);
  }

  /** Goes on from a state. For {@code Snapshots} only. */
  public static Learner of(UserState state, @Nullable Catalog catalog) {
    if (state.session() instanceof Session.Open open) {
      requireCatalog(open.header().settings(), catalog);
    }
    return new Learner(state, catalog);
  }

  /** Returns the state. For {@code Snapshots} only. */
  public UserState state() {
    return state;
  }

  /** Says whether the session waits for a response. */
  public boolean isOpen() {
    return state.session() instanceof Session.Open;
  }

  /** Returns what to ask next. */
  public Query query() {
    return open().query();
  }

  /**
   * Replaces the pending query by the best of up to 1,000 catalog items, and returns it. Unknown
   * ids are passed over. If no item is left to ask, the query has none.
   */
  public Query chooseFrom(Collection<String> candidates) {
    return choose(List.copyOf(candidates), null);
  }

  /** Like {@link #chooseFrom}, but chooses from all the catalog's items except these. */
  public Query chooseExcept(Collection<String> excluded) {
    return choose(null, List.copyOf(excluded));
  }

  /** Counts the response to the pending query. */
  public void respond(boolean yes) {
    apply(response(yes, null, null));
  }

  /** Counts the response to a difficulty that was shown instead. */
  public void respond(double difficulty, boolean yes) {
    apply(response(yes, difficulty, null));
  }

  /** Counts the response to a catalog item that was shown instead. */
  public void respond(String itemId, boolean yes) {
    apply(response(yes, null, itemId));
  }

  /** Counts the response to the pending query. Its time matters only to a profile's drift. */
  public void respond(boolean yes, Instant answeredAt) {
    apply(response(yes, null, null).withAnsweredAt(time(answeredAt)));
  }

  /** Counts the response to a difficulty that was shown instead, given at this time. */
  public void respond(double difficulty, boolean yes, Instant answeredAt) {
    apply(response(yes, difficulty, null).withAnsweredAt(time(answeredAt)));
  }

  /** Counts the response to a catalog item that was shown instead, given at this time. */
  public void respond(String itemId, boolean yes, Instant answeredAt) {
    apply(response(yes, null, itemId).withAnsweredAt(time(answeredAt)));
  }

  /** Counts a rating of the pending query, on the scale of {@link Setting#RATINGS}. */
  public void rate(double rating) {
    apply(Event.response(trait(), Event.Said.rating(rating), Event.Shown.PENDING));
  }

  /** Counts a rating of a catalog item that was shown instead. */
  public void rate(String itemId, double rating) {
    apply(Event.response(trait(), Event.Said.rating(rating), Event.Shown.of(null, itemId)));
  }

  /** Counts that one catalog item was preferred to another. It needs rule track. */
  public void prefer(String itemId, String versus) {
    apply(Event.response(trait(), Event.Said.of(true), Event.Shown.pair(itemId, versus)));
  }

  /** Counts that neither item of the pending pair was preferred. */
  public void tie() {
    apply(Event.response(trait(), Event.Said.TIE, Event.Shown.PENDING));
  }

  /** Counts that neither of two catalog items was preferred. */
  public void tie(String itemId, String versus) {
    apply(Event.response(trait(), Event.Said.TIE, Event.Shown.pair(itemId, versus)));
  }

  /** Skips the pending query. */
  public void skip() {
    apply(event(Event.Type.SKIP));
  }

  /** Skips a difficulty that was shown instead. */
  public void skip(double difficulty) {
    apply(Event.skip(trait(), difficulty, null));
  }

  /** Skips a catalog item that was shown instead. */
  public void skip(String itemId) {
    apply(Event.skip(trait(), null, itemId));
  }

  /**
   * Makes a call on this learner, unless one with this id has succeeded before, and says whether it
   * was made. Use it for events that may be delivered twice. A saved learner keeps the ids.
   */
  public boolean once(String eventId, Runnable call) {
    if (state.eventIds().contains(Limits.checkId("eventId", eventId))) {
      return false;
    }
    call.run();
    state = state.withEventIds(state.eventIds().plus(eventId, System.currentTimeMillis()));
    return true;
  }

  /** Returns the estimate with its any-time interval, which takes a pass over the history. */
  public Checkpoint checkpoint() {
    return open().checkpoint();
  }

  /**
   * Returns the user's profile, even after the session has ended. For a new user who has given no
   * response it is the prior. Throws {@link IllegalStateException} if none is kept.
   */
  public Profile profile() {
    Profile profile = state.profile();
    if (profile == null) {
      throw new IllegalStateException(
          "this learner keeps no profile; set profile to true, or start it from one");
    }
    return profile;
  }

  /** Ends the session with what is known, unless it has ended, and returns the result. */
  public Estimate close() {
    if (isOpen()) {
      apply(event(Event.Type.CLOSE));
    }
    return result();
  }

  /** Returns the result of the ended session. */
  public Estimate result() {
    if (state.session() instanceof Session.Ended ended) {
      return ended.estimate();
    }
    throw new IllegalStateException("the session is open; close() ends it early");
  }

  private Session.Open open() {
    if (state.session() instanceof Session.Open open) {
      return open;
    }
    throw new IllegalStateException("the session has ended; result() has its estimate");
  }

  private Query choose(@Nullable List<String> candidates, @Nullable List<String> excluded) {
    if (!open().header().settings().get(Setting.CATALOG)) {
      throw new IllegalStateException("only a learner with a catalog can choose among items");
    }
    apply(event(Event.Type.START).withShortlist(candidates, excluded));
    return query();
  }

  private String trait() {
    return open().header().trait();
  }

  private Event event(Event.Type type) {
    return Event.of(type, trait());
  }

  private Event response(boolean yes, @Nullable Double difficulty, @Nullable String itemId) {
    return Event.response(trait(), yes, difficulty, itemId);
  }

  private static long time(Instant answeredAt) {
    return Profiles.millis("answeredAt", answeredAt);
  }

  private void apply(Event event) {
    SessionHeader header = open().header();
    StepContext around =
        new StepContext(
            header.userId(), settings, catalog, System.currentTimeMillis(), header::sessionId);
    state = changed(Sessions.step(state, event, around));
  }

  private static UserState changed(Transition transition) {
    if (transition.output() instanceof Refusal refusal) {
      throw new IllegalArgumentException(refusal.message());
    }
    return Objects.requireNonNull(transition.changed());
  }

  private static void requireCatalog(Settings settings, @Nullable Catalog catalog) {
    if (catalog == null && settings.get(Setting.CATALOG)) {
      throw new InvalidSettingException("catalog is true, so the learner needs a catalog");
    }
  }

  /** Collects what a session starts from. */
  public static final class Builder {
    private final Settings settings;
    private @Nullable Catalog catalog;
    private @Nullable Profile profile;
    private @Nullable Long seed;

    private Builder(Settings settings) {
      this.settings = settings;
    }

    /** Makes the session ask this catalog's items, and not plain difficulties. */
    public Builder catalog(Catalog items) {
      catalog = Objects.requireNonNull(items, "catalog");
      return this;
    }

    /**
     * Makes the session start from a profile, and move it with each response. Queries and the
     * result then carry its user and trait.
     */
    public Builder profile(Profile start) {
      profile = Profiles.checked(start);
      return this;
    }

    /**
     * Fixes the draws of exposure control and of rule {@code robust}, which are otherwise fresh.
     * That rule's promise holds only if each session has a seed of its own.
     */
    public Builder seed(long value) {
      seed = value;
      return this;
    }

    /** Opens a session. */
    public Learner start() {
      if (settings.isStudy()) {
        throw new InvalidSettingException(
            "rule crowd needs many users' answers, and a Learner has one's; use a CrowdStudy");
      }
      if (settings.learnsItems()) {
        throw new InvalidSettingException(
            "learnItems needs many users' responses, and a Learner has one's; give it the catalog that fitq bank export prints");
      }
      requireCatalog(settings, catalog);
      Settings inUse = inUse();
      Profile first =
          profile != null
              ? Profiles.onScale(profile, inUse, catalog)
              : inUse.keepsProfiles() ? Profiles.prior(inUse) : null;
      UUID sessionId = seed == null ? UUID.randomUUID() : new UUID(0, seed);
      StepContext around =
          new StepContext(
              first == null ? Profiles.LOCAL_USER : first.userId(),
              inUse,
              catalog,
              System.currentTimeMillis(),
              () -> sessionId);
      Event start = Event.of(Event.Type.START, first == null ? Event.DEFAULT_TRAIT : first.trait());
      return new Learner(changed(Sessions.step(UserState.of(null, first), start, around)), catalog);
    }

    private Settings inUse() {
      if (catalog == null && (profile == null || settings.keepsProfiles())) {
        return settings;
      }
      Settings.Builder own = settings.toBuilder();
      if (profile != null) {
        own.set(Setting.PROFILE, true);
      }
      if (catalog != null) {
        own.set(Setting.CATALOG, true);
      }
      return own.build().inUseWith(catalog);
    }
  }
}

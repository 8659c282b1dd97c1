package io.fitq.session;

import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.step.Event;
import io.fitq.step.Event.Said;
import io.fitq.step.Event.Shown;
import io.fitq.step.Profiling;
import io.fitq.step.Response;
import io.fitq.user.AnswerLog;
import io.fitq.user.Pair;
import io.fitq.user.Question;
import io.fitq.user.Ranking;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One user's profile, kept in your own process. It learns and predicts exactly as the service does,
 * asks no questions, and is not safe to share between threads. To save it, save its {@link
 * #profile}, which leaves out only which items were answered, and when.
 *
 * <p>A method without a time uses the present. An unknown item, a difficulty beyond ±10⁹, or a time
 * outside the years 1970 to 9999 throws {@link IllegalArgumentException} and changes nothing.
 */
public final class Tracker {
  private final Settings settings;
  private final @Nullable Catalog catalog;
  private Profile profile;
  private AnswerLog answers = AnswerLog.EMPTY;

  private Tracker(Settings settings, @Nullable Catalog catalog, Profile profile) {
    this.settings = settings;
    this.catalog = catalog;
    this.profile = profile;
  }

  /** Starts from the prior, for a user who has given no response. */
  public static Tracker start(Settings settings) {
    return new Tracker(settings, null, Profiles.prior(settings));
  }

  /** Starts from the prior, with items known by their ids and defaults on their scale. */
  public static Tracker start(Settings settings, Catalog catalog) {
    Settings inUse = inUse(settings, catalog);
    return new Tracker(inUse, catalog, Profiles.prior(inUse));
  }

  /**
   * Goes on from a profile. The settings may be retuned since it was learnt, but it throws {@link
   * IllegalArgumentException} if the profile is plainly in other units.
   */
  public static Tracker resume(Settings settings, Profile profile) {
    return new Tracker(settings, null, Profiles.onScale(profile, settings, null));
  }

  /** Goes on from a profile, with items known by their ids and defaults on their scale. */
  public static Tracker resume(Settings settings, Catalog catalog, Profile profile) {
    Settings inUse = inUse(settings, catalog);
    return new Tracker(inUse, catalog, Profiles.onScale(profile, inUse, catalog));
  }

  /** Learns from the response to a plain difficulty. */
  public void respond(double difficulty, boolean yes) {
    respond(difficulty, yes, Instant.now());
  }

  /** Learns from the response to a plain difficulty, given at this time. */
  public void respond(double difficulty, boolean yes, Instant at) {
    learn(Question.plain(settings, difficulty), yes, at);
  }

  /** Learns from the response to an item. */
  public void respond(Item item, boolean yes) {
    respond(item, yes, Instant.now());
  }

  /** Learns from the response to an item, given at this time. */
  public void respond(Item item, boolean yes, Instant at) {
    learn(Question.unnamed(usable(item)), yes, at);
  }

  /** Learns from the response to an item of the catalog. */
  public void respond(String itemId, boolean yes) {
    respond(itemId, yes, Instant.now());
  }

  /** Learns from the response to an item of the catalog, given at this time. */
  public void respond(String itemId, boolean yes, Instant at) {
    learn(find(itemId), yes, at);
  }

  /** Learns from a rating of an item of the catalog, on the scale of {@link Setting#RATINGS}. */
  public void rate(String itemId, double rating) {
    rate(itemId, rating, Instant.now());
  }

  /** Learns from a rating of an item of the catalog, given at this time. */
  public void rate(String itemId, double rating, Instant at) {
    learn(find(itemId), admitted(Said.rating(rating), Shown.PENDING), at);
  }

  /** Learns that one item of the catalog was preferred to another. It needs rule track. */
  public void prefer(String itemId, String versus) {
    prefer(itemId, versus, Instant.now());
  }

  /** Learns that one item was preferred to another at this time. */
  public void prefer(String itemId, String versus, Instant at) {
    learn(pair(itemId, versus), admitted(Said.of(true), Shown.pair(itemId, versus)), at);
  }

  /** Learns that neither of two items of the catalog was preferred. It needs rule track. */
  public void tie(String itemId, String versus) {
    tie(itemId, versus, Instant.now());
  }

  /** Learns that neither of two items was preferred at this time. */
  public void tie(String itemId, String versus, Instant at) {
    learn(pair(itemId, versus), admitted(Said.TIE, Shown.pair(itemId, versus)), at);
  }

  /** Returns the chance that the first of two items of the catalog is preferred. */
  public double preference(String itemId, String versus) {
    return profiling(Instant.now()).model().chance(pair(itemId, versus));
  }

  /** Returns the chance of a yes to a plain difficulty. */
  public double probability(double difficulty) {
    return probability(difficulty, Instant.now());
  }

  /** Returns the chance of a yes to a plain difficulty, if it is asked at this time. */
  public double probability(double difficulty, Instant at) {
    return profiling(at).model().chance(Question.plain(settings, difficulty));
  }

  /** Returns the chance of a yes to an item. */
  public double probability(Item item) {
    return probability(item, Instant.now());
  }

  /** Returns the chance of a yes to an item, if it is asked at this time. */
  public double probability(Item item, Instant at) {
    return profiling(at).model().chance(Question.unnamed(usable(item)));
  }

  /** Returns the chance of a yes to an item of the catalog. */
  public double probability(String itemId) {
    return probability(itemId, Instant.now());
  }

  /** Returns the chance of a yes to an item of the catalog, if it is asked at this time. */
  public double probability(String itemId, Instant at) {
    return profiling(at).model().chance(find(itemId));
  }

  /**
   * Returns the best of the catalog's items that the user has not answered, up to 1,000, best
   * first.
   */
  public List<Pick> ranking(int limit) {
    if (catalog == null) {
      throw new IllegalArgumentException("a ranking needs a tracker that was given a catalog");
    }
    return new Ranking(limit, null, Set.of())
        .of(profiling(Instant.now()).model(), answers, catalog);
  }

  /** Returns the profile. Before any response it is the prior, dated at the epoch. */
  public Profile profile() {
    return profile;
  }

  private static Settings inUse(Settings settings, Catalog catalog) {
    if (settings.keepsProfiles() && settings.get(Setting.CATALOG)) {
      return settings.following(catalog);
    }
    Settings.Builder own =
        settings.toBuilder().set(Setting.PROFILE, true).set(Setting.CATALOG, true);
    if (!settings.isSet(Setting.RULE)) {
      // A tracker certifies nothing, so its items' tags may count.
      own.set(Setting.RULE, Rule.TRACK).set(Setting.ON_OUT_OF_RANGE, OnOutOfRange.CONTINUE);
    }
    return own.build().following(catalog);
  }

  private Event admitted(Said said, Shown shown) {
    Event event = Event.response(profile.trait(), said, shown);
    String problem = event.problem(settings, 0);
    if (problem != null) {
      throw new IllegalArgumentException(problem);
    }
    return event.readBy(settings);
  }

  private Question pair(String itemId, String versus) {
    return Pair.known(settings.get(Setting.SLOPE), find(itemId), find(versus));
  }

  private void learn(Question question, boolean yes, Instant at) {
    learn(question, Event.response(profile.trait(), yes, null, null), at);
  }

  private void learn(Question question, Event event, Instant at) {
    Response response = Response.unasked(event, question);
    Profiling after = profiling(at).learn(profile.userId(), profile.trait(), response).after();
    profile = Objects.requireNonNull(after.model().profile());
    answers = after.answers();
  }

  private Profiling profiling(Instant at) {
    return Profiling.of(settings, profile, answers, Profiles.millis("the time", at));
  }

  private Question find(String itemId) {
    if (catalog == null) {
      throw new IllegalArgumentException("itemId needs a tracker that was given a catalog");
    }
    Question known = Question.of(catalog, itemId);
    if (known == null) {
      throw new IllegalArgumentException("itemId '" + itemId + "' is not in the catalog");
    }
    return known;
  }

  /** An item's curve always falls with its difficulty, so it would be read the wrong way round. */
  private Item usable(Item item) {
    if (settings.plain().swapsAnswers()) {
      throw new IllegalArgumentException(
          "direction rising is for plain difficulties; pass the difficulty and not an item");
    }
    return item;
  }
}

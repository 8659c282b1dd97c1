package io.fitq.session;

import io.fitq.items.LocalItems;
import io.fitq.model.Beliefs;
import io.fitq.model.Description;
import io.fitq.selection.Catalog;
import io.fitq.selection.ListedItem;
import io.fitq.step.Event;
import io.fitq.step.ItemLearning;
import io.fitq.step.Overrides;
import io.fitq.step.Session;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import io.fitq.user.Question;
import io.fitq.user.Ranking;
import io.fitq.user.UserModel;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One trait under rule {@code track} in your own process: it learns its users and its items from
 * the responses, as the service does, and ranks the items for each user. It keeps everything in
 * memory, so after a restart you give it your log again. It is not safe to share between threads.
 *
 * <p>A call that the service would reject throws {@link IllegalArgumentException} and changes
 * nothing.
 */
public final class Recommender {
  private static final String TRAIT = Event.DEFAULT_TRAIT;

  private final Settings settings;
  private final Catalog placed;
  private final LocalItems stage;
  private final Clock clock;
  private final Map<String, UserState> users = new HashMap<>();
  private long sessions;

  private Recommender(Settings settings, List<ListedItem> rows, Clock clock) {
    this.settings = settings;
    this.placed = ItemLearning.placed(rows);
    this.stage = ItemLearning.local(settings, rows);
    this.clock = clock;
  }

  /** Starts with no items. Each becomes known by its first response. */
  public static Recommender start(Settings settings) {
    return start(settings, Map.of());
  }

  /** Starts with these items, by their ids. */
  public static Recommender start(Settings settings, Map<String, Description> items) {
    return start(settings, items, Clock.systemUTC());
  }

  /**
   * Starts with these items, and takes the time of each call from a clock, such as that of a log.
   * Throws {@link InvalidSettingException} if the settings name another rule than {@code track},
   * and {@link IllegalArgumentException} if the items name more than {@link
   * Description#MOST_FEATURES} features.
   */
  public static Recommender start(Settings settings, Map<String, Description> items, Clock clock) {
    if (settings.isSet(Setting.RULE) && !settings.hasTastes()) {
      throw new InvalidSettingException("a recommender needs rule track; leave rule unset");
    }
    List<ListedItem> rows =
        items.entrySet().stream()
            .map(
                item ->
                    ListedItem.unknown(Limits.checkId("itemId", item.getKey()))
                        .with(item.getValue(), Beliefs.NONE))
            .toList();
    Settings learning =
        settings.toBuilder().set(Setting.RULE, Rule.TRACK).set(Setting.LEARN_ITEMS, true).build();
    return new Recommender(learning, rows, clock);
  }

  /** Learns from a yes or a no. The tags describe an item that was not given at the start. */
  public void respond(String userId, String itemId, boolean yes, String... tags) {
    answer(userId, Event.Said.of(yes), itemId, null, tags);
  }

  /** Learns from a rating on the scale of {@link Setting#RATINGS}. */
  public void rate(String userId, String itemId, double rating, String... tags) {
    answer(userId, Event.Said.rating(rating), itemId, null, tags);
  }

  /** Learns that a user prefers one item to another. */
  public void prefer(String userId, String itemId, String versus) {
    answer(userId, Event.Said.of(true), itemId, versus);
  }

  /** Learns that a user prefers neither of two items. */
  public void tie(String userId, String itemId, String versus) {
    answer(userId, Event.Said.TIE, itemId, versus);
  }

  /** Begins a quiz of so many responses, in place of any that is open. */
  public void startQuiz(String userId, int budget) {
    Overrides overrides = new Overrides(null, null, budget, null);
    Event start = new Event(Event.Type.START, TRAIT, null, null, null, null, null, null, overrides);
    apply(userId, state(userId).withSession(null), start);
  }

  /**
   * Returns what the user's quiz asks next, unless it is over or has no item to ask. A response to
   * that item moves it on, and so does {@link #skip}.
   */
  public Optional<Query> query(String userId) {
    return state(userId).session() instanceof Session.Open open
            && open.header().overrides().budget() != null
        ? Optional.of(open.query()).filter(query -> query.itemId() != null)
        : Optional.empty();
  }

  /** Learns that the user does not know the item that the quiz asks. */
  public void skip(String userId) {
    apply(userId, state(userId), Event.skip(TRAIT, null, null));
  }

  /** Returns the chance that a user says yes to an item. Either may be new. */
  public double probability(String userId, String itemId) {
    UserModel user = model(userId);
    return user.chance(Question.of(stage.items().find(itemId), user.belief()));
  }

  /** Returns the best of the items that a user has not answered, up to 1,000, best first. */
  public List<Pick> ranking(String userId, int limit) {
    return rank(userId, new Ranking(limit, null, Set.of()));
  }

  /** Returns the best of these items, answered or not, best first. */
  public List<Pick> ranking(String userId, int limit, Collection<String> candidates) {
    return rank(userId, new Ranking(limit, Set.copyOf(candidates), Set.of()));
  }

  /** Returns the items that have been in pairs, ranked by all users' votes, best first. */
  public List<Standing> leaderboard() {
    List<Standing> lines = new ArrayList<>();
    stage
        .items()
        .leaderboard()
        .places()
        .forEach(
            (id, place) ->
                lines.add(
                    new Standing(
                        id,
                        place.score(),
                        place.error(),
                        place.votes(),
                        Boolean.TRUE.equals(place.apartFromNext()))));
    return List.copyOf(lines);
  }

  /** Returns a user's profile, unless they have given no response. */
  public Optional<Profile> profile(String userId) {
    return Optional.ofNullable(state(userId).profile());
  }

  /** Erases a user. What they have taught the items stays, and does not name them. */
  public void forget(String userId) {
    users.remove(userId);
  }

  private List<Pick> rank(String userId, Ranking ranking) {
    return ranking.of(model(userId), state(userId).answers(), stage.items());
  }

  private UserModel model(String userId) {
    return UserModel.of(settings, state(userId).profile(), clock.millis());
  }

  private UserState state(String userId) {
    return users.getOrDefault(Limits.checkId("userId", userId), UserState.NONE);
  }

  private void answer(
      String userId, Event.Said said, String itemId, @Nullable String versus, String... tags) {
    Event.Shown shown = new Event.Shown(null, itemId, versus, Description.firstOf(List.of(tags)));
    apply(userId, state(userId), Event.response(TRAIT, said, shown));
  }

  private void apply(String userId, UserState before, Event event) {
    long now = clock.millis();
    // A session's id seeds its lots. No certificate rests on them, so runs may be repeatable.
    StepContext around =
        new StepContext(
            userId, settings, placed, stage.items(), now, now, () -> new UUID(0, ++sessions));
    Transition transition = Sessions.step(before, event, around);
    if (transition.output() instanceof Refusal refusal) {
      throw new IllegalArgumentException(refusal.message());
    }
    users.put(userId, transition.after(before));
    stage.apply(transition.news());
  }
}

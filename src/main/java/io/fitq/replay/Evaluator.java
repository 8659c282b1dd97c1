package io.fitq.replay;

import io.fitq.items.LiveItem;
import io.fitq.items.LocalItems;
import io.fitq.model.Item;
import io.fitq.replay.Baselines.RatedItem;
import io.fitq.selection.Catalog;
import io.fitq.selection.ListedItem;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.step.ItemLearning;
import io.fitq.step.Profiling;
import io.fitq.step.Repeats;
import io.fitq.step.Response;
import io.fitq.user.Answer;
import io.fitq.user.AnswerLog;
import io.fitq.user.Pair;
import io.fitq.user.Question;
import io.fitq.user.UserModel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Predicts each response of one trait before learning from it, under several settings at once and
 * beside the baselines. It keeps something for each user and each learnt item, and eight bytes for
 * each of a user's latest responses. {@link Rankings} have a bounded room of their own.
 */
public final class Evaluator {
  /** Each choice of settings learns the items anew. This bounds what several hold in all. */
  static final int MOST_COMPARED_ITEMS = 2_000_000;

  /** Why a response cannot be predicted. */
  public enum LeftOut {
    UNKNOWN_ITEM,
    NOTHING_SHOWN,
    DUPLICATE
  }

  /**
   * Profiles under one choice of settings.
   *
   * @param stage null unless items are learnt
   */
  public record Trial(Settings settings, Accuracy accuracy, @Nullable LocalItems stage) {}

  private final class User {
    private final Follower[] followers = new Follower[trials.size()];

    /** For each trial, the user as they were when their present run of responses was ranked. */
    private final UserModel[] rankers = new UserModel[trials.size()];

    private final Baselines.User rated = baselines.newUser();
    private final int number = users.size();
    private AnswerLog answers = AnswerLog.EMPTY;
    private long responses;

    /** Those that are no ties, which are all that the rankings count. */
    private long ranked;

    User() {
      Arrays.setAll(followers, trial -> new Follower());
    }
  }

  private final List<Trial> trials;
  private final Baselines baselines;
  private final ModelWatch watch;
  private final @Nullable Catalog catalog;
  private final Map<String, User> users = new HashMap<>();
  private final Map<String, RatedItem> ratedItems = new HashMap<>();
  private final Repeats.InLog repeats = new Repeats.InLog();
  private final Rankings rankings;
  private boolean timed;

  /** Takes items as given. Elo takes its curve and its start from the first of the settings. */
  public Evaluator(List<Settings> choices, @Nullable Catalog catalog) {
    this(
        catalog,
        catalog,
        choices.stream()
            .map(choice -> new Trial(choice.inUseWith(catalog), new Accuracy(), null))
            .toList());
  }

  private Evaluator(@Nullable Catalog catalog, @Nullable Catalog placed, List<Trial> trials) {
    this.catalog = catalog;
    this.trials = trials;
    this.baselines = new Baselines(trials.get(0).settings());
    this.rankings = new Rankings(trials.size());
    // The most drift that is on trial excuses the most.
    Trial loosest =
        trials.stream()
            .max(
                Comparator.comparing(
                        (Trial trial) -> trial.settings().get(Setting.DRIFT_PER_RESPONSE))
                    .thenComparing(trial -> trial.settings().get(Setting.DRIFT_PER_DAY)))
            .orElseThrow();
    LocalItems stage = loosest.stage();
    this.watch =
        new ModelWatch(
            loosest.settings(),
            placed,
            stage == null ? null : stage.items(),
            /* guaranteed= */ false);
  }

  /** Returns one that learns the items too, starting from these rows of a catalog. */
  public static Evaluator learning(List<Settings> choices, List<ListedItem> rows) {
    Catalog placed = ItemLearning.placed(rows);
    requireRoom(choices.size(), rows.size());
    return new Evaluator(
        null,
        placed,
        choices.stream()
            .map(
                choice ->
                    new Trial(
                        choice.inUseWith(placed), new Accuracy(), ItemLearning.local(choice, rows)))
            .toList());
  }

  /** Takes a response, or returns why it is left out. */
  public @Nullable LeftOut add(String userId, Event response) {
    String liveId = learnsItems() ? response.itemId() : null;
    Question item = null;
    if (catalog != null && response.itemId() != null) {
      item = known(catalog, response.itemId(), response.versus());
      if (item == null) {
        return LeftOut.UNKNOWN_ITEM;
      }
    } else if (liveId == null && (response.difficulty() == null || response.versus() != null)) {
      return response.itemId() == null ? LeftOut.NOTHING_SHOWN : LeftOut.UNKNOWN_ITEM;
    }
    User user = users.computeIfAbsent(userId, id -> new User());
    if (repeats.isRepeat(userId, response)) {
      return LeftOut.DUPLICATE;
    }
    watch.add(user.number, response, null, ++user.responses);
    Long answeredAt = response.answeredAt();
    timed |= answeredAt != null;
    long time = answeredAt == null ? 0 : answeredAt;
    Answer answer = response.answer();
    AnswerLog answers = user.answers;
    for (int i = 0; i < trials.size(); i++) {
      Trial trial = trials.get(i);
      LocalItems stage = trial.stage();
      Profiling before = user.followers[i].at(trial.settings(), answers, time);
      UserModel stranger = UserModel.of(trial.settings(), null, time);
      Question question = question(trial, before.model(), item, response);
      double chance = before.model().chance(question);
      trial.accuracy().add(chance, answer);
      if (Rankings.startsAnew(user.ranked)) {
        user.rankers[i] = before.model();
      }
      UserModel ranker = user.rankers[i];
      rankings.predict(
          i,
          chance,
          ranker.chance(question(trial, ranker, item, response)),
          stranger.chance(question(trial, stranger, item, response)));
      user.answers = user.followers[i].learn(before, Response.unasked(response, question), stage);
    }
    RatedItem rated =
        liveId == null ? ratedAsGiven(item, response) : rated(liveId, response.difficulty());
    String versus = response.versus();
    RatedItem second =
        versus == null
            ? null
            : item == null ? rated(versus, null) : ratedAsGiven(item.versus(), response);
    if (answer != Answer.Tie.TIE) {
      rankings.add(
          user.number, second == null ? rated.chance() : rated.chanceAgainst(second), answer.yes());
      user.ranked++;
    }
    if (second == null) {
      baselines.add(user.rated, rated, answer.yes());
    } else {
      baselines.add(user.rated, rated, second, answer);
    }
    return null;
  }

  /** Returns a catalog's item or pair, or null if it lacks one of them. */
  private @Nullable Question known(Catalog items, String itemId, @Nullable String versus) {
    Question first = Question.of(items, itemId);
    if (first == null || versus == null) {
      return first;
    }
    Question second = Question.of(items, versus);
    double slope = trials.get(0).settings().get(Setting.SLOPE);
    return second == null ? null : Pair.known(slope, first, second);
  }

  /** Takes the catalog's curve, if items are given. */
  private static Question question(
      Trial trial, UserModel user, @Nullable Question item, Event response) {
    LocalItems stage = trial.stage();
    String itemId = response.itemId();
    if (stage != null && itemId != null) {
      String versus = response.versus();
      LiveItem live =
          stage
              .items()
              .find(itemId, versus == null ? response.difficulty() : null, response.tags());
      return versus == null
          ? Question.of(live, user.belief())
          : Pair.learnt(live, stage.items().find(versus));
    }
    Question shown =
        item != null
            ? item
            : Question.plain(trial.settings(), Objects.requireNonNull(response.difficulty()));
    return shown.tagged(response.tags());
  }

  /** Returns how well a trial's predictions, one after another, ranked each user's responses. */
  public Rankings.Auc withinUser(Trial trial) {
    return rankings.oneByOne(trials.indexOf(trial));
  }

  /** Returns how well a trial's profiles ranked each user's next few responses, all at once. */
  public Rankings.Auc ahead(Trial trial) {
    return rankings.ahead(trials.indexOf(trial));
  }

  /** Says whether the questions are items, and not only plain difficulties. */
  public boolean hasItems() {
    return learnsItems() || catalog != null;
  }

  /** Says how the responses contradict the model, if they do. */
  public Optional<ModelFault> fault() {
    return watch.fault();
  }

  public long responses() {
    return baselines.responses();
  }

  public int users() {
    return users.size();
  }

  /** Says whether the responses had times. Without them, no days pass. */
  public boolean isTimed() {
    return timed;
  }

  public boolean learnsItems() {
    return trials.get(0).stage() != null;
  }

  /** Returns the trials in the order of their settings. */
  public List<Trial> trials() {
    return trials;
  }

  /** Returns the trial with the least loss. */
  public Trial best() {
    return trials.stream()
        .min(Comparator.comparingDouble(trial -> trial.accuracy().logLoss()))
        .orElseThrow();
  }

  public Baselines baselines() {
    return baselines;
  }

  /** The baselines keep the same items as the trials, so maxLearntItems bounds both. */
  private RatedItem rated(String itemId, @Nullable Double difficulty) {
    RatedItem rated = ratedItems.get(itemId);
    if (rated == null) {
      LiveItem live =
          Objects.requireNonNull(trials.get(0).stage()).items().find(itemId, difficulty);
      Item start =
          new Item(live.start().slope(), live.start().difficulty(), live.floor(), live.ceiling());
      rated = new RatedItem(start, live.isKnown());
      if (live.answers() > 0) {
        ratedItems.put(itemId, rated);
        requireRoom(trials.size(), ratedItems.size());
      }
    }
    return rated;
  }

  private static void requireRoom(int choices, int items) {
    if (choices > 1 && (long) choices * items > MOST_COMPARED_ITEMS) {
      throw new InvalidSettingException(
          ("each of the %s combinations learns the items anew, and together they would hold over"
                  + " %s; compare fewer values at a time")
              .formatted(choices, MOST_COMPARED_ITEMS));
    }
  }

  private RatedItem ratedAsGiven(@Nullable Question item, Event response) {
    if (item != null) {
      return ratedItems.computeIfAbsent(
          Objects.requireNonNull(item.itemId()),
          id -> new RatedItem(item.item(), /* known= */ true));
    }
    double difficulty = Objects.requireNonNull(response.difficulty());
    return new RatedItem(trials.get(0).settings().plain().item(difficulty), /* known= */ true);
  }
}

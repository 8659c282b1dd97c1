package io.fitq.session;

import io.fitq.crowd.Goal;
import io.fitq.model.Beliefs;
import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import io.fitq.selection.Opening;
import io.fitq.selection.Range;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One setting of a trait. The YAML keys, the flags, the stored form and the reference in the docs
 * all come from these constants.
 */
public final class Setting<T> {
  private static final List<Setting<?>> ALL = new ArrayList<>();

  static final double LEAST_MARGIN = 1e-6;

  private static final ValueType<Double> CHANCE =
      ValueType.number("a number from 0 to 1", value -> value >= 0 && value <= 1);
  private static final ValueType<Double> DRIFT =
      ValueType.number(
          "a number from 0 to 1e9", value -> value >= 0 && value <= Item.MAX_MAGNITUDE);
  private static final ValueType<Double> POINT =
      ValueType.number("a number from -1e9 to 1e9", value -> Math.abs(value) <= Item.MAX_MAGNITUDE);
  private static final ValueType<Double> MARGIN =
      ValueType.number(
          "a number from 1e-6 to 1e9",
          value -> value >= LEAST_MARGIN && value <= Item.MAX_MAGNITUDE);

  public static final Setting<ResponseModel> MODEL =
      define(
          "model",
          "logistic",
          "The response curve.",
          new ValueType<>(
              "logistic, probit, algebraic-K with K from 1 to 16, or a curve on the class path",
              ResponseModel::named,
              value -> true,
              ResponseModel::name));
  public static final Setting<Double> SLOPE =
      define(
          "slope",
          "1",
          "The curve's steepness in your units: P(yes) = f(slope * (theta - difficulty)).",
          ValueType.number(
              "a number from 1e-9 to 1e6",
              value -> value >= Item.MIN_SLOPE && value <= Item.MAX_SLOPE));
  public static final Setting<Direction> DIRECTION =
      define(
          "direction",
          "falling",
          "Whether a yes gets rarer as the difficulty grows, or likelier, as for a discount.",
          ValueType.choice(Direction.class));

  public static final Setting<Double> FLOOR =
      define(
          "floor",
          "0",
          "The chance of a yes where it is least likely: 0.5 if users guess between two choices.",
          CHANCE);

  public static final Setting<Double> CEILING =
      define(
          "ceiling",
          "1",
          "The chance of a yes where it is most likely: below 1 if users slip.",
          CHANCE);

  public static final Setting<Range> RANGE =
      define(
          "range",
          "-4,4",
          "The lowest and the highest difficulty to ask. Unset, it follows a catalog that lies elsewhere.",
          ValueType.range());
  public static final Setting<Double> SPACING =
      define(
          "spacing",
          null,
          "Asks only the low end of the range plus multiples of this, such as whole dollars. Unset under rule crowd, it is epsilon/5.",
          MARGIN);

  public static final Setting<OnOutOfRange> ON_OUT_OF_RANGE =
      define(
          "onOutOfRange",
          "continue",
          "Whether a session ends once its interval has left the range. Rule robust always does.",
          ValueType.choice(OnOutOfRange.class));

  public static final Setting<Double> INITIAL_ESTIMATE =
      define("initialEstimate", "0", "The estimate before any response.", POINT);
  public static final Setting<Opening> OPENING =
      define(
          "opening",
          "edge",
          "Where questions go while all responses agree: to the range's edge, or in growing steps.",
          ValueType.choice(Opening.class));
  public static final Setting<Rule> RULE =
      define(
          "rule",
          "robust",
          "The rule that ends a session. With a catalog, the default is confidence.",
          ValueType.choice(Rule.class));
  public static final Setting<Double> EPSILON =
      define(
          "epsilon",
          "0.5",
          "The margin of a certificate; under classify, the margin around the cut.",
          MARGIN);
  public static final Setting<Double> DELTA =
      define(
          "delta",
          "0.05",
          "The most that the chance of a wrong certificate, interval or classification may be.",
          ValueType.number(
              "a number between 0 and 1 (at least 1e-100)", value -> value >= 1e-100 && value < 1));
  public static final Setting<Integer> BUDGET =
      define(
          "budget",
          null,
          "The number of responses; required by rule budget.",
          ValueType.count(1, Limits.RESPONSES_PER_SESSION));
  public static final Setting<Double> STANDARD_ERROR =
      define(
          "standardError",
          null,
          "The standard error to reach; required by rule precision.",
          MARGIN);
  public static final Setting<Double> CUT =
      define("cut", null, "The pass mark; required by rule classify.", POINT);
  public static final Setting<Goal> GOAL =
      define(
          "goal",
          null,
          "What rule crowd certifies: where share say yes, as it does if unset, or the best price.",
          ValueType.choice(Goal.class));
  public static final Setting<Double> SHARE =
      define(
          "share",
          null,
          "The share of the crowd that says yes at the threshold. Unset, it is 0.5.",
          ValueType.number("a number from 0.05 to 0.95", value -> value >= 0.05 && value <= 0.95));
  public static final Setting<Double> COST =
      define("cost", null, "What each sale costs you, for goal revenue. Unset, it is 0.", POINT);
  public static final Setting<Double> TOLERANCE =
      define(
          "tolerance",
          null,
          "The fraction of the best revenue that a certified price may lose. Unset, it is 0.1.",
          ValueType.number("a number from 0.01 to 0.9", value -> value >= 0.01 && value <= 0.9));
  public static final Setting<Integer> MAX_QUESTIONS =
      define(
          "maxQuestions",
          "10000",
          "The number of responses at which a session ends, under any rule but track. Under rule crowd, the people in a study; unset, 100000.",
          ValueType.count(1, Limits.RESPONSES_PER_SESSION));
  public static final Setting<AfterEnd> AFTER_END =
      define(
          "afterEnd",
          "reject",
          "Whether a response after the end of a session is rejected or opens a new one. Unset, it is restart on a trait that keeps profiles.",
          ValueType.choice(AfterEnd.class));
  public static final Setting<OnSkip> ON_SKIP =
      define(
          "onSkip",
          "either",
          "Whether a skip counts for nothing, as a no, or as whichever answer weakens a certificate.",
          ValueType.choice(OnSkip.class));
  public static final Setting<Integer> MAX_SKIPS =
      define(
          "maxSkips",
          null,
          "The number of skips at which a session ends. Unset, it ends once skips have put its certificate or classification out of reach.",
          ValueType.count(1, Integer.MAX_VALUE));

  public static final Setting<Boolean> CATALOG =
      define("catalog", "false", "Whether queries name items of a catalog.", ValueType.flag());
  public static final Setting<Boolean> ALLOW_REPEATS =
      define(
          "allowRepeats",
          "false",
          "Whether a session may ask and count a catalog item more than once. Certificates then hold only if users do not remember their answers.",
          ValueType.flag());
  public static final Setting<Integer> CHOOSE_AMONG =
      define(
          "chooseAmong",
          "1",
          "Exposure control: each item is picked at random from this many of the best.",
          ValueType.count(1, 1000));
  public static final Setting<Map<String, Double>> CONTENT_SHARES =
      define(
          "contentShares",
          "",
          "Content balancing: the share of responses that each group of items should get.",
          new ValueType<>(
              "groups with positive shares, such as algebra=0.6,geometry=0.4",
              Setting::parseShares,
              shares ->
                  shares.entrySet().stream()
                      .allMatch(
                          share ->
                              share.getValue() > 0
                                  && share.getValue() <= Item.MAX_MAGNITUDE
                                  && share.getKey().matches("[^,\\p{Cntrl}]+")),
              shares ->
                  new TreeMap<>(shares)
                      .entrySet().stream()
                          .map(share -> share.getKey() + "=" + share.getValue())
                          .collect(Collectors.joining(","))));
  public static final Setting<Duration> IDLE_TIMEOUT =
      define(
          "idleTimeout",
          "7d",
          "How long a session may wait for a response before it ends as EXPIRED. Unset under rule crowd, it is 10m.",
          ValueType.duration());
  public static final Setting<Duration> RESULT_RETENTION =
      define(
          "resultRetention",
          "30d",
          "How long the service keeps the result of an ended session. Unset under rule crowd, it is 365d.",
          ValueType.duration());

  public static final Setting<Boolean> PROFILE =
      define(
          "profile",
          "false",
          "Whether to keep a belief about each user across sessions. Rule track always does.",
          ValueType.flag());

  public static final Setting<Double> PRIOR_DEVIATION =
      define(
          "priorDeviation",
          null,
          "How far new users lie from initialEstimate, as a standard deviation. Unset, it is 1/slope with a catalog; without one it follows range, or is 5/slope.",
          MARGIN);

  public static final Setting<Double> DRIFT_PER_RESPONSE =
      define(
          "driftPerResponse",
          null,
          "How far a user may move between two responses, as a standard deviation. Unset, it is 0.05/slope.",
          DRIFT);

  public static final Setting<Double> DRIFT_PER_DAY =
      define(
          "driftPerDay",
          null,
          "How far a user may move in a day, as a standard deviation. Unset, it is 0.02/slope.",
          DRIFT);

  public static final Setting<Duration> PROFILE_RETENTION =
      define(
          "profileRetention",
          "365d",
          "How long the service keeps a profile after its last response has arrived.",
          ValueType.duration());

  public static final Setting<String> SAME_UNITS_AS =
      define(
          "sameUnitsAs",
          null,
          "States that stored profiles and learnt items still hold, after a change that was refused as another scale.",
          new ValueType<>(
              "the name that the refusal gives",
              text -> text,
              name -> name.matches("scale-[0-9a-f]{8}"),
              name -> name));

  public static final Setting<Double> YES_RATE =
      define(
          "yesRate",
          null,
          "Asks what the user accepts with this chance, and not what says most about them.",
          ValueType.number("a number from 0.01 to 0.99", value -> value >= 0.01 && value <= 0.99));

  public static final Setting<Boolean> LEARN_ITEMS =
      define(
          "learnItems",
          "false",
          "Whether to learn the items' curves from the responses. It turns on catalog and profile.",
          ValueType.flag());

  public static final Setting<Double> ITEM_DEVIATION =
      define(
          "itemDeviation",
          null,
          "How far new items' difficulties lie from initialEstimate, as a standard deviation. Unset, it is 1/slope.",
          MARGIN);

  public static final Setting<Double> EXPLORE =
      define(
          "explore",
          "0.1",
          "Under learnItems, the share of queries that go at random to the least known items.",
          CHANCE);

  public static final Setting<Integer> MAX_LEARNT_ITEMS =
      define(
          "maxLearntItems",
          "1000000",
          "The number of learnt items past which only those that the catalog lists are added.",
          ValueType.count(1, 10_000_000));

  public static final Setting<Integer> TASTES =
      define(
          "tastes",
          "0",
          "How many hidden tastes to learn for each user and item. It turns on learnItems and rule track.",
          ValueType.count(0, Beliefs.MOST_TASTES));

  public static final Setting<Double> TASTE_DEVIATION =
      define(
          "tasteDeviation",
          null,
          "How much users differ on a tag, as a standard deviation. Unset, it is 0.6/slope.",
          DRIFT);

  public static final Setting<Range> RATINGS =
      define(
          "ratings",
          null,
          "The lowest and the highest rating, if events may give one in place of a response.",
          ValueType.range());

  public static final Setting<Double> YES_FROM =
      define("yesFrom", null, "The lowest rating that is a yes; required by ratings.", POINT);

  public static final Setting<Ask> ASK =
      define(
          "ask",
          null,
          "Whether a query names one item, as it does if this is unset, or two to choose between.",
          ValueType.choice(Ask.class));

  private final int index;
  private final String key;
  private final @Nullable T defaultValue;
  private final String description;
  private final ValueType<T> type;

  private Setting(String key, @Nullable T defaultValue, String description, ValueType<T> type) {
    this.index = ALL.size();
    this.key = key;
    this.defaultValue = defaultValue;
    this.description = description;
    this.type = type;
  }

  private static <T> Setting<T> define(
      String key, @Nullable String defaultText, String description, ValueType<T> type) {
    T defaultValue = defaultText == null ? null : type.parse(key, defaultText);
    Setting<T> setting = new Setting<>(key, defaultValue, description, type);
    ALL.add(setting);
    return setting;
  }

  /** Returns every setting, in the order of the reference. */
  public static List<Setting<?>> all() {
    return Collections.unmodifiableList(ALL);
  }

  /** Returns the setting with this key, or throws {@link InvalidSettingException}. */
  static Setting<?> named(String key) {
    for (Setting<?> setting : ALL) {
      if (setting.key.equals(key)) {
        return setting;
      }
    }
    throw new InvalidSettingException(
        key
            + " is not a setting of a trait; those are "
            + ALL.stream().map(Setting::key).collect(Collectors.joining(", ")));
  }

  /** Returns the name that the configuration file uses. */
  public String key() {
    return key;
  }

  /** Returns one sentence on what the setting does. */
  public String description() {
    return description;
  }

  /** Returns the allowed values, in words. */
  public String allowed() {
    return type.allowed();
  }

  int index() {
    return index;
  }

  @Nullable T defaultValue() {
    return defaultValue;
  }

  ValueType<T> type() {
    return type;
  }

  private static Map<String, Double> parseShares(String text) {
    Map<String, Double> shares = new TreeMap<>();
    for (String pair : text.isEmpty() ? new String[0] : text.split(",", -1)) {
      int equals = pair.lastIndexOf('=');
      if (equals < 0
          || shares.put(
                  pair.substring(0, equals).strip(),
                  ValueType.parseNumber(pair.substring(equals + 1)))
              != null) {
        throw new IllegalArgumentException();
      }
    }
    return Collections.unmodifiableMap(shares);
  }
}

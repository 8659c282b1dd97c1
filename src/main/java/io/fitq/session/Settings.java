package io.fitq.session;

import io.fitq.crowd.Terms;
import io.fitq.inference.Promise;
import io.fitq.inference.Strategy;
import io.fitq.model.Belief;
import io.fitq.model.RatingHabit;
import io.fitq.model.ResponseCurve;
import io.fitq.model.ResponseModel;
import io.fitq.selection.Catalog;
import io.fitq.selection.FisherTracking;
import io.fitq.selection.Range;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The checked, immutable settings of one trait. Threads may share them. */
public final class Settings {
  private static final Settings DEFAULTS = builder().build();

  private final @Nullable Object[] given;
  private final @Nullable Object[] values;
  private final PlainQuestions plain;
  private final @Nullable String obstacle;
  private final @Nullable Strategy strategy;
  private final @Nullable Procedure procedure;
  private final FisherTracking tracking;
  private final Belief prior;
  private final @Nullable StudySettings study;
  private final ScaledSettings scaled = new ScaledSettings();

  private Settings(@Nullable Object[] given) {
    this.given = given;
    this.values = given.clone();
    for (Setting<?> setting : Setting.all()) {
      if (!isSet(setting)) {
        values[setting.index()] = setting.defaultValue();
      }
    }
    // Before the distances, since the default prior is narrower on the scale of items.
    if (tastes() > 0) {
      values[Setting.LEARN_ITEMS.index()] = !isSet(Setting.LEARN_ITEMS) || learnsItems();
    }
    Scaling.distances(this)
        .forEach((setting, value) -> values[setting.index()] = find(setting).orElse(value));
    if (learnsItems()) {
      Compatibility.IMPLIED_BY_LEARNING.forEach(
          setting -> values[setting.index()] = !isSet(setting) || get(setting));
    }
    if (isStudy()) {
      StudySettings.defaults(this)
          .forEach(
              (setting, value) -> values[setting.index()] = isSet(setting) ? get(setting) : value);
    }
    this.plain = PlainQuestions.of(this);
    // An obstacle is no error yet: a catalog may still be added, and profiles need no rule.
    boolean drawsByDefault = !isSet(Setting.RULE) && !get(Setting.CATALOG) && !learnsItems();
    this.obstacle = drawsByDefault ? Compatibility.obstacleToDefaultRule(this) : null;
    if (!isSet(Setting.RULE) && (!drawsByDefault || obstacle != null)) {
      values[Setting.RULE.index()] = tastes() > 0 ? Rule.TRACK : Rule.CONFIDENCE;
    }
    this.strategy = get(Setting.RULE).strategy(this);
    Compatibility.check(this);
    this.study = StudySettings.of(this);
    if (!get(Setting.CATALOG)) {
      values[Setting.EPSILON.index()] = Scaling.epsilon(this, plain);
    }
    if (isEndless() || (keepsProfiles() && !isSet(Setting.AFTER_END))) {
      values[Setting.AFTER_END.index()] = AfterEnd.RESTART;
    }
    this.procedure = strategy == null ? null : new Procedure(this, strategy);
    this.prior = new Prior(this).stated();
    this.tracking =
        new FisherTracking(
            get(Setting.SLOPE),
            plain.model().bestOffset(plain.shape()),
            plain.levels(),
            get(Setting.OPENING),
            get(Setting.INITIAL_ESTIMATE));
  }

  /** Returns the settings of a trait that sets nothing. */
  public static Settings defaults() {
    return DEFAULTS;
  }

  /** Returns a builder that starts from the defaults. */
  public static Builder builder() {
    return new Builder(new Object[Setting.all().size()]);
  }

  /** Returns a builder that starts from these settings. */
  public Builder toBuilder() {
    return new Builder(given.clone());
  }

  /** Returns a value; throws {@link InvalidSettingException} if it is unset and has no default. */
  public <T> T get(Setting<T> setting) {
    T value = valueOf(setting);
    if (value == null) {
      throw new InvalidSettingException(
          setting.key()
              + " must be set for rule "
              + ValueType.lowerCase(get(Setting.RULE))
              + ", to "
              + setting.allowed());
    }
    return value;
  }

  /** Returns a value, unless it is unset and has no default. */
  public <T> Optional<T> find(Setting<T> setting) {
    return Optional.ofNullable(valueOf(setting));
  }

  /** Says whether a setting was given a value, as opposed to its default applying. */
  public boolean isSet(Setting<?> setting) {
    return given[setting.index()] != null;
  }

  /** Returns every setting that has a value, as text that {@link Builder#parse} reads back. */
  public Map<String, String> toText() {
    Map<String, String> text = new LinkedHashMap<>();
    Setting.all().forEach(setting -> print(setting, text));
    return text;
  }

  /**
   * Returns the settings of a session on this catalog. They differ from these where a default is
   * far off the catalog's scale, as a range of −4 to 4 is for difficulties near 50.
   */
  public Settings following(Catalog catalog) {
    return scaled.following(this, catalog);
  }

  /** Returns these settings {@link #following} a trait's catalog, if it has one and it is whole. */
  public Settings inUseWith(@Nullable Catalog catalog) {
    return catalog != null && get(Setting.CATALOG) ? following(catalog) : this;
  }

  /**
   * Explains why even the best questions would not reach the rule's target within {@code
   * maxQuestions}, if that is so. It speaks of plain difficulties, not of a catalog's items.
   */
  public Optional<String> shortfall() {
    return Advice.shortfall(this);
  }

  /** Returns a line for each thing in these settings that may not do what its author hopes. */
  public List<String> warnings() {
    return Advice.warnings(this);
  }

  /** Returns what a result of the rule can be held to. */
  public Promise promise() {
    return get(Setting.RULE).promise();
  }

  /** Says whether the rule's promise holds only for difficulties that it has drawn itself. */
  public boolean drawsItsQuestions() {
    return isStudy() || (strategy != null && strategy.drawsItsQuestions());
  }

  /**
   * Returns these settings, or throws {@link InvalidSettingException} if they name no rule and the
   * default one cannot serve them. No session opens under such settings.
   */
  public Settings requireRule() {
    if (obstacle != null) {
      throw new InvalidSettingException(obstacle);
    }
    return this;
  }

  /** Says whether these are plain difficulties for which no rule was named. */
  public boolean leavesRuleOpen() {
    return !isSet(Setting.RULE) && !get(Setting.CATALOG);
  }

  /**
   * Returns the settings for questions that others chose. If the rule was {@linkplain
   * #leavesRuleOpen left open}, every response counts and nothing is certified. Throws {@link
   * InvalidSettingException} if a rule was named that must draw its questions.
   */
  public Settings forRecordedAnswers() {
    if (leavesRuleOpen()) {
      return toBuilder()
          .set(Setting.RULE, Rule.BUDGET)
          .set(Setting.BUDGET, get(Setting.MAX_QUESTIONS))
          .set(Setting.EPSILON, get(Setting.EPSILON))
          .build();
    }
    if (drawsItsQuestions()) {
      throw Compatibility.mustDraw(this, "recorded answers");
    }
    return this;
  }

  /** Says whether sessions end only when they are closed or expire. */
  public boolean isEndless() {
    return strategy == null && !isStudy();
  }

  /** Says whether the rule is {@code crowd}, so that all users' answers feed one study. */
  public boolean isStudy() {
    return valueOf(Setting.RULE) == Rule.CROWD;
  }

  /** Returns what a study that begins under these settings keeps. */
  public Terms terms() {
    return Objects.requireNonNull(study, "the rule is not crowd").terms();
  }

  /** Returns the settings of a session in a study that may have begun under others. */
  public Settings within(Terms began) {
    return Objects.requireNonNull(study, "the rule is not crowd").within(this, began);
  }

  /** Says whether every response moves a profile. */
  public boolean keepsProfiles() {
    return get(Setting.PROFILE) || isEndless();
  }

  /** Says whether every response to an item moves what is believed of that item. */
  public boolean learnsItems() {
    return get(Setting.LEARN_ITEMS);
  }

  /** Says whether the curve is the one that pairs have. */
  public boolean hasLogisticModel() {
    return get(Setting.MODEL).name().equals("logistic");
  }

  /** Says whether users have tastes. Only rule track has any, as they are approximate. */
  public boolean hasTastes() {
    return valueOf(Setting.RULE) == Rule.TRACK;
  }

  /** Returns the number of hidden tastes. */
  public int tastes() {
    return get(Setting.TASTES);
  }

  /** Returns the scale of ratings, or null if the trait takes none. */
  public RatingHabit.@Nullable Scale ratingScale() {
    Range range = valueOf(Setting.RATINGS);
    return range == null
        ? null
        : new RatingHabit.Scale(range.lowest(), range.highest(), get(Setting.YES_FROM));
  }

  /** Says whether queries name two items. */
  public boolean asksPairs() {
    return valueOf(Setting.ASK) == Ask.PAIRS;
  }

  /** Returns the trait's plain difficulties as the learner sees them. */
  public PlainQuestions plain() {
    return plain;
  }

  @Override
  public String toString() {
    return toText().toString();
  }

  Optional<Strategy> strategy() {
    return Optional.ofNullable(strategy);
  }

  /** Returns how sessions bet and give up, unless they are {@linkplain #isEndless endless}. */
  public Procedure procedure() {
    return Objects.requireNonNull(procedure);
  }

  Belief prior() {
    return prior;
  }

  /** Returns the paper's choice of a plain difficulty. */
  public FisherTracking tracking() {
    return tracking;
  }

  @SuppressWarnings("unchecked") // The builder stores only values of the setting's type.
  private <T> @Nullable T valueOf(Setting<T> setting) {
    return (T) values[setting.index()];
  }

  private <T> void print(Setting<T> setting, Map<String, String> text) {
    find(setting)
        .ifPresent(value -> text.put(setting.key(), setting.type().printer().apply(value)));
  }

  /** Collects settings. Every method throws {@link InvalidSettingException} on a bad value. */
  public static final class Builder {
    private final @Nullable Object[] given;

    private Builder(@Nullable Object[] given) {
      this.given = given;
    }

    /** Sets one value. */
    public <T> Builder set(Setting<T> setting, T value) {
      given[setting.index()] = setting.type().checked(setting.key(), value);
      return this;
    }

    /** Sets the response curve. */
    public Builder curve(ResponseCurve curve) {
      return set(Setting.MODEL, ResponseModel.of(curve));
    }

    /** Sets one value from its key and its text, as a flag would give it. */
    public Builder parse(String key, String text) {
      Setting<?> setting = Setting.named(key);
      given[setting.index()] = setting.type().parse(key, text);
      return this;
    }

    /** Checks that the values fit together. */
    public Settings build() {
      return new Settings(given.clone());
    }
  }
}

package io.fitq.user;

import io.fitq.model.Belief;
import io.fitq.model.Beliefs;
import io.fitq.model.BlurredCurve;
import io.fitq.model.HiddenTastes;
import io.fitq.model.Innovation;
import io.fitq.model.Item;
import io.fitq.model.Loadings;
import io.fitq.model.RatingHabit;
import io.fitq.model.Tastes;
import io.fitq.model.Weights;
import io.fitq.session.Prior;
import io.fitq.session.Profile;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.user.AnswerLog.Precedents;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The model of a user with tastes. Their value for an item is z = θ + f·t + v·w/a, which meets the
 * item's curve as θ alone would. The answer moves the belief about z, and each part of z follows by
 * its covariance with it, as in a Kalman filter. See docs/tastes.md.
 */
public final class TasteModel implements UserModel {
  /** Hidden tastes drift this much as far as the value does, in logits. */
  private static final double HIDDEN_DRIFT = 0.2;

  /**
   * The belief about a user's value for one question.
   *
   * @param with the covariances of θ and of each hidden taste with it
   * @param itemVariance the part of its variance that no answer of this user could remove
   */
  @SuppressWarnings("ArrayRecordComponent") // It lives for one update.
  private record Projection(Belief value, double[] with, double itemVariance) {}

  private final ScalarModel scalar;

  /** The profile's hidden tastes, widened by the drift since. */
  private final HiddenTastes hidden;

  private TasteModel(ScalarModel scalar, HiddenTastes hidden) {
    this.scalar = scalar;
    this.hidden = hidden;
  }

  public static TasteModel of(Settings settings, @Nullable Profile profile, long time) {
    ScalarModel scalar = ScalarModel.of(settings, profile, time);
    HiddenTastes kept = tastes(profile).hidden();
    // Switching tastes off forgets none.
    int count = settings.tastes() == 0 ? kept.size() : settings.tastes();
    if (count == 0) {
      return new TasteModel(scalar, kept);
    }
    double unit = HIDDEN_DRIFT * settings.get(Setting.SLOPE);
    // The old covariances of θ might exceed a variance that was cut.
    HiddenTastes sound = scalar.isCut() ? kept.uncorrelated() : kept;
    return new TasteModel(scalar, sound.drifted(count, unit * unit * scalar.drift()));
  }

  @Override
  public Settings settings() {
    return scalar.settings();
  }

  @Override
  public @Nullable Profile profile() {
    return scalar.profile();
  }

  @Override
  public Belief belief() {
    return scalar.belief();
  }

  /** Only rule track does, so that nothing approximate has a say in a certificate. */
  @Override
  public boolean learnsTastes() {
    return settings().hasTastes();
  }

  /** Says whether the user has any hidden tastes, or has met a tag or a feature. */
  public boolean hasTastes() {
    return settings().tastes() > 0 || tastes(profile()).named().size() > 0;
  }

  public HiddenTastes hidden() {
    return hidden;
  }

  /** Returns the belief about the taste for a tag or a feature. */
  public Belief taste(String name) {
    double deviation = settings().get(Setting.TASTE_DEVIATION);
    return tastes(profile()).named().about(name, new Belief(0, deviation * deviation));
  }

  @Override
  public double chance(Question question) {
    return scalar.chance(value(question), question);
  }

  /** Returns the rating that is expected where a yes has this chance, or null if there are none. */
  public @Nullable Double expectedRating(double chance) {
    RatingHabit.Scale scale = settings().ratingScale();
    return scale == null ? null : tastes(profile()).ratings().expected(scale, chance);
  }

  /**
   * Returns what an answer to an item is expected to say about the user: its Fisher information
   * times the variance that the belief adds to the user's value for it. This is D-optimal.
   */
  public double information(Question question) {
    Projection sum = project(belief(), question);
    if (question.versus() != null) {
      return Pair.information(question, sum.value())
          * (sum.value().variance() - sum.itemVariance());
    }
    Item item = question.item();
    // A vector that is still unsure says little, however long chance has made it.
    Loadings loadings = loadings(question);
    double unsure = 0;
    for (int i = 0; i < Math.min(hidden.size(), loadings.hidden().size()); i++) {
      unsure += loadings.hidden().variance(i) * hidden.variance(i);
    }
    double blur = item.slope() * item.slope() * sum.value().variance() + unsure;
    double slope = Math.max(Item.MIN_SLOPE, item.slope() * BlurredCurve.flattening(blur));
    Item flat = new Item(slope, item.difficulty(), item.floor(), item.ceiling());
    return settings().plain().model().information(flat, sum.value().mean())
        * (sum.value().variance() - sum.itemVariance());
  }

  @Override
  public Reading read(Question question, Answer answer) {
    Belief value = value(question);
    Innovation plain = innovation(value, question, answer);
    return new Reading(value, hidden, plain, graded(plain, value, question, answer));
  }

  @Override
  public Profile after(
      String userId, String trait, Question question, Answer answer, Precedents past) {
    Tastes was = tastes(profile());
    RatingHabit.Scale scale = scaleOf(answer);
    RatingHabit ratings =
        answer instanceof Answer.Rating rating && scale != null
            ? was.ratings().plus(scale, rating.value())
            : was.ratings();
    ScalarModel.Footing footing = scalar.footing(past);
    Belief start = footing.start();
    boolean onlyValue =
        !isPersonal(question) && hidden.size() == 0 && !(answer instanceof Answer.Rating);
    // While the user may be anywhere on the scale, a surprise says nothing of their tastes.
    if (onlyValue || new Prior(settings()).isInDoubt(belief())) {
      Belief next = start.towards(scalar.after(start, question, answer), footing.weight());
      return scalar.profile(
          userId, trait, next, new Tastes(was.named(), was.hidden().uncorrelated(), ratings));
    }
    Projection sum = project(start, question);
    Innovation news =
        graded(innovation(sum.value(), question, answer), sum.value(), question, answer)
            .times(footing.weight());
    Weights named = loadings(question).named();
    Belief[] moved = new Belief[named.size()];
    Arrays.setAll(
        moved, at -> news.applied(drifted(named.name(at)), sign(question) * named.value(at)));
    double with = sum.with()[0];
    Belief next =
        new Belief(
            start.mean() + with * news.gradient(),
            Math.max(0.05 * start.variance(), start.variance() - with * with * news.curvature()));
    return scalar.profile(
        userId,
        trait,
        next,
        new Tastes(
            was.named().with(named, moved, Tastes.MOST_NAMED),
            hidden.after(sum.with(), news),
            ratings));
  }

  private Belief value(Question question) {
    return isPersonal(question) ? project(belief(), question).value() : belief();
  }

  /** Says whether the user's value for a question is other than θ, which a pair cancels. */
  private boolean isPersonal(Question question) {
    return question.versus() != null || !loadings(question).isEmpty();
  }

  private Loadings loadings(Question question) {
    if (!learnsTastes()) {
      return Loadings.NONE;
    }
    Question versus = question.versus();
    return versus == null
        ? question.loadings()
        : question.loadings().minus(versus.loadings(), settings().get(Setting.SLOPE));
  }

  /** A taste that is used may have changed since its last use, as a skill does with practice. */
  private Belief drifted(String name) {
    Belief taste = taste(name);
    double drift = settings().get(Setting.DRIFT_PER_RESPONSE);
    double widest = settings().get(Setting.TASTE_DEVIATION);
    return new Belief(taste.mean(), Math.min(widest * widest, taste.variance() + drift * drift));
  }

  /** A taste above 0 means more yeses, also where the curve counts them as noes. */
  private double sign(Question question) {
    return question.itemId() == null && settings().plain().swapsAnswers() ? -1 : 1;
  }

  private Projection project(Belief value, Question question) {
    Loadings loadings = loadings(question);
    Beliefs vector = loadings.hidden();
    double[] x = new double[1 + hidden.size()];
    x[0] = question.versus() == null ? 1 : 0;
    double mean = x[0] * value.mean();
    double itemVariance = 0;
    for (int i = 0; i < Math.min(hidden.size(), vector.size()); i++) {
      double taste = hidden.mean(i) / loadings.slope();
      x[i + 1] = vector.mean(i) / loadings.slope();
      mean += vector.mean(i) * taste;
      itemVariance += vector.variance(i) * taste * taste;
    }
    double[] with = hidden.covariances(x, value.variance());
    double variance = 0;
    for (int i = 0; i < x.length; i++) {
      variance += x[i] * with[i];
    }
    // Rounding can take the variance of a sum that is all but known below 0.
    variance = Math.max(0, variance);
    Weights named = loadings.named();
    for (int i = 0; i < named.size(); i++) {
      Belief taste = drifted(named.name(i));
      mean += sign(question) * named.value(i) * taste.mean();
      variance += named.value(i) * named.value(i) * taste.variance();
    }
    if (question.versus() != null) {
      mean += Pair.hiddenByTastes(question, amongUsers(loadings));
    }
    return new Projection(new Belief(mean, variance + itemVariance), with, itemVariance);
  }

  /** Returns the variance, over all users, of what their tastes add to their value. */
  private double amongUsers(Loadings loadings) {
    double sum = 0;
    for (int i = 0; i < loadings.hidden().size(); i++) {
      sum += Math.pow(loadings.hidden().mean(i) / loadings.slope(), 2);
    }
    for (int i = 0; i < loadings.named().size(); i++) {
      sum += Math.pow(loadings.named().value(i) * settings().get(Setting.TASTE_DEVIATION), 2);
    }
    return sum;
  }

  private Innovation innovation(Belief value, Question question, Answer answer) {
    return Innovation.between(value, scalar.after(value, question, answer));
  }

  private Innovation graded(Innovation plain, Belief value, Question question, Answer answer) {
    RatingHabit.Scale scale = scaleOf(answer);
    return answer instanceof Answer.Rating rating && scale != null
        ? plain.graded(
            tastes(profile()).ratings().grade(scale, rating.value()),
            scalar.chance(value, question),
            value.variance())
        : plain;
  }

  /** A session that has outlived its trait's scale takes only the yes or no of a foreign rating. */
  private RatingHabit.@Nullable Scale scaleOf(Answer answer) {
    if (!(answer instanceof Answer.Rating rating)) {
      return null;
    }
    RatingHabit.Scale scale = settings().ratingScale();
    return scale != null && scale.holds(rating.value(), rating.yes()) ? scale : null;
  }

  private static Tastes tastes(@Nullable Profile profile) {
    return profile == null ? Tastes.NONE : profile.beliefs();
  }
}

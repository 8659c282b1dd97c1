package io.fitq.replay;

import io.fitq.model.Item;
import io.fitq.session.PlainQuestions;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.user.Answer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The simple predictors that profiles are held against. Each predicts before it learns. */
public final class Baselines {
  /** Elo under one choice of steps. */
  public record EloTrial(Elo elo, Accuracy accuracy) {}

  /** A count of responses, which predicts the next by Laplace's rule. */
  private static class Mean {
    long responses;
    private double yeses;

    final double chance() {
      return (yeses + 1.0) / (responses + 2);
    }

    final void predictAndLearn(Accuracy accuracy, Answer answer) {
      accuracy.add(chance(), answer);
      learn(answer.share());
    }

    final void learn(double share) {
      responses++;
      yeses += share;
    }
  }

  /** What the baselines keep of a user. */
  static final class User extends Mean {
    private final double[] ratings = new double[Elo.GRID.size()];
  }

  /** What they keep of an item. Floats, since there can be a million. */
  static final class RatedItem extends Mean {
    private final Item start;
    private final float[] shifts;

    /** A known item keeps the curve that it starts with. */
    RatedItem(Item start, boolean known) {
      this.start = start;
      this.shifts = new float[known ? 0 : Elo.GRID.size()];
    }

    /** Returns the chance that it is preferred, by the odds of the two running means. */
    double chanceAgainst(RatedItem other) {
      double wins = chance() * (1 - other.chance());
      return wins / (wins + other.chance() * (1 - chance()));
    }

    private double shift(int elo) {
      return shifts.length == 0 ? 0 : shifts[elo];
    }

    private void move(int elo, Settings settings, double surprise) {
      if (shifts.length > 0) {
        shifts[elo] -= (float) Elo.GRID.get(elo).move(settings, responses, surprise);
      }
    }
  }

  private final Settings settings;
  private final List<EloTrial> eloTrials =
      Elo.GRID.stream().map(elo -> new EloTrial(elo, new Accuracy())).toList();
  private final Mean everyone = new Mean();
  private final Accuracy runningMean = new Accuracy();
  private final Accuracy userMean = new Accuracy();
  private final Accuracy itemMean = new Accuracy();

  Baselines(Settings settings) {
    this.settings = settings;
  }

  User newUser() {
    User user = new User();
    Arrays.fill(user.ratings, settings.get(Setting.INITIAL_ESTIMATE));
    return user;
  }

  void add(User user, RatedItem item, boolean yes) {
    PlainQuestions plain = settings.plain();
    for (int i = 0; i < eloTrials.size(); i++) {
      Elo elo = eloTrials.get(i).elo();
      double chance = plain.model().probability(item.start, user.ratings[i] - item.shift(i));
      eloTrials.get(i).accuracy().add(plain.countedChance(chance), yes);
      double surprise = (plain.counted(yes) ? 1 : 0) - chance;
      user.ratings[i] += elo.move(settings, user.responses, surprise);
      item.move(i, settings, surprise);
    }
    item.predictAndLearn(itemMean, Answer.of(yes));
    user.predictAndLearn(userMean, Answer.of(yes));
    everyone.predictAndLearn(runningMean, Answer.of(yes));
  }

  /** In a pair, the two items play each other, and the user's rating has no part. */
  void add(User user, RatedItem first, RatedItem second, Answer answer) {
    Item one = Item.of(settings.get(Setting.SLOPE), first.start.difficulty());
    for (int i = 0; i < eloTrials.size(); i++) {
      double other = second.start.difficulty() + second.shift(i) - first.shift(i);
      double chance = settings.plain().model().probability(one, other);
      eloTrials.get(i).accuracy().add(chance, answer);
      first.move(i, settings, answer.share() - chance);
      second.move(i, settings, chance - answer.share());
    }
    itemMean.add(first.chanceAgainst(second), answer);
    first.learn(answer.share());
    second.learn(1 - answer.share());
    user.predictAndLearn(userMean, answer);
    everyone.predictAndLearn(runningMean, answer);
  }

  long responses() {
    return everyone.responses;
  }

  /** Returns the steps with the least loss. */
  public EloTrial bestElo() {
    return eloTrials.stream()
        .min(Comparator.comparingDouble(trial -> trial.accuracy().logLoss()))
        .orElseThrow();
  }

  public int eloChoices() {
    return eloTrials.size();
  }

  /** Returns the accuracy of the share of yeses so far, among all users. */
  public Accuracy runningMean() {
    return runningMean;
  }

  /** Returns the accuracy of each user's own share of yeses so far. */
  public Accuracy userMean() {
    return userMean;
  }

  /** Returns the accuracy of each item's share so far. Plain difficulties are not told apart. */
  public Accuracy itemMean() {
    return itemMean;
  }
}

package io.fitq.session;

import static io.fitq.session.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Profiles against simulated users. With -Dfitq.scale=10 it prints the manual's figures. */
class ProfileAccuracyTest {
  private static final int SCALE = Integer.getInteger("fitq.scale", 1);
  private static final Catalog THREE_PARAMETER = Fixtures.catalog(500, 3, new SplittableRandom(1));

  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @CsvSource({
    "model=logistic, 1",
    "model=logistic, 10",
    "model=logistic, 1000",
    "model=probit, 1",
    "model=probit, 10",
    "model=probit, 1000",
    "model=algebraic-4, 1",
    "model=algebraic-4, 10",
    "model=gumbel, 10",
    "floor=0.25, 1",
    "floor=0.25, 10",
    "floor=0.25, 1000",
    "catalog=true, 1",
    "catalog=true, 10"
  })
  void theNinetyPercentIntervalCoversNineUsersInTen(String pairs, int responses) {
    int users = SCALE * (responses > 10 ? 300 : 2000);
    int covered = 0;
    for (int user = 0; user < users; user++) {
      User person = new User("rule=track " + pairs, random.nextGaussian(), user);
      for (int i = 0; i < responses; i++) {
        person.theta += i == 0 ? 0 : 0.05 * random.nextGaussian();
        person.answer();
      }
      covered += person.error() <= 1.645 * person.learner.profile().deviation() ? 1 : 0;
    }

    double slack = Math.max(0.03, 3 * Math.sqrt(0.09 / users));
    assertThat(report((double) covered / users, "coverage", pairs, responses))
        .isBetween(0.9 - slack, 0.9 + slack);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, -2})
  void aProfileFollowsAJump(double jump) {
    int[] responses = new int[SCALE * 300];
    for (int user = 0; user < responses.length; user++) {
      User person = new User("rule=track", -jump / 2, user);
      for (int i = 0; i < 200; i++) {
        person.answer();
      }
      for (person.theta += jump; person.error() > 0.5; responses[user]++) {
        person.answer();
      }
    }
    Arrays.sort(responses);

    assertThat(report(responses[responses.length / 2], "median after a jump of", jump))
        .isBetween(10.0, 70.0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rule=track",
        "rule=track model=probit direction=rising",
        "rule=track catalog=true",
        "rule=sharp profile=true",
        "rule=budget budget=100"
      })
  void yesRateSetsTheShareOfYeses(String pairs) {
    int yeses = 0;
    int responses = 0;
    for (int user = 0; user < SCALE * 60; user++) {
      User person = new User("yesRate=0.75 " + pairs, random.nextGaussian(), user);
      for (int i = 0; i < 100 && person.learner.isOpen(); i++, responses++) {
        yeses += person.answer() ? 1 : 0;
      }
    }

    assertThat(report((double) yeses / responses, "yeses", pairs)).isBetween(0.72, 0.78);
  }

  /** The profile is as sure of itself as a long history makes it, and this far from the truth. */
  @ParameterizedTest
  @CsvSource({
    "rule=confidence, 0",
    "rule=confidence, 3",
    "rule=sharp, 0",
    "rule=sharp, 0.6",
    "rule=sharp, 3",
    "rule=robust, 0",
    "rule=robust, 0.6",
    "rule=robust, 3",
    "rule=sharp catalog=true, 3"
  })
  void aCertificateHoldsFromAWrongProfile(String pairs, double off) {
    int sessions = SCALE * (pairs.contains("catalog") ? 100 : 300);
    int certified = 0;
    int wrong = 0;
    int questions = 0;
    for (int user = 0; user < sessions; user++) {
      double theta = random.nextDouble(-2, 2);
      double believed = theta + (random.nextBoolean() ? off : -off);
      Profile profile = new Profile("ada", "default", believed, 0.3, 500, Instant.now(), null);
      User person = new User(pairs, theta, user, profile);
      while (person.learner.isOpen()) {
        person.answer();
      }
      Estimate result = person.learner.result();
      certified += result.certified() ? 1 : 0;
      wrong += result.certified() && Math.abs(result.estimate() - theta) > 0.5 ? 1 : 0;
      questions += result.responses();
    }

    report((double) questions / sessions, "questions", pairs, off);
    assertThat(report((double) certified / sessions, "certified", pairs, off)).isGreaterThan(0.95);
    assertThat(report((double) wrong / sessions, "wrong", pairs, off))
        .isLessThan(0.05 + 3 * Math.sqrt(0.05 * 0.95 / sessions));
  }

  private static double report(double figure, Object... what) {
    if (SCALE > 1) {
      System.out.printf(Locale.ROOT, "%s: %.4f%n", Arrays.toString(what), figure);
    }
    return figure;
  }

  /** Someone who follows the trait's own curve. */
  private final class User {
    private static String cachedPairs;
    private static Settings settings;

    final Learner learner;
    double theta;

    User(String pairs, double theta, long seed) {
      this(pairs, theta, seed, null);
    }

    User(String pairs, double theta, long seed, Profile profile) {
      if (!pairs.equals(cachedPairs)) {
        cachedPairs = pairs;
        settings = settings("initialEstimate=0 priorDeviation=1 " + pairs);
      }
      this.theta = theta;
      Learner.Builder builder = Learner.builder(settings).seed(seed);
      if (settings.get(Setting.CATALOG)) {
        builder.catalog(THREE_PARAMETER);
      }
      this.learner = (profile == null ? builder : builder.profile(profile)).start();
    }

    boolean answer() {
      Query query = learner.query();
      Item item =
          query.itemId() == null
              ? new Item(1, query.difficulty(), settings.get(Setting.FLOOR), 1)
              : THREE_PARAMETER.get(query.itemId()).item();
      boolean rising = settings.get(Setting.DIRECTION) == Direction.RISING;
      double seen = rising ? 2 * item.difficulty() - theta : theta;
      boolean yes = random.nextDouble() < settings.get(Setting.MODEL).probability(item, seen);
      learner.respond(yes);
      return yes;
    }

    double error() {
      return Math.abs(learner.profile().estimate() - theta);
    }
  }
}

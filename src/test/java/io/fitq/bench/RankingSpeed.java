package io.fitq.bench;

import io.fitq.items.LiveItems;
import io.fitq.model.Beliefs;
import io.fitq.model.Description;
import io.fitq.selection.ListedItem;
import io.fitq.session.Profile;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.step.ItemLearning;
import io.fitq.step.Profiling;
import io.fitq.step.Response;
import io.fitq.user.AnswerLog;
import io.fitq.user.Question;
import io.fitq.user.Ranking;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The top ten of 100,000 items, against a bare loop over the dot products of their vectors. */
public final class RankingSpeed {
  private static final int ITEMS = 100_000;
  private static final int TASTES = 8;
  private static final int USERS = 200;
  private static final int ROUNDS = 15;
  private static final Settings SETTINGS = Settings.builder().set(Setting.TASTES, TASTES).build();

  private RankingSpeed() {}

  public static void main(String[] args) {
    for (int tags : List.of(0, 3)) {
      measure(tags);
    }
  }

  private static void measure(int tags) {
    Random random = new Random(1);
    float[] vectors = new float[ITEMS * TASTES];
    List<ListedItem> rows = new ArrayList<>();
    for (int i = 0; i < ITEMS; i++) {
      List<Double> vector = random.doubles(TASTES, -0.6, 0.6).boxed().toList();
      for (int j = 0; j < TASTES; j++) {
        vectors[i * TASTES + j] = vector.get(j).floatValue();
      }
      Description names = Description.of(random.ints(tags, 0, 20).mapToObj(n -> "t" + n).toList());
      rows.add(
          new ListedItem(
                  "i" + i,
                  0.7 + 0.6 * random.nextDouble(),
                  random.nextGaussian(),
                  0,
                  1,
                  0.1,
                  0.2,
                  null)
              .with(names, Beliefs.of(vector, List.of())));
    }
    LiveItems items = ItemLearning.local(SETTINGS, rows).items();
    List<Profiling> users = IntStream.range(0, USERS).mapToObj(u -> user(items, random)).toList();
    Ranking top = new Ranking(10, null, Set.of());
    double[] bare = new double[ROUNDS];
    double[] ranked = new double[ROUNDS];
    double[] ratios = new double[ROUNDS];
    for (int round = -5; round < ROUNDS; round++) {
      int at = Math.max(0, round);
      bare[at] = millis(user -> largestDotProduct(vectors, users.get(user).model().profile()));
      ranked[at] =
          millis(
              user ->
                  top.of(users.get(user).model(), users.get(user).answers(), items)
                      .get(0)
                      .probability());
      ratios[at] = ranked[at] / bare[at];
    }
    List.of(bare, ranked, ratios).forEach(Arrays::sort);
    System.out.printf(
        "%d tags an item: bare loop %.2f ms, ranking %.2f ms, ratio %.2f (%.2f to %.2f)%n",
        tags,
        bare[ROUNDS / 2],
        ranked[ROUNDS / 2],
        ratios[ROUNDS / 2],
        ratios[0],
        ratios[ROUNDS - 1]);
  }

  private static Profiling user(LiveItems items, Random random) {
    Profiling user = Profiling.of(SETTINGS, null, AnswerLog.EMPTY, 0);
    for (int i = 0; i < 30; i++) {
      String id = "i" + random.nextInt(ITEMS);
      Question question = Question.of(items.find(id), user.model().belief());
      Event event =
          Event.response("t", random.nextDouble() < user.model().chance(question), null, id);
      user = user.learn("u", "t", Response.unasked(event, question)).after();
    }
    return user;
  }

  private static double largestDotProduct(float[] vectors, Profile user) {
    float[] tastes = user.beliefs().hidden().meanArray();
    float largest = 0;
    for (int at = 0; at < vectors.length; at += tastes.length) {
      float sum = 0;
      for (int j = 0; j < tastes.length; j++) {
        sum += vectors[at + j] * tastes[j];
      }
      if (sum > largest) {
        largest = sum;
      }
    }
    return largest;
  }

  private static double millis(IntToDoubleFunction forUser) {
    long start = System.nanoTime();
    if (!(IntStream.range(0, USERS).mapToDouble(forUser).sum() > 0)) {
      throw new IllegalStateException("nothing was ranked");
    }
    return (System.nanoTime() - start) / 1e6 / USERS;
  }
}

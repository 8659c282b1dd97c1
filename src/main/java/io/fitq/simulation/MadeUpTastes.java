package io.fitq.simulation;

import io.fitq.model.Beliefs;
import io.fitq.model.Description;
import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes up items that have genres and hidden vectors, and people who have tastes for both. */
public final class MadeUpTastes {
  /** The number of hidden tastes that people have, unless another is asked for. */
  public static final int HIDDEN = 2;

  private static final List<String> GENRES =
      List.of("action", "comedy", "crime", "drama", "fantasy", "horror", "romance", "western");

  /** What all hidden tastes together add to the log-odds of a yes, as a standard deviation. */
  private static final double HIDDEN_DEVIATION = 1;

  /** One person's truth. */
  public final class Taster {
    private final double theta;
    private final Map<String, Double> named = new HashMap<>();
    private final double[] vector;

    private Taster(RandomGenerator random) {
      theta = MadeUp.user(settings, random);
      double deviation = settings.get(Setting.TASTE_DEVIATION);
      GENRES.forEach(genre -> named.put(genre, deviation * random.nextGaussian()));
      vector = normals(1, random);
    }

    public double theta() {
      return theta;
    }

    /** Returns θ with all that the person's tastes add for an item. */
    public double value(String itemId) {
      List<String> tags = description(itemId).tags();
      double[] appeal = Objects.requireNonNull(vectors.get(itemId));
      double logit = IntStream.range(0, hidden).mapToDouble(i -> appeal[i] * vector[i]).sum();
      return theta
          + tags.stream().mapToDouble(this::taste).sum() / Math.sqrt(tags.size())
          + logit / curve(itemId).slope();
    }

    public double chance(String itemId) {
      return Behaviour.FAITHFUL.chanceOfYes(settings, curve(itemId), value(itemId));
    }

    /** Returns the genres, the best liked first. */
    public List<String> favourites() {
      return GENRES.stream().sorted(Comparator.comparingDouble(genre -> -taste(genre))).toList();
    }

    /** Returns a number that is lower the more two people's tastes for genres are opposed. */
    public double agreement(Taster other) {
      return GENRES.stream().mapToDouble(genre -> taste(genre) * other.taste(genre)).sum();
    }

    private double taste(String genre) {
      return Objects.requireNonNull(named.get(genre));
    }
  }

  private final Settings settings;
  private final int hidden;
  private final Catalog curves;
  private final Map<String, Description> descriptions = new HashMap<>();
  private final Map<String, double[]> vectors = new HashMap<>();

  /** Gives each item one or two genres, and an appeal to each of so many hidden tastes. */
  public MadeUpTastes(Settings settings, int items, int hidden, RandomGenerator random) {
    if (hidden < 0 || hidden > Beliefs.MOST_TASTES) {
      throw new InvalidSettingException(
          "true-tastes must be from 0 to " + Beliefs.MOST_TASTES + ", but is " + hidden);
    }
    this.settings = settings;
    this.hidden = hidden;
    this.curves = MadeUp.items(settings, items, random);
    for (CatalogItem item : curves.items()) {
      Stream<String> genres =
          random.ints(1 + random.nextInt(2), 0, GENRES.size()).mapToObj(GENRES::get);
      descriptions.put(item.id(), Description.of(genres.sorted().toList()));
      vectors.put(item.id(), normals(HIDDEN_DEVIATION / Math.sqrt(hidden), random));
    }
  }

  public Taster person(RandomGenerator random) {
    return new Taster(random);
  }

  public int hidden() {
    return hidden;
  }

  public List<CatalogItem> items() {
    return curves.items();
  }

  public Description description(String itemId) {
    return Objects.requireNonNull(descriptions.get(itemId));
  }

  private Item curve(String itemId) {
    return Objects.requireNonNull(curves.get(itemId)).item();
  }

  private double[] normals(double deviation, RandomGenerator random) {
    return DoubleStream.generate(() -> deviation * random.nextGaussian()).limit(hidden).toArray();
  }
}

package io.fitq.demo;

import io.fitq.cluster.Connection;
import io.fitq.items.LiveItems;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Pick;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.simulation.ItemErrors;
import io.fitq.simulation.MadeUpTastes;
import io.fitq.simulation.MadeUpTastes.Taster;
import io.fitq.step.Event;
import io.fitq.step.ItemLearning;
import io.fitq.user.Ranking;
import io.fitq.wire.Delivery;
import io.fitq.wire.ItemKey;
import io.fitq.wire.RecordType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Simulated users, all at once, in front of a service that has never heard of their items. All that
 * is reported of the service's beliefs has come through its topics, or from its rankings.
 */
public final class ColdStartCrowd {
  /** The name of the trait that the service must have. */
  public static final String TRAIT = "cold-start";

  /** How many hidden tastes the trait should learn. */
  public static final int TASTES = 4;

  static final int PICKS = 5;
  static final int ITEMS = 100;
  static final int RESPONSES = 40;
  static final int CANDIDATES = 20;

  /** The errors are noted when the users have given so many responses on average. */
  private static final List<Integer> STOPS = List.of(0, 2, 5, 10, 20, 30);

  /** The service's ranking route. */
  public interface Ranker {
    List<Pick> rank(String userId, Ranking ranking);
  }

  private final class User {
    private final Random random;
    private final Taster person;
    private final List<CatalogItem> unseen = new ArrayList<>(truth.items());
    private double estimate = settings.get(Setting.INITIAL_ESTIMATE);

    User(long seed) {
      random = new Random(seed);
      person = truth.person(random);
    }

    Event offering(Event event) {
      Collections.shuffle(unseen, random);
      List<String> candidates = unseen.stream().limit(CANDIDATES).map(CatalogItem::id).toList();
      return event.withShortlist(candidates, null);
    }

    Event respond(String itemId) {
      unseen.removeIf(item -> item.id().equals(itemId));
      Event response =
          Event.response(TRAIT, random.nextDouble() < person.chance(itemId), null, itemId);
      return offering(
          response.with(new Event.Shown(null, itemId, null, truth.description(itemId))));
    }

    /**
     * Returns the service's best picks for somebody, among the items that this user has not seen.
     */
    List<ColdStartResult.Offer> offers(String userId, Ranker ranker) {
      Set<String> ids = unseen.stream().map(CatalogItem::id).collect(Collectors.toSet());
      return ranker.rank(userId, new Ranking(PICKS, ids, Set.of())).stream()
          .map(
              pick ->
                  new ColdStartResult.Offer(
                      pick, truth.description(pick.itemId()).tags(), person.chance(pick.itemId())))
          .toList();
    }
  }

  private final Connection connection;
  private final Settings settings;
  private final MadeUpTastes truth;
  private final LiveItems published;
  private final Map<String, User> users = new LinkedHashMap<>();
  private final List<ColdStartResult.Stage> stages = new ArrayList<>();
  private long responses;

  /** Draws the users and the items from the priors of a trait that learns tastes. */
  public ColdStartCrowd(Connection connection, Settings settings, int userCount, long seed) {
    Random random = new Random(seed);
    this.connection = connection;
    this.settings = settings;
    this.truth = new MadeUpTastes(settings, ITEMS, MadeUpTastes.HIDDEN, random);
    this.published = ItemLearning.local(settings, List.of()).items();
    for (int user = 1; user <= userCount; user++) {
      users.put(DemoClient.userId(user), new User(random.nextLong()));
    }
  }

  /** Answers until the items have heard of every response, or until {@code goOn} says no. */
  public void answer(DoubleConsumer shareDone, BooleanSupplier goOn) {
    long wanted = (long) users.size() * RESPONSES;
    try (DemoClient client = new DemoClient(connection, RecordType.ITEM_ESTIMATE)) {
      note();
      users.forEach(
          (id, user) -> client.send(id, user.offering(Event.of(Event.Type.START, TRAIT))));
      while ((responses < wanted || heardByItems() < wanted) && goOn.getAsBoolean()) {
        client.poll(
            (type, record) -> {
              if (type == RecordType.ITEM_ESTIMATE) {
                takeUp(ItemKey.of(record.key()), record.value());
              } else {
                react(connection.reader().fields(record.value()), client);
              }
            });
        shareDone.accept((double) responses / wanted);
      }
    }
    note();
  }

  /** Ranks the items that each user has not seen, and shows the first user and their opposite. */
  public ColdStartResult result(Ranker ranker) {
    Map<String, ColdStartResult.Served> served = new LinkedHashMap<>();
    List<ColdStartResult.Offer> alike = new ArrayList<>();
    users.forEach(
        (id, user) -> {
          served.put(
              id,
              new ColdStartResult.Served(
                  id, user.person.favourites().subList(0, 2), user.offers(id, ranker)));
          alike.addAll(user.offers(DemoClient.userId(0), ranker));
        });
    Map.Entry<String, User> first = users.entrySet().iterator().next();
    Map.Entry<String, User> opposite =
        Collections.min(
            users.entrySet(),
            Comparator.comparingDouble(
                other -> other.getValue().person.agreement(first.getValue().person)));
    return new ColdStartResult(
        users.size(),
        stages,
        Stream.of(first.getKey(), opposite.getKey())
            .distinct()
            .map(id -> Objects.requireNonNull(served.get(id)))
            .toList(),
        liked(served.values().stream().flatMap(user -> user.offers().stream())),
        liked(alike.stream()));
  }

  private static double liked(Stream<ColdStartResult.Offer> offers) {
    return offers.mapToDouble(ColdStartResult.Offer::trueChance).average().orElseThrow();
  }

  private void takeUp(@Nullable ItemKey key, byte @Nullable [] value) {
    if (key != null && key.trait().equals(TRAIT) && value != null) {
      published.learn(key.id(), connection.reader().learntItem(value, Delivery.NONE));
    }
  }

  private void react(Map<String, @Nullable Object> fields, DemoClient client) {
    String userId = String.valueOf(fields.get("userId"));
    User user = users.get(userId);
    if (user == null || !TRAIT.equals(fields.get("trait"))) {
      return;
    }

    int given = ITEMS - user.unseen.size();
    if (given > 0 && fields.get("estimate") instanceof Number estimate) {
      user.estimate = estimate.doubleValue();
      responses++;
      if (stages.size() < STOPS.size()
          && responses == (long) STOPS.get(stages.size()) * users.size()) {
        note();
      }
    }
    if (given < RESPONSES) {
      client.send(userId, user.respond(String.valueOf(fields.get("itemId"))));
    }
  }

  private long heardByItems() {
    return truth.items().stream().mapToLong(item -> published.find(item.id()).answers()).sum();
  }

  private void note() {
    double squares =
        users.values().stream()
            .mapToDouble(user -> Math.pow(user.estimate - user.person.theta(), 2))
            .sum();
    stages.add(
        new ColdStartResult.Stage(
            responses,
            ItemErrors.of(truth.items(), id -> published.find(id).belief()),
            (double)
                    truth.items().stream()
                        .filter(item -> published.find(item.id()).isSettled())
                        .count()
                / ITEMS,
            Math.sqrt(squares / users.size())));
  }
}

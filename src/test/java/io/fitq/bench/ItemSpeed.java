package io.fitq.bench;

import io.fitq.cluster.CatalogPublisher;
import io.fitq.cluster.Connection;
import io.fitq.model.Description;
import io.fitq.model.Item;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.support.Pairs;
import io.fitq.wire.RecordType;
import java.io.IOException;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * The throughput of rule {@code track} with {@code learnItems} against its own without, and with
 * the argument {@code tastes}, that of tastes against {@code learnItems} without them. All sides
 * get the same raw log of new users, and a run lasts until the item stage has caught up too.
 */
public final class ItemSpeed {
  private static final int REPEATS = 3;
  private static final int USERS = Rig.USERS * 3 / 4;
  private static final int RESPONSES = 40;
  private static final int ITEMS = 1000;

  private static final Description ONE_TAG = Description.of(List.of("popular"));

  private record Comparison(String what, Side over, Side under) {}

  private static final List<Comparison> OF_ITEMS =
      List.of(
          new Comparison("a learnt catalog against a known one", Side.LISTED, Side.KNOWN),
          new Comparison("no catalog against a known one", Side.UNLISTED, Side.KNOWN),
          new Comparison("no catalog against plain difficulties", Side.UNLISTED, Side.PLAIN),
          new Comparison("half of all responses to one item", Side.HOT, Side.LISTED));

  private static final List<Comparison> OF_TASTES =
      List.of(
          new Comparison("8 tastes against none", Side.TASTES, Side.UNLISTED),
          new Comparison("the same with one tag on every item", Side.TAGGED, Side.UNLISTED));

  private enum Side {
    PLAIN("rule=track"),
    KNOWN("rule=track catalog=true"),
    UNLISTED("rule=track learnItems=true"),
    LISTED("rule=track learnItems=true"),
    HOT("rule=track learnItems=true"),
    TASTES("rule=track tastes=8"),
    TAGGED("rule=track tastes=8");

    private final Settings settings;

    Side(String pairs) {
      settings = Pairs.trait(pairs).build();
    }

    String prefix() {
      return "items-" + this;
    }
  }

  private final Rig rig;
  private final List<CatalogItem> items;
  private final Map<Side, Map<TopicPartition, Long>> ends = new EnumMap<>(Side.class);
  private final Map<Side, double[]> rates = new EnumMap<>(Side.class);

  private ItemSpeed(Rig rig) {
    SplittableRandom random = new SplittableRandom(1);
    this.rig = rig;
    this.items =
        IntStream.range(0, ITEMS)
            .mapToObj(
                i -> {
                  Item item = Item.of(Math.exp(random.nextGaussian(0, 0.3)), random.nextGaussian());
                  return new CatalogItem("item-" + i, item, null);
                })
            .toList();
  }

  public static void main(String[] args) throws IOException {
    List<Comparison> comparisons = List.of(args).contains("tastes") ? OF_TASTES : OF_ITEMS;
    Set<Side> sides = EnumSet.noneOf(Side.class);
    comparisons.forEach(each -> sides.addAll(List.of(each.over(), each.under())));
    try (Rig rig = new Rig()) {
      ItemSpeed speed = new ItemSpeed(rig);
      sides.forEach(speed::publish);
      // The first turns only warm up, and are overwritten.
      for (int repeat = -1; repeat < REPEATS; repeat++) {
        for (Side side : sides) {
          speed.run(side, repeat);
        }
      }
      comparisons.forEach(speed::print);
    }
  }

  private void publish(Side side) {
    Connection connection = rig.connect(side.prefix(), Map.of());
    CatalogPublisher catalog = new CatalogPublisher(connection, Event.DEFAULT_TRAIT);
    if (side == Side.KNOWN) {
      catalog.publish(items.stream().map(ListedItem::of).toList(), others -> true);
    } else if (side == Side.LISTED || side == Side.HOT) {
      catalog.publish(
          items.stream().map(item -> ListedItem.unknown(item.id())).toList(), others -> true);
    }
    String topic = connection.topics().name(RecordType.EVENT);
    Map<TopicPartition, Long> reached = new ConcurrentHashMap<>();
    SplittableRandom random = new SplittableRandom(2);
    double[] thetas = IntStream.range(0, USERS).mapToDouble(i -> random.nextGaussian()).toArray();
    try (Producer<byte[], byte[]> producer = connection.cluster().producer(Workload.IN_BULK)) {
      for (int event = 0; event < USERS * RESPONSES; event++) {
        int user = event % USERS;
        CatalogItem shown =
            items.get(side == Side.HOT && random.nextBoolean() ? 0 : random.nextInt(ITEMS));
        boolean yes = random.nextDouble() < 1 / (1 + Math.exp(-shown.item().gap(thetas[user])));
        Event response =
            side == Side.PLAIN
                ? Event.response(Event.DEFAULT_TRAIT, yes, shown.item().difficulty(), null)
                : Event.response(Event.DEFAULT_TRAIT, yes, null, shown.id());
        if (side == Side.TAGGED) {
          response = response.with(new Event.Shown(null, shown.id(), null, ONE_TAG));
        }
        producer.send(
            new ProducerRecord<>(topic, Workload.key(user), connection.writer().write(response)),
            (written, e) ->
                reached.put(new TopicPartition(topic, written.partition()), written.offset() + 1));
      }
    }
    ends.put(side, reached);
    rates.put(side, new double[REPEATS]);
  }

  private void run(Side side, int repeat) {
    try (Subject subject = Subject.service(rig, side.prefix(), Map.of(), side.settings)) {
      double seconds = subject.secondsUntilCommitted(ends.get(side));
      seconds += side.settings.learnsItems() ? subject.secondsUntilItemsCatchUp() : 0;
      double rate = USERS * RESPONSES / seconds;
      rates.get(side)[Math.max(0, repeat)] = rate;
      System.err.printf(
          "%s: %.0f events/s, %.0f changelog bytes a response%n",
          side, rate, subject.changelogBytes() / (USERS * RESPONSES));
      if (repeat < 0 && side.settings.learnsItems()) {
        System.out.printf(
            "%s: %d stored bytes a user, and %d an item%n",
            side,
            subject.storedBytes("fitq-sessions") / USERS,
            subject.storedBytes("fitq-learnt-items") / ITEMS);
      }
    }
    rig.deleteTopics(RecordType.ITEM_ESTIMATE.topic(side.prefix()));
    rig.deleteTopics(side.prefix() + ".tag-estimates");
  }

  private void print(Comparison sides) {
    double[] over = rates.get(sides.over());
    double[] under = rates.get(sides.under());
    System.out.printf(
        "%s: %.0f and %.0f events/s; ratio %s%n",
        sides.what(), Rig.median(over), Rig.median(under), Rig.ratios(over, under));
  }
}

package io.fitq.faults;

import io.fitq.items.ItemNews;
import io.fitq.items.ItemRules;
import io.fitq.items.ItemTally;
import io.fitq.items.LearntItem;
import io.fitq.items.LiveItem;
import io.fitq.selection.Catalog;
import io.fitq.step.ItemLearning;
import io.fitq.wire.Delivery;
import io.fitq.wire.Format;
import io.fitq.wire.ItemKey;
import io.fitq.wire.RecordReader;
import io.fitq.wire.RecordWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Holds the item stage to the responses that were applied. Each must have sent one piece of news,
 * or at most one where the step may withhold it. All that is published or stored of an item must
 * follow from its news by the pure step. Give it the news before what is published.
 */
final class ItemChecks {
  private static final RecordWriter WRITER = new RecordWriter(Format.AVRO, null, "");
  private static final RecordReader READER = new RecordReader(null);

  /** The belief about the user nearly names a response, although the news names no user. */
  private record Response(String itemId, boolean yes, double userMean) {}

  private static final class Item {
    /** For each count of answers, what may be published with it. Skips make it several. */
    final Map<Long, Set<LearntItem>> byAnswers = new HashMap<>();

    ItemTally replayed;
    ItemTally stored;
    boolean wasEverSettled;
    long applied;
    long optional;
    long published;
  }

  private final Trait trait;
  private final ItemRules rules;
  private final Map<String, Item> items = new HashMap<>();
  private final Map<Response, Integer> surplusNews = new HashMap<>();
  private final Map<Response, Integer> optionalNews = new HashMap<>();
  private final Map<Response, Integer> awaitingSecondLook = new HashMap<>();
  private final List<String> violations = new ArrayList<>();
  private long secondLooks;

  ItemChecks(Trait trait) {
    this.trait = trait;
    this.rules = rules(trait);
  }

  static ItemRules rules(Trait trait) {
    return ItemLearning.rules(trait.settings(), Catalog.of(List.of()));
  }

  /** Takes a response that a session has applied, with the user's estimate from before it. */
  void applied(String itemId, boolean yes, double userMean) {
    item(itemId).applied++;
    surplusNews.merge(response(itemId, yes, userMean), -1, Integer::sum);
  }

  /** Takes one that sends no news if its item is settled. Give it all the news first. */
  void appliedPerhapsSilently(String itemId, boolean yes, double userMean) {
    if (item(itemId).wasEverSettled) {
      item(itemId).optional++;
      optionalNews.merge(response(itemId, yes, userMean), 1, Integer::sum);
    } else {
      applied(itemId, yes, userMean);
    }
  }

  void news(ItemNews news) {
    Item item = item(news.itemId());
    item.replayed = ItemTally.step(item.replayed, news, rules);
    if (item.replayed == null) {
      violations.add("news before the first answer: " + news);
      return;
    }
    item.wasEverSettled |= item.replayed.learnt().belief().doubt() <= LiveItem.MOST_DOUBT;
    byte[] record = WRITER.write(new ItemKey(trait.id(), news.itemId()), item.replayed);
    item.byAnswers
        .computeIfAbsent(item.replayed.learnt().answers(), count -> new HashSet<>())
        .add(READER.learntItem(record, Delivery.NONE));
    if (news instanceof ItemNews.Answer answer) {
      Response response = response(answer.itemId(), answer.yes(), answer.user().mean());
      surplusNews.merge(response, 1, Integer::sum);
      awaitingSecondLook.merge(response, 1, Integer::sum);
    } else if (news instanceof ItemNews.SecondLook look) {
      secondLooks++;
      Response response = response(look.itemId(), look.yes(), look.was().mean());
      if (awaitingSecondLook.merge(response, -1, Integer::sum) < 0) {
        violations.add("a second look too many at " + response);
      }
    }
  }

  /** A null item is a tombstone, which nothing in a run asks for. */
  void published(String itemId, LearntItem learnt) {
    Item item = item(itemId);
    if (learnt == null || learnt.answers() < item.published) {
      violations.add(
          "%s went back from %d answers to %s".formatted(itemId, item.published, learnt));
      return;
    }
    item.published = learnt.answers();
    if (!item.byAnswers.getOrDefault(item.published, Set.of()).contains(learnt)) {
      violations.add("the news of %s does not give %s".formatted(itemId, learnt));
    }
  }

  void stored(String itemId, ItemTally tally) {
    item(itemId).stored = tally;
  }

  long answers() {
    return items.values().stream().mapToLong(item -> item.published).sum();
  }

  long secondLooks() {
    return secondLooks;
  }

  List<String> violations() {
    List<String> all = new ArrayList<>(violations);
    surplusNews.forEach(
        (response, surplus) -> {
          if (surplus < 0 || surplus > optionalNews.getOrDefault(response, 0)) {
            all.add((surplus > 0 ? "news too many of " : "no news of ") + response);
          }
        });
    return all;
  }

  /** Returns what is wrong unless the item stage has yet to catch up. */
  List<String> unsettled() {
    List<String> all = new ArrayList<>();
    items.forEach(
        (id, item) -> {
          long sent = item.replayed == null ? 0 : item.replayed.learnt().answers();
          long due = Math.max(item.applied, Math.min(sent, item.applied + item.optional));
          if (item.published != due) {
            all.add("%s counts %d answers of %d".formatted(id, item.published, due));
          }
          if (!same(item.stored, item.replayed)) {
            all.add("the stored tally of " + id + " is not that of its news");
          }
        });
    return all;
  }

  private static boolean same(ItemTally stored, ItemTally replayed) {
    return stored != null
        && replayed != null
        && stored.learnt().equals(replayed.learnt())
        && Arrays.equals(stored.counts().triples(), replayed.counts().triples());
  }

  /** With tastes, the belief rests on the item's vector as the sender had heard of it. */
  private Response response(String itemId, boolean yes, double userMean) {
    return new Response(itemId, yes, trait == Trait.TASTES ? 0 : userMean);
  }

  private Item item(String id) {
    return items.computeIfAbsent(id, key -> new Item());
  }
}

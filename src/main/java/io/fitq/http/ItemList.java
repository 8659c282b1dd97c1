package io.fitq.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.items.Leaderboard;
import java.util.Comparator;
import java.util.Locale;
import java.util.PriorityQueue;

/** Counts a trait's items as they pass, and keeps only the first few in an order. */
final class ItemList {
  static final int DEFAULT_LIMIT = 100;
  static final int MAX_LIMIT = 1000;

  enum Order {
    MOST_ANSWERED("mostAnswered", Comparator.comparingLong(item -> -item.answers())),
    LEAST_KNOWN("leastKnown", Comparator.comparingDouble(item -> -item.belief().difficultyError())),
    BACKWARDS_FIRST("backwardsFirst", Comparator.comparing(item -> !item.backwards())),
    /** The list itself puts the ranked items first. */
    LEADERBOARD("leaderboard", Comparator.comparingLong(item -> -item.answers()));

    private final String text;

    @SuppressWarnings("ImmutableEnumChecker") // It holds no state.
    private final Comparator<ItemView> comparator;

    Order(String text, Comparator<ItemView> first) {
      this.text = text;
      // The id settles ties, so that a list stands still. Its length puts q2 before q10.
      this.comparator =
          first
              .thenComparingLong(item -> -item.answers())
              .thenComparingInt(item -> item.id().length())
              .thenComparing(ItemView::id);
    }

    static Order named(String text) {
      for (Order order : values()) {
        if (order.text.equals(text)) {
          return order;
        }
      }
      throw Problem.badRequest(
          "order must be mostAnswered, leastKnown, backwardsFirst or leaderboard");
    }
  }

  private final Comparator<ItemView> order;
  private final int limit;
  private final String search;
  private final Leaderboard board;

  /** Its head is the item that would be shown last. */
  private final PriorityQueue<ItemView> kept;

  private long items;
  private long known;
  private long listed;
  private long settled;
  private long backwards;
  private long voted;
  private long answers;

  /**
   * Keeps only items whose id contains {@code search}; that very id comes first, then the board.
   */
  ItemList(Order order, int limit, String search, Leaderboard board) {
    this.board = board;
    this.order =
        Comparator.comparing((ItemView item) -> !item.id().equals(search))
            .thenComparingInt(this::rank)
            .thenComparing(order.comparator);
    this.limit = limit;
    this.search = search.toLowerCase(Locale.ROOT);
    this.kept = new PriorityQueue<>(this.order.reversed());
  }

  void add(ItemView item) {
    items++;
    known += item.known() ? 1 : 0;
    listed += item.listed() ? 1 : 0;
    settled += item.settled() ? 1 : 0;
    backwards += item.backwards() ? 1 : 0;
    voted += item.voted() ? 1 : 0;
    answers += item.answers();
    if (!search.isEmpty() && !item.id().toLowerCase(Locale.ROOT).contains(search)) {
      return;
    }
    if (kept.size() < limit) {
      kept.add(item);
    } else if (limit > 0 && order.compare(item, kept.element()) < 0) {
      kept.remove();
      kept.add(item);
    }
  }

  ObjectNode json(String trait) {
    ObjectNode json = Replies.object();
    json.putObject("totals")
        .put("items", items)
        .put("known", known)
        .put("listed", listed)
        .put("settled", settled)
        .put("backwards", backwards)
        .put("voted", voted)
        .put("answers", answers);
    ArrayNode first = json.putArray("items");
    kept.stream()
        .sorted(order)
        .forEach(item -> first.add(item.json(trait, board.places().get(item.id()))));
    return json;
  }

  private int rank(ItemView item) {
    Leaderboard.Place place = board.places().get(item.id());
    return place == null ? Integer.MAX_VALUE : place.rank();
  }
}

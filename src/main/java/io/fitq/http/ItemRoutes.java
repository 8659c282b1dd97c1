package io.fitq.http;

import io.fitq.cluster.ClusterException;
import io.fitq.cluster.Connection;
import io.fitq.items.Leaderboard;
import io.fitq.items.LiveItems;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Setting;
import io.fitq.streams.StageRequests;
import io.javalin.http.Context;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;

/** Answers about a trait's items. Every instance has them all, so nothing is forwarded. */
final class ItemRoutes implements AutoCloseable {
  private final Connection connection;
  private final ServedTraits traits;

  /** One list at a time, so that many open pages take no more than one core from the sessions. */
  private final Object listing = new Object();

  /** Opened by the first deletion, which most instances never see. */
  private @Nullable Producer<byte[], byte[]> producer;

  private boolean closed;

  ItemRoutes(Connection connection, ServedTraits traits) {
    this.connection = connection;
    this.traits = traits;
  }

  void get(Context context, String trait, String id) {
    CatalogItem row = catalogOf(trait).get(id);
    LiveItems live = traits.liveItems(trait);
    ItemView item =
        live != null ? ItemView.of(live.find(id)) : row == null ? null : ItemView.of(row);
    if (item == null) {
      throw Problem.notFound(
          "NO_ITEM",
          "the trait's catalog does not list this item"
              + (live == null ? "" : ", and nothing is learnt of it; a response to it adds it"));
    }
    Replies.json(context, 200, item.json(trait, null));
  }

  void list(Context context, String trait, ItemList.Order order, int limit, String search) {
    Catalog catalog = catalogOf(trait);
    LiveItems live = traits.liveItems(trait);
    ItemList list;
    synchronized (listing) {
      boolean ranks = order == ItemList.Order.LEADERBOARD;
      list =
          new ItemList(
              order, limit, search, live != null && ranks ? live.leaderboard() : Leaderboard.NONE);
      if (live == null) {
        catalog.items().forEach(item -> list.add(ItemView.of(item)));
      } else {
        // An item that is deleted meanwhile has no view.
        live.all().map(ItemView::of).filter(Objects::nonNull).forEach(list::add);
      }
    }
    Replies.json(context, 200, list.json(trait));
  }

  void delete(Context context, String trait, String id) {
    if (!traits.settings(trait).learnsItems()) {
      throw Problem.notFound(
          "LEARNING_OFF", "this trait learns no items; change a catalog with fitq bank import");
    }
    traits.wholeCatalog(trait);
    LiveItems live = traits.liveItems(trait);
    if (live == null || live.find(id).learnt() == null) {
      throw Problem.notFound(
          "NOT_LEARNT",
          "nothing is learnt of this item; to take a row out of the catalog, use fitq bank import");
    }
    try {
      new StageRequests(connection).deleteItems(producer(), trait, List.of(id));
    } catch (ClusterException e) {
      throw Problem.unavailable(
          "KAFKA_UNAVAILABLE", e.getMessage() + ". The item may still be deleted; try again");
    }
    Replies.json(context, 202, Replies.object().put("trait", trait).put("itemId", id));
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (producer != null) {
      producer.close(Duration.ofMillis(EventRoute.WAIT_MS));
    }
  }

  private synchronized Producer<byte[], byte[]> producer() {
    if (closed) {
      throw Backend.stopping();
    }
    if (producer == null) {
      producer = connection.cluster().producer(EventRoute.IMPATIENT);
    }
    return producer;
  }

  private Catalog catalogOf(String trait) {
    if (!traits.settings(trait).get(Setting.CATALOG)) {
      throw Problem.notFound(
          "CATALOG_OFF", "this trait has no items; set catalog: true or learnItems: true");
    }
    return traits.wholeCatalog(trait);
  }
}

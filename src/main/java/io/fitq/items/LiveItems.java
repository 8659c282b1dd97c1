package io.fitq.items;

import io.fitq.selection.ListedItem;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The items of a trait that learns them: its catalog's rows, and what has been published of the
 * learning. Threads may share it.
 */
public final class LiveItems {
  /** Only listed items are indexed, so one that only responses name costs little memory. */
  private record Listed(
      ItemRules rules, Map<String, ListedItem> rows, @Nullable Listing index, KnownItems known) {}

  private final Map<String, LearntItem> learnt = new ConcurrentHashMap<>();
  private final Standings standings = new Standings();
  private volatile Listed listed;
  private volatile @Nullable List<String> listedIds;

  /** Starts with no items. */
  public LiveItems(ItemRules rules) {
    this.listed = new Listed(rules, Map.of(), null, new KnownItems());
  }

  public ItemRules rules() {
    return listed.rules();
  }

  /** Returns any item. One that is neither listed nor learnt has the prior. */
  public LiveItem find(String id) {
    return find(id, null);
  }

  /** Like {@link #find(String)}, but a new item starts from this difficulty if there is one. */
  public LiveItem find(String id, @Nullable Double difficulty) {
    Listed now = listed;
    return LiveItem.of(id, now.rows().get(id), learnt.get(id), difficulty, now.rules())
        .withVotes(standings.of(id));
  }

  /** Returns the items that are listed or learnt, in no order. */
  public Stream<LiveItem> all() {
    Map<String, ListedItem> rows = listed.rows();
    return Stream.concat(
            rows.keySet().stream(), learnt.keySet().stream().filter(id -> !rows.containsKey(id)))
        .map(this::find);
  }

  /** Returns the catalog's rows. */
  public List<ListedItem> rows() {
    return List.copyOf(listed.rows().values());
  }

  /** Returns the ids of the catalog's rows. They are copied only after the rows have changed. */
  public List<String> listedIds() {
    List<String> ids = listedIds;
    return ids != null ? ids : copyListedIds();
  }

  private synchronized List<String> copyListedIds() {
    List<String> ids = List.copyOf(listed.rows().keySet());
    listedIds = ids;
    return ids;
  }

  /** Ranks the items that have votes. It fits them anew. */
  public Leaderboard leaderboard() {
    return Leaderboard.of(listed.rows(), learnt);
  }

  public int rowCount() {
    return listed.rows().size();
  }

  /** Says whether the catalog lists nothing and nothing is learnt. */
  public boolean isEmpty() {
    return learnt.isEmpty() && listed.rows().isEmpty();
  }

  /** Returns the listed items to choose from, or null if there are none. */
  public @Nullable Choice listing() {
    Listed now = listed;
    return now.rows().isEmpty() ? null : now.index();
  }

  /** Says whether the catalog fixes the curve of any item. */
  public boolean hasKnown() {
    return !listed.known().isEmpty();
  }

  /** Returns how far the learnt scale has at least moved from that of the known items. */
  public double displacement() {
    return listed.known().displacement();
  }

  /** Returns these items to choose from, listed or not. */
  public Choice among(Collection<String> ids) {
    return new Shortlist(ids.stream().distinct().map(this::find).toList());
  }

  /** Replaces the catalog's rows, all at once. What has been learnt stays. */
  public synchronized void list(Collection<ListedItem> newRows, ItemRules rules) {
    Map<String, ListedItem> rows = new ConcurrentHashMap<>();
    Listing index = new Listing();
    KnownItems known = new KnownItems();
    for (ListedItem row : newRows) {
      rows.put(row.id(), row);
      known.put(row.id(), row, learnt.get(row.id()));
      index.put(LiveItem.of(row.id(), row, learnt.get(row.id()), null, rules));
    }
    listed = new Listed(rules, rows, index, known);
    listedIds = null;
  }

  /** Adds or replaces one row, or deletes it if {@code row} is null. */
  public synchronized void list(String id, @Nullable ListedItem row) {
    listedIds = null;
    listed.known().put(id, row, learnt.get(id));
    Listing index = listed.index();
    if (index == null) {
      list(row == null ? List.of() : List.of(row), rules());
    } else if (row == null) {
      listed.rows().remove(id);
      index.remove(id);
    } else {
      // The index first: a session that finds rows and an empty index ends as exhausted.
      index.put(LiveItem.of(id, row, learnt.get(id), null, rules()));
      listed.rows().put(id, row);
    }
  }

  /** Takes up what was learnt of an item, or forgets it. Returns what it replaces, if anything. */
  public synchronized @Nullable LearntItem learn(String id, @Nullable LearntItem item) {
    LearntItem before = item == null ? learnt.remove(id) : learnt.put(id, item);
    ListedItem row = listed.rows().get(id);
    listed.known().put(id, row, item);
    if (item != null && !item.votes().isEmpty()) {
      standings.put(Leaderboard.entrant(id, row, item), rules().slope());
    } else {
      standings.remove(id, rules().slope());
    }
    Listing index = listed.index();
    boolean turned = (before != null && before.backwards()) != (item != null && item.backwards());
    if (index != null && row != null && (turned || !row.isKnown())) {
      index.put(find(id));
    }
    return before;
  }
}

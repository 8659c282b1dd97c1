package io.fitq.items;

import io.fitq.model.Description;
import io.fitq.model.FeatureNames;
import io.fitq.model.FeatureScale;
import io.fitq.model.Innovation;
import io.fitq.model.Weights;
import io.fitq.selection.ItemTable;
import io.fitq.selection.ListedItem;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The items of a trait that learns them: its catalog's rows, and what has been published of the
 * learning. Threads may share it.
 */
public final class LiveItems {
  /** The share of a new item's variance below which an item no longer teaches its tags. */
  private static final double LEAST_SHARE = 0.125;

  private static final int ROWS_PER_EDIT_OF_FEATURES = 16;

  /** Only listed items are indexed, so one that only responses name costs little memory. */
  private record Listed(
      ItemRules rules,
      Map<String, ListedItem> rows,
      @Nullable Listing index,
      KnownItems known,
      FeatureScale features) {}

  private final Map<String, LearntItem> learnt = new ConcurrentHashMap<>();
  private final Standings standings = new Standings();
  private volatile Listed listed;
  private volatile @Nullable List<String> listedIds;
  private final SharedTastes shared = new SharedTastes();
  private final Familiarity familiarity = new Familiarity(learnt);
  private final LiveTable table = new LiveTable(this);
  private FeatureNames featureNames = new FeatureNames();
  private int editsOfFeatures;

  /** Starts with no items. */
  public LiveItems(ItemRules rules) {
    this.listed = new Listed(rules, Map.of(), null, new KnownItems(), FeatureScale.NONE);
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
    return find(id, difficulty, Description.NONE);
  }

  /** Like {@link #find(String, Double)}, with the tags that an event gives an undescribed item. */
  public LiveItem find(String id, @Nullable Double difficulty, Description given) {
    Listed now = listed;
    ListedItem row = now.rows().get(id);
    LiveItem item = undescribed(id, row, difficulty, now.rules());
    Weights weights =
        row != null && !row.description().isEmpty()
            ? now.features().weights(id, row.description())
            : Weights.ofTags(given.isEmpty() ? item.appeal().tags() : given.tags());
    boolean placed = difficulty != null || item.isPlaced();
    return weights.size() == 0 ? item : item.described(weights, shared, placed);
  }

  private LiveItem undescribed(
      String id, @Nullable ListedItem row, @Nullable Double difficulty, ItemRules rules) {
    return LiveItem.of(id, row, learnt.get(id), difficulty, rules).withVotes(standings.of(id));
  }

  /** Returns up to so many allowed items that a user is about the likeliest to say yes to. */
  public List<String> likeliest(ItemTable.Seeker user, int count, Predicate<String> allowed) {
    return table.likeliest(user, count, allowed);
  }

  public Familiarity familiarity() {
    return familiarity;
  }

  /** Returns everybody's liking of a tag or a feature. */
  public double liking(String name) {
    return shared.about(name, 0).mean();
  }

  /** Returns no less than the number of items. */
  int size() {
    return learnt.size() + rowCount();
  }

  public SharedTastes shared() {
    return shared;
  }

  /**
   * Returns the coefficients by which a response to an item bears on everybody's liking of its
   * tags. They shrink as the item's own difficulty becomes known, and soon vanish, so a popular tag
   * causes little news.
   */
  public Weights tagCoefficients(LiveItem item) {
    double known = item.belief().difficultyError() / rules().deviation();
    double share = Math.min(1, known * known);
    return share < LEAST_SHARE ? Weights.NONE : Weights.NONE.plus(share, item.weights());
  }

  public List<TagNews> tagNews(Weights coefficients, Innovation response) {
    return coefficients.size() == 0
        ? List.of()
        : TagNews.of(coefficients, shared, rules().tagVariance(), response);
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

  public boolean isListed(String id) {
    return listed.rows().containsKey(id);
  }

  public int rowCount() {
    return listed.rows().size();
  }

  /** Says whether the catalog lists nothing and nothing is learnt. */
  public boolean isEmpty() {
    return learnt.isEmpty() && listed.rows().isEmpty() && shared.isEmpty();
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

  /**
   * Replaces the catalog's rows, all at once. What has been learnt stays. It may throw {@link
   * FeatureNames.TooMany}, and then changes nothing.
   */
  public synchronized void list(Collection<ListedItem> newRows, ItemRules rules) {
    Map<String, ListedItem> rows = new ConcurrentHashMap<>();
    Listing index = new Listing();
    KnownItems known = new KnownItems();
    FeatureNames names = new FeatureNames();
    for (ListedItem row : newRows) {
      names.add(row.description());
      rows.put(row.id(), row);
      known.put(row.id(), row, learnt.get(row.id()));
      index.put(undescribed(row.id(), row, null, rules));
    }
    featureNames = names;
    listed = new Listed(rules, rows, index, known, featuresOf(newRows));
    listedIds = null;
    table.allChanged();
  }

  /** Adds or replaces one row, or deletes it if {@code row} is null. It may throw likewise. */
  public synchronized void list(String id, @Nullable ListedItem row) {
    featureNames.replace(description(listed.rows().get(id)), description(row));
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
      index.put(undescribed(id, row, null, rules()));
      listed.rows().put(id, row);
      // A few edits hardly move the features' scale, and measuring it reads every row.
      if (!row.description().features().isEmpty()
          && ++editsOfFeatures > rowCount() / ROWS_PER_EDIT_OF_FEATURES) {
        editsOfFeatures = 0;
        listed =
            new Listed(
                rules(), listed.rows(), index, listed.known(), featuresOf(listed.rows().values()));
        table.allChanged();
      }
    }
    table.changed(id);
  }

  private static Description description(@Nullable ListedItem row) {
    return row == null ? Description.NONE : row.description();
  }

  private static FeatureScale featuresOf(Collection<ListedItem> rows) {
    return FeatureScale.of(rows.stream().map(ListedItem::description).toList());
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
    table.changed(id);
    familiarity.changed();
    return before;
  }
}

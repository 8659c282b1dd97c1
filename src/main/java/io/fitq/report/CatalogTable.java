package io.fitq.report;

import io.fitq.files.BankFile;
import io.fitq.files.CsvOutput;
import io.fitq.items.Appeal;
import io.fitq.items.ItemBelief;
import io.fitq.items.Leaderboard;
import io.fitq.items.Leaderboard.Place;
import io.fitq.items.LearntItem;
import io.fitq.items.LiveItems;
import io.fitq.model.Beliefs;
import io.fitq.model.Description;
import io.fitq.selection.ListedItem;
import io.fitq.wire.PlainJson;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A catalog with what was learnt of its items, in a form that can be imported again. A known item
 * has no standard errors, and one that is still wholly unknown has no difficulty.
 *
 * @param rows the catalog's, by id
 * @param learnt by id; it may hold items that the catalog does not list
 * @param board the items that it ranks come first, and have its columns too
 */
public record CatalogTable(
    Map<String, ListedItem> rows, Map<String, LearntItem> learnt, Leaderboard board) {
  static final List<String> HEADINGS =
      Stream.concat(Stream.of("id", "a", "b", "c", "d"), BankFile.CALIBRATION_COLUMNS.stream())
          .toList();

  private static final Pattern DIGITS = Pattern.compile("\\d+");

  private static final int MOST_NAMED = 10;

  public CatalogTable(Map<String, ListedItem> rows, Map<String, LearntItem> learnt) {
    this(rows, learnt, Leaderboard.of(rows, learnt));
  }

  /** Returns this table without the items that only responses name. Their votes still count. */
  public CatalogTable listedOnly() {
    Map<String, LearntItem> kept = new HashMap<>(learnt);
    kept.keySet().retainAll(rows.keySet());
    return new CatalogTable(rows, kept, board);
  }

  public boolean isEmpty() {
    return rows.isEmpty() && learnt.isEmpty();
  }

  /** Returns the table of items that were learnt in this process. */
  public static CatalogTable of(LiveItems items) {
    Map<String, ListedItem> rows = new HashMap<>();
    Map<String, LearntItem> learnt = new HashMap<>();
    items
        .all()
        .forEach(
            item -> {
              rows.compute(item.id(), (id, none) -> item.row());
              learnt.compute(item.id(), (id, none) -> item.learnt());
            });
    return new CatalogTable(rows, learnt);
  }

  /** Prints the table as CSV. It has the optional columns that any item fills. */
  public void printCsv(PrintWriter out) {
    List<String> ids = ids();
    int tastes = tastes();
    OptionalColumns optional = new OptionalColumns(ids.stream().map(id -> described(id, tastes)));
    CsvOutput csv = new CsvOutput(out, optional.after(headings()));
    ids.forEach(id -> csv.row(optional.after(cells(id), described(id, tastes))));
  }

  /** Prints one JSON object for each item. */
  public void printJson(PrintWriter out) {
    int tastes = tastes();
    for (String id : ids()) {
      @Nullable Object[] cells = cells(id);
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      headings().forEach(heading -> fields.put(heading, cells[fields.size()]));
      fields.put("group", null);
      fields.putAll(OptionalColumns.of(described(id, tastes)));
      fields.put("listed", rows.containsKey(id));
      fields.put("backwards", runsBackwards(id));
      out.println(PlainJson.of(fields));
    }
  }

  /** Returns a warning that names the items that run backwards, or null if none does. */
  public @Nullable String warning() {
    List<String> backwards = inOrder(learnt.keySet().stream().filter(this::runsBackwards));
    return backwards.isEmpty()
        ? null
        : Text.printable(
            "warning: higher users say yes less often to these items, so check their keys: "
                + String.join(", ", backwards.subList(0, Math.min(MOST_NAMED, backwards.size())))
                + (backwards.size() > MOST_NAMED
                    ? " and " + (backwards.size() - MOST_NAMED) + " more"
                    : ""));
  }

  private boolean runsBackwards(String id) {
    LearntItem item = learnt.get(id);
    return item != null && item.backwards();
  }

  private List<String> ids() {
    List<String> all = inOrder(Stream.concat(rows.keySet().stream(), learnt.keySet().stream()));
    Stream<String> ranked = board.places().keySet().stream().filter(learnt::containsKey);
    return Stream.concat(ranked, all.stream()).distinct().toList();
  }

  private List<String> headings() {
    return board.places().isEmpty()
        ? HEADINGS
        : Stream.concat(HEADINGS.stream(), Place.FIELDS.stream()).toList();
  }

  /** Sorts by the alphabet, but puts q2 before q10: a number's length goes in front of it. */
  private static List<String> inOrder(Stream<String> ids) {
    Map<String, String> sorted = new TreeMap<>();
    ids.forEach(
        id ->
            sorted.put(
                DIGITS.matcher(id).replaceAll(number -> (1000 + number.group().length()) + "$0"),
                id));
    return List.copyOf(sorted.values());
  }

  private ListedItem row(String id) {
    return rows.getOrDefault(id, ListedItem.unknown(id));
  }

  /** Returns an item's row with its learnt vector, and with the tags of events if it has none. */
  private ListedItem described(String id, int tastes) {
    ListedItem row = row(id);
    LearntItem item = learnt.get(id);
    Appeal appeal = item == null ? Appeal.NONE : item.appeal();
    Beliefs vector = appeal.vector().size() > 0 ? appeal.vector() : row.vector();
    return row.with(
        row.description().isEmpty() ? Description.of(appeal.tags()) : row.description(),
        vector.size() == 0 || tastes == 0 ? vector : Appeal.fitted(vector, tastes, id));
  }

  /**
   * Returns the length of the vectors. Once a trait's tastes change, each item follows with its
   * next response, so the busiest one is likeliest to know.
   */
  private int tastes() {
    return learnt.values().stream()
        .filter(item -> item.appeal().vector().size() > 0)
        .max(Comparator.comparingLong(LearntItem::answers))
        .map(item -> item.appeal().vector().size())
        .orElse(0);
  }

  private @Nullable Object[] cells(String id) {
    ListedItem row = row(id);
    LearntItem item = learnt.get(id);
    @Nullable Object[] cells = {
      id,
      row.slope(),
      row.difficulty(),
      row.floor(),
      row.ceiling(),
      row.slopeError(),
      row.difficultyError(),
      item == null ? 0 : item.answers()
    };
    Place place = board.places().get(id);
    if (row.isKnown()) {
      cells[1] = row.slopeOr(1);
    } else if (item != null) {
      ItemBelief belief = place == null ? item.belief() : item.belief().with(place.difficulty());
      cells[1] = rounded(belief.slope(), Math.min(belief.slope(), belief.slopeError()));
      cells[2] = rounded(belief.difficulty(), belief.difficultyError());
      cells[5] = rounded(belief.slopeError(), belief.slopeError());
      cells[6] = rounded(belief.difficultyError(), belief.difficultyError());
    }
    List<@Nullable Object> all = new ArrayList<>(Arrays.asList(cells));
    if (place != null) {
      place
          .values()
          .forEach(
              value ->
                  all.add(value instanceof Double exact ? rounded(exact, place.error()) : value));
    }
    return Arrays.copyOf(all.toArray(), headings().size());
  }

  /** Keeps the digits down to a hundredth of the standard error. */
  private static double rounded(double value, double error) {
    return error > 0
        ? BigDecimal.valueOf(value)
            .setScale(2 - (int) Math.floor(Math.log10(error)), RoundingMode.HALF_EVEN)
            .doubleValue()
        : value;
  }
}

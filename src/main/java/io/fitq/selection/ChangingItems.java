package io.fitq.selection;

import io.fitq.model.Item;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Items whose curves change all the time. Items with nearly the same curve share a cell, and only
 * the cells are indexed, so the cost of a change or a search hardly grows with their number. The
 * price is that a search may return an item a few percent short of the best. It is not safe to
 * share between threads.
 */
public final class ChangingItems implements ItemPool {
  /** A cell spans 3% of the slope, 0.08 of the gap, and 0.02 of the floor and of the ceiling. */
  private static final double LOG_SLOPE_STEP = 0.03;

  private static final double GAP_STEP = 0.08;
  private static final double CHANCE_STEP = 0.02;

  /** Every search looks at each cell that is newer than the index. */
  private static final int MOST_NEW_CELLS = 64;

  private record Place(
      long slope, long difficulty, long floor, long ceiling, @Nullable String group) {
    static Place of(CatalogItem entry) {
      Item item = entry.item();
      long slope = Math.round(Math.log(item.slope()) / LOG_SLOPE_STEP);
      return new Place(
          slope,
          Math.round(item.difficulty() * Math.exp(slope * LOG_SLOPE_STEP) / GAP_STEP),
          Math.round(item.floor() / CHANCE_STEP),
          Math.round(item.ceiling() / CHANCE_STEP),
          entry.group());
    }
  }

  /**
   * Its members are in the order of their last change, so equal items take turns.
   *
   * @param sample the curve of its first member, under the cell's own id
   */
  private record Cell(CatalogItem sample, Map<String, CatalogItem> members) {}

  private final Map<Place, Cell> byPlace = new LinkedHashMap<>();
  private final Map<String, Cell> byId = new HashMap<>();
  private @Nullable Catalog index;
  private int newCells;
  private long cellsMade;
  private int size;

  /** Adds an item, which must not be there. */
  public void add(CatalogItem item) {
    byPlace.computeIfAbsent(Place.of(item), place -> newCell(item)).members().put(item.id(), item);
    size++;
  }

  /** Removes an item, which must be as it was added. */
  public void remove(CatalogItem item) {
    Cell cell = byPlace.get(Place.of(item));
    if (cell != null && cell.members().remove(item.id()) != null) {
      size--;
    }
    if (byPlace.size() > 2 * size + MOST_NEW_CELLS) {
      dropEmptyCells();
    }
  }

  @Override
  public List<CatalogItem> best(
      SelectionCriterion merit, int count, @Nullable String group, Predicate<CatalogItem> allowed) {
    List<CatalogItem> found = new ArrayList<>();
    for (CatalogItem sample :
        index().best(merit, count, group, cell -> !members(cell, 1, allowed).isEmpty())) {
      if (found.size() < count) {
        found.addAll(members(sample, count - found.size(), allowed));
      }
    }
    return found;
  }

  private List<CatalogItem> members(CatalogItem sample, int most, Predicate<CatalogItem> allowed) {
    List<CatalogItem> found = new ArrayList<>();
    Cell cell = byId.get(sample.id());
    if (cell != null) {
      for (CatalogItem member : cell.members().values()) {
        if (allowed.test(member) && found.add(member) && found.size() == most) {
          break;
        }
      }
    }
    return found;
  }

  private Cell newCell(CatalogItem first) {
    CatalogItem sample = new CatalogItem(Long.toString(cellsMade++), first.item(), first.group());
    Cell cell = new Cell(sample, new LinkedHashMap<>(2));
    byId.put(sample.id(), cell);
    if (index != null) {
      index = ++newCells > MOST_NEW_CELLS ? null : index.with(sample);
    }
    return cell;
  }

  /** Built only for a search, so that loading many items builds none. */
  private Catalog index() {
    if (index == null) {
      dropEmptyCells();
      index = Catalog.of(byPlace.values().stream().map(Cell::sample).toList());
      newCells = 0;
    }
    return index;
  }

  private void dropEmptyCells() {
    byPlace.values().removeIf(cell -> cell.members().isEmpty());
    byId.values().removeIf(cell -> cell.members().isEmpty());
    index = null;
  }
}

package io.fitq.selection;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ItemPickerTest {
  private static final ResponseModel MODEL = ResponseModel.named("logistic");
  private static final SelectionCriterion AT_ZERO = new SelectionCriterion.Information(MODEL, 0);
  private static final List<String> GROUPS = List.of("algebra", "geometry", "logic");

  /** At θ = 0, the lower an item's number the better it is. */
  private final Catalog catalog =
      Catalog.of(
          IntStream.range(0, 60)
              .mapToObj(i -> new CatalogItem("item-" + i, Item.of(1, i / 10.0), GROUPS.get(i % 3)))
              .toList());

  @Test
  void exposureIsSpreadEvenlyOverTheBestAndASeedRepeatsItsDraw() {
    ItemPicker picker = new ItemPicker(false, 3, Map.of());
    List<String> draws = draws(picker);
    assertThat(draws.stream().collect(groupingBy(id -> id, counting())))
        .containsOnlyKeys("item-0", "item-1", "item-2")
        .allSatisfy((id, count) -> assertThat(count).isBetween(250L, 350L));
    assertThat(draws(picker)).isEqualTo(draws);
  }

  @Test
  void groupsGetTheirSharesAndOtherItemsComeLast() {
    ItemPicker picker = new ItemPicker(false, 1, Map.of("algebra", 1.0, "logic", 3.0));
    List<UsedItem> used = new ArrayList<>();
    for (CatalogItem next;
        (next = picker.pick(ItemPool.of(catalog), AT_ZERO, UsedItems.of(used), Set.of(), 0))
            != null; ) {
      used.add(new UsedItem(next.id(), next.group(), true));
    }
    assertThat(used).hasSize(60).doesNotHaveDuplicates();
    assertThat(used.stream().limit(20).collect(groupingBy(UsedItem::group, counting())))
        .isEqualTo(Map.of("algebra", 5L, "logic", 15L));
    assertThat(used.subList(40, 60)).allMatch(item -> item.group().equals("geometry"));
  }

  @Test
  void withRepeatsOnlyTheLatestSkipsAreBarred() {
    ItemPicker picker = new ItemPicker(true, 1, Map.of());
    UsedItem skipped = new UsedItem("item-0", "algebra", false);
    UsedItem answered = new UsedItem("item-1", "geometry", true);
    assertThat(
            picker
                .pick(
                    ItemPool.of(catalog),
                    AT_ZERO,
                    UsedItems.of(List.of(answered, skipped)),
                    Set.of(),
                    0)
                .id())
        .isEqualTo("item-1");
    assertThat(
            picker
                .pick(
                    ItemPool.of(catalog),
                    AT_ZERO,
                    UsedItems.of(List.of(skipped, answered)),
                    Set.of(),
                    0)
                .id())
        .isEqualTo("item-0");
  }

  private List<String> draws(ItemPicker picker) {
    return LongStream.range(0, 900)
        .mapToObj(
            seed ->
                picker
                    .pick(ItemPool.of(catalog), AT_ZERO, UsedItems.of(List.of()), Set.of(), seed)
                    .id())
        .toList();
  }
}

package io.fitq.http;

import static java.util.Comparator.comparing;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.items.ItemBelief;
import io.fitq.items.Leaderboard;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ItemListTest {
  @ParameterizedTest
  @EnumSource
  void keepsWhatAFullSortWouldPutFirstAndCountsAll(ItemList.Order order) {
    Random random = new Random(7);
    List<ItemView> items = new ArrayList<>();
    for (int i = 0; i < 3000; i++) {
      ItemBelief belief = new ItemBelief(1, 0, 0.1, random.nextInt(20) / 10.0, 0);
      items.add(
          new ItemView(
              "q" + i, belief, 0, 1, i % 40, null, i < 10, i < 200, i < 500, i % 100 == 0, i < 7));
    }
    Comparator<ItemView> first =
        switch (order) {
          case MOST_ANSWERED, LEADERBOARD -> comparing(ItemView::answers);
          case LEAST_KNOWN -> comparing(item -> item.belief().difficultyError());
          case BACKWARDS_FIRST -> comparing(ItemView::backwards);
        };
    // The sort is stable, so ties stay in the order of their numbers.
    List<String> expected =
        items.stream()
            .sorted(first.thenComparing(ItemView::answers).reversed())
            .map(ItemView::id)
            .toList();
    Collections.shuffle(items, random);

    for (int limit : new int[] {0, 1, ItemList.MAX_LIMIT}) {
      ItemList list = new ItemList(order, limit, "", Leaderboard.NONE);
      items.forEach(list::add);
      JsonNode json = list.json("t");
      assertThat(json.findValuesAsText("itemId")).isEqualTo(expected.subList(0, limit));
      assertThat(json.get("totals").toString().replace("\"", ""))
          .isEqualTo(
              "{items:3000,known:10,listed:200,settled:500,backwards:30,voted:7,answers:58500}");
    }
  }
}

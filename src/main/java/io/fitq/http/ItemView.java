package io.fitq.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.items.ItemBelief;
import io.fitq.items.Leaderboard.Place;
import io.fitq.items.LiveItem;
import io.fitq.model.Item;
import io.fitq.selection.CatalogItem;
import org.jspecify.annotations.Nullable;

/**
 * An item as the API shows it, whether its trait learns items or has a plain catalog.
 *
 * @param belief the one in use; a known item's has no errors
 * @param voted whether it has been in a pair
 */
record ItemView(
    String id,
    ItemBelief belief,
    double floor,
    double ceiling,
    long answers,
    @Nullable String group,
    boolean known,
    boolean listed,
    boolean settled,
    boolean backwards,
    boolean voted) {

  /** Returns null for an item that is neither listed nor learnt. */
  static @Nullable ItemView of(LiveItem item) {
    if (item.row() == null && item.learnt() == null) {
      return null;
    }
    return new ItemView(
        item.id(),
        item.belief(),
        item.floor(),
        item.ceiling(),
        item.answers(),
        item.group(),
        item.isKnown(),
        item.row() != null,
        item.isSettled(),
        item.runsBackwards(),
        item.voted() != null);
  }

  static ItemView of(CatalogItem item) {
    Item curve = item.item();
    return new ItemView(
        item.id(),
        new ItemBelief(curve.slope(), curve.difficulty(), 0, 0, 0),
        curve.floor(),
        curve.ceiling(),
        0,
        item.group(),
        /* known= */ true,
        /* listed= */ true,
        /* settled= */ true,
        /* backwards= */ false,
        /* voted= */ false);
  }

  ObjectNode json(String trait, @Nullable Place place) {
    ItemBelief shown = place == null || known ? belief : belief.with(place.difficulty());
    ObjectNode json =
        Replies.object()
            .put("trait", trait)
            .put("itemId", id)
            .put("a", belief.slope())
            .put("b", shown.difficulty())
            .put("c", floor)
            .put("d", ceiling)
            .put("se_a", known ? null : belief.slopeError())
            .put("se_b", known ? null : shown.difficultyError())
            .put("answers", answers)
            .put("group", group)
            .put("known", known)
            .put("listed", listed)
            .put("settled", settled)
            .put("backwards", backwards);
    for (int i = 0; i < Place.FIELDS.size(); i++) {
      json.putPOJO(Place.FIELDS.get(i), place == null ? null : place.values().get(i));
    }
    return json;
  }
}

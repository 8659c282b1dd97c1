package io.fitq.step;

import io.fitq.model.Belief;
import io.fitq.model.Description;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ItemPicker;
import io.fitq.selection.ItemPool;
import io.fitq.session.Refusal.Reason;
import io.fitq.session.Setting;
import io.fitq.user.Answer;
import io.fitq.user.Pair;
import io.fitq.user.Question;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Items, which events and queries name by their ids. */
sealed interface ItemSource extends QuestionSource permits CatalogSource, LearntSource {
  /** Returns the item that an event names, or null if it cannot be counted. */
  @Nullable Question named(String itemId, @Nullable Double difficulty, Description tags);

  /** Returns a pending question with the loadings that its items have now. */
  private Question loaded(Question question, Description tags) {
    String itemId = question.itemId();
    Question versus = question.versus();
    Question now = itemId == null ? null : named(itemId, null, tags);
    Question first = now == null ? question.tagged(tags) : question.with(now.loadings());
    return versus == null ? first : first.against(loaded(versus, Description.NONE));
  }

  @Override
  default Response response(SessionHeader header, Event event, @Nullable Question pending) {
    String itemId = event.itemId();
    if (itemId == null) {
      boolean askedNothing =
          pending != null && pending.itemId() == null && event.difficulty() == null;
      if (pending == null || !askedNothing) {
        return Response.of(
            loaded(PlainSource.shown(header, event, pending), event.tags()),
            header,
            event,
            pending);
      }
      if (event.type() == Event.Type.SKIP) {
        return new Response(event, pending, Answer.None.NOTHING_ASKED, pending);
      }
      throw new Refused(
          Reason.INVALID_FIELD,
          "the pending query has no item, so the response must name its itemId or difficulty");
    }
    String versus = event.versus();
    // The pending item counts as it was asked, whatever the catalog says by now.
    if (pending != null
        && itemId.equals(pending.itemId())
        && Objects.equals(versus, pending.versusId())) {
      return Response.of(loaded(pending, event.tags()), header, event, pending);
    }
    Question shown =
        versus == null
            ? required("itemId", itemId, event.difficulty(), event.tags())
            : pair(itemId, versus, header.settings().get(Setting.SLOPE)).tagged(event.tags());
    return Response.of(shown, header, event, pending);
  }

  /**
   * Returns the item to ask by the user's value alone, or null if there is none.
   *
   * @param pick is an {@link ItemPicker} that knows the session
   */
  @Nullable Question choose(
      @Nullable List<String> candidates, Function<ItemPool, @Nullable CatalogItem> pick, long seed);

  /** Returns the items that the catalog lists, or null if it lists none. */
  @Nullable ItemPool listed();

  /** Returns the item that this query explores, or null if it is not one that does. */
  default @Nullable Question explored(
      @Nullable List<String> candidates,
      Function<ItemPool, @Nullable CatalogItem> pick,
      long seed) {
    return null;
  }

  /** Returns some items that a query may name, those that users most likely know first. */
  default Stream<String> bestKnown() {
    return Stream.empty();
  }

  default double chanceKnown(String itemId, boolean offered) {
    return 1;
  }

  /** Says whether users are known to have met tags or features on these items. */
  default boolean hasTags() {
    return false;
  }

  /** Returns the ids of the items that a query may name. */
  List<String> ids();

  /** Returns the belief about an item's difficulty. The item must be one that can be named. */
  Belief difficulty(String itemId);

  default Question pair(String itemId, String versus, double slope) {
    Question first = required("itemId", itemId, null, Description.NONE);
    Question second = required("versus", versus, null, Description.NONE);
    return new Pair(slope, difficulty(itemId), difficulty(versus)).of(first, second);
  }

  private Question required(
      String field, String itemId, @Nullable Double difficulty, Description tags) {
    Question found = named(itemId, difficulty, tags);
    if (found == null) {
      throw new Refused(
          Reason.UNKNOWN_ITEM,
          field + " '" + itemId + "' is not in the trait's catalog; import it first");
    }
    return found;
  }
}

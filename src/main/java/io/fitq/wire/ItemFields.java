package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;
import static java.util.Objects.requireNonNullElse;

import io.fitq.items.ItemBelief;
import io.fitq.items.LearntItem;
import io.fitq.selection.ListedItem;
import io.fitq.session.Limits;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the fields of a catalog's record, or of an item's estimate, into what they describe. */
final class ItemFields {
  /** What the key says already, and what a record copied from {@code fitq tail} carries. */
  private static final Set<String> IGNORED = Set.of("id", "itemid", "trait", "key");

  private ItemFields() {}

  static Fields ofRow() {
    return new Fields(RecordType.ITEM, ItemFields::refuseUnknown);
  }

  static ListedItem row(String id, Fields fields) {
    double ceiling = requireNonNullElse(fields.number("d"), 1.0);
    if (ceiling > 1) {
      throw invalidField(
          "d, the ceiling, must be at most 1; a scaling constant D belongs in the slope, so send a"
              + " times D as a");
    }
    String group = fields.text("group");
    try {
      return new ListedItem(
          Limits.checkId("itemId", id),
          fields.number("a"),
          fields.number("b"),
          requireNonNullElse(fields.number("c"), 0.0),
          ceiling,
          fields.number("se_a"),
          fields.number("se_b"),
          group == null || group.isEmpty() ? null : Limits.checkId("group", group));
    } catch (IllegalArgumentException e) {
      throw invalidField(String.valueOf(e.getMessage()));
    }
  }

  /** A later release may add fields, so unknown ones are passed over. */
  static Fields ofEstimate() {
    return new Fields(RecordType.ITEM_ESTIMATE, (name, field) -> {});
  }

  static LearntItem learnt(Fields fields) {
    try {
      return new LearntItem(
          new ItemBelief(
              required(fields, "a"),
              required(fields, "b"),
              required(fields, "se_a"),
              required(fields, "se_b"),
              required(fields, "correlation")),
          (long) required(fields, "answers"),
          Boolean.TRUE.equals(fields.flag("backwards")));
    } catch (IllegalArgumentException e) {
      throw invalidField(String.valueOf(e.getMessage()));
    }
  }

  private static double required(Fields fields, String name) {
    Double value = fields.number(name);
    if (value == null) {
      throw invalidField(name + " is missing");
    }
    return value;
  }

  /** Names of one letter have no near misses, and an ignored slope is a wrong item. */
  private static void refuseUnknown(String name, @Nullable Object field) {
    if (!IGNORED.contains(Names.lowerCase(name))) {
      throw invalidField(
          Fields.excerpt(name)
              + " is not a field of an item; use a, b, c, d and group, or se_a and se_b");
    }
  }
}

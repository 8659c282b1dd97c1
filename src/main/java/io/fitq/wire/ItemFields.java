package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;
import static java.util.Objects.requireNonNullElse;

import io.fitq.items.Appeal;
import io.fitq.items.ItemBelief;
import io.fitq.items.LearntItem;
import io.fitq.model.Beliefs;
import io.fitq.model.Description;
import io.fitq.selection.ListedItem;
import io.fitq.session.Limits;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the fields of a catalog's record, or of an item's estimate, into what they describe. */
final class ItemFields {
  /** What the key says already, and what a record copied from {@code fitq tail} carries. */
  private static final Set<String> IGNORED = Set.of("id", "itemid", "trait", "key");

  /** Past this, a double would round the count. */
  private static final double MOST_ANSWERS = 0x1p53;

  /** No fit comes near this, and the square of a much larger error would overflow. */
  private static final double LARGEST_ERROR = 1e30;

  private ItemFields() {}

  static Fields ofRow() {
    return new Fields(RecordType.ITEM.names(), ItemFields::refuseUnknown);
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
          group == null || group.isEmpty() ? null : Limits.checkId("group", group),
          new Description(fields.names("tags"), fields.numbersByName("features")),
          Beliefs.of(fields.numbers("vector"), fields.numbers("se_vector")));
    } catch (IllegalArgumentException e) {
      throw invalidField(String.valueOf(e.getMessage()));
    }
  }

  /** A later release may add fields, so unknown ones are passed over. */
  static Fields ofEstimate() {
    return new Fields(RecordType.ITEM_ESTIMATE.names(), (name, field) -> {});
  }

  static LearntItem learnt(Fields fields) {
    long answers = count("answers", required(fields, "answers"));
    try {
      return new LearntItem(
          new ItemBelief(
              required(fields, "a"),
              required(fields, "b"),
              error(fields, "se_a"),
              error(fields, "se_b"),
              required(fields, "correlation")),
          answers,
          Boolean.TRUE.equals(fields.flag("backwards")),
          VoteFields.read(fields.object("votes")),
          appeal(fields));
    } catch (IllegalArgumentException e) {
      throw invalidField(String.valueOf(e.getMessage()));
    }
  }

  private static Appeal appeal(Fields fields) {
    Appeal appeal =
        new Appeal(
            Beliefs.of(fields.numbers("vector"), fields.numbers("se_vector")),
            Description.of(requireNonNullElse(fields.ids("tags"), List.of())).tags(),
            count("asked", requireNonNullElse(fields.number("asked"), 0.0)),
            count("skips", requireNonNullElse(fields.number("skips"), 0.0)),
            Appeal.Surplus.NONE);
    // Most traits have none, and a million items would hold a million equal objects.
    return appeal.equals(Appeal.NONE) ? Appeal.NONE : appeal;
  }

  private static long count(String name, double value) {
    if (!(value >= 0 && value <= MOST_ANSWERS && value == Math.rint(value))) {
      throw invalidField(name + " must be a whole number from 0 to 2^53, but is " + value);
    }
    return (long) value;
  }

  private static double error(Fields fields, String name) {
    double error = required(fields, name);
    if (error > LARGEST_ERROR) {
      throw invalidField(name + " must be at most 1e30, but is " + error);
    }
    return error;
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
    if (field != null && !IGNORED.contains(Names.lowerCase(name))) {
      throw invalidField(
          Fields.excerpt(name)
              + " is not a field of an item; use a, b, c, d and group, or se_a, se_b, tags, features, vector and se_vector");
    }
  }
}

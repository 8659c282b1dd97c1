package io.fitq.wire;

import io.fitq.crowd.Bulletin;
import io.fitq.inference.Classification;
import io.fitq.inference.Outcome;
import io.fitq.items.AnswerCounts;
import io.fitq.items.ItemBelief;
import io.fitq.items.ItemTally;
import io.fitq.items.LearntItem;
import io.fitq.model.Item;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import io.fitq.session.Estimate;
import io.fitq.session.Profile;
import io.fitq.session.Query;
import io.fitq.session.Refusal;
import io.fitq.session.Rule;
import io.fitq.step.Event;
import io.fitq.step.Overrides;
import io.fitq.support.Pairs;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/** One record of each type. The fixtures hold their bytes, so the values must stay as they are. */
final class Samples {
  private static final UUID SESSION = UUID.fromString("6f1c2a9e-3b7d-3c55-9a10-0e4d8b2f7c61");
  private static final Instant TIME = Instant.ofEpochMilli(1_800_000_000_000L);

  static final Event EVENT =
      new Event(Event.Type.RESPONSE, "algebra", true, 0.25, "i7", "s1", 3, "e-41", Overrides.NONE);
  static final CatalogItem ITEM = new CatalogItem("i7", new Item(1.5, 0.25, 0.2, 0.95), "sums");

  static final Event SHORTLISTED =
      EVENT.withShortlist(List.of("i8", "i9"), List.of("i1")).withAnsweredAt(TIME.toEpochMilli());
  static final ListedItem HINTED = new ListedItem("i7", null, -1.0, 0.2, 0.9, 0.1, 0.3, "sums");

  static final Profile PROFILE =
      new Profile(
          "zoë",
          "spice",
          0.75,
          0.3,
          41,
          Instant.ofEpochMilli(1_800_000_000_000L),
          new Profile.Certificate(
              new UUID(1, 2), 0.5, 0.25, 0.05, Instant.ofEpochMilli(1_799_000_000_000L)));

  static final ItemTally TALLY =
      new ItemTally(
          new ItemBelief(1, 0, 0.3, 1, 0),
          0.25,
          1,
          new AnswerCounts(new int[0]),
          new LearntItem(new ItemBelief(1.5, -0.5, 0.125, 0.25, 0.5), 41, true));

  private Samples() {}

  static byte[] write(RecordType type, RecordWriter writer) {
    return switch (type) {
      case EVENT -> writer.write(EVENT);
      case PROFILE -> writer.write(PROFILE);
      case ITEM -> writer.write(ListedItem.of(ITEM));
      case ITEM_ESTIMATE -> writer.write(new ItemKey("spice", "i7"), TALLY);
      case CROWD ->
          writer.write("price", Bulletin.first(Pairs.trait("rule=crowd").build().terms()));
      case QUERY ->
          writer.write(
              new Query(
                  "zoë", "algebra", SESSION, 3, 0.25, "i7", 2, 0.5, null, 0.125, null, null,
                  false));
      case ESTIMATE ->
          writer.write(
              new Estimate(
                  "zoë",
                  "algebra",
                  SESSION,
                  Outcome.CLASSIFIED,
                  1.5,
                  0.75,
                  null,
                  0.375,
                  0.5,
                  0.05,
                  3.25,
                  40,
                  2,
                  Rule.CLASSIFY,
                  "logistic",
                  Classification.ABOVE,
                  -0.625,
                  TIME,
                  TIME.plusSeconds(90),
                  null));
      case REJECTION ->
          writer
              .copyingRejected(true)
              .writeRejection(
                  new Refusal(Refusal.Reason.MALFORMED, "not JSON"),
                  "zoë",
                  new Origin("fitq.events", 5, 1234, 0),
                  new byte[] {1, 2, -1},
                  TIME.toEpochMilli());
    };
  }
}

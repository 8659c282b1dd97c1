package io.fitq.wire;

import io.fitq.avro.EventType;
import io.fitq.avro.Item;
import io.fitq.avro.ItemEstimate;
import io.fitq.avro.Rejection;
import io.fitq.avro.UserEvent;
import io.fitq.inference.Classification;
import io.fitq.items.ItemBelief;
import io.fitq.items.ItemTally;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import io.fitq.session.Estimate;
import io.fitq.session.Event;
import io.fitq.session.Limits;
import io.fitq.session.Profile;
import io.fitq.session.Query;
import io.fitq.session.Refusal;
import io.fitq.session.ValueType;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Turns the learner's records into the generated ones. */
final class AvroRecords {
  private AvroRecords() {}

  static io.fitq.avro.Query of(Query query) {
    return new io.fitq.avro.Query(
        query.userId(),
        query.trait(),
        query.sessionId().toString(),
        query.step(),
        query.difficulty(),
        query.itemId(),
        query.responses(),
        query.estimate(),
        query.standardError(),
        query.progress());
  }

  /** Later revisions have no generated class, so this builds the record of any of them. */
  static IndexedRecord of(Estimate estimate, Schema schema) {
    Classification side = estimate.classification();
    Schema sides = schema.getField("classification").schema().getTypes().get(1);
    return record(
        schema,
        estimate.userId(),
        estimate.trait(),
        estimate.sessionId().toString(),
        symbol(schema.getField("outcome").schema(), estimate.outcome()),
        estimate.certified(),
        estimate.estimate(),
        estimate.lower(),
        estimate.upper(),
        estimate.standardError(),
        estimate.epsilon(),
        estimate.delta(),
        estimate.statistic(),
        estimate.responses(),
        estimate.skips(),
        ValueType.lowerCase(estimate.rule()),
        estimate.model(),
        side == null ? null : symbol(sides, side),
        estimate.personFit(),
        estimate.startedAt().toEpochMilli(),
        estimate.endedAt().toEpochMilli());
  }

  static IndexedRecord of(Profile profile) {
    Schema schema = RecordType.PROFILE.schema();
    Profile.Certificate certificate = profile.certificate();
    return record(
        schema,
        profile.userId(),
        profile.trait(),
        profile.estimate(),
        profile.deviation(),
        profile.responses(),
        profile.updatedAt().toEpochMilli(),
        certificate == null
            ? null
            : record(
                schema.getField("certificate").schema().getTypes().get(1),
                certificate.sessionId().toString(),
                certificate.estimate(),
                certificate.epsilon(),
                certificate.delta(),
                certificate.certifiedAt().toEpochMilli()));
  }

  static UserEvent of(Event event) {
    return new UserEvent(
        EventType.valueOf(event.type().name()),
        event.trait(),
        event.response(),
        event.difficulty(),
        event.itemId(),
        event.sessionId(),
        event.step(),
        event.eventId(),
        event.overrides().epsilon(),
        event.overrides().delta(),
        event.overrides().budget(),
        event.overrides().initialEstimate());
  }

  /** Returns the event in the latest revision, which appends the extras to the first. */
  static IndexedRecord withExtras(Event event) {
    IndexedRecord first = of(event);
    GenericData.Record record = new GenericData.Record(RecordType.EVENT.latest().schema());
    for (Schema.Field field : first.getSchema().getFields()) {
      record.put(field.pos(), first.get(field.pos()));
    }
    record.put("type", symbol(record.getSchema().getField("type").schema(), event.type()));
    record.put(ExtraFields.CANDIDATES, event.extras().candidates());
    record.put(ExtraFields.EXCLUDE, event.extras().exclude());
    record.put(ExtraFields.ANSWERED_AT, event.extras().answeredAt());
    return record;
  }

  static Item of(CatalogItem entry) {
    io.fitq.model.Item item = entry.item();
    return new Item(
        item.slope(), item.difficulty(), item.floor(), item.ceiling(), entry.group(), false);
  }

  static IndexedRecord of(ListedItem row) {
    return record(
        RecordType.ITEM.latest().schema(),
        row.slope(),
        row.difficulty(),
        row.floor(),
        row.ceiling(),
        row.group(),
        false,
        row.slopeError(),
        row.difficultyError());
  }

  static ItemEstimate of(ItemKey key, ItemTally tally) {
    ItemBelief belief = tally.learnt().belief();
    return new ItemEstimate(
        key.trait(),
        key.id(),
        belief.slope(),
        belief.difficulty(),
        tally.floor(),
        tally.ceiling(),
        belief.slopeError(),
        belief.difficultyError(),
        belief.correlation(),
        tally.learnt().answers(),
        tally.learnt().backwards());
  }

  static Item marker() {
    return Item.newBuilder().setEndOfImport(true).build();
  }

  static Rejection of(
      Refusal refusal, @Nullable String userId, Origin origin, byte @Nullable [] value, long now) {
    return new Rejection(
        userId,
        refusal.reason().name(),
        // The message may quote half of a surrogate pair, which UTF-8 cannot carry.
        refusal.message().replaceAll("[\\p{Cs}\\p{Cc}]", "?"),
        origin.topic(),
        origin.partition(),
        origin.offset(),
        value == null
            ? null
            : ByteBuffer.wrap(value, 0, Math.min(value.length, Limits.REJECTED_BYTES)),
        value == null ? 0 : value.length,
        Instant.ofEpochMilli(now));
  }

  private static IndexedRecord record(Schema schema, @Nullable Object... values) {
    IndexedRecord record = new GenericData.Record(schema);
    for (int position = 0; position < values.length; position++) {
      record.put(position, values[position]);
    }
    return record;
  }

  /** A symbol that the revision lacks is written as its readers would resolve it. */
  private static GenericData.EnumSymbol symbol(Schema symbols, Enum<?> constant) {
    return new GenericData.EnumSymbol(
        symbols,
        symbols.hasEnumSymbol(constant.name()) ? constant.name() : symbols.getEnumDefault());
  }
}

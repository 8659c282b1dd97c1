package io.fitq.wire;

import io.fitq.avro.Certificate;
import io.fitq.avro.Classification;
import io.fitq.avro.EventType;
import io.fitq.avro.Item;
import io.fitq.avro.ItemEstimate;
import io.fitq.avro.Outcome;
import io.fitq.avro.Rejection;
import io.fitq.avro.Taste;
import io.fitq.avro.UserEvent;
import io.fitq.items.Appeal;
import io.fitq.items.ItemBelief;
import io.fitq.items.ItemTally;
import io.fitq.model.Description;
import io.fitq.selection.ListedItem;
import io.fitq.session.Estimate;
import io.fitq.session.Limits;
import io.fitq.session.Profile;
import io.fitq.session.Query;
import io.fitq.session.Refusal;
import io.fitq.session.ValueType;
import io.fitq.step.Event;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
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
        query.progress(),
        query.versus(),
        query.itemId() == null ? null : query.explore(),
        Objects.toString(query.study(), null));
  }

  static io.fitq.avro.Estimate of(Estimate estimate) {
    return new io.fitq.avro.Estimate(
        estimate.userId(),
        estimate.trait(),
        estimate.sessionId().toString(),
        Outcome.valueOf(estimate.outcome().name()),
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
        estimate.classification() == null
            ? null
            : Classification.valueOf(estimate.classification().name()),
        estimate.personFit(),
        estimate.startedAt(),
        estimate.endedAt(),
        Objects.toString(estimate.study(), null));
  }

  static io.fitq.avro.Profile of(Profile profile) {
    Profile.Certificate certificate = profile.certificate();
    return new io.fitq.avro.Profile(
        profile.userId(),
        profile.trait(),
        profile.estimate(),
        profile.deviation(),
        profile.responses(),
        profile.updatedAt(),
        certificate == null
            ? null
            : new Certificate(
                certificate.sessionId().toString(),
                certificate.estimate(),
                certificate.epsilon(),
                certificate.delta(),
                certificate.certifiedAt()),
        // Most profiles have neither, and empty streams would add half to the cost of writing one.
        profile.beliefs().named().size() == 0
            ? null
            : profile.tastes().stream().map(AvroRecords::of).toList(),
        profile.beliefs().hidden().size() == 0
            ? null
            : profile.vector().stream().map(AvroRecords::fourDigits).toList());
  }

  private static Taste of(Profile.Taste taste) {
    return new Taste(taste.name(), fourDigits(taste.estimate()), fourDigits(taste.deviation()));
  }

  /** A profile is published for each response, and more digits would only double its JSON. */
  private static double fourDigits(double value) {
    double unit = Math.pow(10, 3 - Math.floor(Math.log10(Math.abs(value))));
    return Double.isFinite(unit) ? Math.rint(value * unit) / unit : value;
  }

  private static <T> @Nullable List<T> orNull(List<T> list) {
    return list.isEmpty() ? null : list;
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
        event.overrides().initialEstimate(),
        event.candidates(),
        event.exclude(),
        event.answeredAt(),
        event.tags().isEmpty() ? null : event.tags().tags(),
        event.rating(),
        event.versus(),
        event.tie() ? true : null);
  }

  static Item of(ListedItem row) {
    Description description = row.description();
    boolean hasVector = row.vector().size() > 0;
    return new Item(
        row.slope(),
        row.difficulty(),
        row.floor(),
        row.ceiling(),
        row.group(),
        false,
        row.slopeError(),
        row.difficultyError(),
        description.tags().isEmpty() ? null : description.tags(),
        description.features().isEmpty() ? null : description.features(),
        hasVector ? row.vector().means() : null,
        hasVector ? row.vector().errors() : null);
  }

  static ItemEstimate of(ItemKey key, ItemTally tally) {
    ItemBelief belief = tally.learnt().belief();
    Appeal appeal = tally.learnt().appeal();
    boolean counts = !appeal.equals(Appeal.NONE);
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
        tally.learnt().backwards(),
        counts ? appeal.skips() : null,
        orNull(appeal.tags()),
        orNull(appeal.vector().means()),
        orNull(appeal.vector().errors()),
        counts ? appeal.asked() : null,
        VoteFields.write(tally.learnt().votes()));
  }

  static Item marker() {
    // A reader of the first release cannot take a null slope.
    return Item.newBuilder().setA(1.0).setEndOfImport(true).build();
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
}

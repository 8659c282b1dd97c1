package io.fitq.wire;

import io.fitq.items.Votes;
import io.fitq.items.Votes.Meetings;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An item's votes, to and from the record in its estimate. */
final class VoteFields {
  private static final FieldNames NAMES =
      new FieldNames(List.of("slope", "opponents", "wins", "ties", "losses"));

  private VoteFields() {}

  static io.fitq.avro.@Nullable Votes write(Votes votes) {
    List<Meetings> all = votes.meetings();
    return all.isEmpty()
        ? null
        : new io.fitq.avro.Votes(
            votes.slope(),
            all.stream().map(Meetings::opponent).toList(),
            all.stream().map(Meetings::wins).toList(),
            all.stream().map(Meetings::ties).toList(),
            all.stream().map(Meetings::losses).toList());
  }

  /** Throws {@link IllegalArgumentException} if the fields do not fit together. */
  static Votes read(@Nullable Map<String, @Nullable Object> record) {
    if (record == null) {
      return Votes.NONE;
    }
    Fields fields = new Fields(NAMES, (name, value) -> {});
    record.forEach(fields);
    List<String> opponents = Objects.requireNonNullElse(fields.ids("opponents"), List.of());
    long[] wins = counts(fields, "wins", opponents.size());
    long[] ties = counts(fields, "ties", opponents.size());
    long[] losses = counts(fields, "losses", opponents.size());
    return new Votes(
        Objects.requireNonNullElse(fields.number("slope"), Double.NaN),
        IntStream.range(0, opponents.size())
            .mapToObj(i -> new Meetings(opponents.get(i), wins[i], ties[i], losses[i]))
            .toList());
  }

  private static long[] counts(Fields fields, String name, int opponents) {
    List<Double> counts = fields.numbers(name);
    if (counts.size() != opponents || counts.stream().anyMatch(each -> each != Math.rint(each))) {
      throw new IllegalArgumentException(name + " must have a whole number for each opponent");
    }
    return counts.stream().mapToLong(Double::longValue).toArray();
  }
}

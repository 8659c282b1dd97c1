package io.fitq.report;

import io.fitq.files.Source;
import io.fitq.session.Refusal;
import java.util.EnumMap;
import java.util.Map;

/** Counts the events of a log that were refused, by reason. */
public final class RefusedEvents {
  private record Refused(long count, long firstLine, String message) {}

  private final Map<Refusal.Reason, Refused> refused = new EnumMap<>(Refusal.Reason.class);

  public void count(long line, Refusal refusal, boolean hasBank) {
    // The service's cure is not always the one that applies to a file.
    String message =
        switch (refusal.reason()) {
          case SESSION_ENDED -> "the user's session had ended";
          case CATALOG_NOT_READY -> "the trait needs its catalog; give --bank and --trait";
          case UNKNOWN_ITEM ->
              hasBank
                  ? refusal.message()
                  : "an item's parameters are unknown; give --bank, or add --learn-items";
          case UNKNOWN_TRAIT -> refusal.message() + ", or name it with --trait";
          default -> refusal.message();
        };
    refused.merge(
        refusal.reason(),
        new Refused(1, line, message),
        (first, next) -> new Refused(first.count() + 1, first.firstLine(), first.message()));
  }

  public boolean isEmpty() {
    return refused.isEmpty();
  }

  /** Leaves one note for each reason. */
  public void noteOn(Source source) {
    refused.forEach(
        (reason, rows) ->
            source.note(
                "refused as %s: %s (the first on line %s: %s)"
                    .formatted(reason, rows.count(), rows.firstLine(), rows.message())));
  }
}

package io.fitq.step;

import io.fitq.selection.Range;
import io.fitq.session.Limits;
import io.fitq.session.Rule;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.session.ValueType;
import io.fitq.user.Question;
import org.jspecify.annotations.Nullable;

/** Says why a trait must reject an event, whatever is stored of its user. Null means no reason. */
final class Admission {
  private static final String TIE_ALONE = "a tie needs a pair; name its items in itemId and versus";
  private static final String RATED_PAIR =
      "a rating is for one item; a pair takes a response or a tie";

  private Admission() {}

  static @Nullable String problem(Event event, Settings trait, long now) {
    if (event.candidates() != null && !trait.get(Setting.CATALOG)) {
      return "candidates needs a trait with catalog: true";
    }
    Long answeredAt = event.answeredAt();
    if (answeredAt != null && answeredAt > now + Limits.CLOCK_SKEW.toMillis()) {
      return "answeredAt is '"
          + answeredAt
          + "', over a day in the future; send milliseconds since the epoch";
    }
    Double rating = event.rating();
    String ofRating = rating == null ? null : ofRating(rating, event, trait);
    return ofRating != null ? ofRating : ofPair(event, trait);
  }

  /** Returns why an answer does not suit what a session has found it to be about. */
  static @Nullable String ofAnswer(
      Event event, Question shown, @Nullable Question pending, Settings session) {
    if (shown.versus() == null) {
      // A client that echoes only the first item must not have its vote taken for a yes to that.
      if (session.asksPairs() && !shown.equals(pending)) {
        return "the trait asks pairs, so name both items in itemId and versus, or neither";
      }
      return event.tie() ? TIE_ALONE : null;
    }
    return event.rating() != null ? RATED_PAIR : ofPair(event, session);
  }

  private static @Nullable String ofPair(Event event, Settings trait) {
    if (!event.answers()) {
      return null;
    }
    if (event.versus() == null) {
      return event.tie() && event.itemId() != null ? TIE_ALONE : null;
    }
    if (trait.get(Setting.RULE) != Rule.TRACK) {
      return "versus needs rule track; under rule %s a comparison says nothing of the user's value"
          .formatted(ValueType.lowerCase(trait.get(Setting.RULE)));
    }
    if (!trait.hasLogisticModel()) {
      return "versus needs a trait with model logistic";
    }
    return trait.get(Setting.CATALOG) ? null : "versus needs a trait with learnItems or a catalog";
  }

  private static @Nullable String ofRating(double rating, Event event, Settings trait) {
    Range scale = trait.find(Setting.RATINGS).orElse(null);
    if (scale == null) {
      return event.type() == Event.Type.RESPONSE && event.response() == null
          ? "rating needs a trait with ratings and yesFrom; set those, or send a response"
          : null;
    }
    if (event.type() != Event.Type.RESPONSE) {
      return "rating would be lost on an event whose type is not RESPONSE";
    }
    if (event.versus() != null) {
      return RATED_PAIR;
    }
    if (rating < scale.lowest() || rating > scale.highest()) {
      return "rating must be from %s to %s, but is '%s'"
          .formatted(print(scale.lowest()), print(scale.highest()), print(rating));
    }
    double yesFrom = trait.get(Setting.YES_FROM);
    Boolean response = event.response();
    return response == null || response == (rating >= yesFrom)
        ? null
        : "response contradicts the rating '%s', since yesFrom is %s; send only one of them"
            .formatted(print(rating), print(yesFrom));
  }

  private static String print(double value) {
    return ValueType.printNumber(value);
  }
}

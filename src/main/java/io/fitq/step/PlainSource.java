package io.fitq.step;

import static java.util.Objects.requireNonNull;

import io.fitq.session.Refusal.Reason;
import io.fitq.session.Setting;
import io.fitq.user.Question;
import org.jspecify.annotations.Nullable;

/** Plain difficulties, which are no items. */
record PlainSource() implements QuestionSource {
  @Override
  public Response response(SessionHeader header, Event event, @Nullable Question pending) {
    return Response.of(shown(header, event, pending).tagged(event.tags()), header, event, pending);
  }

  static Question shown(SessionHeader header, Event event, @Nullable Question pending) {
    Double difficulty = event.difficulty();
    if (event.versus() != null || (difficulty == null && event.itemId() != null)) {
      throw new Refused(
          Reason.UNKNOWN_ITEM,
          "itemId needs a trait with catalog: true; send the difficulty instead");
    }
    // A client that echoes a catalog query's difficulty without its id still means that item.
    return difficulty == null || (pending != null && isEcho(header, difficulty, pending))
        ? requireNonNull(pending)
        : Question.plain(header.settings(), difficulty);
  }

  @Override
  public boolean listsItems() {
    return false;
  }

  /** Says whether a difficulty is the pending one, after a trip through a float or through text. */
  private static boolean isEcho(SessionHeader header, double difficulty, Question asked) {
    double exact = asked.item().difficulty();
    double error = Math.abs(difficulty - exact);
    if (asked.itemId() != null) {
      // Six significant digits or six decimals, as C's %g and %f print.
      return error <= Math.max(5e-7, 5e-6 * Math.abs(exact));
    }
    // Far from 0 a float is coarser than ε, and the user may really have been shown that one.
    return error == 0
        || (header.settings().drawsItsQuestions()
            && (float) difficulty == (float) exact
            && error <= header.settings().get(Setting.EPSILON) / 100);
  }
}

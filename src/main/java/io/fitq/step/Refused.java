package io.fitq.step;

import io.fitq.session.Refusal;
import io.fitq.session.Refusal.Reason;

/** Ends a step whose event cannot be applied. The step is pure, so there is nothing to undo. */
final class Refused extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Reason reason;

  Refused(Reason reason, String message) {
    super(message, null, /* enableSuppression= */ false, /* writableStackTrace= */ false);
    this.reason = reason;
  }

  Refusal refusal() {
    return new Refusal(reason, String.valueOf(getMessage()));
  }
}

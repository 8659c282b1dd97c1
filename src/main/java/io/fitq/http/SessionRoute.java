package io.fitq.http;

import io.fitq.session.Refusal;
import io.fitq.session.Refusal.Reason;
import io.fitq.session.Traits;
import io.fitq.streams.SessionLookup;
import io.javalin.http.Context;

/** Answers where a user stands on a trait, from this instance's store or from the owner's. */
record SessionRoute(SessionLookup lookup, Traits traits, Forwarder forwarder) {
  void get(Context context, String userId, String trait, boolean trace) {
    boolean forwarded = forwarder.acknowledge(context);
    SessionLookup.Answer answer = lookup.find(userId, trait);
    if (answer instanceof SessionLookup.Found found) {
      Replies.json(context, 200, SessionJson.of(found.session(), trace));
    } else if (answer instanceof SessionLookup.Absent) {
      throw absent(trait);
    } else if (answer instanceof SessionLookup.Damaged) {
      throw Problem.conflict(Refusal.SESSION_DAMAGED);
    } else if (answer instanceof SessionLookup.Elsewhere elsewhere && !forwarded) {
      forwarder.relay(context, elsewhere.owner(), Target.lookup(userId, trait, trace));
    } else {
      throw Problem.rebalancing();
    }
  }

  private Problem absent(String trait) {
    return traits.find(trait) == null
        ? Problem.unknownTrait()
        : Problem.notFound(
            Reason.NO_SESSION.name(),
            "no session is stored for this user and trait; an event of type START opens one");
  }
}

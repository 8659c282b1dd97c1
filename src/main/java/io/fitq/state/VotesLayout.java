package io.fitq.state;

import io.fitq.items.Votes;
import io.fitq.items.Votes.Meetings;
import java.util.ArrayList;
import java.util.List;

/** The bytes of a learnt item's votes, since format version 3. */
final class VotesLayout {
  private VotesLayout() {}

  static void write(ValueWriter out, Votes votes) {
    out.count(votes.meetings().size());
    for (Meetings each : votes.meetings()) {
      out.text(each.opponent()).count(each.wins()).count(each.ties()).count(each.losses());
    }
    if (!votes.isEmpty()) {
      out.number(votes.slope());
    }
  }

  static Votes read(ValueReader in) {
    int opponents = in.predates(FormatVersion.THIRD) ? 0 : in.count(Votes.MOST_OPPONENTS);
    if (opponents == 0) {
      return Votes.NONE;
    }
    List<Meetings> meetings = new ArrayList<>(opponents);
    while (meetings.size() < opponents) {
      meetings.add(new Meetings(in.text(), in.longCount(), in.longCount(), in.longCount()));
    }
    return new Votes(in.number(), meetings);
  }
}

package io.fitq.state;

import io.fitq.crowd.Bracket;
import io.fitq.crowd.Goal;
import io.fitq.crowd.Rounds;
import io.fitq.crowd.Study;
import io.fitq.crowd.StudyNews;
import io.fitq.crowd.StudyOutcome;
import io.fitq.crowd.Sums;
import io.fitq.crowd.Terms;
import io.fitq.crowd.Ticket;
import io.fitq.crowd.Verdict;
import io.fitq.selection.Levels;
import io.fitq.selection.Range;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;

/** The bytes of a study of a crowd, and of its news. */
public enum StudyLayout implements StageLayout<StudyNews, Study> {
  INSTANCE;

  private static final int ASKED = 0;
  private static final int ANSWERED = 1;
  private static final int BEGUN = 2;
  private static final int TURNED_AWAY = 3;

  @Override
  public void writeNews(ValueWriter out, StudyNews news) {
    if (news instanceof StudyNews.Asked asked) {
      write(write(out.count(ASKED), asked.ticket()), asked.terms()).count(asked.at());
    } else if (news instanceof StudyNews.Answered answered) {
      write(out.count(ANSWERED), answered.ticket()).flag(answered.yes());
    } else if (news instanceof StudyNews.Begun begun) {
      write(out.count(BEGUN).uuid(begun.id()), begun.terms());
    } else if (news instanceof StudyNews.TurnedAway turnedAway) {
      out.count(TURNED_AWAY).count(turnedAway.at());
    }
  }

  @Override
  public StudyNews readNews(String key, ValueReader in) {
    return switch (in.count(TURNED_AWAY)) {
      case ASKED -> new StudyNews.Asked(readTicket(in), readTerms(in), in.longCount());
      case ANSWERED -> new StudyNews.Answered(readTicket(in), in.flag());
      case BEGUN -> new StudyNews.Begun(in.uuid(), readTerms(in));
      default -> new StudyNews.TurnedAway(in.longCount());
    };
  }

  @Override
  public void writeState(ValueWriter out, Study study) {
    write(out.uuid(study.id()), study.terms());
    Rounds rounds = study.rounds();
    out.count(rounds.waiting().size());
    rounds.waiting().forEach((round, it) -> write(out.count(round).count(it.begunAt()), it.sums()));
    write(out, rounds.admitted());
    out.count(rounds.current()).count(rounds.firstWaiting());
    out.bytes(study.bracket().fromBelow().toByteArray());
    out.bytes(study.bracket().fromAbove().toByteArray());
    out.count(study.unplanned()).count(study.lastAskedAt());
    Verdict end = study.end();
    out.flag(end != null);
    if (end != null) {
      out.text(Objects.requireNonNull(end.outcome()).name()).optionalNumber(end.estimate());
      out.optionalNumber(end.lower()).optionalNumber(end.upper());
    }
  }

  @Override
  public Study readState(ValueReader in) {
    UUID id = in.uuid();
    Terms terms = readTerms(in);
    Map<Integer, Rounds.Waiting> waiting = new HashMap<>();
    for (int left = in.count(); left > 0; left--) {
      waiting.put(in.count(), new Rounds.Waiting(in.longCount(), readSums(in, terms.count())));
    }
    return new Study(
        id,
        terms,
        new Rounds(readSums(in, terms.count()), waiting, in.count(), in.count()),
        new Bracket(BitSet.valueOf(in.bytes()), BitSet.valueOf(in.bytes())),
        in.count(),
        in.longCount(),
        in.flag()
            ? new Verdict(
                StudyOutcome.valueOf(in.text()),
                in.optionalNumber(),
                in.optionalNumber(),
                in.optionalNumber())
            : null);
  }

  static ValueWriter write(ValueWriter out, Ticket ticket) {
    out.uuid(ticket.study()).count(ticket.round());
    return out.count(ticket.level()).number(ticket.prediction());
  }

  static Ticket readTicket(ValueReader in) {
    return new Ticket(in.uuid(), in.count(), in.count(Terms.MAX_LEVELS - 1), in.number());
  }

  private static ValueWriter write(ValueWriter out, Terms terms) {
    Levels levels = terms.levels();
    out.number(levels.range().lowest()).number(levels.range().highest()).number(levels.spacing());
    out.flag(terms.rising()).text(terms.goal().name()).number(terms.share());
    out.number(terms.epsilon()).number(terms.delta()).number(terms.cost());
    return out.number(terms.tolerance()).count(terms.maxPeople()).count(terms.idleTimeout());
  }

  private static Terms readTerms(ValueReader in) {
    return new Terms(
        new Levels(new Range(in.number(), in.number()), in.number()),
        in.flag(),
        Goal.valueOf(in.text()),
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        in.count(),
        in.longCount());
  }

  /** It is written for every piece of news, and most levels have few questions and no bets. */
  private static void write(ValueWriter out, Sums sums) {
    for (int level = 0; level < sums.asked().length; level++) {
      out.count(sums.asked()[level]);
      if (sums.asked()[level] > 0) {
        boolean hasBets = sums.forHigher()[level] != 0 || sums.forLower()[level] != 0;
        out.count(sums.yes()[level]).count(sums.open()[level]).flag(hasBets);
        if (hasBets) {
          out.number(sums.forHigher()[level]).number(sums.forLower()[level]);
        }
      }
    }
  }

  private static Sums readSums(ValueReader in, int levels) {
    Sums sums = Sums.empty(levels);
    for (int level = 0; level < levels; level++) {
      int asked = in.count();
      if (asked > 0) {
        sums.asked()[level] = asked;
        sums.yes()[level] = in.count(asked);
        sums.open()[level] = in.count(asked - sums.yes()[level]);
        if (in.flag()) {
          sums.forHigher()[level] = in.number();
          sums.forLower()[level] = in.number();
        }
      }
    }
    return sums;
  }
}

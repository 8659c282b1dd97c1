package io.fitq.state;

import io.fitq.inference.Lottery;
import io.fitq.inference.Observation;
import io.fitq.inference.SkipRoom;
import io.fitq.inference.Stake;
import io.fitq.model.Item;
import io.fitq.selection.Clue;
import io.fitq.selection.UsedItem;
import io.fitq.selection.UsedItem.Reply;
import io.fitq.step.SessionHeader;
import io.fitq.user.Question;
import org.jspecify.annotations.Nullable;

/** The bytes of a question: one that is pending, one that was answered, and a used catalog item. */
final class QuestionLayout {
  private static final int YES = 1;
  private static final int OWN_PARAMETERS = 2;

  /** Since format version 2. */
  private static final int WITH_LOT = 4;

  // Since format version 3. The flags' highest digits are the steps of room that skips have taken.
  private static final int SKIPPED = 8;
  private static final int LOST_STEP = 16;

  private static final int PLAIN = 0;
  private static final int ITEM = 1;

  /** Since format version 2. */
  private static final int UNSETTLED_ITEM = 2;

  /** Since format version 3. Its two items follow. */
  private static final int PAIR = 3;

  /** Since format version 3. It is added to the kind of an item. */
  private static final int EXPLORES = 8;

  private static final int COUNTED = 1;

  // Since format version 2.
  private static final int WITH_CLUE = 2;
  private static final int CLUE_SAYS_YES = 4;
  private static final int WAS_UNSETTLED = 8;

  private QuestionLayout() {}

  static void writeQuestion(ValueWriter out, Question question) {
    Question second = question.versus();
    if (second == null) {
      writeSingle(out, question);
    } else {
      writeSingle(out.count(PAIR), question);
      writeSingle(out, second);
    }
  }

  private static void writeSingle(ValueWriter out, Question question) {
    if (question.itemId() == null) {
      out.count(PLAIN).number(question.item().difficulty());
    } else {
      int kind = question.unsettled() ? UNSETTLED_ITEM : ITEM;
      out.count(kind | (question.explores() ? EXPLORES : 0)).text(question.itemId());
      writeItem(out, question.item()).optionalText(question.group());
    }
  }

  static Question readQuestion(ValueReader in, SessionHeader header) {
    int kind = in.count(EXPLORES | PAIR);
    return switch (kind) {
      case PLAIN -> new Question(header.plainItem(in.number()), null, null);
      case PAIR -> readNamed(in, in.count()).against(readNamed(in, in.count()));
      default -> readNamed(in, kind);
    };
  }

  private static Question readNamed(ValueReader in, int flags) {
    int kind = flags & ~EXPLORES;
    if (kind != ITEM && kind != UNSETTLED_ITEM) {
      throw StoredFormatException.damaged("a question is of no known kind");
    }
    String itemId = in.text();
    Question item = new Question(readItem(in), itemId, in.optionalText(), kind == UNSETTLED_ITEM);
    return flags == kind ? item : item.exploring();
  }

  static void writeObservation(ValueWriter out, Observation observation, SessionHeader header) {
    double difficulty = observation.item().difficulty();
    int flags =
        (observation.yes() ? YES : 0)
            | (observation.skipped() ? SKIPPED : 0)
            | (LOST_STEP * (int) (SkipRoom.STEPS * (1 - observation.room())));
    Lottery lot = observation.lot();
    if (lot != null) {
      out.count(flags | WITH_LOT).number(difficulty);
      out.count(lot.centre()).count(lot.below()).count(lot.above()).shortNumber(lot.slope());
    } else if (observation.equals(plain(header, flags, difficulty, null))) {
      out.count(flags).number(difficulty);
    } else {
      writeItem(out.count(flags | OWN_PARAMETERS), observation.item());
      out.number(observation.stake().size());
    }
  }

  static Observation readObservation(ValueReader in, SessionHeader header) {
    int flags = in.count(LOST_STEP * SkipRoom.STEPS - 1);
    if ((flags & OWN_PARAMETERS) == 0) {
      return plain(
          header,
          flags,
          in.number(),
          (flags & WITH_LOT) == 0
              ? null
              : new Lottery(in.longCount(), in.count(), in.count(), in.shortNumber()));
    }
    boolean yes = (flags & YES) != 0;
    return new Observation(
        readItem(in), yes, Stake.of(in.number()), null, (flags & SKIPPED) != 0, room(flags));
  }

  private static Observation plain(
      SessionHeader header, int flags, double difficulty, @Nullable Lottery lot) {
    Observation answered =
        header.plainObservation(difficulty, (flags & YES) != 0, lot).within(room(flags));
    return (flags & SKIPPED) == 0 ? answered : answered.asSkip();
  }

  private static double room(int flags) {
    int lostSteps = flags / LOST_STEP;
    return 1 - (double) lostSteps / SkipRoom.STEPS;
  }

  static void writeUsedItem(ValueWriter out, UsedItem item) {
    Clue clue = item.clue();
    int clueFlags = clue == null ? 0 : WITH_CLUE | (clue.yes() ? CLUE_SAYS_YES : 0);
    out.text(item.id())
        .optionalText(item.group())
        .count((item.counted() ? COUNTED : 0) | (item.unsettled() ? WAS_UNSETTLED : 0) | clueFlags);
    if (clue != null) {
      out.number(clue.mean()).shortNumber(clue.variance());
      out.shortNumber(clue.shift()).shortNumber(clue.narrowing()).shortNumber(clue.pull());
    }
  }

  static UsedItem readUsedItem(ValueReader in) {
    String id = in.text();
    String group = in.optionalText();
    int flags = in.count(COUNTED | WITH_CLUE | CLUE_SAYS_YES | WAS_UNSETTLED);
    Clue clue =
        (flags & WITH_CLUE) == 0
            ? null
            : new Clue(
                (flags & CLUE_SAYS_YES) != 0,
                in.number(),
                in.shortNumber(),
                in.shortNumber(),
                in.shortNumber(),
                in.shortNumber());
    return new UsedItem(id, group, reply(flags), clue);
  }

  private static Reply reply(int flags) {
    return switch (flags & (COUNTED | WAS_UNSETTLED)) {
      case 0 -> Reply.SKIP;
      case COUNTED -> Reply.EVIDENCE;
      case COUNTED | WAS_UNSETTLED -> Reply.UNSETTLED;
      default -> throw StoredFormatException.damaged("a skipped item is marked as answered");
    };
  }

  private static ValueWriter writeItem(ValueWriter out, Item item) {
    return out.number(item.slope())
        .number(item.difficulty())
        .number(item.floor())
        .number(item.ceiling());
  }

  private static Item readItem(ValueReader in) {
    return new Item(in.number(), in.number(), in.number(), in.number());
  }
}

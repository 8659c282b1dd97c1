package io.fitq.state;

import io.fitq.items.AnswerCounts;
import io.fitq.items.ItemBelief;
import io.fitq.items.ItemNews;
import io.fitq.items.ItemNews.Start;
import io.fitq.items.ItemTally;
import io.fitq.items.LearntItem;
import io.fitq.items.Votes;
import io.fitq.model.Belief;
import io.fitq.model.Item;
import java.util.List;

/**
 * The bytes of a learnt item in its store, and of the news on its way there. Both are since format
 * version 2. The trait and the item's id are in the key.
 */
public final class ItemLayout implements StageLayout<ItemNews, ItemTally> {
  public static final ItemLayout INSTANCE = new ItemLayout();

  private static final int ANSWER = 0;
  private static final int SECOND_LOOK = 1;
  private static final int DELETION = 2;

  // Since format version 3.
  private static final int VOTE = 3;
  private static final int SKIP = 4;
  private static final int MET = 5;

  private static final List<Votes.Result> RESULTS =
      List.of(Votes.Result.LOSS, Votes.Result.TIE, Votes.Result.WIN);

  private ItemLayout() {}

  @Override
  public void writeNews(ValueWriter out, ItemNews news) {
    if (news instanceof ItemNews.Answer answer) {
      write(out.count(ANSWER).flag(answer.yes()), answer.user());
      writeStart(out, answer.start()).flag(answer.listed());
      AppealLayout.write(out, answer.met());
    } else if (news instanceof ItemNews.Skip skip) {
      writeStart(out.count(SKIP), skip.start());
    } else if (news instanceof ItemNews.Met vote) {
      AppealLayout.write(out.count(MET), vote.met());
    } else if (news instanceof ItemNews.SecondLook look) {
      write(write(out.count(SECOND_LOOK).flag(look.yes()), look.was()), look.now());
    } else if (news instanceof ItemNews.Vote vote) {
      out.count(VOTE).text(vote.opponent()).count(RESULTS.indexOf(vote.result()));
      writeStart(out, vote.start()).flag(vote.listed());
    } else {
      out.count(DELETION);
    }
  }

  @Override
  public ItemNews readNews(String itemId, ValueReader in) {
    return switch (in.count(MET)) {
      case SKIP -> new ItemNews.Skip(itemId, readStart(in));
      case MET -> new ItemNews.Met(itemId, AppealLayout.readEncounter(in));
      case VOTE ->
          new ItemNews.Vote(
              itemId,
              in.text(),
              RESULTS.get(in.count(RESULTS.size() - 1)),
              readStart(in),
              in.flag());
      case ANSWER ->
          new ItemNews.Answer(
              itemId,
              in.flag(),
              readUser(in),
              readStart(in),
              in.flag(),
              AppealLayout.readEncounter(in));
      case SECOND_LOOK -> new ItemNews.SecondLook(itemId, in.flag(), readUser(in), readUser(in));
      default -> new ItemNews.Deletion(itemId);
    };
  }

  @Override
  public void writeState(ValueWriter out, ItemTally tally) {
    LearntItem learnt = tally.learnt();

    writeStart(out, new Start(tally.start(), tally.floor(), tally.ceiling()));
    write(out, learnt.belief()).number(learnt.belief().correlation());
    out.count(learnt.answers()).flag(learnt.backwards());
    VotesLayout.write(out, learnt.votes());
    AppealLayout.write(out, learnt.appeal());
    int[] triples = tally.counts().triples();
    out.count(tally.counts().size());
    for (int at = 0; at < triples.length; at += 3) {
      // The step from the cell before takes one byte, where its number would take two.
      out.count(triples[at] - (at == 0 ? 0 : triples[at - 3]));
      out.count(triples[at + 1]).count(triples[at + 2]);
    }
  }

  @Override
  public ItemTally readState(ValueReader in) {
    Start start = readStart(in);
    LearntItem learnt =
        new LearntItem(
            new ItemBelief(in.number(), in.number(), in.number(), in.number(), in.number()),
            in.longCount(),
            in.flag(),
            VotesLayout.read(in),
            AppealLayout.readAppeal(in));
    int[] triples = new int[3 * in.count(AnswerCounts.CELLS)];
    for (int at = 0; at < triples.length; at += 3) {
      int previous = at == 0 ? 0 : triples[at - 3];
      triples[at] = previous + in.count(AnswerCounts.CELLS - 1 - previous);
      triples[at + 1] = in.count(Short.MAX_VALUE);
      triples[at + 2] = in.count(Short.MAX_VALUE);
    }
    return new ItemTally(
        start.belief(), start.floor(), start.ceiling(), new AnswerCounts(triples), learnt);
  }

  /** The errors of a starting belief are independent, and most items have no floor or ceiling. */
  private static ValueWriter writeStart(ValueWriter out, Start start) {
    boolean bounded = start.floor() != 0 || start.ceiling() != 1;
    write(out, start.belief()).flag(bounded);
    return bounded ? out.number(start.floor()).number(start.ceiling()) : out;
  }

  private static Start readStart(ValueReader in) {
    ItemBelief belief = new ItemBelief(in.number(), in.number(), in.number(), in.number(), 0);
    Start start = in.flag() ? new Start(belief, in.number(), in.number()) : new Start(belief, 0, 1);
    Item.check(belief.slope(), belief.difficulty(), start.floor(), start.ceiling());
    return start;
  }

  private static ValueWriter write(ValueWriter out, ItemBelief belief) {
    out.number(belief.slope()).number(belief.difficulty());
    return out.number(belief.slopeError()).number(belief.difficultyError());
  }

  private static ValueWriter write(ValueWriter out, Belief user) {
    return out.number(user.mean()).shortNumber((float) user.variance());
  }

  private static Belief readUser(ValueReader in) {
    return new Belief(in.number(), in.shortNumber());
  }
}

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
import io.fitq.inference.AppendLog;
import io.fitq.items.AnswerCounts;
import io.fitq.items.Appeal;
import io.fitq.items.Appeal.Surplus;
import io.fitq.items.Encounter;
import io.fitq.items.ItemBelief;
import io.fitq.items.ItemNews;
import io.fitq.items.ItemTally;
import io.fitq.items.LearntItem;
import io.fitq.items.LiveItems;
import io.fitq.items.TagNews;
import io.fitq.items.Votes;
import io.fitq.items.Votes.Meetings;
import io.fitq.model.Belief;
import io.fitq.model.Beliefs;
import io.fitq.model.HiddenTastes;
import io.fitq.model.Innovation;
import io.fitq.model.Item;
import io.fitq.model.NamedBeliefs;
import io.fitq.model.News;
import io.fitq.model.RatingHabit;
import io.fitq.model.Tastes;
import io.fitq.model.Weights;
import io.fitq.selection.Clue;
import io.fitq.selection.Levels;
import io.fitq.selection.ListedItem;
import io.fitq.selection.Range;
import io.fitq.selection.UsedItem;
import io.fitq.selection.UsedItem.Reply;
import io.fitq.session.Profile;
import io.fitq.session.Settings;
import io.fitq.state.StageStore.Kept;
import io.fitq.step.Event;
import io.fitq.step.Event.Said;
import io.fitq.step.ItemLearning;
import io.fitq.step.OneQuestion;
import io.fitq.step.Overrides;
import io.fitq.step.Session;
import io.fitq.step.SessionHeader;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.Tally;
import io.fitq.step.Tracking;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import io.fitq.support.Pairs;
import io.fitq.user.Question;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * What the fixtures of format 3 hold besides stories. The numbers are written out and not learnt,
 * so that no prior bears on them, and they differ, so that two fields cannot change places
 * unnoticed.
 */
final class Specimens {
  static final Place PLACE = new Place(-7, 3, 1234);
  static final Tastes TASTES =
      new Tastes(
          NamedBeliefs.of(new String[] {"drama", "größe"}, beliefs(0.75f)),
          HiddenTastes.of(
              new float[] {0.5f, -1.25f}, new float[] {0.02f, 0.5f, -0.03f, 0.04f, 0.75f}),
          new RatingHabit(
              Arrays.hashCode(new double[] {1, 5, 4}), new byte[] {3, 0, 1, 0, 4, 0, 9, 0, 2}));

  private static final UUID STUDY = new UUID(5, 6);
  static final Ticket TICKET = new Ticket(STUDY, 2, 1, 0.625);
  private static final Terms TERMS =
      new Terms(
          new Levels(new Range(10, 30), 10),
          true,
          Goal.THRESHOLD,
          0.4,
          12,
          0.05,
          3,
          0.1,
          900,
          6000);

  private static final Question A = new Question(new Item(1.5, -1, 0, 1), "a", "g", true);
  private static final Question B = new Question(new Item(1.5, 0.25, 0, 1), "b", null);
  private static final Tracking TRACKED =
      new Tracking(
          19,
          2,
          0.125,
          1.25,
          0.5,
          AppendLog.<UsedItem>empty()
              .plus(new UsedItem("c", "g", false))
              .plus(
                  new UsedItem(
                      "d",
                      null,
                      Reply.UNSETTLED,
                      new Clue(true, 0.5, 0.75f, 0.25f, 0.125f, -0.5f))));

  static final User RATER =
      user(
          "rater",
          "rule=track tastes=2 ratings=1,5 yesFrom=4",
          TRACKED,
          A.exploring(),
          new Said(null, 5.0, false));
  static final User BUYER =
      user(
          "buyer",
          "rule=crowd range=10,30 spacing=10 epsilon=12 delta=0.05",
          new OneQuestion(TICKET),
          new Question(new Item(1, 20, 0, 1), null, null),
          Said.of(true));
  static final List<User> USERS =
      List.of(
          RATER,
          BUYER,
          user("voter", "rule=track tastes=2 ask=pairs", TRACKED, A.against(B), Said.TIE));

  private static final ItemBelief START = new ItemBelief(1.5, -1, 0.25, 0.5, 0);
  private static final Belief WAS = new Belief(0.5, 0.25);
  private static final Encounter MET =
      new Encounter(
          true,
          List.of("drama"),
          beliefs(0.125f),
          new Beliefs(new float[] {0.5f, -1.25f}, new float[2]),
          new Innovation(0.3, 0.2),
          new Surplus(0.4, -0.1));

  static final Stage<ItemNews, ItemTally> ITEMS =
      new Stage<>(
          "item",
          ItemLayout.INSTANCE,
          List.of(item()),
          List.of(
              new ItemNews.Answer("i", true, WAS, new ItemNews.Start(START, 0.25, 0.9), false, MET),
              new ItemNews.SecondLook("i", false, WAS, new Belief(-1, 0.125)),
              new ItemNews.Vote("i", "j", Votes.Result.WIN, new ItemNews.Start(START, 0, 1), true),
              new ItemNews.Skip("i", new ItemNews.Start(START, 0.25, 0.9)),
              new ItemNews.Met("i", MET),
              new ItemNews.Deletion("i")));

  static final Stage<TagNews, NamedBeliefs> TAGS =
      new Stage<>(
          "tags",
          TagLayout.INSTANCE,
          List.of(TASTES.named()),
          List.of(
              new TagNews(
                  3,
                  Weights.of(new TreeMap<>(Map.of("drama", 0.5, "price", -1.5))),
                  beliefs(0.625f),
                  new Innovation(0.3, 0.2)),
              TagNews.deletion(3)));

  static final Stage<StudyNews, Study> STUDIES =
      new Stage<>(
          "study",
          StudyLayout.INSTANCE,
          List.of(study(null), study(new Verdict(StudyOutcome.CERTIFIED, 20.0, 10.0, 30.0))),
          List.of(
              new StudyNews.Asked(TICKET, TERMS, MemoryStore.NOW),
              new StudyNews.Answered(TICKET, true),
              new StudyNews.Begun(new UUID(7, 8), TERMS),
              new StudyNews.TurnedAway(MemoryStore.NOW)));

  static final List<Stage<?, ?>> STAGES = List.of(ITEMS, TAGS, STUDIES);

  private Specimens() {}

  /** A user with an open session, and their next answer. */
  record User(String id, Settings settings, UserState state, Said next) {
    Transition answer(UserState from) {
      long now = MemoryStore.NOW;
      List<ListedItem> rows = Stream.of("a", "b", "e").map(ListedItem::unknown).toList();
      LiveItems items = settings.learnsItems() ? ItemLearning.local(settings, rows).items() : null;
      return Sessions.step(
          from,
          Event.response(Story.TRAIT, next, Event.Shown.PENDING),
          new StepContext(
              id, settings, ItemLearning.placed(rows), items, now, now, () -> new UUID(3, 4)));
    }

    @Override
    public String toString() {
      return id;
    }
  }

  /** Some states of a second stage, and one of each kind of its news. */
  record Stage<N extends News, S>(
      String name, StageLayout<N, S> layout, List<S> states, List<N> news) {
    Map<String, byte[]> encoded() {
      Map<String, byte[]> values = new TreeMap<>();
      for (int at = 0; at < states.size(); at++) {
        values.put(
            name + " " + at, new Kept<>(states.get(at), PLACE).write(layout, new ValueWriter(16)));
      }
      for (int at = 0; at < news.size(); at++) {
        values.put(name + " news " + at, layout.encode(news.get(at)));
      }
      return values;
    }

    Kept<S> storedState(int at) {
      return Kept.read(layout, Fixtures.value("stages-3", name + " " + at));
    }

    N storedNews(int at) {
      return layout.decode(news.get(at).key(), Fixtures.value("stages-3", name + " news " + at));
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private static User user(String id, String text, Tally tally, Question pending, Said next) {
    long now = MemoryStore.NOW;
    Settings settings = Pairs.trait(text).build();
    SessionHeader header =
        SessionHeader.of(id, Story.TRAIT, new UUID(1, 2), now - 9, settings, Overrides.NONE);
    Session open =
        new Session.Open(header, tally, tally.responses() + tally.skips() + 1, pending, now);
    Profile profile =
        new Profile(id, Story.TRAIT, 1.25, 0.5, 19, Instant.ofEpochMilli(now), null, TASTES);
    return new User(
        id, settings, UserState.of(open, settings.keepsProfiles() ? profile : null), next);
  }

  private static ItemTally item() {
    return new ItemTally(
        START,
        0.25,
        0.9,
        new AnswerCounts(new int[] {1900, 200, 3, 2184, 4, 0, 2185, 0, 16}),
        new LearntItem(
            new ItemBelief(1.25, 0.5, 0.125, 0.25, -0.5),
            241,
            true,
            new Votes(1.75, List.of(new Meetings("j", 7, 2, 5), new Meetings("k", 0, 1, 3))),
            new Appeal(beliefs(-0.25f), List.of("drama", "western"), 31, 6, new Surplus(2.5, -1))));
  }

  private static Study study(Verdict end) {
    Sums admitted =
        new Sums(
            new int[] {40, 25, 0},
            new int[] {31, 9, 0},
            new int[] {1, 0, 0},
            new double[] {4.5, 0, 0},
            new double[] {-2.25, 0, 0});
    Sums waiting =
        new Sums(
            new int[] {0, 6, 3},
            new int[] {0, 2, 0},
            new int[] {0, 3, 1},
            new double[] {0, -0.5, 0},
            new double[] {0, 0.125, 0});
    return new Study(
        STUDY,
        TERMS,
        new Rounds(admitted, Map.of(2, new Rounds.Waiting(MemoryStore.NOW - 9, waiting)), 3, 2),
        new Bracket(BitSet.valueOf(new byte[] {1}), new BitSet()),
        17,
        MemoryStore.NOW - 4,
        end);
  }

  private static Beliefs beliefs(float first) {
    return new Beliefs(new float[] {first, -0.375f}, new float[] {0.0625f, 0.1875f});
  }
}

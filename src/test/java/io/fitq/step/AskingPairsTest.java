package io.fitq.step;

import static io.fitq.step.RatingsAndPairsTest.event;
import static io.fitq.step.RatingsAndPairsTest.settings;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.items.Leaderboard.Place;
import io.fitq.items.LocalItems;
import io.fitq.selection.ListedItem;
import io.fitq.session.Output;
import io.fitq.session.Query;
import io.fitq.session.Refusal;
import io.fitq.session.Settings;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AskingPairsTest {
  private static final Settings TRAIT = settings("rule=track learnItems=true ask=pairs explore=0");
  private static final String START = "{'type':'START'}";

  private final Map<String, UserState> users = new HashMap<>();
  private final SplittableRandom random = new SplittableRandom(1);
  private final LocalItems stage =
      ItemLearning.local(TRAIT, Stream.of("a", "b", "c", "d").map(ListedItem::unknown).toList());

  private Output send(String user, String json) {
    UserState before = users.getOrDefault(user, UserState.NONE);
    StepContext around =
        new StepContext(
            user, TRAIT, null, stage.items(), 1000, 1000, () -> new UUID(0, random.nextLong()));
    Transition step = Sessions.step(before, event(json), around);
    users.put(user, step.after(before));
    stage.apply(step.news());
    return step.output();
  }

  private Set<String> pairAfter(String user, String json) {
    Query query = (Query) send(user, json);
    return Set.of(query.itemId(), query.versus());
  }

  private void votes(String first, String second, int count, String response) {
    for (int i = 0; i < count; i++) {
      send(
          "v" + i,
          "{'itemId':'%s','versus':'%s','response':%s}".formatted(first, second, response));
    }
  }

  private Map<String, Place> board() {
    return stage.items().leaderboard().places();
  }

  @Test
  void aBareResponsePrefersTheItemThatThePendingQueryNamesFirst() {
    Query asked = (Query) send("ada", START);
    send("ada", "{'response':false}");

    assertThat(board().keySet()).containsExactly(asked.versus(), asked.itemId());
  }

  @Test
  void aUserTeachesTheUnorderedPairOnce() {
    send("ada", "{'itemId':'a','versus':'b','response':true}");
    Output again = send("ada", "{'itemId':'b','versus':'a','response':true}");
    send("ada", "{'itemId':'a','versus':'c','response':'tie'}");
    send("ada", "{'itemId':'a','versus':'d','type':'SKIP'}");

    assertThat(again).isInstanceOf(Query.class);
    assertThat(board().keySet()).containsExactly("a", "c", "b");
    assertThat(board().values()).extracting(Place::votes).containsExactly(2L, 1L, 1L);
  }

  @Test
  void aUserGetsEveryPairBeforeAnyComesAgainWhetherTheyVoteOrSkip() {
    Set<Set<String>> asked = new HashSet<>(List.of(pairAfter("ada", START)));
    for (int i = 1; i < 6; i++) {
      asked.add(pairAfter("ada", i % 2 == 0 ? "{'tie':true}" : "{'type':'SKIP'}"));
    }

    assertThat(asked).hasSize(6);
    assertThat(pairAfter("ada", "{'response':true}")).isIn(asked);
  }

  @Test
  void asksTheCloseAndUnsurePairInAnOrderDrawnByLot() {
    votes("a", "b", 60, "'tie'");
    votes("a", "c", 20, "true");
    votes("b", "d", 20, "true");
    List<Query> asked =
        Stream.iterate(0, i -> i + 1).limit(200).map(i -> (Query) send("u" + i, START)).toList();

    assertThat(asked)
        .allMatch(query -> Set.of(query.itemId(), query.versus()).equals(Set.of("c", "d")));
    assertThat(asked).filteredOn(query -> query.itemId().equals("c")).hasSizeBetween(75, 125);
  }

  @Test
  void keepsToTheShortlist() {
    assertThat(pairAfter("ada", "{'type':'START','candidates':['x','a','b','x'],'exclude':['b']}"))
        .containsExactlyInAnyOrder("x", "a");
    Query none = (Query) send("ada", "{'response':true,'candidates':['a']}");

    assertThat(none.itemId()).isNull();
    assertThat(none.versus()).isNull();
    assertThat(send("ada", "{'response':true}")).isInstanceOf(Refusal.class);
  }

  @Test
  void aVoteThatEchoesOnlyTheFirstItemIsRejected() {
    Query asked = (Query) send("ada", START);

    assertThat(send("ada", "{'step':1,'response':true,'itemId':'" + asked.itemId() + "'}"))
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.message()).contains("name both items"));
  }
}

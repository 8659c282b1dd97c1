package io.fitq.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.items.LocalItems;
import io.fitq.selection.Catalog;
import io.fitq.selection.ListedItem;
import io.fitq.session.Estimate;
import io.fitq.session.Query;
import io.fitq.session.Refusal;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.step.ItemLearning;
import io.fitq.step.Session;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import io.fitq.support.Events;
import io.fitq.support.Fuzzer;
import io.fitq.support.Pairs;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Events whose fields are usual, extreme or wrong go through the reader and the step, among catalog
 * rows and item estimates of the same kind. Each must read the same in every envelope.
 */
class EventFuzzTest {
  private static final int ITERATIONS = Fuzzer.iterations(300);
  private static final long NOW = 1_800_000_000_000L;
  private static final String IDS = "[] ['i1'] ['i1','i1',2] ['i3','new','zoë'] {'array':['i2']}";
  private static final String PLACES = "0 0.5 -3 40 1e9 -1e9 1e-300";
  private static final String SLOPES = "1 0.4 3 1e-9 1e6";
  private static final String ERRORS = "0 0.1 1 1e-300 1e9";

  /** Each field's name, and then values that it may have. */
  private static final List<String> EVENT =
      List.of(
          "candidates " + IDS,
          "exclude " + IDS,
          "answeredAt 100000000000 1799999999999 1800086400000 1800086400001 '2026-03-01T09:30:00Z'",
          "itemId 'i1' 'i2' 'i3' 2 'new'",
          "difficulty " + PLACES,
          "step 1 2 2147483647",
          "tags [] ['x'] ['x','y',3,''] 'x|z'",
          "eventId 'a' 7");

  private static final List<String> PAIR =
      List.of("itemId 'i1' 'i2' 'i3' 2 'new'", "versus 'i1' 'i2' 'i0' 'i9' 'new'");
  private static final List<String> SAID =
      List.of("rating 1 2.5 4 5 5.01 0 1e9", "tie true false 1", "response true false 'tie'");

  private static final List<String> START =
      List.of(
          "candidates " + IDS,
          "epsilon 1e-6 2 1e9",
          "delta 1e-100 0.999",
          "budget 1 40 1000000",
          "initialEstimate " + PLACES);
  private static final List<String> ROW =
      List.of(
          "a " + SLOPES,
          "b " + PLACES,
          "c 0 0.25 0.999",
          "d 1 0.9 1e-9",
          "se_a " + ERRORS,
          "se_b " + ERRORS,
          "group 'g' ''");
  private static final List<String> ESTIMATE =
      List.of(
          "a " + SLOPES,
          "b " + PLACES,
          "se_a 1e30 1e300 " + ERRORS,
          "se_b 1e30 1e300 " + ERRORS,
          "correlation 0 -1 1",
          "answers 0 1 50 9007199254740992",
          "backwards true false");
  private static final List<String> WRONG =
      List.of(
          "null true -1 1.5 NaN 1e999 -9223372036854775808 18446744073709551616 '' 'x' '\\ud800' [] [null] [[1]] {} {'long':1}"
              .split(" "));
  private static final List<String> ENVELOPES =
      List.of(
          "{'schema':null,'payload':%s}",
          "{'specversion':'1.0','id':'1','source':'s','type':'x','data':%s}",
          "{'specversion':'1.0','type':'x','data':{'schema':{'type':'struct'},'payload':%s}}");

  private final RecordReader reader = new RecordReader(null);
  private final RecordWriter avro = new RecordWriter(Format.AVRO, null, "fitq");
  private final Fuzzer fuzzer = new Fuzzer();
  private Settings settings;
  private Catalog catalog;
  private LocalItems learning;
  private UserState state = UserState.NONE;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "catalog=true chooseAmong=2",
        "rule=track catalog=true yesRate=0.7",
        "rule=track direction=rising floor=0.1",
        "rule=robust profile=true epsilon=1",
        "rule=track learnItems=true explore=0.5",
        "rule=track learnItems=true ask=pairs",
        "rule=track learnItems=true ask=pairs slope=1e6 tastes=2",
        "rule=track catalog=true ask=pairs",
        "rule=track learnItems=true ratings=1,5 yesFrom=4",
        "rule=confidence ratings=1,5 yesFrom=2.5",
        "rule=sharp learnItems=true maxLearntItems=3",
        "rule=classify cut=0 learnItems=true model=probit allowRepeats=true"
      })
  void anEventIsRefusedOrGivesAnOutputThatKeepsToItsShortlist(String trait) {
    settings = Pairs.trait(trait).build();
    for (int i = 0; i < ITERATIONS; i++) {
      if (i % 100 == 0) {
        startOver();
      }
      if (learning != null && fuzzer.oneIn(10)) {
        byte[] estimate = Events.bytes("{" + fields(ESTIMATE, 1) + "'key':1}");
        fuzzer.check(estimate, () -> learn(estimate));
      }
      String event = event();
      fuzzer.check(Events.bytes(event), () -> outcome(event));
    }

    assertThat(fuzzer.outcomes())
        .contains("applied", "unreadable", "INVALID_FIELD")
        .doesNotContain("MODEL_FAILURE");
  }

  private void startOver() {
    List<ListedItem> rows = new ArrayList<>();
    for (int number = 0; number < 40; number++) {
      byte[] row =
          Events.bytes(
              number < 4 ? "{" + fields(ROW, 2) + "'key':1}" : "{'b':" + (number - 20) / 8.0 + "}");
      try {
        rows.add(reader.row("i" + number, row, Delivery.NONE));
      } catch (UnreadableException e) {
        assertThat(e.refusal().reason()).isEqualTo(Refusal.Reason.INVALID_FIELD);
      }
    }
    catalog = settings.get(Setting.CATALOG) ? ItemLearning.placed(rows) : null;
    learning = settings.learnsItems() ? ItemLearning.local(settings, rows) : null;
    state = UserState.NONE;
  }

  private String event() {
    if (!(state.session() instanceof Session.Open) && fuzzer.oneIn(2)) {
      return "{" + fields(START, 8) + "'type':'START'}";
    }
    if (fuzzer.oneIn(3)) {
      String pair = fuzzer.oneIn(2) ? fields(PAIR, 1) : fields(EVENT, 5);
      return "{" + pair + fields(SAID, 3) + "'type':'RESPONSE'}";
    }
    String kind =
        fuzzer.oneIn(8)
            ? "'type':'" + fuzzer.pick(List.of("START", "SKIP", "SKIP", "CLOSE")) + "'"
            : "'response':" + fuzzer.oneIn(2);
    return "{" + fields(EVENT, 5) + kind + "}";
  }

  /** Returns one in so many of the fields, each followed by a comma. */
  private String fields(List<String> fields, int rarity) {
    StringBuilder json = new StringBuilder();
    for (String field : fields) {
      List<String> words = List.of(field.split(" "));
      if (fuzzer.oneIn(rarity)) {
        String value = fuzzer.pick(fuzzer.oneIn(8) ? WRONG : words.subList(1, words.size()));
        json.append("'").append(words.get(0)).append("':").append(value).append(",");
      }
    }
    return json.toString();
  }

  private String learn(byte[] estimate) {
    try {
      learning
          .items()
          .learn("i" + fuzzer.random.nextInt(6), reader.learntItem(estimate, Delivery.NONE));
      return "learnt";
    } catch (UnreadableException e) {
      return "no estimate";
    }
  }

  private String outcome(String json) {
    Event event = read(json);
    Event wrapped = read(fuzzer.pick(ENVELOPES).formatted(json));
    if (event == null) {
      assertThat(wrapped).isNull();
      return "unreadable";
    }
    // A CloudEvent gives an id to an event that has none.
    assertThat(event.eventId() == null ? wrapped.withEventId(null) : wrapped).isEqualTo(event);
    assertThat(reader.event(avro.write(event))).isEqualTo(event);
    StepContext around =
        new StepContext(
            "ada",
            settings,
            catalog,
            learning == null ? null : learning.items(),
            NOW,
            NOW,
            () -> new UUID(1, fuzzer.random.nextLong()));
    Transition step = Sessions.step(state, event, around);
    if (step.output() instanceof Refusal refusal) {
      assertThat(step).isEqualTo(new Transition(null, refusal, null, List.of()));
      return refusal.reason().name();
    }
    check(step, event);
    state = step.after(state);
    if (learning != null) {
      learning.apply(step.news());
      assertThat(learning.items().leaderboard().toString()).doesNotContain("NaN", "Infinity");
    }
    return "applied";
  }

  private static void check(Transition step, Event event) {
    String output =
        step.output() instanceof Query query
            ? PlainJson.of(query)
            : PlainJson.of((Estimate) step.output());
    assertThat(output + (step.profile() == null ? "" : PlainJson.of(step.profile())))
        .doesNotContain("NaN", "Infinity");
    if (step.output() instanceof Query query) {
      List<String> asked =
          Stream.of(query.itemId(), query.versus()).filter(Objects::nonNull).toList();
      assertThat(asked).doesNotHaveDuplicates();
      assertThat(event.candidates() == null || event.candidates().containsAll(asked))
          .as("among the candidates")
          .isTrue();
      assertThat(event.exclude() == null || Collections.disjoint(event.exclude(), asked))
          .as("not excluded")
          .isTrue();
    }
  }

  private Event read(String json) {
    try {
      return reader.event(Events.bytes(json));
    } catch (UnreadableException e) {
      return null;
    }
  }
}

package io.fitq.streams;

import static io.fitq.support.Events.NO;
import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.replay.Evaluator;
import io.fitq.session.Settings;
import io.fitq.session.Tracker;
import io.fitq.state.Snapshots;
import io.fitq.step.Event;
import io.fitq.support.Pairs;
import io.fitq.wire.ItemKey;
import java.util.List;
import java.util.Map;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

/** A second model of a user and a second stage, each in a file of its own and one line. */
class SeamsTest {
  /** META-INF/services registers the model that these switch on. */
  private static final Settings COUNTING = Pairs.trait("rule=track explore=0.4242").build();

  @Test
  void theServiceStoresAToyModelAndAsksByIt() {
    String[] settings = {"RULE=track", "EXPLORE=0.4242", "CATALOG=true", "ALLOW_REPEATS=true"};
    try (Driver fitq = new Driver(settings)) {
      importItems(fitq);
      assertThat(fitq.send("ada", START).query().get("itemId").asText()).isEqualTo("steep");
      List.of(YES, NO, YES).forEach(answer -> fitq.send("ada", answer));

      try (Driver restarted = fitq.restart(settings)) {
        importItems(restarted);
        assertThat(restarted.send("ada", YES).query().get("estimate").asDouble()).isEqualTo(3);
      }
    }
  }

  @Test
  void theLibraryAndEvaluatePredictByAToyModel() {
    Tracker tracker = Tracker.start(COUNTING);
    Evaluator evaluator = new Evaluator(List.of(COUNTING), null);
    for (int answers = 0; answers < 3; answers++) {
      tracker.respond(9, true);
      evaluator.add("ada", Event.response("default", true, 9.0, null));
    }

    Tracker resumed =
        Tracker.resume(COUNTING, Snapshots.restoreProfile(Snapshots.save(tracker.profile())));
    assertThat(resumed.probability(-9)).isEqualTo(0.8);
    assertThat(evaluator.best().accuracy().logLoss())
        .as("of the chances 1/2, 2/3 and 3/4")
        .isCloseTo(Math.log(4) / 3, Offset.offset(1e-12));
  }

  @Test
  void aToyStageCountsEachYesOnceBesideTheItemStage() {
    YesStage stage = new YesStage();
    String[] settings = {"RULE=budget", "BUDGET=9", "TRAITS_FILMS_LEARN_ITEMS=true"};
    try (Driver fitq = new Driver(List.of(ItemStage::new, shared -> stage), settings)) {
      for (String user : List.of("ada", "bob", "ada")) {
        fitq.send(user, "{'response':true,'difficulty':2,'eventId':'e'}");
        fitq.send(user, "{'response':false,'difficulty':3}");
      }
      fitq.send("ada", "{'trait':'films','response':false,'itemId':'f'}");

      assertThat(stage.followed).isEqualTo(Map.of(new ItemKey("default", "2.0"), 2L));
      assertThat(fitq.items("films").find("f").answers()).isEqualTo(1);
    }
  }

  private static void importItems(Driver fitq) {
    fitq.importItem("default/apt", "{'a':1,'b':0}");
    fitq.importItem("default/steep", "{'a':2,'b':3.9}");
    fitq.endImport("default");
  }
}

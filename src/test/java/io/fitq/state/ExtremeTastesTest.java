package io.fitq.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.fitq.items.ItemNews;
import io.fitq.items.LiveItem;
import io.fitq.items.LocalItems;
import io.fitq.items.TagNews;
import io.fitq.model.Beliefs;
import io.fitq.model.Description;
import io.fitq.model.Grade;
import io.fitq.model.HiddenTastes;
import io.fitq.model.Innovation;
import io.fitq.model.News;
import io.fitq.model.RatingHabit;
import io.fitq.selection.Catalog;
import io.fitq.selection.ListedItem;
import io.fitq.selection.Range;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Pick;
import io.fitq.session.Profile;
import io.fitq.session.Refusal;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.step.ItemLearning;
import io.fitq.step.Overrides;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import io.fitq.support.Pairs;
import io.fitq.user.Ranking;
import io.fitq.user.UserModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Tastes, ratings and pairs under settings and catalogs that are extreme but allowed, and that
 * change under open sessions. The step must not fail, and all that it writes must be readable.
 */
class ExtremeTastesTest {
  private static final int TRAITS = 200;
  private static final int ITEMS = 24;

  @Test
  void theStepNeverFailsAndWritesOnlyWhatCanBeRead() {
    for (int seed = 0; seed < TRAITS; seed++) {
      Trait trait = new Trait(seed);
      assertThatCode(trait::live).as("seed %d: %s", seed, trait.history).doesNotThrowAnyException();
    }
  }

  @Test
  void aRatingJustBelowYesFromIsGradedAsANo() {
    Grade grade = RatingHabit.NONE.grade(new RatingHabit.Scale(1, 5, 4), Math.nextDown(4.0));

    assertThat(grade.yes()).isFalse();
  }

  @Test
  void hiddenTastesKeepTheirVariancesWhenTheCovariancesAreImpossible() {
    HiddenTastes tastes = HiddenTastes.of(new float[1], new float[] {3, 1});

    HiddenTastes after = tastes.after(new double[] {1, 3}, new Innovation(0, 0.25));

    assertThat(after.rowArray()).containsExactly(0, 1);
  }

  @Test
  void aSurpriseOnAnItemWithAFloorDoesNotWidenHiddenTastes() {
    HiddenTastes tastes = HiddenTastes.NONE.drifted(2, 0);

    assertThat(tastes.after(new double[] {1, 1, 1}, new Innovation(0, -0.1))).isEqualTo(tastes);
  }

  private static final class Trait {
    private final SplittableRandom lot;
    private final List<String> history = new ArrayList<>();
    private final UserState[] users = new UserState[6];
    private final List<ListedItem> rows;
    private final Catalog placed;
    private final String slope;
    private Settings settings;
    private LocalItems stage;
    private long now = 1_800_000_000_000L;

    Trait(int seed) {
      lot = new SplittableRandom(seed);
      Arrays.fill(users, UserState.NONE);
      slope = any("", "", "slope=1e-9", "slope=1e6");
      boolean wild = lot.nextBoolean();
      rows = IntStream.range(0, any(0, ITEMS / 2)).mapToObj(item -> row(item, wild)).toList();
      placed = ItemLearning.placed(rows);
    }

    void live() {
      configure("rule=track");
      for (int era = 0; era < 3; era++) {
        for (int event = 0; event < 100; event++) {
          send(lot.nextInt(users.length), event());
        }
        checkRanking();
        configure(any("rule=track", "rule=track", "rule=confidence"));
      }
    }

    private void configure(String rule) {
      while (true) {
        String text =
            String.join(
                " ",
                rule,
                slope,
                any("", "catalog=true", "learnItems=true", "tastes=2", "tastes=2", "tastes=20"),
                any("", "", "tasteDeviation=0", "tasteDeviation=1e-20", "tasteDeviation=1e9"),
                any("", "", "", "priorDeviation=1e9", "priorDeviation=1e-9", "itemDeviation=1e9"),
                any("", "", "driftPerResponse=0 driftPerDay=0", "driftPerResponse=1e9"),
                any("", "", "", "direction=rising", "floor=0.3 ceiling=0.9", "model=probit"),
                any("", "", "ask=pairs", "yesRate=0.7", "maxQuestions=20", "onSkip=wrong"),
                any(
                    "",
                    "ratings=1,5 yesFrom=4",
                    "ratings=0,10 yesFrom=10",
                    "ratings=-1e9,1e9 yesFrom=-999999999.999",
                    "ratings=0,1e-322 yesFrom=1e-322"));
        try {
          settings = Pairs.trait(text).build();
        } catch (InvalidSettingException e) {
          continue;
        }
        history.add(text.replaceAll(" +", " "));
        if (stage == null) {
          stage = ItemLearning.local(settings, rows);
        }
        stage.items().list(rows, ItemLearning.rules(settings, placed));
        return;
      }
    }

    private ListedItem row(int item, boolean wild) {
      double size = wild ? any(1.0, 1e6) : 1;
      int length = any(0, 2, 20);
      return new ListedItem(
          "i" + item,
          wild ? any(null, 1.0, 1e-9, 1e6) : null,
          wild ? any(null, 0.0, 1e9, -1e9) : any(null, lot.nextGaussian()),
          any(0.0, 0.0, 0.25),
          1,
          null,
          any(null, 1.0),
          null,
          new Description(tags(), any(Map.of(), Map.of("x", lot.nextGaussian() * 1e300))),
          Beliefs.of(
              Collections.nCopies(length, any(size, -size)),
              Collections.nCopies(length, any(0.0, size))));
    }

    private List<String> tags() {
      return any(List.of(), List.of("a"), List.of("a", "b", "c"));
    }

    private Event event() {
      String item = "i" + lot.nextInt(ITEMS);
      Description tags = Description.of(tags());
      Event.Shown shown =
          any(
              Event.Shown.PENDING,
              new Event.Shown(null, item, null, tags),
              new Event.Shown(null, item, null, tags),
              new Event.Shown(any(0.0, 0.0, 3.0, 1e9), null, null, tags),
              new Event.Shown(null, item, item.equals("i0") ? "i1" : "i0", tags));
      Range scale = settings.find(Setting.RATINGS).orElse(new Range(1, 5));
      double yesFrom = settings.find(Setting.YES_FROM).orElse(4.0);
      double rating = any(scale.lowest(), Math.nextDown(yesFrom), yesFrom, scale.highest());
      Overrides quiz = new Overrides(null, null, any(null, 5, 50), null);
      return switch (lot.nextInt(12)) {
        case 0 -> new Event(Event.Type.START, "default", null, null, null, null, null, null, quiz);
        case 1 -> Event.of(Event.Type.SKIP, "default").with(shown);
        case 2 -> Event.response("default", Event.Said.TIE, shown);
        case 3, 4, 5, 6 -> Event.response("default", new Event.Said(null, rating, false), shown);
        default -> Event.response("default", Event.Said.of(lot.nextBoolean()), shown);
      };
    }

    private void send(int user, Event event) {
      now += any(0, 1000, 86_400_000);
      StepContext around =
          new StepContext(
              "u",
              settings,
              placed,
              settings.learnsItems() ? stage.items() : null,
              now,
              now,
              () -> new UUID(0, lot.nextLong()));
      Transition turn = Sessions.step(users[user], event, around);
      if (turn.output() instanceof Refusal refusal) {
        assertThat(refusal.reason())
            .as(refusal.message())
            .isNotEqualTo(Refusal.Reason.MODEL_FAILURE);
      }
      users[user] = turn.after(users[user]);
      if (turn.profile() != null) {
        check(turn.profile());
      }
      turn.news().forEach(this::tell);
    }

    private static void check(Profile profile) {
      assertThat(Snapshots.restoreProfile(Snapshots.save(profile))).isEqualTo(profile);
      HiddenTastes hidden = profile.beliefs().hidden();
      for (int taste = 0; taste < hidden.size(); taste++) {
        assertThat(hidden.variance(taste)).isNotNegative();
      }
    }

    private void tell(News news) {
      if (news instanceof TagNews tags) {
        stage.apply(
            List.of(TagLayout.INSTANCE.decode(tags.key(), TagLayout.INSTANCE.encode(tags))));
        TagLayout.INSTANCE.followed(
            TagLayout.INSTANCE.published(stage.items().shared().group(tags.group())));
      } else if (news instanceof ItemNews told) {
        stage.apply(
            List.of(ItemLayout.INSTANCE.decode(told.key(), ItemLayout.INSTANCE.encode(told))));
        LiveItem item = stage.items().find(told.itemId());
        // As an instance reads a published item.
        Beliefs.of(item.appeal().vector().means(), item.appeal().vector().errors());
      }
    }

    private void checkRanking() {
      if (settings.learnsItems()) {
        UserModel user = UserModel.of(settings.inUseWith(placed), users[0].profile(), now);
        for (Pick pick :
            new Ranking(3, null, Set.of()).of(user, users[0].answers(), stage.items())) {
          assertThat(pick.probability()).isBetween(0.0, 1.0);
        }
      }
    }

    @SafeVarargs
    private <T> T any(T... options) {
      return options[lot.nextInt(options.length)];
    }
  }
}

package io.fitq.replay;

import io.fitq.inference.AppendLog;
import io.fitq.items.LiveItem;
import io.fitq.items.LocalItems;
import io.fitq.model.Item;
import io.fitq.selection.Clue;
import io.fitq.selection.UsedItem;
import io.fitq.selection.UsedItem.Reply;
import io.fitq.session.AnswerLog.Precedents;
import io.fitq.session.Forecast;
import io.fitq.session.Profile;
import io.fitq.session.Settings;
import io.fitq.session.Teaching;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One user under one choice of settings: the service's step under rule track, without the choice of
 * a next question. Each method learns from a response, and returns the chance that the user would
 * say yes as it stood before.
 */
final class Follower {
  private static final AppendLog<UsedItem> NO_ITEMS = AppendLog.empty();

  private @Nullable Profile profile;
  private AppendLog<UsedItem> used = NO_ITEMS;

  double onKnown(Settings settings, long time, Precedents past, Item item, boolean yes) {
    Forecast forecast = Forecast.of(settings, profile, time);
    profile = forecast.after("", "", item, settings.plain().counted(yes), past);
    return settings.plain().countedChance(forecast.chance(item));
  }

  double onLive(
      Settings settings, long time, Precedents past, LiveItem item, boolean yes, LocalItems stage) {
    Forecast forecast = Forecast.of(settings, profile, time);
    Item curve = item.curveFor(forecast.belief());
    Profile after = forecast.after("", "", curve, yes, past);
    profile = after;
    Clue clue = past.answeredBefore() ? null : Teaching.clue(forecast, yes, after);
    used =
        used.keepingLast(Teaching.BATCH).plus(new UsedItem(item.id(), null, Reply.EVIDENCE, clue));
    if (!past.answeredBefore()) {
      stage.apply(List.of(Teaching.answer(item, forecast, yes)));
    }
    stage.apply(Teaching.secondLooks(used, forecast, after));
    return forecast.chance(curve);
  }
}

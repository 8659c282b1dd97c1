package io.fitq.state;

import io.fitq.inference.AppendLog;
import io.fitq.inference.Fit;
import io.fitq.inference.Observation;
import io.fitq.inference.Window;
import io.fitq.selection.UsedItem;
import io.fitq.session.SessionHeader;
import io.fitq.session.Tally;

/** The bytes of what an open session has learnt, without its two logs. */
final class TallyLayout {

  private TallyLayout() {}

  static void write(ValueWriter out, Tally tally, SessionHeader header) {
    Fit fit = tally.fit();
    if (!header.settings().isEndless()) {
      out.count(fit.skips()).number(fit.aboveFloor()).number(fit.belowCeiling());
    }
    out.number(fit.estimate()).number(fit.standardError());
    Window window = fit.window();
    out.flag(window != null);
    if (window != null) {
      out.number(window.centre()).number(window.halfWidth());
      out.count(window.fittedAt()).numbers(window.series());
    }
    out.numbers(tally.ruleMemory().numbers()).number(tally.progress()).count(tally.skips());
  }

  static Tally read(
      ValueReader in,
      SessionHeader header,
      AppendLog<Observation> history,
      AppendLog<UsedItem> usedItems) {
    boolean endless = header.settings().isEndless();
    Fit fit =
        new Fit(
            header.settings().plain().model(),
            history,
            endless || in.predates(FormatVersion.THIRD) ? 0 : in.count(history.size()),
            endless ? 0 : in.number(),
            endless ? 0 : in.number(),
            in.number(),
            in.number(),
            in.flag() ? new Window(in.number(), in.number(), in.count(), in.numbers()) : null);

    return new Tally(fit, header.restore(in.numbers()), in.number(), in.count(), usedItems);
  }
}

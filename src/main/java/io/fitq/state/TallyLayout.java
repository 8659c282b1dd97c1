package io.fitq.state;

import io.fitq.inference.AppendLog;
import io.fitq.inference.Fit;
import io.fitq.inference.Observation;
import io.fitq.inference.Window;
import io.fitq.selection.UsedItem;
import io.fitq.step.Evidence;
import io.fitq.step.OneQuestion;
import io.fitq.step.SessionHeader;
import io.fitq.step.SessionKind;
import io.fitq.step.Tally;
import io.fitq.step.Tracking;

/** The bytes of what an open session has learnt, without its two logs. */
final class TallyLayout {

  private TallyLayout() {}

  static void write(ValueWriter out, Tally tally) {
    if (tally instanceof Evidence evidence) {
      write(out, evidence);
    } else if (tally instanceof OneQuestion asked) {
      StudyLayout.write(out, asked.ticket());
    } else {
      out.number(tally.estimate()).number(tally.standardError());
      out.count(tally.responses()).number(tally.progress()).count(tally.skips());
    }
  }

  static Tally read(
      ValueReader in,
      SessionHeader header,
      AppendLog<Observation> history,
      AppendLog<UsedItem> used) {
    return switch (SessionKind.of(header.settings())) {
      case RULED -> readEvidence(in, header, history, used);
      case TRACKING -> readTracking(in, used);
      case POLLED -> new OneQuestion(StudyLayout.readTicket(in));
    };
  }

  private static Tracking readTracking(ValueReader in, AppendLog<UsedItem> used) {
    double estimate = in.number();
    double standardError = in.number();
    // Format 2 had the count in a list of one number, after an empty flag.
    int responses =
        in.predates(FormatVersion.THIRD) && in.count(0) + in.count(1) == 1
            ? (int) in.number()
            : in.count();
    double progress = in.number();
    return new Tracking(responses, in.count(), progress, estimate, standardError, used);
  }

  private static void write(ValueWriter out, Evidence tally) {
    Fit fit = tally.fit();
    out.count(fit.skips()).number(fit.aboveFloor()).number(fit.belowCeiling());
    out.number(fit.estimate()).number(fit.standardError());
    Window window = fit.window();
    out.flag(window != null);
    if (window != null) {
      out.number(window.centre()).number(window.halfWidth());
      out.count(window.fittedAt()).numbers(window.series());
    }
    out.numbers(tally.ruleMemory().numbers()).number(tally.progress());
    out.count(tally.skips()).count(tally.setAside()).flag(tally.ignoresQueries());
  }

  private static Evidence readEvidence(
      ValueReader in,
      SessionHeader header,
      AppendLog<Observation> history,
      AppendLog<UsedItem> used) {
    boolean old = in.predates(FormatVersion.THIRD);
    Fit fit =
        new Fit(
            header.settings().plain().model(),
            history,
            old ? 0 : in.count(history.size()),
            in.number(),
            in.number(),
            in.number(),
            in.number(),
            in.flag() ? new Window(in.number(), in.number(), in.count(), in.numbers()) : null);
    return new Evidence(
        fit,
        header.restore(in.numbers()),
        in.number(),
        in.count(),
        old ? unsettled(header, used) : in.count(),
        !old && in.flag(),
        used,
        null);
  }

  private static int unsettled(SessionHeader header, AppendLog<UsedItem> used) {
    return header.settings().learnsItems()
        ? (int) used.all().stream().filter(UsedItem::unsettled).count()
        : 0;
  }
}

package io.fitq.files;

import io.fitq.files.WideColumns.ItemColumn;
import io.fitq.step.Event;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A table with a row for each person and a column for each item. */
final class WideLayout implements LogFile.Layout {
  private static final Pattern OUT_OF = Pattern.compile("(\\S+) ?/ ?(\\S+)");

  private final LogFile log;
  private final WideColumns columns;
  private final AnswerCodes codes;
  private final AnswerCells answers;
  private final Summaries summaries = new Summaries();
  private final Attempts attempts = new Attempts();
  private long people;

  WideLayout(LogFile log, Preview preview) {
    this.log = log;
    this.columns = new WideColumns(preview);
    this.codes = preview.hints().codes();
    this.answers = new AnswerCells(codes);
    boolean told =
        columns.arePicked() || columns.items().stream().anyMatch(item -> item.marks() != null);
    if (columns.items().size() < (told ? 1 : 2)) {
      throw preview.header().lacks("the yes or no", askForLayout());
    }
    String unlikely = columns.unlikelyItem();
    if (unlikely != null) {
      throw preview
          .header()
          .error(
              "column %s does not look like an item's ratings; %s"
                  .formatted(Cells.quote(unlikely), askForLayout()));
    }
  }

  @Override
  public void accept(FileRow row) {
    if (columns.isFurtherHeader(row) || isSummary(row)) {
      return;
    }
    for (int position : columns.nameless()) {
      if (!row.cell(position).isEmpty()) {
        throw row.error(
            "column %s holds a value, but has no name; give it one, or pick the items with --item-columns"
                .formatted(position + 1));
      }
    }
    List<ItemColumn> items = columns.items();
    BitSet answered = new BitSet();
    BitSet yeses = new BitSet();
    for (int i = 0; i < items.size(); i++) {
      Boolean yes = read(row, items.get(i));
      answered.set(i, yes != null);
      yeses.set(i, Boolean.TRUE.equals(yes));
    }
    people++;
    boolean named = columns.user() != Header.ABSENT;
    String user = named ? LogFile.user(row, columns.user()) : Long.toString(people);
    String trait = log.trait(row);
    if (named && attempts.startsAnother(row, trait, user, (BitSet) answered.clone())) {
      log.emit(new LogEntry(row.line(), user, Event.of(Event.Type.CLOSE, trait), true));
      log.emit(new LogEntry(row.line(), user, Event.of(Event.Type.START, trait), true));
    }
    for (int i = 0; i < items.size(); i++) {
      log.emit(row, user, answered.get(i) ? event(row, trait, yeses.get(i), items.get(i)) : null);
    }
  }

  private static Event event(FileRow row, String trait, boolean yes, ItemColumn item) {
    try {
      return Event.response(trait, yes, null, item.id());
    } catch (IllegalArgumentException e) {
      throw row.error(String.valueOf(e.getMessage()));
    }
  }

  /** Comes last, so that a table which is refused has not been announced as something it is not. */
  @Override
  public void report(Source source) {
    columns.describe(source);
    answers.report(source);
    summaries.report(source);
    attempts.report(source);
  }

  /** Shows the table and the ways to read it. A guess would lead users to wrong results. */
  private String askForLayout() {
    Preview preview = columns.preview();
    boolean headless =
        columns.user() == Header.ABSENT
            && preview.header().headings().stream()
                .anyMatch(cell -> Decimals.isNumber(cell) || Cells.isResponse(cell));
    return "if each row is a person, use --item-columns, --ignore-columns or --column user=HEADING; if each row is one response, use --column user=HEADING --column item=HEADING --column response=HEADING; "
        + (headless ? "it seems to have no header, so give numbers from 1 as headings; " : "")
        + preview.sample();
  }

  private boolean isSummary(FileRow row) {
    String label = Summaries.label(row, columns.user());
    if (!summaries.isNextLabel(label)) {
      return false;
    }
    boolean likeAPerson =
        label.equals(row.cell(columns.user()))
            && Summaries.couldBeAName(label)
            && columns.items().stream()
                .map(item -> row.cell(item.position()))
                .allMatch(cell -> Cells.isResponse(cell) || codes.declared(cell) != null);
    if (likeAPerson) {
      summaries.keep();
      Summaries.warnOfKept(row, label, "a person");
    } else {
      summaries.leaveOut(row, label);
    }
    return !likeAPerson;
  }

  /** Returns null for a gap. */
  private @Nullable Boolean read(FileRow row, ItemColumn item) {
    String cell = row.cell(item.position());
    if (item.marks() == null || codes.declared(cell) != null) {
      return answers.read(
          row,
          item.position(),
          () ->
              "if it is an answer, say which with --yes, --no, --yes-from or --missing; to leave the row out, use --skip-lines; "
                  + askForLayout());
    }
    Matcher outOf = OUT_OF.matcher(cell);
    String given = outOf.matches() ? outOf.group(1) : cell;
    Double full = outOf.matches() ? Decimals.loosely(outOf.group(2)) : item.marks().full();
    Double mark = Decimals.loosely(given);
    // A question that carries no marks is neither right nor wrong.
    if (Cells.isNoValue(given) || given.equals("--") || (full != null && full == 0)) {
      return null;
    }
    if (mark == null) {
      return answers.read(
          row,
          item.position(),
          () -> "if that marks a missing answer, add " + Flags.flag("--missing", cell));
    }
    if (codes.hasThreshold()) {
      return mark.equals(full) || codes.of(given) == AnswerCodes.Meaning.YES;
    }
    if (mark > 0 && !mark.equals(full)) {
      throw row.error(
          row.complaint(item.position(), "must be full marks or none")
              + "; say from which mark on it is a yes, as in --yes-from "
              + AnswerCodes.canonical(String.valueOf(full == null ? mark : full)));
    }
    return mark > 0;
  }
}

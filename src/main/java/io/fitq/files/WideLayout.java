package io.fitq.files;

import io.fitq.files.WideColumns.ItemColumn;
import io.fitq.step.Event;
import io.fitq.step.Event.Said;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A table with a row for each person and a column for each item. */
final class WideLayout implements RowReader {
  private static final Pattern OUT_OF = Pattern.compile("(\\S+) ?/ ?(\\S+)");

  /** Labels of summaries that could be a person's: Sum is a surname, and SD initials. */
  private static final Pattern NAME = Pattern.compile("(?i)sum|mean|average|avg|overall|sd");

  private final LogFile log;
  private final WideColumns columns;
  private final AnswerCodes codes;
  private final AnswerCells answers;
  private final SummaryRows summaries = new SummaryRows();
  private final Attempts attempts = new Attempts();
  private long people;

  WideLayout(LogFile log, Preview preview) {
    this.log = log;
    this.columns = new WideColumns(preview);
    this.codes = preview.options().codes();
    this.answers = new AnswerCells(columns.preview(), codes, false);
    boolean told =
        columns.arePicked() || columns.items().stream().anyMatch(item -> item.marks() != null);
    if (columns.items().size() < (told ? 1 : 2)) {
      throw askForLayout(preview.first(), "no column gives the yes or no");
    }
    String unlikely = columns.unlikelyItem();
    if (unlikely != null) {
      throw askForLayout(
          preview.first(),
          "column %s does not look like an item's ratings".formatted(Cells.quote(unlikely)));
    }
  }

  @Override
  public void accept(FileRow row) {
    if (columns.isFurtherHeader(row)
        || summaries.leavesOut(row, columns.user(), label -> isPerson(row, label))) {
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
    Said[] said = new Said[items.size()];
    for (int i = 0; i < items.size(); i++) {
      said[i] = read(row, items.get(i));
      if (said[i].tie()) {
        throw row.refusal(items.get(i).position(), "can hold no tie, which needs a pair");
      }
      answered.set(i, said[i].response() != null);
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
      log.emit(row, user, answered.get(i) ? event(row, trait, said[i], items.get(i)) : null);
    }
  }

  private static Event event(FileRow row, String trait, Said said, ItemColumn item) {
    try {
      return Event.response(trait, said, Event.Shown.of(null, item.id()));
    } catch (IllegalArgumentException e) {
      throw row.error(String.valueOf(e.getMessage()));
    }
  }

  /** Comes last, so that a table which is refused has not been announced as something it is not. */
  @Override
  public void finish(Source source) {
    columns.describe(source);
    answers.report(source);
    summaries.report(source);
    attempts.report(source);
  }

  private BadFileException askForLayout(FileRow row, String doubt) {
    Preview preview = columns.preview();
    boolean headless =
        columns.user() == Header.ABSENT
            && preview.header().headings().stream()
                .anyMatch(cell -> Decimals.isNumber(cell) || Cells.isResponse(cell));
    return preview.ask(
        row,
        doubt
            + (headless ? ". It seems to have no header, so give numbers from 1 as headings" : "")
            + ". If each row is a person, --item-columns picks the items",
        Columns.USER,
        Columns.ITEM,
        Columns.RESPONSE);
  }

  private boolean isPerson(FileRow row, String label) {
    return label.equals(row.cell(columns.user()))
        && NAME.matcher(label).matches()
        && columns.items().stream()
            .map(item -> row.cell(item.position()))
            .allMatch(cell -> Cells.isResponse(cell) || codes.declared(cell) != null);
  }

  private Said read(FileRow row, ItemColumn item) {
    String cell = row.cell(item.position());
    if (item.marks() == null || codes.declared(cell) != null) {
      if (!codes.understands(cell)) {
        throw askForLayout(
            row,
            "%s. Answers are declared with --yes, --no and --missing, and ratings with --yes-from; --skip-lines leaves a row out"
                .formatted(row.complaint(item.position(), "must be an answer")));
      }
      return answers.read(row, item.position());
    }
    Matcher outOf = OUT_OF.matcher(cell);
    String given = outOf.matches() ? outOf.group(1) : cell;
    Double full = outOf.matches() ? Decimals.loosely(outOf.group(2)) : item.marks().full();
    Double mark = Decimals.loosely(given);
    // A question that carries no marks is neither right nor wrong.
    if (Cells.isNoValue(given) || given.equals("--") || (full != null && full == 0)) {
      return Said.NOTHING;
    }
    if (mark == null) {
      return answers.read(row, item.position());
    }
    if (codes.hasThreshold()) {
      return Said.of(mark.equals(full) || codes.of(given) == AnswerCodes.Meaning.YES);
    }
    if (mark > 0 && !mark.equals(full)) {
      throw row.refusal(
          item.position(),
          "must be full marks or none, unless --yes-from gives the lowest mark that is a yes");
    }
    return Said.of(mark > 0);
  }
}

package io.fitq.files;

import io.fitq.session.Traits;
import io.fitq.step.Event;
import io.fitq.step.Overrides;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A log in which each row is one event, with the fields of {@code UserEvent} as its columns. */
final class LongLayout implements LogFile.Layout {
  static final Column TYPE = Column.of("type");
  static final Column RESPONSE =
      Column.of("response")
          .or(
              """
              correct isCorrect answeredCorrectly correctness corr resp accuracy acc outcome success
              liked like clicked accepted bought purchased rating stars vote thumbs pRecall answer
              result score
              """);
  static final Column DIFFICULTY = Column.of("difficulty").or("price intensity dose");
  static final Column ITEM =
      Column.of("item", "itemId")
          .or(
              """
              questionId problemId exerciseId contentId taskId stimulusId lexemeId movieId productId
              itemName itemCode questionName problemName qid question problem exercise stimulus
              movie product
              """);
  static final Column STEP = Column.of("step");
  private static final Column SESSION = Column.of("sessionId");
  private static final Column EVENT = Column.of("eventId");
  private static final Column EPSILON = Column.of("epsilon");
  private static final Column DELTA = Column.of("delta");
  private static final Column BUDGET = Column.of("budget");
  private static final Column INITIAL_ESTIMATE = Column.of("initialEstimate");

  static final List<Column> COLUMNS =
      List.of(
          TYPE,
          RESPONSE,
          DIFFICULTY,
          ITEM,
          SESSION,
          STEP,
          EVENT,
          EPSILON,
          DELTA,
          BUDGET,
          INITIAL_ESTIMATE);

  static final Column TIME = Column.of("answeredAt", "time", "timestamp");
  private static final Column CANDIDATES = Column.of("candidates");
  private static final Column EXCLUDE = Column.of("exclude");

  /** These make no table a long log, since a wide one may have them too. */
  static final List<Column> OPTIONAL = List.of(CANDIDATES, EXCLUDE, TIME);

  private final LogFile log;
  private final Preview preview;
  private final LogColumns columns;
  private final Times times;
  private final AnswerCells answers;
  private final UnusedColumns unused = new UnusedColumns(List.of());
  private final Summaries summaries = new Summaries();
  private final RowNumbers rowNumbers = new RowNumbers();
  private @Nullable Header asWritten;
  private Header header;

  LongLayout(LogFile log, Preview preview, LogColumns columns, TimesNeeded needed) {
    this.log = log;
    this.preview = preview;
    this.columns = columns;
    this.times = new Times(needed);
    this.answers = new AnswerCells(preview.hints().codes());
    this.header = preview.header();
    columns.explain(preview.first().source());
  }

  /** Says whether a header is that of a long log, even a misspelt one. */
  static boolean fits(Header header) {
    return COLUMNS.stream().anyMatch(header::has)
        || header.others().stream()
            .map(header::key)
            .anyMatch(key -> RESPONSE.resembles(key) || DIFFICULTY.resembles(key));
  }

  @Override
  public void accept(FileRow written) {
    if (!written.header().equals(asWritten)) {
      asWritten = written.header();
      header = asWritten.with(columns.recognised(), OPTIONAL);
      check(written.json());
      unused.add(header);
    }
    FileRow row = written.under(header);
    String label = Summaries.label(row, header.position(LogFile.USER));
    if (lacksAnEvent(row) && Summaries.isLabel(label)) {
      summaries.leaveOut(row, label);
      return;
    }
    String trait = log.trait(row);
    String user = LogFile.user(row, header.position(LogFile.USER));
    rowNumbers.see(user);
    Event event = event(row, trait);
    log.emit(
        row,
        user,
        event == null ? null : event.withAnsweredAt(times.read(row, header.position(TIME), event)));
  }

  @Override
  public void report(Source source) {
    if (header.has(TIME) && !times.wereRead()) {
      unused.add(header.heading(TIME));
    }
    unused.report(source);
    times.report(source);
    answers.report(source);
    summaries.report(source);
    String user = columns.recognised().get(LogFile.USER);
    if (user != null && rowNumbers.countRows()) {
      throw columns.rowIds(user, "number");
    }
  }

  private void check(boolean json) {
    header.refuseDoubts();
    header.refuseMisspellings(OPTIONAL);
    // Many logs flag rows in such a column, and a 1 would pass for an item's id.
    if (header.has(EXCLUDE) && preview.all(header.heading(EXCLUDE), Cells::isResponse)) {
      throw header.error(
          "column %s holds yes or no, but must list item ids; add %s, and leave rows out with --skip-rows"
              .formatted(
                  Cells.quote(header.heading(EXCLUDE)),
                  Flags.ignore(List.of(header.heading(EXCLUDE)))));
    }
    if (!header.has(LogFile.USER)) {
      throw header.lacks("the user", preview.askFor(LogFile.USER));
    }
    if (!json && !header.has(RESPONSE) && !header.has(TYPE)) {
      String wide = header.has(ITEM) ? "" : "; if each row is a person, use --item-columns";
      throw header.lacks("the yes or no", preview.askFor(RESPONSE) + wide);
    }
  }

  /** A summary leaves the user or the question out, or has a sum where the response would be. */
  private boolean lacksAnEvent(FileRow row) {
    return !row.json()
        && !followsQueries()
        && (row.cell(header.position(LogFile.USER)).isEmpty()
            || !row.source().hints().codes().understands(row.cell(header.position(RESPONSE)))
            || (header.has(ITEM)
                && !header.has(DIFFICULTY)
                && row.cell(header.position(ITEM)).isEmpty()));
  }

  /** Returns null for a response that is missing. */
  private @Nullable Event event(FileRow row, String trait) {
    Event.Type type = type(row);
    Boolean response =
        (type != Event.Type.RESPONSE && columns.recognised().containsKey(RESPONSE))
            ? null
            : answers.read(row, header.position(RESPONSE), () -> cure(row));
    if (type == Event.Type.RESPONSE && response == null) {
      return null;
    }
    if (type != Event.Type.START) {
      refuseOverrides(row);
    }
    Event event;
    try {
      event =
          new Event(
              type,
              type == Event.Type.FORGET && row.text(LogFile.TRAIT) == null ? Traits.ANY : trait,
              Event.Said.of(response),
              Event.Shown.of(row.number(DIFFICULTY), row.text(ITEM)),
              new Event.Ids(row.text(SESSION), step(row), row.text(EVENT)),
              new Overrides(
                  row.number(EPSILON),
                  row.number(DELTA),
                  row.count(BUDGET),
                  row.number(INITIAL_ESTIMATE)),
              new Event.Next(
                  IdList.read(row, header.position(CANDIDATES)),
                  IdList.read(row, header.position(EXCLUDE))),
              null);
    } catch (IllegalArgumentException e) {
      throw row.error(String.valueOf(e.getMessage()));
    }
    IdList.requireRoom(row, event);
    if (event.difficulty() == null && event.itemId() == null) {
      requirePendingQuery(row, event);
    }
    return event;
  }

  /**
   * Such a response or skip counts against the pending query, which its user may never have seen.
   */
  private void requirePendingQuery(FileRow row, Event event) {
    if (event.step() != null) {
      return;
    }
    boolean responds = event.answers();
    for (Column shown : List.of(DIFFICULTY, ITEM)) {
      if (header.has(shown) && (!followsQueries() || (responds && header.isChosen(shown)))) {
        throw row.refusalOfRow(header.position(shown), "must say what was shown");
      }
    }
    if (responds) {
      List<String> own =
          header.others().stream()
              .filter(position -> !Cells.isNoValue(row.cell(position)))
              .map(header::heading)
              .filter(heading -> !heading.isEmpty())
              .toList();
      if (!own.isEmpty()) {
        throw row.error(columns.unshown(own));
      }
    }
  }

  private String cure(FileRow row) {
    int position = header.position(RESPONSE);
    String rival = columns.rivalResponse();
    if (rival != null) {
      return "if %s says yes or no, add %s"
          .formatted(Cells.quote(rival), Flags.column(RESPONSE, rival));
    }
    List<String> cells = new ArrayList<>(preview.values(header.heading(position)));
    cells.add(row.cell(position));
    return answers.cure(cells);
  }

  private void refuseOverrides(FileRow row) {
    if (header.has(EPSILON)
        || header.has(DELTA)
        || header.has(BUDGET)
        || header.has(INITIAL_ESTIMATE)) {
      Stream.of(EPSILON, DELTA, BUDGET, INITIAL_ESTIMATE)
          .map(header::position)
          .filter(position -> !Cells.isNoValue(row.cell(position)))
          .findFirst()
          .ifPresent(
              position -> {
                throw row.refusalOfColumn(position, "must be empty except on a START");
              });
    }
  }

  private @Nullable Integer step(FileRow row) {
    int position = header.position(STEP);
    if (!Cells.isNoValue(row.cell(position))) {
      Double step = Decimals.loosely(row.cell(position));
      if (step == null || step < 1) {
        throw row.refusalOfColumn(position, "must be the step of fitq's query, 1 or more");
      }
    }
    return row.count(STEP);
  }

  private boolean followsQueries() {
    return header.has(TYPE) || header.has(STEP);
  }

  private Event.Type type(FileRow row) {
    String text = row.text(TYPE);
    if (text == null) {
      return Event.Type.RESPONSE;
    }
    for (Event.Type type : Event.Type.values()) {
      if (type.name().equalsIgnoreCase(text)) {
        return type;
      }
    }
    if (Cells.isResponse(text) && !header.has(ITEM) && !header.has(DIFFICULTY) && !row.json()) {
      throw row.error(
          row.complaint(header.position(TYPE), "must be the type of an event")
              + "; if each column is an item, add --item-columns '*'");
    }
    throw row.refusalOfColumn(
        header.position(TYPE), "must be one of " + Arrays.toString(Event.Type.values()));
  }
}

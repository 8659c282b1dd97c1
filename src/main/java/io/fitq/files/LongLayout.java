package io.fitq.files;

import static io.fitq.files.Columns.CANDIDATES;
import static io.fitq.files.Columns.DIFFICULTY;
import static io.fitq.files.Columns.EXCLUDE;
import static io.fitq.files.Columns.ITEM;
import static io.fitq.files.Columns.RATING;
import static io.fitq.files.Columns.RESPONSE;
import static io.fitq.files.Columns.STEP;
import static io.fitq.files.Columns.TIE;
import static io.fitq.files.Columns.TIME;
import static io.fitq.files.Columns.TYPE;
import static io.fitq.files.Columns.USER;
import static io.fitq.files.Columns.VERSUS;

import io.fitq.session.Traits;
import io.fitq.step.Event;
import io.fitq.step.Event.Said;
import io.fitq.step.Overrides;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A log in which each row is one event, with the fields of {@code UserEvent} as its columns. */
final class LongLayout implements RowReader {
  private static final List<Column> OVERRIDES =
      List.of(Columns.EPSILON, Columns.DELTA, Columns.BUDGET, Columns.INITIAL_ESTIMATE);

  /** So many of the first users are watched for a second row. */
  private static final int MOST_WATCHED = 10_000;

  private final LogFile log;
  private final Preview preview;
  private final ColumnMapping columns;
  private final boolean rated;
  private final Times times;
  private final AnswerCells responses;
  private final AnswerCells ratings;
  private final TagCells tags = new TagCells();
  private final SummaryRows summaries = new SummaryRows();
  private final Set<String> firstUsers = new HashSet<>();
  private boolean usersRepeat;

  LongLayout(LogFile log, Preview preview, LogColumns found, TimesNeeded needed) {
    this.log = log;
    this.preview = preview;
    this.columns = found.checked();
    this.rated = found.isRated();
    this.times = new Times(needed);
    AnswerCodes codes = preview.options().codes();
    this.responses = new AnswerCells(preview, rated ? codes.withoutThreshold() : codes, false);
    this.ratings = new AnswerCells(preview, codes, true);
  }

  /** Says whether a header is that of a long log, even a misspelt one. */
  static boolean fits(Header header) {
    return Columns.OF_EVENT.stream().anyMatch(header::has)
        || header.others().stream()
            .map(header::key)
            .anyMatch(key -> RESPONSE.resembles(key) || DIFFICULTY.resembles(key));
  }

  @Override
  public void accept(FileRow written) {
    FileRow row = columns.apply(written, this::check);
    Header header = row.header();
    if (!lacksAnEvent(row)) {
      summaries.keep();
    } else if (summaries.leavesOut(row, header.position(USER), label -> false)) {
      return;
    }
    String user = LogFile.user(row, header.position(USER));
    usersRepeat =
        usersRepeat
            || (firstUsers.size() < MOST_WATCHED
                ? !firstUsers.add(user)
                : firstUsers.contains(user));
    Event.Type type = type(row);
    Event event;
    try {
      Said said = said(row, type);
      event = said == null ? null : event(row, type, said);
    } catch (IllegalArgumentException e) {
      throw row.error(String.valueOf(e.getMessage()));
    }
    log.emit(row, user, event);
  }

  @Override
  public void finish(Source source) {
    String time = columns.heading(TIME);
    if (time != null && !times.wereRead()) {
      columns.passOver(time);
    }
    columns.reportUnused(List.of());
    times.report(source);
    responses.report(source);
    ratings.report(source);
    tags.report(source);
    summaries.report(source);
    if (columns.isAlias(USER) && !usersRepeat && firstUsers.size() > 1) {
      throw preview.ask(
          "the column that would be the user has a new value in every row, so it may only name the rows",
          USER);
    }
  }

  private void check(Header header) {
    columns.require(header, USER, "the user");
    if (!rated && !columns.has(RESPONSE) && !columns.has(TYPE)) {
      String wide = header.has(ITEM) ? "" : " (if each row is a person, use --item-columns)";
      throw preview.ask(header, "no column gives the yes or no" + wide, RESPONSE);
    }
    columns.refuseClashes(header, List.of(RATING, Columns.TAGS, TIE));
    // Many logs flag rows in such a column, and a 1 would pass for an item's id.
    if (header.has(EXCLUDE) && preview.all(header.heading(EXCLUDE), Cells::isResponse)) {
      throw preview.ask(
          header,
          "column exclude holds yes or no, but must list item ids (--skip-rows leaves rows out)");
    }
    if (header.has(RATING) && !rated) {
      columns.passOver(header.heading(RATING));
    }
  }

  /** A summary leaves the user or the question out, or has a sum where the response would be. */
  private boolean lacksAnEvent(FileRow row) {
    Header header = row.header();
    return !followsQueries(header)
        && (row.cell(USER).isEmpty()
            || (header.has(ITEM) && !header.has(DIFFICULTY) && row.cell(ITEM).isEmpty())
            || !preview.options().codes().understands(row.cell(RESPONSE)));
  }

  /** Returns null for a response that is missing. */
  private @Nullable Said said(FileRow row, Event.Type type) {
    Header header = row.header();
    if (type != Event.Type.RESPONSE && columns.isAlias(RESPONSE)) {
      return Said.NOTHING;
    }
    Said said = responses.read(row, header.position(RESPONSE));
    Said rating = rated ? ratings.read(row, header.position(RATING)) : Said.NOTHING;
    if (said.equals(Said.NOTHING)) {
      said = rating;
    } else if (rating.rating() != null) {
      said = new Said(said.response(), rating.rating(), said.tie());
    }
    if (header.has(TIE) && isTie(row)) {
      said = new Said(said.response(), said.rating(), true);
    }
    if (said.tie() && row.text(VERSUS) == null && !followsQueries(header)) {
      throw preview.ask(row, "a tie needs a pair, but the row has no second item", VERSUS);
    }
    if (type != Event.Type.RESPONSE || !said.equals(Said.NOTHING)) {
      return said;
    }
    if (!rated && Decimals.isNumber(row.cell(RATING))) {
      throw row.refusalOfColumn(header.position(RATING), "needs a trait with ratings and yesFrom");
    }
    return null;
  }

  /** Beside no pair, the column may be the user's own. */
  private static boolean isTie(FileRow row) {
    if (row.text(VERSUS) != null && !Cells.isResponse(row.cell(TIE))) {
      throw row.refusalOfColumn(row.header().position(TIE), "must be true or false, or empty");
    }
    return Boolean.TRUE.equals(Cells.yesOrNo(row.cell(TIE)));
  }

  private Event event(FileRow row, Event.Type type, Said said) {
    Header header = row.header();
    if (type != Event.Type.START) {
      for (Column column : OVERRIDES) {
        if (header.has(column) && !Cells.isNoValue(row.cell(column))) {
          throw row.refusalOfColumn(header.position(column), "must be empty except on a START");
        }
      }
    }
    boolean forgetsAll = type == Event.Type.FORGET && row.text(Columns.TRAIT) == null;
    String trait = forgetsAll ? Traits.ANY : log.trait(row);
    String versus = row.text(VERSUS);
    Event event =
        new Event(
            type,
            trait,
            // Under --yes-from a pair's answer may be a number, which is no rating of either item.
            versus != null && !rated && said.rating() != null ? Said.of(said.response()) : said,
            new Event.Shown(row.number(DIFFICULTY), row.text(ITEM), versus, tags.ofEvent(row)),
            new Event.Ids(row.text(Columns.SESSION), step(row), row.text(Columns.EVENT_ID)),
            new Overrides(
                row.number(Columns.EPSILON),
                row.number(Columns.DELTA),
                row.count(Columns.BUDGET),
                row.number(Columns.INITIAL_ESTIMATE)),
            new Event.Next(IdList.read(row, CANDIDATES), IdList.read(row, EXCLUDE)),
            times.read(row, type, trait));
    IdList.requireRoom(row, event);
    if (event.difficulty() == null && event.itemId() == null && event.step() == null) {
      requirePendingQuery(row, event.answers());
    }
    return event;
  }

  /**
   * Such a response or skip counts against the pending query, which its user may never have seen.
   */
  private void requirePendingQuery(FileRow row, boolean answers) {
    Header header = row.header();
    for (Column shown : List.of(DIFFICULTY, ITEM)) {
      if (header.has(shown) && (!followsQueries(header) || (answers && header.isChosen(shown)))) {
        throw row.refusalOfRow(header.position(shown), "must say what was shown");
      }
    }
    for (int position : header.others()) {
      if (answers && !header.heading(position).isEmpty() && !Cells.isNoValue(row.cell(position))) {
        throw preview.ask(
            row,
            "the response does not say what was shown, and %s is not used, so it would count against a query of fitq's"
                .formatted(header.quoted(position)),
            DIFFICULTY,
            ITEM);
      }
    }
  }

  private static @Nullable Integer step(FileRow row) {
    if (!Cells.isNoValue(row.cell(STEP))) {
      Double step = Decimals.loosely(row.cell(STEP));
      if (step == null || step < 1) {
        throw row.refusalOfColumn(
            row.header().position(STEP), "must be the step of fitq's query, 1 or more");
      }
    }
    return row.count(STEP);
  }

  private static boolean followsQueries(Header header) {
    return header.has(TYPE) || header.has(STEP);
  }

  private static Event.Type type(FileRow row) {
    String text = row.text(TYPE);
    if (text == null) {
      return Event.Type.RESPONSE;
    }
    for (Event.Type type : Event.Type.values()) {
      if (type.name().equalsIgnoreCase(text)) {
        return type;
      }
    }
    int position = row.header().position(TYPE);
    String rule = "must be one of " + Arrays.toString(Event.Type.values());
    throw Cells.isResponse(text) && !row.header().has(ITEM) && !row.header().has(DIFFICULTY)
        ? row.error(
            row.complaint(position, rule) + "; if each column is an item, add --item-columns '*'")
        : row.refusalOfColumn(position, rule);
  }
}

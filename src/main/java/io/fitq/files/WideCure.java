package io.fitq.files;

import io.fitq.files.WideColumns.ItemColumn;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Works out why a table does not read as a wide one, and which flags would mend that. */
final class WideCure {
  /** A rating scale has no more different values. */
  static final int MOST_CODES = 12;

  private static final int MOST_LISTED = 30;

  private final WideColumns columns;
  private final Preview preview;
  private final Header header;
  private final AnswerCodes codes;

  WideCure(WideColumns columns) {
    this.columns = columns;
    this.preview = columns.preview();
    this.header = preview.header();
    this.codes = preview.hints().codes();
  }

  /** Returns the cure for a row with a cell that is no response. */
  String of(Row row, AnswerCells answers) {
    List<Row> odd = preview.rows().stream().filter(this::isMostlyOdd).toList();
    if (isMostlyOdd(row) && odd.size() <= 2 && 2 * odd.size() < preview.rows().size()) {
      String lines =
          odd.contains(row)
              ? odd.stream().map(each -> "" + each.line()).collect(Collectors.joining(","))
              : "" + row.line();
      return "if the row is no person's, add " + Advice.skipLines(row, lines);
    }
    List<String> foreign = foreignColumns(row);
    if (foreign.isEmpty()) {
      List<String> cells = new ArrayList<>();
      columns.items().forEach(item -> cells.addAll(values(item, row)));
      return answers.cure(cells);
    }
    int answerColumns = columns.items().size() - foreign.size();
    if (answerColumns <= 1
        || (seemsHeadless() && usersRepeat(foreign))
        || (usersRepeat(foreign) && !hasUsualShape())) {
      return asLongLog() + "; if each row is a person, use --item-columns or --ignore-columns";
    }
    List<String> flags = new ArrayList<>();
    if (columns.user() == Header.ABSENT && preview.couldBeIds(foreign.get(0))) {
      flags.add(Advice.column(LogFile.USER, foreign.remove(0)));
    }
    if (!foreign.isEmpty()) {
      flags.add(
          hasUsualShape() && foreign.size() > 1 && !columns.arePicked()
              ? Advice.flag("--item-columns", columns.usualShape())
              : Advice.ignore(foreign.stream().limit(MOST_LISTED).toList()));
    }
    return "if it is not an item, add " + String.join(" ", flags);
  }

  /** Says how to have the table read as one response a row. */
  String asLongLog() {
    return (seemsHeadless()
            ? "it seems to have no header; if each row is one response, name the columns by number, counted from 1, with --column user=N --column item=N --column response=N; "
            : "if each row is one response, name the columns with --column user=HEADING --column item=HEADING --column response=HEADING; ")
        + preview.sample();
  }

  private boolean seemsHeadless() {
    return columns.user() == Header.ABSENT
        && header.headings().stream()
            .anyMatch(cell -> Decimals.isNumber(cell) || Cells.isResponse(cell));
  }

  private boolean usersRepeat(List<String> foreign) {
    String user = columns.user() == Header.ABSENT ? foreign.get(0) : header.heading(columns.user());
    return 2 * preview.distinct(user) <= preview.rows().size();
  }

  /** A second header has a text of its own in each column, unlike a row of codes. */
  private boolean isMostlyOdd(Row row) {
    List<String> odd =
        columns.items().stream()
            .map(item -> row.cell(item.position()))
            .filter(cell -> !codes.understands(cell))
            .toList();
    return 2 * odd.size() > columns.items().size()
        && odd.size() > 1
        && !odd.stream().allMatch(cell -> cell.matches("-\\d+|9+"));
  }

  private boolean hasUsualShape() {
    String usual = columns.usualShape();
    return columns.items().stream()
            .filter(item -> WideColumns.shape(item.id()).equals(usual))
            .count()
        > 1;
  }

  /** Returns the columns whose odd values are their own, and no code that the items share. */
  private List<String> foreignColumns(Row row) {
    Map<String, Integer> columnsByValue = new HashMap<>();
    columns
        .items()
        .forEach(item -> values(item, row).forEach(v -> columnsByValue.merge(v, 1, Integer::sum)));
    String usual = hasUsualShape() ? columns.usualShape() : null;
    List<String> foreign = new ArrayList<>();
    for (ItemColumn item : columns.items()) {
      List<String> values = values(item, row);
      List<String> odd = values.stream().filter(cell -> !codes.understands(cell)).toList();
      boolean coded =
          values.size() <= MOST_CODES
              && (usual != null
                  ? WideColumns.shape(item.id()).equals(usual)
                  : odd.stream().anyMatch(cell -> columnsByValue.getOrDefault(cell, 0) > 1)
                      || (odd.size() == 1 && values.size() > 2));
      if (!odd.isEmpty() && !coded) {
        foreign.add(header.heading(item.position()));
      }
    }
    return foreign;
  }

  private List<String> values(ItemColumn item, Row row) {
    List<String> cells = new ArrayList<>();
    preview.rows().forEach(each -> cells.add(each.cell(item.position())));
    cells.add(row.cell(item.position()));
    return cells.stream().filter(cell -> !Cells.isNoValue(cell)).distinct().toList();
  }
}

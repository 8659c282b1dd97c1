package io.fitq.files;

import io.fitq.session.Limits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One record of a file. Each accessor returns null for a missing value, and throws {@link
 * BadFileException} for a bad one.
 *
 * @param json whether it was a JSON object, whose strings mean just what they say
 */
record FileRow(
    Source source, long line, Header header, List<String> cells, Decimals decimals, boolean json) {

  /** Returns the text of an id or a name. */
  @Nullable String text(Column column) {
    return text(header.position(column));
  }

  @Nullable String text(int position) {
    String cell = cell(position);
    if (json ? cell.isEmpty() : Cells.isNoText(cell)) {
      return null;
    }
    try {
      return checkId(header.quoted(position), json ? cell : Cells.unescape(cell));
    } catch (IllegalArgumentException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  /** Throws {@link IllegalArgumentException} unless the id is fit to store and to print. */
  static String checkId(String field, String id) {
    for (int i = 0; i < id.length(); i++) {
      if (id.charAt(i) == Decoding.UNDECODABLE) {
        throw new IllegalArgumentException(
            Cells.quote(id)
                + " is in another encoding; name it, as in --encoding windows-1252,"
                + " or save the file as UTF-8");
      }
      if (Character.isISOControl(id.charAt(i))) {
        throw new IllegalArgumentException(
            field + " holds a line break or another control character: " + Cells.quote(id));
      }
    }
    return Limits.checkId(field, id);
  }

  @Nullable Double number(Column column) {
    return number(header.position(column));
  }

  @Nullable Double number(int position) {
    String cell = cell(position);
    try {
      return Cells.isNoValue(cell) ? null : decimals.parse(cell);
    } catch (IllegalArgumentException e) {
      throw refusal(position, String.valueOf(e.getMessage()));
    }
  }

  /** Also returns null for a number that --missing describes. */
  @Nullable Double numberUnlessMissing(Column column) {
    return isDeclaredMissing(header.position(column)) ? null : number(column);
  }

  @Nullable Integer count(Column column) {
    Double number = number(column);
    if (number != null && number != number.intValue()) {
      throw refusal(header.position(column), "must be a whole number");
    }
    return number == null ? null : number.intValue();
  }

  /** Says whether --missing describes a cell. It is meant for the command's main file. */
  boolean isDeclaredMissing(int position) {
    return source.options().isMain(header.kind())
        && source.options().codes().declared(cell(position)) == AnswerCodes.Meaning.MISSING;
  }

  /** Returns this row under a header in which more columns have been recognised. */
  FileRow under(Header completed) {
    return new FileRow(source, line, completed, cells, decimals, json);
  }

  String cell(Column column) {
    return cell(header.position(column));
  }

  String cell(int position) {
    return position == Header.ABSENT || position >= cells.size() ? "" : cells.get(position);
  }

  /** Returns the exception for a cell that breaks a rule, such as "must be a number". */
  BadFileException refusal(int position, String rule) {
    return error(complaint(position, rule));
  }

  /** The same for a fault that suggests that the row does not belong in the table. */
  BadFileException refusalOfRow(int position, String rule) {
    return error(complaint(position, rule) + "; to leave the row out, add " + skipFlag());
  }

  /** The same for a column that other tools may use for something else. */
  BadFileException refusalOfColumn(int position, String rule) {
    // A heading is found by its key too, which needs no quotes in a shell.
    String heading = header.heading(position);
    return error(
        complaint(position, rule)
            + "; if the column means something else, add --ignore-columns "
            + (heading.matches("[\\w.]+") ? heading : header.key(position)));
  }

  String skipFlag() {
    return "--skip-lines " + (source.options().isMain(header.kind()) ? "" : "bank:") + line;
  }

  BadFileException error(String cause) {
    return source.error(line, cause);
  }

  String complaint(int position, String rule) {
    return "column "
        + header.quoted(position)
        + " "
        + rule
        + ", but is "
        + Cells.quote(cell(position));
  }
}

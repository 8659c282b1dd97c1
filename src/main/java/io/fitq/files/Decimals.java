package io.fitq.files;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of one file, which may use a decimal point or a decimal comma but not both. */
final class Decimals {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++[.,]?\\d*+|[.,]\\d++)([eE][+-]?\\d++)?");
  private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

  private final boolean commaExpected;
  private boolean sawPoint;
  private boolean sawComma;
  private boolean provedPoint;

  /** The latest number with a point, while every point could mark thousands. */
  private @Nullable String doubtful;

  /**
   * With {@code commaExpected}, 1,234 is a fraction; otherwise it needs a clearer one before it.
   */
  Decimals(boolean commaExpected) {
    this.commaExpected = commaExpected;
  }

  static boolean isNumber(String cell) {
    return NUMBER.matcher(cell.replace('\u2212', '-')).matches();
  }

  /** Takes any mark for a decimal one, unlike {@link #parse}; returns null if it is no number. */
  static @Nullable Double loosely(String cell) {
    return isNumber(cell) ? Double.valueOf(cell.replace('\u2212', '-').replace(',', '.')) : null;
  }

  static boolean isFraction(String cell) {
    Double number = loosely(cell);
    return number != null && number != Math.rint(number);
  }

  /** Says whether a cell is a number whose comma can only be a decimal one. */
  static boolean provesComma(String cell) {
    return cell.contains(",")
        && NUMBER.matcher(cell).matches()
        && !MAYBE_THOUSANDS.matcher(cell).matches();
  }

  /** Throws {@link IllegalArgumentException}, with a message that follows the column's name. */
  double parse(String cell) {
    String text = cell.replace('\u2212', '-');
    if (!NUMBER.matcher(text).matches()) {
      throw new IllegalArgumentException("must be a number such as -1.25");
    }
    if (text.contains(",")) {
      if (!commaExpected && !sawComma && !provesComma(text)) {
        throw new IllegalArgumentException(
            "must use a decimal point, since this comma could also mark thousands");
      }
      sawComma = true;
    }
    if (text.contains(".")) {
      sawPoint = true;
      if (commaExpected && !provedPoint) {
        provedPoint = !MAYBE_THOUSANDS.matcher(text).matches();
        doubtful = provedPoint ? null : cell;
      }
    }
    if (sawPoint && sawComma) {
      throw new IllegalArgumentException(
          "must use the same decimal mark as the numbers before it, and none for thousands");
    }
    return Double.parseDouble(text.replace(',', '.'));
  }

  /** Where decimal commas are usual, 1.500 is as likely a thousand and a half. */
  void finish(Source source) {
    if (doubtful != null) {
      throw source.error(
          "every point in its numbers, as in %s, could mark thousands; if it does, remove it; if not, save the file with commas between its cells"
              .formatted(Cells.quote(doubtful)));
    }
  }
}

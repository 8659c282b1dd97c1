package io.fitq.files;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which cells mean yes, no or nothing: the usual spellings, or those that the user declares. */
public final class AnswerCodes {
  static final AnswerCodes USUAL =
      new AnswerCodes(List.of(), List.of(), List.of(), List.of(), null);

  /** What a cell says. */
  enum Meaning {
    YES,
    NO,
    TIE,
    MISSING,
    UNKNOWN
  }

  private final Map<String, Meaning> declared = new HashMap<>();
  private final boolean ownYes;
  private final boolean ownNo;
  private final @Nullable Double yesFrom;

  /**
   * Throws {@link IllegalArgumentException} if one value has two meanings.
   *
   * @param yesFrom the least number that is a yes; smaller ones are a no
   */
  public AnswerCodes(
      List<String> yes,
      List<String> no,
      List<String> tie,
      List<String> missing,
      @Nullable Double yesFrom) {
    if (yesFrom != null && !Double.isFinite(yesFrom)) {
      throw new IllegalArgumentException("--yes-from must be a number, but is " + yesFrom);
    }
    this.ownYes = !yes.isEmpty();
    this.ownNo = !no.isEmpty();
    this.yesFrom = yesFrom;
    yes.forEach(value -> declare(value, Meaning.YES));
    no.forEach(value -> declare(value, Meaning.NO));
    tie.forEach(value -> declare(value, Meaning.TIE));
    missing.forEach(value -> declare(value, Meaning.MISSING));
  }

  private AnswerCodes(AnswerCodes other) {
    this.ownYes = other.ownYes;
    this.ownNo = other.ownNo;
    this.yesFrom = null;
    declared.putAll(other.declared);
  }

  AnswerCodes withoutThreshold() {
    return new AnswerCodes(this);
  }

  Meaning of(String cell) {
    Meaning own = declared(cell);
    if (own != null) {
      return own;
    }
    if (yesFrom != null) {
      Double number = Decimals.loosely(cell);
      if (number != null) {
        return number >= yesFrom ? Meaning.YES : Meaning.NO;
      }
    }
    Boolean usual = Cells.yesOrNo(cell);
    if (usual == null) {
      if (cell.equalsIgnoreCase("tie")) {
        return Meaning.TIE;
      }
      return Cells.isNoValue(cell) ? Meaning.MISSING : Meaning.UNKNOWN;
    }
    // With --yes 2, a 1 is far likelier to be the no than another yes.
    if (usual) {
      return ownYes ? Meaning.UNKNOWN : Meaning.YES;
    }
    return ownNo ? Meaning.UNKNOWN : Meaning.NO;
  }

  @Nullable Meaning declared(String cell) {
    return declared.isEmpty() ? null : declared.get(canonical(cell));
  }

  boolean understands(String cell) {
    return of(cell) != Meaning.UNKNOWN;
  }

  boolean hasThreshold() {
    return yesFrom != null;
  }

  /** Says whether the user has said what a yes or a no looks like. */
  boolean namesAnswers() {
    return ownYes || ownNo || yesFrom != null;
  }

  /** Returns the form in which values are compared: -99 is also -99.0, and Up is up. */
  static String canonical(String cell) {
    Double number = Decimals.loosely(cell);
    return number == null
        ? cell.toLowerCase(Locale.ROOT)
        : Double.toString(number + 0.0).replaceFirst("\\.0$", "");
  }

  private void declare(String value, Meaning meaning) {
    Meaning earlier = declared.put(canonical(Cells.trim(value)), meaning);
    if (earlier != null && earlier != meaning) {
      throw new IllegalArgumentException(
          Cells.quote(value) + " may be given to only one of --yes, --no, --tie and --missing");
    }
  }
}

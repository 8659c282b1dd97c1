package io.fitq.files;

import io.fitq.files.AnswerCodes.Meaning;
import io.fitq.model.Item;
import io.fitq.step.Event.Said;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the responses of one file, and watches its ratings for codes of missing ones. */
final class AnswerCells {
  /** The numbers that survey tools and statistics packages put for a missing answer. */
  private static final Pattern MISSING_CODE = Pattern.compile("-(9+|[78]+|9+[5-8])|9+9|9+[78]");

  /** Beyond so many different numbers, 99 may be a point on the scale. */
  private static final int MOST_POINTS = 15;

  /** The top of the shortest scale of ratings on which 0 commonly means "not rated". */
  private static final int LEAST_TOP = 5;

  private static final int FEW = 10;

  private static final Said YES = Said.of(true);
  private static final Said NO = Said.of(false);

  private final Preview preview;
  private final AnswerCodes codes;
  private final boolean ratings;

  /** The different numbers; of many, only the lowest and the highest few. */
  private final TreeSet<Double> points = new TreeSet<>();

  private long numbers;
  private long zeros;
  private long ones;

  /** With {@code ratings}, a number is a rating even without --yes-from. */
  AnswerCells(Preview preview, AnswerCodes codes, boolean ratings) {
    this.preview = preview;
    this.codes = codes;
    this.ratings = ratings;
  }

  /** Returns {@link Said#NOTHING} for a missing response. */
  Said read(FileRow row, int position) {
    String cell = row.cell(position);
    Meaning declared = codes.declared(cell);
    Double rating = ratings || codes.hasThreshold() ? Decimals.loosely(cell) : null;
    if (rating != null && declared == null) {
      // The strict reading refuses 1,200, which may be a number of seconds watched.
      remember(Objects.requireNonNull(row.number(position)));
    }
    if (rating != null && declared == null && !codes.hasThreshold()) {
      return said(row, position, null, rating);
    }
    return switch (codes.of(cell)) {
      case YES -> rating == null ? YES : said(row, position, true, rating);
      case NO -> rating == null ? NO : said(row, position, false, rating);
      case TIE -> Said.TIE;
      case MISSING -> Said.NOTHING;
      case UNKNOWN -> throw unknown(row, position);
    };
  }

  private static Said said(FileRow row, int position, @Nullable Boolean yes, double rating) {
    if (!(Math.abs(rating) <= Item.MAX_MAGNITUDE)) {
      throw row.refusalOfColumn(position, "must be a rating from -1e9 to 1e9");
    }
    return new Said(yes, rating, false);
  }

  private BadFileException unknown(FileRow row, int position) {
    String rule =
        ratings
            ? "must be a number, or empty"
            : codes.namesAnswers()
                ? "must be one of the declared answers, or empty"
                : "must be 1 or 0, true or false, yes or no, or empty";
    return preview.ask(
        row,
        row.complaint(position, rule)
            + ". Answers are declared with --yes, --no, --tie and --missing, and ratings with --yes-from; counts of yeses need a row for each response",
        Columns.RESPONSE);
  }

  private void remember(double point) {
    numbers++;
    zeros += point == 0 ? 1 : 0;
    ones += point > 0 && point <= 1 ? 1 : 0;
    if (points.add(point) && points.size() > MOST_POINTS + 1) {
      points.remove(List.copyOf(points).get(MOST_POINTS / 2 + 1));
    }
  }

  /**
   * A threshold accepts every number, so only all of them together can show up one that is no
   * answer.
   */
  void report(Source source) {
    if (points.isEmpty()) {
      return;
    }
    List<String> seen = points.stream().map(AnswerCells::text).toList();
    String least = seen.get(0);
    String most = seen.get(seen.size() - 1);
    source.note("the ratings run from " + least + " to " + most);
    if (codes.hasThreshold()
        && codes.of(least) == codes.of(most)
        && seen.size() > 1
        && numbers > FEW) {
      throw source.error(
          "--yes-from gives every response the same meaning; choose a number between those");
    }
    List<String> odd = missingCodes();
    if (!odd.isEmpty()) {
      throw missingOrNot(source, odd, "is a common code");
    }
    if (points.first() == 0
        && points.last() >= LEAST_TOP
        && zeros > Math.max(FEW, 2 * ones)
        && 10 * zeros > numbers) {
      throw missingOrNot(
          source,
          List.of("0"),
          "makes up " + 100 * zeros / numbers + "% of the ratings, and often stands");
    }
  }

  /** On a fine scale, a code stands out by its distance from the other ratings, or by its sign. */
  private List<String> missingCodes() {
    Predicate<Double> isCode = point -> MISSING_CODE.matcher(text(point)).matches();
    DoubleSummaryStatistics scale =
        points.stream().filter(isCode.negate()).mapToDouble(point -> point).summaryStatistics();
    double leeway = (scale.getMax() - scale.getMin()) / 2;
    double lowest = scale.getMin() < 0 ? scale.getMin() - leeway : 0;
    return points.stream()
        .filter(isCode)
        .filter(
            point ->
                points.size() <= MOST_POINTS || point < lowest || point > scale.getMax() + leeway)
        .map(AnswerCells::text)
        .toList();
  }

  private static String text(double point) {
    return AnswerCodes.canonical(Double.toString(point));
  }

  private static BadFileException missingOrNot(Source source, List<String> values, String why) {
    return source.error(
        "%s %s for a missing answer; if it marks one, add --missing %s; if it is an answer, give it to --yes or --no"
            .formatted(Cells.list(values), why, String.join(",", values)));
  }
}

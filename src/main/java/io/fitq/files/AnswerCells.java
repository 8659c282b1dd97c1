package io.fitq.files;

import io.fitq.files.AnswerCodes.Meaning;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the responses of one file, and works out the flags for those that it cannot read. */
final class AnswerCells {
  /** The numbers that survey tools and statistics packages put for a missing answer. */
  private static final Pattern MISSING_CODE = Pattern.compile("-(9+|[78]+|9+[5-8])|9+9|9+[78]");

  /** Beyond so many different numbers, 99 is more likely a point on the scale. */
  private static final int MOST_POINTS = 15;

  /** The top of the shortest scale of ratings on which 0 commonly means "not rated". */
  private static final int LEAST_TOP = 5;

  private static final int FEW = 10;

  private final AnswerCodes codes;
  private final TreeSet<Double> points = new TreeSet<>();

  private long numbers;
  private long zeros;
  private long ones;

  AnswerCells(AnswerCodes codes) {
    this.codes = codes;
  }

  /** Returns null for a missing response. */
  @Nullable Boolean read(FileRow row, int position, Supplier<String> cure) {
    String cell = row.cell(position);
    Meaning meaning = codes.of(cell);
    if (meaning == Meaning.UNKNOWN) {
      String rule =
          codes.namesAnswers()
              ? "must be one of the declared answers, or empty"
              : "must be 1 or 0, true or false, yes or no, or empty";
      throw row.error(row.complaint(position, rule) + "; " + cure.get());
    }
    if (codes.hasThreshold() && codes.declared(cell) == null) {
      remember(Decimals.loosely(cell));
    }
    return meaning == Meaning.MISSING ? null : meaning == Meaning.YES;
  }

  private void remember(@Nullable Double point) {
    if (point == null) {
      return;
    }
    numbers++;
    zeros += point == 0 ? 1 : 0;
    ones += point > 0 && point <= 1 ? 1 : 0;
    if (points.add(point) && points.size() > MOST_POINTS + 1) {
      points.remove(points.higher(points.first()));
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
    List<String> seen = points.stream().map(point -> AnswerCodes.canonical("" + point)).toList();
    String least = seen.get(0);
    String most = seen.get(seen.size() - 1);
    source.note("--yes-from divides numbers that run from " + least + " to " + most);
    if (codes.of(least) == codes.of(most) && seen.size() > 1 && numbers > FEW) {
      throw source.error(
          "--yes-from gives every response the same meaning; choose a number between those");
    }
    List<String> odd =
        seen.size() > MOST_POINTS
            ? List.of()
            : seen.stream().filter(MISSING_CODE.asMatchPredicate()).toList();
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

  private BadFileException missingOrNot(Source source, List<String> values, String why) {
    return source.error(
        "%s %s for a missing answer; if it marks one, add %s; if it is an answer, add %s"
            .formatted(
                Cells.list(values),
                why,
                flag("--missing", values),
                flag(codes.of(values.get(0)) == Meaning.YES ? "--yes" : "--no", values)));
  }

  /** Says how to declare these values. Which of them is a yes is for the user to say. */
  String cure(Collection<String> cells) {
    List<String> values =
        cells.stream()
            .filter(cell -> codes.of(cell) != Meaning.MISSING)
            .map(AnswerCodes::canonical)
            .distinct()
            .toList();
    return "say what its values (%s) mean, with --yes, --no and --missing. If they are ratings, --yes-from gives the lowest yes; counts of yeses need a row for each response"
        .formatted(Cells.list(values));
  }

  private static String flag(String name, List<String> values) {
    return Flags.flag(name, String.join(",", values));
  }
}

package io.fitq.files;

import io.fitq.model.Beliefs;
import io.fitq.model.Description;
import java.util.HashMap;
import java.util.Map;

/** Reads the tags, features and vectors of a catalog's rows, and holds them to common limits. */
final class ItemDescriptions {
  private final TagCells tags = new TagCells();

  /** Each name is kept once, for all the rows. */
  private final Map<String, String> featureNames = new HashMap<>();

  private int vectorLength;
  private long firstVectorLine;

  /** Throws {@link IllegalArgumentException} past a limit. */
  Description description(FileRow row) {
    Map<String, Double> features = new HashMap<>();
    ListCells.numbersByName(row, row.header().position(Columns.FEATURES))
        .forEach((name, value) -> put(features, name, value));
    for (int position : row.header().features()) {
      String cell = row.cell(position);
      if (!Cells.isNoText(cell) && !row.isDeclaredMissing(position)) {
        put(features, row.header().heading(position), feature(row, position));
      }
    }
    return features.isEmpty()
        ? Description.of(tags.read(row))
        : new Description(tags.read(row), features);
  }

  /** Throws {@link IllegalArgumentException} past a limit. */
  Beliefs vector(FileRow row) {
    Beliefs vector =
        Beliefs.of(
            ListCells.numbers(row, row.header().position(Columns.VECTOR)),
            ListCells.numbers(row, row.header().position(Columns.VECTOR_ERROR)));
    Integer tastes = row.source().options().tastes();
    if (tastes != null && vector.size() != 0 && vector.size() != tastes) {
      throw new IllegalArgumentException(
          "vector has %d numbers, but the trait has tastes: %d; change that, or add --ignore-columns vector,se_vector"
              .formatted(vector.size(), tastes));
    }
    if (vectorLength == 0) {
      vectorLength = vector.size();
      firstVectorLine = row.line();
    } else if (vector.size() != 0 && vector.size() != vectorLength) {
      throw new IllegalArgumentException(
          "vector has %d numbers, but that on line %d has %d"
              .formatted(vector.size(), firstVectorLine, vectorLength));
    }
    return vector;
  }

  void report(Source source) {
    tags.report(source);
  }

  private void put(Map<String, Double> features, String name, double value) {
    String shared = featureNames.computeIfAbsent(name, same -> FileRow.checkId("a feature", name));
    if (featureNames.size() > Description.MOST_FEATURES) {
      throw new IllegalArgumentException(
          "a catalog may have %d features, and %s is one more"
              .formatted(Description.MOST_FEATURES, Cells.quote(name)));
    }
    if (features.put(shared, value) != null) {
      throw new IllegalArgumentException("the feature " + Cells.quote(name) + " is given twice");
    }
  }

  /** One-hot columns are often saved as True and False. */
  private static double feature(FileRow row, int position) {
    String cell = row.cell(position);
    if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
      return cell.equalsIgnoreCase("true") ? 1 : 0;
    }
    Double value = row.number(position);
    if (value == null) {
      throw row.refusal(position, "must be a finite number, or empty");
    }
    return value;
  }
}

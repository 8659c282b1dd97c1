package io.fitq.calibration;

import io.fitq.model.Item;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cuts each person's difficulties into equal bands, and tests whether a yes is likelier in some
 * inner band than in both outermost ones, which no rising or falling curve allows. Each comparison
 * is a Mantel-Haenszel test, with a stratum for each person.
 */
final class MiddlePreference {
  private static final double EVIDENT_STANDARD_ERRORS = 3.5;

  private final int bands;

  // By inner band and then by end: the band's yeses beyond those expected, and their variance.
  private final double[][] excess;
  private final double[][] variance;

  private MiddlePreference(int bands) {
    this.bands = bands;
    this.excess = new double[bands][2];
    this.variance = new double[bands][2];
  }

  static boolean isEvident(List<List<LoggedResponse>> records) {
    List<List<LoggedResponse>> ordered =
        records.stream().filter(MiddlePreference::hasOneCurve).toList();
    // Few bands suit a small log, and many a favourite that is near one end.
    return IntStream.of(3, 5, 9).anyMatch(bands -> new MiddlePreference(bands).finds(ordered));
  }

  private boolean finds(List<List<LoggedResponse>> records) {
    records.forEach(this::add);
    return IntStream.range(1, bands - 1).anyMatch(band -> beats(band, 0) && beats(band, 1));
  }

  /** Items whose curves cross have no order of difficulty that holds for everybody. */
  private static boolean hasOneCurve(List<LoggedResponse> record) {
    Item first = record.get(0).item();
    return record.stream()
        .map(LoggedResponse::item)
        .allMatch(
            item ->
                item.slope() == first.slope()
                    && item.floor() == first.floor()
                    && item.ceiling() == first.ceiling());
  }

  private void add(List<LoggedResponse> record) {
    DoubleSummaryStatistics shown =
        record.stream().mapToDouble(response -> response.item().difficulty()).summaryStatistics();
    double width = shown.getMax() - shown.getMin();
    if (width == 0) {
      return;
    }
    double[] answers = new double[bands];
    double[] yeses = new double[bands];
    for (LoggedResponse response : record) {
      double place = (response.item().difficulty() - shown.getMin()) / width;
      int band = Math.min(bands - 1, (int) (bands * place));
      answers[band]++;
      yeses[band] += response.yes() ? 1 : 0;
    }
    for (int band = 1; band < bands - 1; band++) {
      for (int end = 0; end < 2 && answers[band] > 0; end++) {
        int outer = end * (bands - 1);
        double both = answers[band] + answers[outer];
        double share = (yeses[band] + yeses[outer]) / both;
        excess[band][end] += yeses[band] - answers[band] * share;
        variance[band][end] += answers[band] * answers[outer] * share * (1 - share) / (both - 1);
      }
    }
  }

  private boolean beats(int band, int end) {
    return excess[band][end] > EVIDENT_STANDARD_ERRORS * Math.sqrt(variance[band][end]);
  }
}

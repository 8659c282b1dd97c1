package io.fitq.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fitq.calibration.CurveShape;
import io.fitq.calibration.Logs;
import io.fitq.calibration.Logs.Design;
import io.fitq.calibration.SlopeCalibration;
import io.fitq.calibration.SlopeSpread;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlopeStudyTest {
  @ParameterizedTest
  @CsvSource({"RANDOM, 10, 20", "RANDOM, 300, 5", "STAIRCASE, 30, 100", "STAIRCASE, 300, 5"})
  void findsNothingAmissWhenPeopleShareASlope(Design design, int people, int answersEach) {
    for (int seed = 0; seed < 10; seed++) {
      SlopeStudy study =
          study(
              Logs.of(seed, design, people, answersEach, Logs.curve(1.5, 0, 1)), CurveShape.PLAIN);
      assertThat(study.risk()).isNull();
      assertThat(study.fit().aimed()).isFalse();
    }
  }

  @Test
  void measuresASpreadOfSlopesAndItsHarm() {
    Random random = new Random(1);
    List<Logs.Row> rows = new ArrayList<>();
    for (int person = 0; person < 300; person++) {
      double slope = 1.5 * Math.exp(0.5 * random.nextGaussian());
      rows.addAll(Logs.of(person, Design.RANDOM, 1, 40, Logs.curve(slope, 0, 1)));
    }
    SlopeStudy study = study(rows, CurveShape.PLAIN);
    assertThat(study.fit().spread().median()).isCloseTo(1.5, within(0.15));
    assertThat(study.fit().spread().logDeviation()).isCloseTo(0.5, within(0.08));
    assertThat(study.risk().confidence()).isBetween(0.1, study.risk().sharp());
    assertThat(study.risk().breaksPromise()).isTrue();
  }

  @Test
  void aSlightSpreadKeepsThePromise() {
    SpreadRisk risk = SpreadRisk.of(new SlopeSpread(3, 0.03, true), 3, CurveShape.PLAIN);
    assertThat(risk.sharp()).isPositive();
    assertThat(risk.breaksPromise()).isFalse();
  }

  @Test
  void findsTheSlopeWithinPeopleWhenDifficultiesWereAimedAtThem() {
    SlopeStudy study =
        study(Logs.of(0, Design.AIMED, 300, 10, Logs.curve(1.5, 0, 1)), CurveShape.PLAIN);
    assertThat(study.fit().slope()).isCloseTo(1.5, within(0.3));
    assertThat(study.risk()).isNull();
  }

  /** Three segments, whose thresholds lie around 30, 50 and 70, and whose slope is 0.3. */
  @ParameterizedTest
  @CsvSource({
    "1, false, false",
    "0.5, false, false",
    "1.5, false, false",
    "-1, false, false",
    "1, true, false",
    "1, true, true"
  })
  void fitsPricesThatWereSetBySegment(double aim, boolean staircase, boolean newestFirst) {
    Random random = new Random(2);
    List<Logs.Row> rows = new ArrayList<>();
    for (int person = 0; person < 450; person++) {
      int segment = 20 * (person % 3 - 1);
      double theta = 50 + segment + 5 * random.nextGaussian();
      double stair = 50 + aim * segment;
      for (int i = 0; i < 8; i++) {
        double price = staircase ? stair : 50 + aim * segment + 2 * random.nextInt(-3, 4);
        boolean yes = random.nextDouble() < Logs.curve(0.3, 0, 1).applyAsDouble(theta, price);
        stair += yes ? 2 : -2;
        rows.add(new Logs.Row("p" + person, price, yes));
      }
    }
    if (newestFirst) {
      Collections.reverse(rows);
    }
    SlopeCalibration fit = study(rows, CurveShape.PLAIN).fit();
    assertThat(fit.aimed()).isTrue();
    assertThat(fit.slopeError()).isLessThan(0.04);
    assertThat(fit.slope()).isCloseTo(0.3, within(3 * fit.slopeError()));
    assertThat(fit.mean()).isCloseTo(50, within(3 * fit.meanError()));
    assertThat(fit.deviation()).isCloseTo(17.1, within(3 * fit.deviationError()));
  }

  @Test
  void onePriceAPersonGivesASlopeOnlyIfChanceChoseIt() {
    List<Logs.Row> rows = new ArrayList<>();
    for (int person = 0; person < 400; person++) {
      double price = person % 5 - 2;
      Logs.of(
              person,
              Design.RANDOM,
              1,
              4,
              (theta, x) -> Logs.curve(1.5, 0, 1).applyAsDouble(theta, price))
          .forEach(row -> rows.add(new Logs.Row(row.user(), price, row.yes())));
    }
    assertThatThrownBy(() -> study(rows, CurveShape.PLAIN))
        .hasMessageContaining("--assigned-at-random");
    assertThat(SlopeStudy.of(Logs.answers(rows), CurveShape.PLAIN, true, () -> {}).fit().slope())
        .isCloseTo(1.5, within(0.3));
  }

  @ParameterizedTest
  @CsvSource({"true, 0, 1", "false, 0.5, 1", "true, 0.25, 0.9"})
  void fitsTheSlopeOfAnyShapeInTheUsersUnits(boolean rising, double floor, double ceiling) {
    List<Logs.Row> rows =
        Logs.of(0, Design.RANDOM, 150, 60, Logs.curve(rising ? -1.5 : 1.5, floor, ceiling)).stream()
            .map(row -> new Logs.Row(row.user(), 10 + row.difficulty(), row.yes()))
            .toList();
    SlopeStudy study = study(rows, new CurveShape(rising, floor, ceiling));
    SlopeCalibration fit = study.fit();
    assertThat(fit.slopeError()).isLessThan(0.15);
    assertThat(fit.slope()).isCloseTo(1.5, within(3 * fit.slopeError()));
    assertThat(fit.mean()).isCloseTo(10, within(0.3));
    assertThat(fit.deviation()).isCloseTo(1, within(0.25));
    assertThat(study.risk()).isNull();
  }

  private static SlopeStudy study(List<Logs.Row> rows, CurveShape shape) {
    return SlopeStudy.of(Logs.answers(rows), shape, false, () -> {});
  }
}

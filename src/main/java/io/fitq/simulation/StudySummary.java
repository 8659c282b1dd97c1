package io.fitq.simulation;

import io.fitq.crowd.StudyOutcome;
import io.fitq.simulation.SimulatedStudy.Result;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What came of many simulated studies of a crowd. */
public record StudySummary(
    int runs,
    int medianPeople,
    int peopleP95,
    Measured certified,
    Measured wrong,
    Measured bandMissed,
    Map<StudyOutcome, Long> outcomes) {
  public static StudySummary of(List<Result> studies) {
    int[] people = studies.stream().mapToInt(Result::people).sorted().toArray();
    return new StudySummary(
        people.length,
        people[people.length / 2],
        people[(int) Math.ceil(0.95 * people.length) - 1],
        Measured.rate(studies, study -> study.outcome() == StudyOutcome.CERTIFIED),
        Measured.rate(studies, Result::wrong),
        Measured.rate(studies, Result::bandMissed),
        studies.stream()
            .collect(Collectors.groupingBy(Result::outcome, TreeMap::new, Collectors.counting())));
  }
}

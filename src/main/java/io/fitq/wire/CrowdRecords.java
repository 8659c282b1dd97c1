package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;

import io.fitq.avro.Crowd;
import io.fitq.avro.CrowdLevel;
import io.fitq.crowd.Bulletin;
import io.fitq.crowd.Findings;
import io.fitq.crowd.Goal;
import io.fitq.crowd.Plan;
import io.fitq.crowd.StudyOutcome;
import io.fitq.crowd.Terms;
import io.fitq.selection.Levels;
import io.fitq.selection.Range;
import io.fitq.session.Direction;
import io.fitq.session.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A study's bulletin as the record of schemas/Crowd.avsc, and back. */
final class CrowdRecords {
  private CrowdRecords() {}

  static Crowd of(String trait, Bulletin study) {
    Terms terms = study.terms();
    Findings findings = study.findings();
    List<CrowdLevel> levels = new ArrayList<>();
    for (Findings.Level level : findings.levels()) {
      int number = terms.mirrored(levels.size());
      levels.add(
          new CrowdLevel(
              level.difficulty(),
              level.asked(),
              level.yes(),
              level.open(),
              level.lower(),
              level.upper(),
              study.plan().chances()[number],
              study.plan().predictions()[number]));
    }
    StudyOutcome outcome = findings.outcome();
    return new Crowd(
        trait,
        study.plan().study().toString(),
        findings.people(),
        findings.open(),
        findings.certified(),
        outcome == null ? null : io.fitq.avro.StudyOutcome.valueOf(outcome.name()),
        findings.estimate(),
        findings.lower(),
        findings.upper(),
        ValueType.lowerCase(terms.goal()),
        terms.share(),
        terms.epsilon(),
        terms.delta(),
        terms.cost(),
        terms.tolerance(),
        ValueType.lowerCase(terms.rising() ? Direction.RISING : Direction.FALLING),
        terms.levels().spacing(),
        terms.maxPeople(),
        terms.idleTimeout(),
        study.plan().round(),
        levels);
  }

  /** Throws {@link UnreadableException} unless these are the fields of such a record. */
  static Bulletin bulletin(Map<String, @Nullable Object> fields) {
    try {
      return read(fields);
    } catch (IllegalArgumentException e) {
      throw invalidField("the record is no study: " + e.getMessage());
    }
  }

  private static Bulletin read(Map<?, ?> crowd) {
    List<?> rows = field(crowd, "levels", List.class);
    List<Findings.Level> levels = rows.stream().map(CrowdRecords::level).toList();
    Terms terms = terms(crowd, levels);
    double[] chances = new double[levels.size()];
    double[] predictions = new double[levels.size()];
    for (int place = 0; place < levels.size(); place++) {
      chances[terms.mirrored(place)] = number(rows.get(place), "chance");
      double prediction = number(rows.get(place), "prediction");
      predictions[terms.mirrored(place)] = prediction;
      require(prediction > 0 && prediction < 1, "a prediction is not between 0 and 1");
    }
    UUID study = UUID.fromString(field(crowd, "study", String.class));
    int round = (int) number(crowd, "round");
    require(round >= 0, "round is negative");
    return Bulletin.of(
        terms,
        new Plan(study, round, chances, predictions),
        new Findings(
            crowd.get("outcome") == null ? null : choice(crowd, "outcome", StudyOutcome.class),
            optionalNumber(crowd, "estimate"),
            optionalNumber(crowd, "lower"),
            optionalNumber(crowd, "upper"),
            levels));
  }

  private static Terms terms(Map<?, ?> crowd, List<Findings.Level> levels) {
    require(!levels.isEmpty(), "it has no levels");
    Range range = new Range(levels.get(0).difficulty(), levels.get(levels.size() - 1).difficulty());
    Terms terms =
        new Terms(
            new Levels(range, number(crowd, "spacing")),
            choice(crowd, "direction", Direction.class) == Direction.RISING,
            choice(crowd, "goal", Goal.class),
            number(crowd, "share"),
            number(crowd, "epsilon"),
            number(crowd, "delta"),
            number(crowd, "cost"),
            number(crowd, "tolerance"),
            (int) number(crowd, "maxQuestions"),
            (long) number(crowd, "idleTimeout"));
    require(terms.count() == levels.size(), "its levels do not fit its spacing");
    return terms;
  }

  private static Findings.Level level(Object row) {
    return new Findings.Level(
        number(row, "difficulty"),
        (int) number(row, "asked"),
        (int) number(row, "yes"),
        (int) number(row, "open"),
        number(row, "lower"),
        number(row, "upper"));
  }

  private static <E extends Enum<E>> E choice(Object record, String name, Class<E> type) {
    return Enum.valueOf(type, field(record, name, String.class).toUpperCase(Locale.ROOT));
  }

  private static @Nullable Double optionalNumber(Map<?, ?> record, String name) {
    return record.get(name) == null ? null : Double.valueOf(number(record, name));
  }

  private static double number(Object record, String name) {
    return field(record, name, Number.class).doubleValue();
  }

  private static <T> T field(Object record, String name, Class<T> type) {
    if (record instanceof Map<?, ?> fields && type.isInstance(fields.get(name))) {
      return type.cast(fields.get(name));
    }
    throw new IllegalArgumentException(name + " is missing, or has the wrong type");
  }

  private static void require(boolean condition, String fault) {
    if (!condition) {
      throw new IllegalArgumentException(fault);
    }
  }
}

package io.fitq.demo;

import io.fitq.cluster.Connection;
import io.fitq.crowd.Findings;
import io.fitq.crowd.Goal;
import io.fitq.crowd.Terms;
import io.fitq.report.Report;
import io.fitq.report.StudyReport;
import io.fitq.session.Settings;
import io.fitq.simulation.Crowds;
import io.fitq.step.Event;
import io.fitq.wire.Delivery;
import io.fitq.wire.ItemKey;
import io.fitq.wire.RecordType;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Simulated customers, who each answer one price until a study of their crowd has ended. */
public final class DemoStudy {
  public static final String TRAIT = "demand";

  private static final int ROWS = 10;

  private final Connection connection;
  private final Settings settings;
  private final DoubleUnaryOperator crowd;
  private final SplittableRandom random;
  private int people;
  private @Nullable Findings findings;

  public DemoStudy(Connection connection, Settings settings, long seed) {
    this.connection = connection;
    this.settings = settings;
    this.crowd = Crowds.skewed(settings);
    this.random = new SplittableRandom(seed);
  }

  /** Keeps so many questions open until the study has ended, or until {@code goOn} says no. */
  public void answer(int atATime, DoubleConsumer shareDone, BooleanSupplier goOn) {
    try (DemoClient client = new DemoClient(connection, RecordType.CROWD)) {
      IntStream.range(0, atATime).forEach(each -> arrive(client));
      while ((findings == null || findings.outcome() == null) && goOn.getAsBoolean()) {
        client.poll((type, record) -> react(type, record, client));
        shareDone.accept(progress());
      }
    }
  }

  /** Returns the findings, beside the truth that the service was never told. */
  public Report report(boolean json) {
    Findings found = Objects.requireNonNull(findings);
    List<Findings.Level> levels = found.levels();
    int stride = Math.max(1, (levels.size() - 1) / ROWS);
    Report report = new Report(json);
    new StudyReport(report, settings)
        .found(
            found,
            IntStream.range(0, levels.size())
                .filter(level -> level % stride == 0)
                .mapToObj(levels::get)
                .toList());
    Double truth =
        settings.terms().goal() == Goal.REVENUE ? Double.valueOf(bestPrice()) : crossing();
    report.json().put("truth", truth);
    report.say(
        "The simulated crowd's true value is "
            + (truth == null ? "not in the range" : Report.rounded(truth))
            + ".");
    return report;
  }

  private void arrive(DemoClient client) {
    client.send(DemoClient.userId(++people), Event.of(Event.Type.START, TRAIT));
  }

  private void react(RecordType type, ConsumerRecord<byte[], byte[]> record, DemoClient client) {
    if (type == RecordType.CROWD) {
      // The service also runs the studies of the traits that are configured.
      ItemKey key = ItemKey.of(record.key());
      if (key != null && key.trait().equals(TRAIT)) {
        findings = connection.reader().bulletin(record.value(), Delivery.NONE).findings();
      }
      return;
    }
    Map<String, @Nullable Object> query = connection.reader().fields(record.value());
    String userId = String.valueOf(query.get("userId"));
    if (DemoClient.isSimulated(userId) && query.get("difficulty") instanceof Number price) {
      boolean yes = random.nextDouble() < crowd.applyAsDouble(price.doubleValue());
      client.send(userId, Event.response(TRAIT, yes, price.doubleValue(), null));
      arrive(client);
    }
  }

  private double progress() {
    Double lower = findings == null ? null : findings.lower();
    Double upper = findings == null ? null : findings.upper();
    return lower == null || upper == null
        ? 0
        : Math.min(1, Math.pow(2 * settings.terms().epsilon() / (upper - lower), 2));
  }

  private double bestPrice() {
    Terms terms = settings.terms();
    return DoubleStream.of(terms.difficulties())
        .boxed()
        .max(
            Comparator.comparingDouble(
                price -> (price - terms.cost()) * crowd.applyAsDouble(price)))
        .orElseThrow();
  }

  /** Returns null if the share of yeses does not cross the trait's within the range. */
  private @Nullable Double crossing() {
    Terms terms = settings.terms();
    DoublePredicate isAccepted = price -> crowd.applyAsDouble(price) > terms.share();
    double accepted = terms.difficulty(0);
    double refused = terms.difficulty(terms.count() - 1);
    if (!isAccepted.test(accepted) || isAccepted.test(refused)) {
      return null;
    }
    for (int step = 0; step < 40; step++) {
      double middle = (accepted + refused) / 2;
      if (isAccepted.test(middle)) {
        accepted = middle;
      } else {
        refused = middle;
      }
    }
    return accepted;
  }
}

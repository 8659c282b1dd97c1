package io.fitq.demo;

import io.fitq.cluster.Connection;
import io.fitq.model.Item;
import io.fitq.selection.Range;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.simulation.Behaviour;
import io.fitq.simulation.Person;
import io.fitq.step.Event;
import io.fitq.step.Overrides;
import io.fitq.wire.RecordType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Simulated users who know the service only as a backend does: through its topics. */
public final class DemoCrowd {
  /** The trait, named after its rule, on which the users differ in slope. */
  static final String MIXED = "robust";

  /** One user's session on one trait. */
  public static final class Run {
    final String userId;
    final String trait;
    final Person person;
    private final SplittableRandom random;
    private double progress;
    int responses;
    boolean certified;
    double estimate = Double.NaN;

    private Run(String userId, String trait, Person person, SplittableRandom random) {
      this.userId = userId;
      this.trait = trait;
      this.person = person;
      this.random = random;
    }
  }

  private final Connection connection;
  private final Settings settings;
  private final Map<List<String>, Run> runs = new LinkedHashMap<>();
  private int unfinished;
  private double progress;

  /**
   * Each user takes every trait. The truths are uniform on the middle half of the range. On {@link
   * #MIXED} the slopes are log-uniform from 0.6 to 2.4 times the configured one, so that the 90th
   * percentile is three times the 10th, about as among real people. Elsewhere all fit the model.
   */
  public DemoCrowd(
      Connection connection, Settings settings, List<String> traits, int users, long seed) {
    this.connection = connection;
    this.settings = settings;
    SplittableRandom random = new SplittableRandom(seed);
    Range range = settings.get(Setting.RANGE);
    for (int user = 1; user <= users; user++) {
      double truth = range.lowest() + random.nextDouble(0.25, 0.75) * range.width();
      double slope = settings.get(Setting.SLOPE) * 1.2 * Math.pow(2, random.nextDouble(-1, 1));
      double own = Math.max(Item.MIN_SLOPE, Math.min(Item.MAX_SLOPE, slope));
      for (String trait : traits) {
        Person person = new Person(truth, trait.equals(MIXED) ? own : settings.get(Setting.SLOPE));
        Run run = new Run(DemoClient.userId(user), trait, person, random.split());
        runs.put(List.of(run.userId, trait), run);
      }
    }
    this.unfinished = runs.size();
  }

  /** Answers until every session has ended, or until {@code goOn} says no. */
  public List<Run> answer(DoubleConsumer shareDone, BooleanSupplier goOn) {
    try (DemoClient client = new DemoClient(connection, RecordType.ESTIMATE)) {
      runs.values().forEach(run -> client.send(run.userId, Event.of(Event.Type.START, run.trait)));
      while (unfinished > 0 && goOn.getAsBoolean()) {
        client.poll(
            (type, record) -> react(type, connection.reader().fields(record.value()), client));
        shareDone.accept(progress / runs.size());
      }
    }
    return new ArrayList<>(runs.values());
  }

  private void react(RecordType type, Map<String, @Nullable Object> fields, DemoClient client) {
    String userId = String.valueOf(fields.get("userId"));
    Run run = runs.get(List.of(userId, String.valueOf(fields.get("trait"))));
    if (run == null) {
      return;
    }
    double reached = type == RecordType.QUERY ? number(fields, "progress") : 1;
    progress += reached - run.progress;
    run.progress = reached;
    if (type == RecordType.QUERY) {
      client.send(userId, respond(run, fields));
    } else {
      run.responses = (int) number(fields, "responses");
      run.certified = Objects.equals(fields.get("certified"), true);
      run.estimate = number(fields, "estimate");
      unfinished--;
    }
  }

  private Event respond(Run run, Map<String, @Nullable Object> query) {
    Item asked = Behaviour.plainItem(settings, run.person.slope(), number(query, "difficulty"));
    double chance = Behaviour.FAITHFUL.chanceOfYes(settings, asked, run.person.threshold());
    boolean yes = run.random.nextDouble() < chance;
    return new Event(
        Event.Type.RESPONSE,
        run.trait,
        yes,
        null,
        null,
        String.valueOf(query.get("sessionId")),
        (int) number(query, "step"),
        null,
        Overrides.NONE);
  }

  private static double number(Map<String, @Nullable Object> fields, String name) {
    return fields.get(name) instanceof Number number ? number.doubleValue() : Double.NaN;
  }
}

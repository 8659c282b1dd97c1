package io.fitq.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fitq.cluster.Connection;
import io.fitq.items.LiveItem;
import io.fitq.items.LiveItems;
import io.fitq.replay.Evaluator;
import io.fitq.selection.Catalog;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.UserState;
import io.fitq.support.Backend;
import io.fitq.support.Pairs;
import io.fitq.user.Question;
import io.fitq.user.UserModel;
import io.fitq.wire.RecordType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Learns the items of a log in two ways: offline, and in a running service that is sent all of it
 * at once. Both sets of items then predict a fifth of the people, whom neither has seen.
 */
public final class LoadedHistory {
  private static final String PREFIX = "history";

  private record Row(String user, Event response) {}

  private LoadedHistory() {}

  /** Takes a CSV of user, item and rating, the least rating that is a yes, and settings. */
  public static void main(String[] args) throws IOException {
    Settings settings =
        Pairs.trait(
                "rule=track learnItems=true",
                String.join(" ", List.of(args).subList(2, args.length)))
            .build();
    List<Row> history = new ArrayList<>();
    List<Row> heldOut = new ArrayList<>();
    Map<String, Integer> people = new HashMap<>();
    List<String> lines = Files.readAllLines(Path.of(args[0]));
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",", -1);
      boolean yes = Double.parseDouble(cells[2]) >= Double.parseDouble(args[1]);
      (people.computeIfAbsent(cells[0], user -> people.size()) % 5 == 4 ? heldOut : history)
          .add(new Row(cells[0], Event.response(Event.DEFAULT_TRAIT, yes, null, cells[1])));
    }
    Evaluator offline = Evaluator.learning(List.of(settings), List.of());
    history.forEach(row -> offline.add(row.user(), row.response()));
    LiveItems learnt = offline.best().stage().items();
    System.out.printf(
        "log-loss after learning offline: %.4f%n", logLoss(settings, learnt, heldOut));
    LiveItems loaded = load(settings, history, answers(learnt));
    System.out.printf("log-loss after sending at once: %.4f%n", logLoss(settings, loaded, heldOut));
  }

  private static LiveItems load(Settings settings, List<Row> history, long answers)
      throws IOException {
    Map<String, Object> tuning = new HashMap<>();
    System.getProperties()
        .forEach(
            (key, value) -> {
              if (key.toString().startsWith("kafka.")) {
                tuning.put(key.toString().substring("kafka.".length()), value);
              }
            });
    try (Rig rig = new Rig();
        Subject subject = Subject.service(rig, PREFIX, tuning, settings)) {
      Connection connection = rig.connect(PREFIX, Map.of());
      String topic = connection.topics().name(RecordType.EVENT);
      try (Producer<byte[], byte[]> producer = connection.cluster().producer(Workload.IN_BULK)) {
        for (Row row : history) {
          byte[] value = connection.writer().write(row.response());
          producer.send(new ProducerRecord<>(topic, row.user().getBytes(UTF_8), value));
        }
      }
      double seconds = subject.secondsUntilOffsets(rig.ends(topic));
      System.err.printf(
          "%d responses, applied %.1f s after they were sent%n", history.size(), seconds);
      Backend.await(() -> answers(subject.items()) == answers);
      return subject.items();
    }
  }

  private static long answers(LiveItems items) {
    return items.all().mapToLong(LiveItem::answers).sum();
  }

  /** Each response is predicted before its user learns from it. The items stay as they are. */
  private static double logLoss(Settings settings, LiveItems items, List<Row> rows) {
    Map<String, UserState> users = new HashMap<>();
    double sum = 0;
    for (Row row : rows) {
      UserState before = users.getOrDefault(row.user(), UserState.NONE);
      UserModel model = UserModel.of(settings, before.profile(), 0);
      double chance =
          model.chance(Question.of(items.find(row.response().itemId()), model.belief()));
      sum -= Math.log(row.response().response() ? chance : 1 - chance);
      StepContext around =
          new StepContext(
              row.user(), settings, Catalog.of(List.of()), items, 0, 0, UUID::randomUUID);
      users.put(row.user(), Sessions.step(before, row.response(), around).after(before));
    }
    return sum / rows.size();
  }
}

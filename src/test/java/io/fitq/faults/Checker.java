package io.fitq.faults;

import io.fitq.cluster.Connection;
import io.fitq.cluster.TopicReader;
import io.fitq.session.Event;
import io.fitq.wire.RecordType;
import io.fitq.wire.UnreadableException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Pairs each committed event with the committed outputs that name it as their source. There must be
 * exactly one (none for FORGET), and it must be the one that the literal algorithm gives. Gaps and
 * repeats in the steps, and missing or double estimates, all show as a wrong pair.
 */
final class Checker {
  record Findings(long events, long estimates, long rejections, List<String> violations) {}

  private record Source(int partition, long offset) {}

  private final Connection connection;
  private final Map<Source, Seen> outputs = new HashMap<>();
  private final Map<String, Oracle> oracles = new HashMap<>();
  private final Set<String> sessionIds = new HashSet<>();
  private final List<String> violations = new ArrayList<>();
  private long events;

  private Checker(Connection connection) {
    this.connection = connection;
  }

  static Findings check(Connection connection) {
    Checker checker = new Checker(connection);
    checker.readOutputs(RecordType.QUERY);
    long estimates = checker.readOutputs(RecordType.ESTIMATE);
    long rejections = checker.readOutputs(RecordType.REJECTION);
    checker.read(RecordType.EVENT, checker::replay);
    checker.outputs.forEach((source, seen) -> checker.report(source, "no such event", seen));
    return new Findings(checker.events, estimates, rejections, checker.violations);
  }

  private long readOutputs(RecordType type) {
    long before = outputs.size();
    read(
        type,
        record -> {
          Source source =
              new Source(
                  (int) header(record, "fitq.source.partition"),
                  header(record, "fitq.source.offset"));
          Seen seen = Seen.of(type, connection.reader().fields(record.value()));
          if (outputs.putIfAbsent(source, seen) != null) {
            report(source, "a second output", seen);
          }
        });
    return outputs.size() - before;
  }

  /** Each user writes to one partition only, so reading it in order replays the user in order. */
  private void replay(ConsumerRecord<byte[], byte[]> record) {
    events++;
    Source source = new Source(record.partition(), record.offset());
    Seen seen = outputs.remove(source);
    String userId = record.key() == null ? null : new String(record.key(), StandardCharsets.UTF_8);
    Event event = userId == null ? null : parse(record.value());
    Oracle oracle = oracles.computeIfAbsent(userId, id -> new Oracle(sessionIds));
    String problem;
    if (event != null && event.type() == Event.Type.FORGET) {
      oracle.forget();
      problem = seen == null ? null : "FORGET must yield nothing";
    } else if (seen == null) {
      problem = "no output";
    } else if (!Objects.equals(seen.userId(), userId)) {
      problem = "the output is another user's";
    } else if (event == null) {
      problem = seen.type() == RecordType.REJECTION ? null : "garbage must be rejected";
    } else {
      problem = oracle.check(event, seen);
    }
    if (problem != null) {
      report(source, problem, seen);
    }
  }

  private Event parse(byte[] value) {
    try {
      return connection.reader().event(value);
    } catch (UnreadableException e) {
      return null;
    }
  }

  private void read(RecordType type, Consumer<ConsumerRecord<byte[], byte[]>> action) {
    TopicReader.readAll(connection, connection.topics().name(type), action);
  }

  private void report(Source source, String problem, Seen seen) {
    violations.add(source + ": " + problem + "; found " + seen);
  }

  private static long header(ConsumerRecord<byte[], byte[]> record, String name) {
    return Long.parseLong(
        new String(record.headers().lastHeader(name).value(), StandardCharsets.UTF_8));
  }
}

package io.fitq.faults;

import io.fitq.cluster.Connection;
import io.fitq.step.Event;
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
import org.apache.kafka.common.header.Header;

/**
 * Pairs each committed event with the committed outputs that name it as their source. There must be
 * exactly one (none for FORGET), and it must be the one that a replay gives. Gaps and repeats in
 * the steps, and missing or double estimates, all show as a wrong pair. Only an expiry has no
 * event; it must come where the session was idle, and be the session's last word.
 */
final class Checker {
  /**
   * What a run committed, and what is wrong with it.
   *
   * @param replayed the events that came again with an id that had counted
   * @param overtaken the events that a FORGET overtook on the detour
   * @param unsettled what is wrong only if it stays so: sessions have yet to expire, or items to
   *     catch up
   */
  record Findings(
      long events,
      long estimates,
      long expiries,
      long rejections,
      long profiles,
      long chunks,
      long itemAnswers,
      long secondLooks,
      long tagUpdates,
      long httpAnswers,
      long replayed,
      long overtaken,
      List<String> unsettled,
      List<String> violations) {}

  static final String CHANGELOG = "fitq-fitq-sessions-changelog";

  private record Source(int partition, long offset) {}

  private final Connection connection;
  private final Committed topics;
  private final Receipts receipts;
  private final Map<Source, Seen> outputs = new HashMap<>();
  private final Map<String, Oracle> oracles = new HashMap<>();
  private final Set<String> sessionIds = new HashSet<>();
  private final List<String> violations = new ArrayList<>();
  private final PublishedProfiles profiles = new PublishedProfiles();
  private final Set<String> forgotten = new HashSet<>();
  private final StageTopics stages;
  private final Setup setup;
  private final Expiries expiries;
  private final HttpChecks http;
  private final long httpAnswers;
  private long events;
  private long crowdEvents;
  private long profileRecords;
  private long replayed;
  private long overtaken;

  Checker(
      Connection connection,
      Committed topics,
      Setup setup,
      Receipts receipts,
      List<HttpChecks.Answer> answers) {
    this.connection = connection;
    this.topics = topics;
    this.stages = new StageTopics(connection, topics);
    this.setup = setup;
    this.receipts = receipts;
    this.expiries = new Expiries(setup.idleTimeout());
    this.http = new HttpChecks(answers);
    this.httpAnswers = answers.size();
  }

  /** Call it once. */
  Findings check() {
    readOutputs(RecordType.QUERY);
    long estimates = readOutputs(RecordType.ESTIMATE);
    long rejections = readOutputs(RecordType.REJECTION);
    long expired = expiries.unexplained().size();
    if (!setup.isReleased()) {
      read(RecordType.PROFILE, this::addProfile);
      stages.readAll();
    }
    replayEvents();
    if (crowdEvents != receipts.count()) {
      note("Kafka acknowledged %d events and holds %d".formatted(receipts.count(), crowdEvents));
    }
    outputs.forEach((source, seen) -> report(source, "no such event", seen));
    oracles.values().forEach(oracle -> note(oracle.expireBefore(Long.MAX_VALUE)));
    expiries.unexplained().forEach(seen -> note("a false EXPIRED: the session went on, " + seen));
    Histories histories = new Histories();
    topics.read(CHANGELOG, record -> note(histories.check(record.key(), record.value())));
    forgotten.retainAll(histories.users());
    forgotten.forEach(userId -> note("FORGET left stored state of " + userId));
    violations.addAll(profiles.unexplained());
    violations.addAll(stages.violations());
    violations.addAll(http.violations());
    List<String> unsettled = new ArrayList<>(stages.unsettled());
    if (setup.expires() && oracles.values().stream().anyMatch(one -> one.openSession() != null)) {
      unsettled.add("idle sessions did not expire");
    }
    return new Findings(
        events,
        estimates,
        expired,
        rejections,
        profileRecords,
        histories.written(),
        stages.ofAllItems(ItemChecks::answers),
        stages.ofAllItems(ItemChecks::secondLooks),
        stages.tagUpdates(),
        httpAnswers,
        replayed,
        overtaken,
        unsettled,
        violations);
  }

  private void addProfile(ConsumerRecord<byte[], byte[]> record) {
    String key = new String(record.key(), StandardCharsets.UTF_8);
    // Those only keep the topic compacting.
    if (key.startsWith("/")) {
      return;
    }
    profileRecords++;
    Seen seen = record.value() == null ? null : seen(RecordType.PROFILE, record);
    profiles.add(key.substring(key.indexOf('/') + 1), seen);
  }

  private Seen seen(RecordType type, ConsumerRecord<byte[], byte[]> record) {
    return Seen.of(type, connection.reader().fields(record.value()), record.timestamp());
  }

  private long readOutputs(RecordType type) {
    long before = outputs.size();
    read(
        type,
        record -> {
          Seen seen = seen(type, record);
          if (record.headers().lastHeader("fitq.source.offset") == null) {
            http.expired(seen);
            note(expiries.add(seen) ? null : "a false EXPIRED: the session's second, " + seen);
            return;
          }
          Source source =
              new Source(
                  (int) header(record, "fitq.source.partition"),
                  header(record, "fitq.source.offset"));
          http.committed(seen, source.offset());
          if (outputs.putIfAbsent(source, seen) != null) {
            report(source, "a second output", seen);
          }
        });
    return outputs.size() - before;
  }

  /**
   * Each user writes to one partition only, so reading it in order replays the user in order. The
   * exception is a FORGET that races the detour, which was written last and must erase all.
   */
  private void replayEvents() {
    List<ConsumerRecord<byte[], byte[]>> racing = new ArrayList<>();
    read(
        RecordType.EVENT,
        record -> {
          if (isRacedByForget(record) && parse(record.value()).type() == Event.Type.FORGET) {
            racing.add(record);
          } else {
            replay(record);
          }
        });
    racing.forEach(this::replay);
  }

  private static boolean isRacedByForget(ConsumerRecord<byte[], byte[]> record) {
    return record.key() != null
        && new String(record.key(), StandardCharsets.UTF_8).startsWith(Replayers.ERASED);
  }

  private void replay(ConsumerRecord<byte[], byte[]> record) {
    events++;
    Source source = new Source(record.partition(), record.offset());
    Seen seen = outputs.remove(source);
    String userId = record.key() == null ? null : new String(record.key(), StandardCharsets.UTF_8);
    Event event = userId == null ? null : parse(record.value());
    Oracle oracle =
        event == null ? null : oracles.computeIfAbsent(userId, id -> oracle(id, event.trait()));
    long readableAt = receipts.readableAt(record.partition(), record.offset(), record.timestamp());
    String problem;
    forgotten.remove(userId);
    if (event != null && event.type() == Event.Type.FORGET) {
      note(oracle.expireBefore(readableAt));
      forgotten.add(userId);
      String left = oracle.forget();
      problem = seen == null ? left : "FORGET must yield nothing";
    } else if (seen == null) {
      problem = "no output";
    } else if (!Objects.equals(seen.userId(), userId)) {
      problem = "the output is another user's";
    } else if (event == null) {
      problem = seen.type() == RecordType.REJECTION ? null : "garbage must be rejected";
    } else if (oracle.hasCounted(event) && !oracle.onlyRepeatsQuery(event, seen)) {
      replayed++;
      problem = "DUPLICATE".equals(seen.verdict()) ? null : "a replayed event must be a DUPLICATE";
    } else if (isRacedByForget(record) && "FORGOTTEN".equals(seen.verdict())) {
      overtaken++;
      problem = null;
    } else {
      problem = oracle.checkNew(event, record.timestamp(), readableAt, seen);
    }
    if (problem != null) {
      report(source, problem, seen);
    }
    Header call = record.headers().lastHeader(Callers.CALL_HEADER);
    if (call != null && oracle != null) {
      http.posted(new String(call.value(), StandardCharsets.UTF_8), record.offset(), seen);
      long time = seen == null ? record.timestamp() : seen.time();
      if (event.type() == Event.Type.FORGET) {
        http.committed(Seen.nothing(RecordType.QUERY, userId, time), record.offset());
      }
      Seen profile = oracle.profile();
      http.committed(
          profile == null ? Seen.nothing(RecordType.PROFILE, userId, time) : profile.at(time),
          record.offset());
    } else if (userId == null || !userId.startsWith(Drain.ID_PREFIX)) {
      crowdEvents++;
    }
  }

  private Oracle oracle(String userId, String traitId) {
    Trait trait = Trait.named(traitId);
    return Trait.RELEASED.contains(trait)
        ? new LiteralOracle(sessionIds, expiries)
        : new StepOracle(userId, trait, sessionIds, expiries, profiles, stages.items(trait));
  }

  private Event parse(byte[] value) {
    try {
      return connection.reader().event(value);
    } catch (UnreadableException e) {
      return null;
    }
  }

  private void read(RecordType type, Consumer<ConsumerRecord<byte[], byte[]>> action) {
    topics.read(connection.topics().name(type), action);
  }

  private void note(String problem) {
    if (problem != null) {
      violations.add(problem);
    }
  }

  private void report(Source source, String problem, Seen seen) {
    violations.add(source + ": " + problem + "; found " + seen);
  }

  private static long header(ConsumerRecord<byte[], byte[]> record, String name) {
    return Long.parseLong(
        new String(record.headers().lastHeader(name).value(), StandardCharsets.UTF_8));
  }
}

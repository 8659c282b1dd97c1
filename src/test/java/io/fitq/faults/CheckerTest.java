package io.fitq.faults;

import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.Connection;
import io.fitq.cluster.Topics;
import io.fitq.faults.Checker.Findings;
import io.fitq.faults.HttpChecks.Answer;
import io.fitq.session.Estimate;
import io.fitq.session.Output;
import io.fitq.session.Profile;
import io.fitq.session.Query;
import io.fitq.step.Event;
import io.fitq.step.Session;
import io.fitq.step.Sessions;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import io.fitq.wire.Format;
import io.fitq.wire.PlainJson;
import io.fitq.wire.RecordType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each test plants one fault in the topics of a sound run of one user. */
class CheckerTest {
  private static final String USER = Person.ID_PREFIX + 0;
  private static final Duration IDLE = Duration.ofSeconds(3);
  private static final Connection CONNECTION =
      Connection.of(
          new Cluster(Map.of()), new Topics(Topics.DEFAULT_PREFIX, 1, null), Format.JSON, null);

  private final Map<String, List<ConsumerRecord<byte[], byte[]>>> topics = new HashMap<>();
  private final Receipts receipts = new Receipts();
  private final List<Answer> answers = new ArrayList<>();
  private String user = USER;
  private Trait trait = Trait.DEFAULT;
  private Session session;
  private Profile profile;
  private long now = 1_700_000_000_000L;

  @Test
  void aSoundRunPassesOnceItsSessionHasExpired() {
    start();
    respond();
    assertThat(check().unsettled()).containsExactly("idle sessions did not expire");

    expireAfter(IDLE);
    assertThat(check().unsettled()).isEmpty();
    assertThat(check().violations()).isEmpty();
  }

  @Test
  void aLostOutput() {
    start();
    of(RecordType.QUERY).clear();

    assertViolation("no output");
  }

  @Test
  void aDoubleOutput() {
    start();
    of(RecordType.QUERY).add(of(RecordType.QUERY).get(0));

    assertViolation("a second output");
  }

  @Test
  void aResponseThatCountedTwice() {
    start();
    session = step(yes()).session();
    respond();

    assertViolation("query 2 at");
  }

  @Test
  void aReplayedEventThatCountsAgain() {
    start();
    apply(yes().withEventId("a"), null);
    assertThat(check().violations()).isEmpty();

    // This service remembers no ids.
    apply(yes().withEventId("a"), null);
    assertViolation("must be a DUPLICATE");
  }

  @Test
  void aProfileThatComesBackAfterAForgetHasOvertakenIt() {
    user = Replayers.ERASED + 0;
    trait = Trait.TRACK;
    byte[] forget = CONNECTION.writer().write(Event.of(Event.Type.FORGET, trait.id()));
    receipts.add(0, add(name(RecordType.EVENT), bytes(user), forget).offset(), now);
    start();
    respond();
    assertViolation("FORGET left the profile");

    add(name(RecordType.PROFILE), bytes(trait.id() + "/" + user), null);
    assertThat(check().violations()).isEmpty();
  }

  @Test
  void storedStateThatOutlivesAForget() {
    user = "u";
    addChunk((byte) 2, 0, "a");
    byte[] forget = CONNECTION.writer().write(Event.of(Event.Type.FORGET, trait.id()));
    receipts.add(0, add(name(RecordType.EVENT), bytes(user), forget).offset(), now);
    assertViolation("FORGET left stored state of u");

    addChunk((byte) 2, 0, null);
    assertThat(check().violations()).isEmpty();
  }

  @Test
  void aLostEvent() {
    start();
    of(RecordType.EVENT).clear();

    assertThat(check().violations())
        .hasSize(2)
        .contains("Kafka acknowledged 1 events and holds 0")
        .anyMatch(violation -> violation.contains("no such event"));
  }

  @Test
  void anEarlyExpiry() {
    start();
    expireAfter(IDLE.minusMillis(1));

    assertViolation("not idle");
  }

  @Test
  void aDoubleExpiry() {
    start();
    expireAfter(IDLE);
    expireAfter(IDLE);

    assertViolation("the session's second");
  }

  @Test
  void anExpiryOfASessionThatWentOn() {
    start();
    expireAfter(IDLE);
    apply(Event.of(Event.Type.CLOSE, trait.id()), null);

    assertViolation("the session went on");
  }

  @ParameterizedTest
  @ValueSource(bytes = {2, 3})
  void aHistoryThatGoesOnPastADeletedChunk(byte kind) {
    addChunk(kind, 0, "a");
    addChunk(kind, 1, "b");
    addChunk(kind, 1, null);
    assertThat(check().violations()).isEmpty();

    addChunk(kind, 2, "c");
    assertViolation("u went on to chunk 2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        StageTopics.NEWS,
        StageTopics.CHANGELOG,
        "fitq.item-estimates",
        StageTopics.TAG_NEWS,
        StageTopics.TAG_CHANGELOG,
        "fitq.tag-estimates"
      })
  void aUserIdInAnyPartOfARecordOfASecondStage(String topic) {
    add(topic, bytes("/"), null).headers().add("a", bytes("b"));
    assertThat(check().violations()).isEmpty();

    add(topic, bytes("/" + USER), null);
    add(topic, bytes("/"), bytes("of " + USER));
    add(topic, bytes("/"), null).headers().add(USER, null);
    add(topic, bytes("/"), null).headers().add("a", bytes(USER));
    assertThat(check().violations()).hasSize(4).containsOnly("a user id in " + topic);
  }

  @Test
  void aProfileFromBeforeAConfirmedResponse() {
    trait = Trait.TRACK;
    post(Event.of(Event.Type.START, trait.id()));
    lookUp(Seen.nothing(RecordType.PROFILE, USER, now));
    post(yes());
    Seen first = Seen.ofJson(RecordType.PROFILE, PlainJson.of(profile), now);
    lookUp(first);
    post(yes());
    assertThat(check().violations()).isEmpty();

    lookUp(first.at(now));
    lookUp(Seen.nothing(RecordType.PROFILE, USER, now));
    assertThat(check().violations()).hasSize(2).allMatch(one -> one.contains("older state"));
  }

  private void start() {
    apply(Event.of(Event.Type.START, trait.id()), null);
  }

  private void respond() {
    apply(yes(), null);
  }

  private Event yes() {
    return Event.response(trait.id(), true, null, null);
  }

  private void post(Event event) {
    String call = "call=" + answers.size();
    answers.add(new Answer(USER, call, apply(event, call), null));
  }

  private void lookUp(Seen shown) {
    answers.add(new Answer(USER, null, shown, null));
  }

  /** Does what a sound service would. A null call makes it an event of the crowd. */
  private Seen apply(Event event, String call) {
    now += 10;
    var source = add(name(RecordType.EVENT), bytes(user), CONNECTION.writer().write(event));
    if (call == null) {
      receipts.add(0, source.offset(), now);
    } else {
      source.headers().add(Callers.CALL_HEADER, bytes(call));
    }
    Transition done = step(event);
    session = done.session();
    if (done.profile() != null) {
      profile = done.profile();
      add(
          name(RecordType.PROFILE),
          bytes(trait.id() + "/" + user),
          CONNECTION.writer().write(profile));
    }
    emit(done.output())
        .headers()
        .add("fitq.source.partition", bytes("0"))
        .add("fitq.source.offset", bytes(Long.toString(source.offset())));
    return StepOracle.seen(done.output(), now);
  }

  private Transition step(Event event) {
    return Sessions.step(
        UserState.of(session, profile),
        event,
        StepOracle.around(user, trait, now, now, new UUID(1, 2)));
  }

  /** Leaves the session open, so that a test can go on with it. */
  private void expireAfter(Duration idle) {
    now += idle.toMillis();
    emit(Sessions.expire((Session.Open) session, now).estimate());
  }

  private ConsumerRecord<byte[], byte[]> emit(Output output) {
    return output instanceof Query query
        ? add(name(RecordType.QUERY), bytes(user), CONNECTION.writer().write(query))
        : add(name(RecordType.ESTIMATE), bytes(user), CONNECTION.writer().write((Estimate) output));
  }

  private void addChunk(byte kind, int number, String value) {
    add(
        Checker.CHANGELOG,
        new byte[] {1, 0, 1, 'u', kind, 0, 1, 't', 0, 0, 0, (byte) number},
        bytes(value));
  }

  private ConsumerRecord<byte[], byte[]> add(String topic, byte[] key, byte[] value) {
    var record =
        new ConsumerRecord<>(
            topic,
            0,
            of(topic).size(),
            now,
            TimestampType.CREATE_TIME,
            0,
            0,
            key,
            value,
            new RecordHeaders(),
            Optional.empty());
    of(topic).add(record);
    return record;
  }

  private List<ConsumerRecord<byte[], byte[]>> of(RecordType type) {
    return of(name(type));
  }

  private List<ConsumerRecord<byte[], byte[]>> of(String topic) {
    return topics.computeIfAbsent(topic, key -> new ArrayList<>());
  }

  private static String name(RecordType type) {
    return CONNECTION.topics().name(type);
  }

  private void assertViolation(String text) {
    assertThat(check().violations()).singleElement().asString().contains(text);
  }

  private Findings check() {
    Committed committed = (topic, action) -> of(topic).forEach(action);
    return new Checker(CONNECTION, committed, Setup.SHIPPED.withExpiry(IDLE), receipts, answers)
        .check();
  }
}

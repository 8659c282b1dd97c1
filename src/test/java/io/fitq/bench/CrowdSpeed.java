package io.fitq.bench;

import io.fitq.cluster.Connection;
import io.fitq.crowd.StudyNews;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.support.Backend;
import io.fitq.support.Pairs;
import io.fitq.wire.RecordType;
import java.io.IOException;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * The throughput of one study against that of rule {@code track}, on the same log: each person
 * sends a START and then one response, and 1,000 questions are open at a time. A run lasts until
 * the study has counted everybody.
 */
public final class CrowdSpeed {
  private static final int REPEATS = 3;
  private static final int PEOPLE = 20 * Rig.USERS;
  private static final int OPEN = 1000;
  private static final String PREFIX = "crowd";
  private static final Settings TRACK = Pairs.trait("rule=track range=0,100").build();

  /** Half say yes to any price, and with this δ that never ends a study. */
  private static final Settings STUDY =
      Pairs.trait("rule=crowd range=0,100 epsilon=5 delta=1e-12 maxQuestions=1000000").build();

  private CrowdSpeed() {}

  public static void main(String[] args) throws IOException {
    try (Rig rig = new Rig()) {
      Map<TopicPartition, Long> ends = publish(rig.connect(PREFIX, Map.of()));
      double[] track = new double[REPEATS];
      double[] study = new double[REPEATS];
      // The first turns only warm up, and are overwritten.
      for (int repeat = -1; repeat < REPEATS; repeat++) {
        track[Math.max(0, repeat)] = rate(rig, TRACK, ends);
        study[Math.max(0, repeat)] = rate(rig, STUDY, ends);
      }
      System.out.printf(
          "one study against track: %.0f and %.0f events/s; ratio %s%n",
          Rig.median(study), Rig.median(track), Rig.ratios(study, track));
    }
  }

  private static Map<TopicPartition, Long> publish(Connection connection) {
    String topic = connection.topics().name(RecordType.EVENT);
    Map<TopicPartition, Long> ends = new ConcurrentHashMap<>();
    SplittableRandom random = new SplittableRandom(1);
    try (Producer<byte[], byte[]> producer = connection.cluster().producer(Workload.IN_BULK)) {
      for (int turn = 0; turn < 2 * (PEOPLE + OPEN); turn++) {
        boolean starts = turn % 2 == 0;
        int person = turn / 2 - (starts ? 0 : OPEN);
        Event event =
            starts
                ? Event.of(Event.Type.START, Event.DEFAULT_TRAIT)
                : Event.response(Event.DEFAULT_TRAIT, random.nextBoolean(), null, null);
        if (person >= 0 && person < PEOPLE) {
          producer.send(
              new ProducerRecord<>(topic, Workload.key(person), connection.writer().write(event)),
              (written, e) ->
                  ends.put(new TopicPartition(topic, written.partition()), written.offset() + 1));
        }
      }
    }
    return ends;
  }

  private static double rate(Rig rig, Settings settings, Map<TopicPartition, Long> ends) {
    double seconds;
    try (Subject subject = Subject.service(rig, PREFIX, Map.of(), settings)) {
      seconds = subject.secondsUntilCommitted(ends);
      if (settings.isStudy()) {
        seconds += subject.secondsUntilCaughtUp(StudyNews.STAGE);
        Backend.await(() -> subject.study().people() == PEOPLE && subject.study().open() == 0);
      }
    }
    rig.deleteTopics(RecordType.CROWD.topic(PREFIX));
    System.err.printf(
        "%s: %.0f events/s%n", settings.isStudy() ? "crowd" : "track", 2 * PEOPLE / seconds);
    return 2 * PEOPLE / seconds;
  }
}

package io.fitq.cluster;

import io.fitq.wire.RecordType;
import io.fitq.wire.Rejections;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * Finds out what the service does with numbered events. Each carries its number in a header, which
 * the service copies to its output.
 */
public final class Receipts implements AutoCloseable {
  private static final String HEADER = "fitq.send";
  private static final Duration POLL = Duration.ofMillis(100);

  /** How long to wait for a service that is not in the expected group. */
  private static final Duration UNSEEN = Duration.ofSeconds(5);

  /** How long a service may write nothing, as in a rebalance. */
  private static final Duration SILENT = Duration.ofMinutes(1);

  /** How long it may work on the events of others. */
  private static final Duration BUSY = Duration.ofMinutes(10);

  /**
   * The events that were rejected for one reason.
   *
   * @param message that of the event with the lowest number
   */
  public record Rejected(BitSet events, String message) {}

  private final Connection connection;
  private final String rejectedTopic;
  private final @Nullable TopicReader outputs;
  private final String mark = UUID.randomUUID() + "/";
  private final BitSet answered = new BitSet();
  private final Map<String, Rejected> rejected = new TreeMap<>();
  private int answers;

  /** Starts to listen, so it must come before the first event is sent. */
  public Receipts(Connection connection) {
    this.connection = connection;
    this.rejectedTopic = connection.topics().name(RecordType.REJECTION);
    List<String> topics =
        Stream.of(RecordType.QUERY, RecordType.ESTIMATE, RecordType.REJECTION)
            .map(connection.topics()::name)
            .toList();
    boolean hasRun = topics.stream().allMatch(topic -> connection.describe(topic).isPresent());
    this.outputs = hasRun ? new TopicReader(connection, topics) : null;
    if (outputs != null) {
      outputs.skipExisting();
    }
  }

  /** Returns the header for the event of this number. */
  public Header header(int number) {
    return new RecordHeader(HEADER, (mark + number).getBytes(StandardCharsets.US_ASCII));
  }

  /**
   * Waits for so many outputs, for as long as more can be hoped for, and calls {@code onAnswer} for
   * each. Returns whether a service runs.
   */
  public boolean await(int expected, Runnable onAnswer) {
    if (outputs == null) {
      return false;
    }
    long lastOurs = System.nanoTime();
    long lastAny = lastOurs;
    long lastSignOfLife = lastOurs;
    while (answers < expected && !isPast(lastAny, SILENT) && !isPast(lastOurs, BUSY)) {
      for (ConsumerRecord<byte[], byte[]> output : outputs.poll(POLL)) {
        lastAny = System.nanoTime();
        lastSignOfLife = lastAny;
        if (take(output)) {
          lastOurs = lastAny;
          onAnswer.run();
        }
      }
      if (answers == 0 && isPast(lastSignOfLife, UNSEEN)) {
        if (!hasMembers()) {
          return false;
        }
        lastSignOfLife = System.nanoTime();
      }
    }
    return expected > 0 || hasMembers();
  }

  /** Returns how many events have had an output, rejections included. */
  public int answers() {
    return answers;
  }

  /** Returns the rejections by their reasons. */
  public Map<String, Rejected> rejected() {
    return rejected;
  }

  @Override
  public void close() {
    if (outputs != null) {
      outputs.close();
    }
  }

  /** An event's first output is the one that stands. */
  private boolean take(ConsumerRecord<byte[], byte[]> output) {
    Header header = output.headers().lastHeader(HEADER);
    String text =
        header == null || header.value() == null
            ? ""
            : new String(header.value(), StandardCharsets.US_ASCII);
    int number = text.startsWith(mark) ? Integer.parseInt(text.substring(mark.length())) : -1;
    if (number < 0 || answered.get(number)) {
      return false;
    }
    answered.set(number);
    answers++;
    if (output.topic().equals(rejectedTopic)) {
      Map<String, @Nullable Object> fields = Rejections.fields(output.value());
      String reason = String.valueOf(fields.get("reason"));
      Rejected alike = rejected.get(reason);
      if (alike == null || number < alike.events().nextSetBit(0)) {
        BitSet events = alike == null ? new BitSet() : alike.events();
        alike = new Rejected(events, String.valueOf(fields.get("message")));
        rejected.put(reason, alike);
      }
      alike.events().set(number);
    }
    return true;
  }

  /** A caller that may not ask gets a no. */
  private boolean hasMembers() {
    Cluster cluster = connection.cluster();
    List<String> group = List.of(cluster.applicationId());
    try (Admin admin = cluster.admin()) {
      try {
        return Cluster.await(admin.describeConsumerGroups(group).all()).values().stream()
            .anyMatch(description -> !description.members().isEmpty());
      } catch (GroupIdNotFoundException e) {
        // Under group.protocol=streams, it is a group of another kind.
        return Cluster.await(admin.describeStreamsGroups(group).all()).values().stream()
            .anyMatch(description -> !description.members().isEmpty());
      }
    } catch (ApiException e) {
      return false;
    }
  }

  private static boolean isPast(long since, Duration patience) {
    return System.nanoTime() - since > patience.toNanos();
  }
}

package io.fitq.cli;

import io.fitq.cluster.Connection;
import io.fitq.cluster.Deliveries;
import io.fitq.cluster.TopicReader;
import io.fitq.config.ServiceSetting;
import io.fitq.report.TailedRecord;
import io.fitq.wire.Delivery;
import io.fitq.wire.NearMiss;
import io.fitq.wire.RecordType;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "tail",
    description = "Prints a topic's committed records as JSON Lines, from its beginning onwards.")
final class TailCommand extends KafkaCommand {
  private static final int TRAITS_NAMED = 8;

  @Parameters(
      paramLabel = "TOPIC",
      description =
          "events, queries, estimates, rejected, items, profiles, item-estimates or crowds, with or without the prefix.")
  private String topic = "";

  @Option(names = "--new", description = "Skips the records that are there already.")
  private boolean onlyNew;

  @Option(names = "--exit", description = "Exits after the records that are there already.")
  private boolean exit;

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "Exits after printing this many records.")
  private long count = Long.MAX_VALUE;

  @Option(names = "--user", paramLabel = "ID", description = "Prints only this user's records.")
  private @Nullable String user;

  @Option(
      names = "--trait",
      paramLabel = "NAME",
      converter = TraitName.class,
      description =
          "Leaves out the records of other traits. A FORGET, and a record whose trait cannot be"
              + " read, are printed.")
  private @Nullable String trait;

  @SuppressWarnings("UnusedVariable")
  @Option(names = "--json", hidden = true, description = "The output is JSON in any case.")
  private boolean json;

  private final Set<String> otherTraits = new TreeSet<>();
  private boolean doubtsTrait = true;

  @Override
  List<ServiceSetting<?>> serviceFlags() {
    // It reads every format and writes to no topic.
    return except(super.serviceFlags(), List.of(ServiceSetting.FORMAT));
  }

  @Override
  public Integer call() {
    if (count < 1) {
      throw usageError("--count must be 1 or more");
    }
    Connection connection = connection();
    RecordType type = type(connection.topics().prefix());
    if (user != null && TailedRecord.isOfNoUser(type)) {
      throw usageError("--user does not apply to items and crowds, which belong to no user");
    }
    try (TopicReader reader =
        new TopicReader(connection, List.of(connection.topics().name(type)))) {
      if (onlyNew) {
        reader.skipExisting();
      }
      long left = count;
      // checkError flushes, and tells when the pipe has closed.
      while (!out().checkError() && !(exit && reader.hasReadExisting())) {
        for (ConsumerRecord<byte[], byte[]> record : reader.poll(Duration.ofMillis(100))) {
          Delivery delivery = Deliveries.of(record.topic(), record.headers());
          TailedRecord tailed = new TailedRecord(connection.reader(), type, record, delivery);
          if (isWanted(tailed)) {
            out().println(tailed.json());
            if (--left == 0) {
              return ExitCode.OK;
            }
          }
        }
        warnOfAbsentTrait(reader);
      }
    }
    return ExitCode.OK;
  }

  private boolean isWanted(TailedRecord record) {
    if (record.isNudge() || (user != null && !record.isOf(user))) {
      return false;
    }
    String own = trait == null ? null : record.trait();
    if (own == null) {
      return true;
    }
    if (own.equals(trait)) {
      doubtsTrait = false;
      return true;
    }
    if (otherTraits.size() < TRAITS_NAMED) {
      otherTraits.add(own);
    }
    return false;
  }

  /**
   * A mistyped --trait would look like a quiet topic. With --new, any trait may well come first.
   */
  private void warnOfAbsentTrait(TopicReader reader) {
    if (trait == null || !doubtsTrait || otherTraits.isEmpty()) {
      return;
    }
    if (onlyNew
        ? NearMiss.of(trait, List.copyOf(otherTraits)).isPresent()
        : reader.hasReadExisting()) {
      doubtsTrait = false;
      warn(
          "no record so far has the trait '%s'; those left out have traits such as %s"
              .formatted(trait, String.join(", ", otherTraits)));
    }
  }

  private RecordType type(String prefix) {
    for (RecordType type : RecordType.values()) {
      if (type.topic(prefix).equals(topic) || type.topic(prefix).equals(prefix + "." + topic)) {
        return type;
      }
    }
    throw usageError(
        "TOPIC must be events, queries, estimates, rejected, items, profiles, item-estimates or crowds, with or without the"
            + " prefix '"
            + prefix
            + ".', but is "
            + topic);
  }
}

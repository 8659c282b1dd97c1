package io.fitq.cli;

import io.fitq.cluster.Connection;
import io.fitq.cluster.Envelopes;
import io.fitq.cluster.TopicReader;
import io.fitq.config.ServiceSetting;
import io.fitq.session.Event;
import io.fitq.wire.Envelope;
import io.fitq.wire.PlainJson;
import io.fitq.wire.RecordReader;
import io.fitq.wire.RecordType;
import io.fitq.wire.UnreadableException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
  @Parameters(
      paramLabel = "TOPIC",
      description =
          "events, queries, estimates, rejected, items, profiles or item-estimates, with or without the prefix.")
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

  @Option(
      names = "--nested",
      description = "Prints the lists and objects in events, such as candidates, in full.")
  private boolean nested;

  @SuppressWarnings("UnusedVariable")
  @Option(names = "--json", hidden = true, description = "The output is JSON in any case.")
  private boolean json;

  @Override
  List<ServiceSetting<?>> serviceFlags() {
    // It reads every format and writes to no topic.
    return super.serviceFlags().stream()
        .filter(flag -> !flag.equals(ServiceSetting.FORMAT))
        .toList();
  }

  @Override
  public Integer call() {
    if (count < 1) {
      throw usageError("--count must be 1 or more");
    }
    Connection connection = connection();
    RecordType type = type(connection.topics().prefix());
    if (user != null && isOfItems(type)) {
      throw usageError("--user does not apply to items, which belong to no user");
    }
    try (TopicReader reader =
        new TopicReader(connection, List.of(connection.topics().name(type)))) {
      if (onlyNew) {
        reader.skipExisting();
      }
      long left = count;
      // checkError flushes, and tells when the pipe has closed.
      while (left > 0 && !out().checkError() && !(exit && reader.hasReadExisting())) {
        for (ConsumerRecord<byte[], byte[]> record : reader.poll(Duration.ofMillis(100))) {
          if (left > 0 && !isNudge(type, record) && print(connection.reader(), type, record)) {
            left--;
          }
        }
      }
    }
    return ExitCode.OK;
  }

  /** Prints a record unless --user or --trait leaves it out, and says whether it did. */
  private boolean print(
      RecordReader reader, RecordType type, ConsumerRecord<byte[], byte[]> record) {
    Envelope envelope = Envelopes.of(record.topic(), record.headers());
    Map<String, @Nullable Object> key =
        keyFields(
            type,
            type == RecordType.EVENT ? plainKey(reader, record.key(), envelope) : record.key());
    if (user != null && !user.equals(key.get("userId"))) {
      return false;
    }
    Map<String, @Nullable Object> fields = fields(reader, type, key, record.value(), envelope);
    if (trait != null) {
      Object own =
          switch (type) {
            case EVENT -> traitOfEvent(reader, record.value(), envelope);
            case REJECTION -> traitOfEvent(reader, original(fields), Envelope.NONE);
            case ITEM, ITEM_ESTIMATE -> String.valueOf(key.get("key")).split("/", -1)[0];
            default -> fields.get("trait");
          };
      if (own != null && !trait.equals(own)) {
        return false;
      }
    }
    out().println(PlainJson.of(fields));
    return true;
  }

  /** A key that fits no format is shown as it is. */
  private static byte @Nullable [] plainKey(
      RecordReader reader, byte @Nullable [] key, Envelope envelope) {
    try {
      return key == null ? null : reader.keys().plain(key, envelope);
    } catch (UnreadableException e) {
      return key;
    }
  }

  /** Returns null if the event concerns every trait, or cannot be read. */
  private static @Nullable String traitOfEvent(
      RecordReader reader, byte @Nullable [] value, Envelope envelope) {
    try {
      Event event = reader.event(value, envelope);
      return event.type() == Event.Type.FORGET ? null : event.trait();
    } catch (UnreadableException e) {
      return null;
    }
  }

  /** Returns the event that a rejection carries, which is Base64 in JSON. */
  private static byte @Nullable [] original(Map<String, @Nullable Object> rejection) {
    Object original = rejection.get("original");
    try {
      return original instanceof String text
          ? Base64.getDecoder().decode(text)
          : original instanceof byte[] bytes ? bytes : null;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  private RecordType type(String prefix) {
    for (RecordType type : RecordType.values()) {
      if (type.topic(prefix).equals(topic) || type.topic(prefix).equals(prefix + "." + topic)) {
        return type;
      }
    }
    throw usageError(
        "TOPIC must be events, queries, estimates, rejected, items, profiles or item-estimates, with or without the"
            + " prefix '"
            + prefix
            + ".', but is "
            + topic);
  }

  /** The service writes these tombstones, which are no user's, to keep the topic compacting. */
  private static boolean isNudge(RecordType type, ConsumerRecord<byte[], byte[]> record) {
    byte[] key = record.key();
    return type == RecordType.PROFILE
        && record.value() == null
        && key != null
        && key.length > 0
        && key[0] == '/';
  }

  private Map<String, @Nullable Object> fields(
      RecordReader reader,
      RecordType type,
      Map<String, @Nullable Object> key,
      byte @Nullable [] value,
      Envelope envelope) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>(key);
    if ((isOfItems(type) || type == RecordType.PROFILE) && value == null) {
      fields.put("deleted", true);
      return fields;
    }
    try {
      fields.putAll(reader.fields(value, envelope));
      fields.putAll(key);
      if (!nested && type != RecordType.PROFILE) {
        // Programs that read the released output expect text here.
        fields.replaceAll(
            (name, field) ->
                field instanceof List || field instanceof Map ? "(nested value)" : field);
      }
    } catch (UnreadableException e) {
      fields.put("unreadable", e.refusal().message());
      fields.put("original", value);
    }
    return fields;
  }

  private static Map<String, @Nullable Object> keyFields(RecordType type, byte @Nullable [] bytes) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    String key = bytes == null ? null : new String(bytes, StandardCharsets.UTF_8);
    if (type == RecordType.PROFILE && key != null && key.contains("/")) {
      fields.put("userId", key.substring(key.indexOf('/') + 1));
      fields.put("trait", key.substring(0, key.indexOf('/')));
    } else {
      fields.put(isOfItems(type) ? "key" : "userId", key);
    }
    return fields;
  }

  private static boolean isOfItems(RecordType type) {
    return type == RecordType.ITEM || type == RecordType.ITEM_ESTIMATE;
  }
}

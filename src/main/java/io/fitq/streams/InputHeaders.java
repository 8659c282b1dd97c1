package io.fitq.streams;

import io.fitq.wire.KeyFormat;
import io.fitq.wire.KeyReader;
import java.util.regex.Pattern;

/** The headers in which serializers describe the bytes of a record. */
public final class InputHeaders {
  private static final Pattern DESCRIBES_BYTES =
      Pattern.compile(
          String.join(
              "|",
              // Media types, in the spellings of HTTP, Spring Cloud Stream and others.
              "(x-|original)?content[-_.]?(type|encoding|transfer-encoding|length|md5|digest)",
              // Spring for Apache Kafka, and Spring Integration.
              "(json)?__(key_)?(content|key)?typeid__",
              "json_resolvabletype",
              "spring\\.kafka\\.serialization\\.selector(\\.key)?",
              "springdeserializerexception(key|value)",
              // Confluent, Cloudera, NiFi and hand-made schemes.
              "(__|x-)?((key|value|avro)[-_.]?)?schema[-_.]?"
                  + "(id|identifier|guid|name|subject|fingerprint|(protocol\\.)?version([-_.]?id)?)",
              "avro[-_.]?schema",
              // Other registries' serializers.
              "(apicurio|solace\\.schema|com\\.ibm\\.eventstreams\\.schemaregistry)\\..*",
              // Without its specversion, no CloudEvents reader takes an output for the event.
              "ce[-_](specversion|type|dataschema|schemaurl|datacontent(type|encoding))",
              // KafkaFlow, MassTransit, NServiceBus and Rebus.
              "message-type|mt-messagetype",
              "nservicebus\\.(enclosedmessagetypes|contenttype)",
              "rbs2-(msg-type|content-(type|encoding))"),
          Pattern.CASE_INSENSITIVE);

  private InputHeaders() {}

  /** Such a header would make a consumer decode an output as if it were the event. */
  static boolean describesBytes(String name) {
    return name.equals(KeyFormat.HEADER)
        || name.equals(KeyReader.FAULT_HEADER)
        || DESCRIBES_BYTES.matcher(name).matches();
  }
}

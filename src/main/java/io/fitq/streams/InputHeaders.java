package io.fitq.streams;

import io.fitq.wire.KeyFormat;
import io.fitq.wire.KeyReader;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** The headers of an event that must not travel on with what it causes. */
final class InputHeaders {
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
              // Copied from a query to its answer, it would make that a repeat.
              "idempotency-key",
              // KafkaFlow, MassTransit, NServiceBus and Rebus.
              "message-type|mt-messagetype",
              "nservicebus\\.(enclosedmessagetypes|contenttype)",
              "rbs2-(msg-type|content-(type|encoding))"),
          Pattern.CASE_INSENSITIVE);

  /** Found in a name whose words are in lower case, with a hyphen between them. */
  private static final Pattern NAMES_CREDENTIAL =
      Pattern.compile(
          String.join(
              "|",
              "authori[sz]ation|authenticat|credential|cookie|secret|token|bearer|signature",
              "pass-?(word|wd|phrase|code)|jwt|saml|oidc|oauth|[cx]srf|hmac|dpop|assertion",
              "jsessionid|phpsessid",
              "\\b(auth[nz]?|creds?|pass|pwd|psk|t?otp|pin|sig|sasl|jaas|jw[se])\\b",
              "(api|access|account|admin|app|application|auth|client|consumer|developer|encryption"
                  + "|functions|licen[cs]e|master|private|security|service|session|shared|signing"
                  + "|subscription)-?key"));

  /** HTTP's schemes, a JSON Web Token and a private key give themselves away under any name. */
  private static final Pattern IS_CREDENTIAL =
      Pattern.compile(
          "\\W{0,2}((?i:bearer |basic [a-z0-9+/]{8,}=*\\W?$|negotiate |digest \\w+=)"
              + "|eyJ[\\w-]+\\.[\\w-]*\\.|-*BEGIN [A-Z ]*PRIVATE KEY)");

  private static final Pattern BETWEEN_WORDS = Pattern.compile("(?<=[a-z])(?=[A-Z])|[^A-Za-z]+");

  private static final Predicate<String> IS_SECRET =
      remembering(
          name ->
              NAMES_CREDENTIAL
                  .matcher(BETWEEN_WORDS.matcher(name).replaceAll("-").toLowerCase(Locale.ROOT))
                  .find());

  private static final Predicate<String> IS_ABOUT_BYTES =
      remembering(DESCRIBES_BYTES.asMatchPredicate());

  private static final int MOST_NAMES = 1000;
  private static final int LONGEST_NAME = 200;

  private InputHeaders() {}

  /**
   * Returns a copy of the headers without credentials, which no FORGET could erase from a topic.
   */
  static Headers withoutCredentials(Headers headers) {
    Headers kept = new RecordHeaders();
    for (Header header : headers) {
      if (!isCredential(header)) {
        kept.add(header);
      }
    }
    return kept;
  }

  static boolean isCredential(Header header) {
    byte[] value = header.value();
    // Whatever an event's id looks like, without it a repeat would count.
    return IS_SECRET.test(header.key())
        || (value != null
            && !header.key().equalsIgnoreCase("idempotency-key")
            && IS_CREDENTIAL.matcher(new String(value, StandardCharsets.ISO_8859_1)).lookingAt());
  }

  /** Such a header would make a consumer decode an output as if it were the event. */
  static boolean describesBytes(String name) {
    return name.equals(KeyFormat.HEADER)
        || name.equals(KeyReader.FAULT_HEADER)
        || IS_ABOUT_BYTES.test(name);
  }

  /** Producers use few names, and matching one costs more than the rest of its event. */
  private static Predicate<String> remembering(Predicate<String> test) {
    Map<String, Boolean> known = new ConcurrentHashMap<>();
    return name -> {
      Boolean passes = known.get(name);
      if (passes == null) {
        passes = test.test(name);
        if (known.size() < MOST_NAMES && name.length() <= LONGEST_NAME) {
          known.put(name, passes);
        }
      }
      return passes;
    };
  }
}

package io.fitq.wire;

import java.nio.charset.StandardCharsets;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a record says about its value outside the value.
 *
 * @param topic where the producer wrote it, which names the schema's subject; null if unknown
 * @param headers gives the value of the last header of a name, or null
 */
public record Delivery(@Nullable String topic, Function<String, byte @Nullable []> headers) {
  /** For a value that did not come from Kafka. */
  public static final Delivery NONE = new Delivery(null, name -> null);

  byte @Nullable [] header(String name) {
    return headers.apply(name);
  }

  @Nullable String text(String name) {
    byte[] value = header(name);
    return value == null ? null : new String(value, StandardCharsets.ISO_8859_1);
  }
}

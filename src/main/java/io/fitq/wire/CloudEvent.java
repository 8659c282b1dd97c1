package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;

import java.util.Base64;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A CloudEvent in structured mode: its attributes and its data in one object. */
final class CloudEvent {
  static final String SPEC_VERSION = "specversion";

  private CloudEvent() {}

  static boolean is(Map<String, @Nullable Object> fields) {
    return Names.first(fields, SPEC_VERSION) != null;
  }

  /** Says whether it has every attribute that the specification requires. */
  static boolean isComplete(Map<String, @Nullable Object> fields) {
    return Stream.of(SPEC_VERSION, "id", "source", "type")
        .allMatch(name -> Names.first(fields, name) != null);
  }

  /** Returns the data as it is, or as bytes if it is in Base64; null if there is none. */
  static @Nullable Object data(Map<String, @Nullable Object> fields) {
    Object data = Names.only(fields, "data");
    Object encoded = Names.only(fields, "data_base64");
    if (encoded == null) {
      return data;
    }
    if (data != null) {
      throw invalidField("the CloudEvent has both data and data_base64; send one of them");
    }
    try {
      return encoded instanceof String text ? Base64.getDecoder().decode(text) : encoded;
    } catch (IllegalArgumentException e) {
      throw invalidField("the CloudEvent's data_base64 is not Base64");
    }
  }
}

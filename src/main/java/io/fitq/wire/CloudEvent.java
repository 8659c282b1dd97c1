package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;

import java.util.Base64;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A CloudEvent in structured mode: its attributes and its data in one object. */
final class CloudEvent {
  private CloudEvent() {}

  static boolean is(Map<String, @Nullable Object> fields) {
    return Names.first(fields, "specversion") != null;
  }

  /** Returns the event id that its attributes give, or null. */
  static @Nullable String id(Map<String, @Nullable Object> fields) {
    return is(fields)
        ? EventIdentity.ofCloudEvent(Names.first(fields, "source"), Names.first(fields, "id"))
        : null;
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

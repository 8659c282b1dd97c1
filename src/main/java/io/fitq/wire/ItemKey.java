package io.fitq.wire;

import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** The key {@code trait/itemId} of a record about an item. A catalog's marker has an empty id. */
public record ItemKey(String trait, String id) {
  /** Returns null unless the bytes are such a key in UTF-8. */
  public static @Nullable ItemKey of(byte @Nullable [] bytes) {
    String text = bytes == null ? null : Utf8Text.decode(bytes);
    int slash = text == null ? -1 : text.indexOf('/');
    return text == null || slash <= 0
        ? null
        : new ItemKey(text.substring(0, slash), text.substring(slash + 1));
  }

  public byte[] bytes() {
    return (trait + "/" + id).getBytes(StandardCharsets.UTF_8);
  }
}

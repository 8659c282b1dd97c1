package io.fitq.faults;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Follows the changelog, to see that no session's history has a hole. Outputs would not show one
 * until the history is next read, which may be long after.
 */
final class Histories {
  private static final byte USER = 1;
  private static final byte RESPONSES = 2;
  private static final byte USED_ITEMS = 3;

  private final Set<ByteBuffer> chunks = new HashSet<>();
  private final Map<ByteBuffer, String> owners = new HashMap<>();
  private long written;

  /** Returns how many chunks were written. None, in a long run, means that the layout has moved. */
  long written() {
    return written;
  }

  /** Returns the users of whom anything is still stored, such as their tastes. */
  Set<String> users() {
    return Set.copyOf(owners.values());
  }

  /** Takes the next record of the changelog, and returns what is wrong with it, or null. */
  String check(byte[] key, byte[] value) {
    // The layout is that of StoreKeys.
    int userBytes = key[0] == USER ? ByteBuffer.wrap(key).getShort(1) : -1;
    if (userBytes < 0) {
      return null;
    }
    String user = new String(key, 3, userBytes, StandardCharsets.UTF_8);
    owners.compute(ByteBuffer.wrap(key), (same, was) -> value == null ? null : user);
    if (key[3 + userBytes] != RESPONSES && key[3 + userBytes] != USED_ITEMS) {
      return null;
    }
    if (value == null) {
      chunks.remove(ByteBuffer.wrap(key));
      return null;
    }
    written++;
    chunks.add(ByteBuffer.wrap(key));
    int numberAt = key.length - Integer.BYTES;
    int number = ByteBuffer.wrap(key).getInt(numberAt);
    if (number == 0 || chunks.contains(ByteBuffer.wrap(key.clone()).putInt(numberAt, number - 1))) {
      return null;
    }
    return "a deleted history chunk: %s went on to chunk %d without the one before"
        .formatted(user, number);
  }
}

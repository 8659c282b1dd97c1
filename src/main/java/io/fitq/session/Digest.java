package io.fitq.session;

import java.nio.charset.StandardCharsets;
import java.util.UUID;

/** The 64-bit digest by which stored sessions refer to event ids and settings. Never change it. */
public final class Digest {
  private Digest() {}

  public static long of(byte[] bytes) {
    UUID hash = UUID.nameUUIDFromBytes(bytes);
    return hash.getMostSignificantBits() ^ hash.getLeastSignificantBits();
  }

  public static long of(String text) {
    return of(text.getBytes(StandardCharsets.UTF_8));
  }
}

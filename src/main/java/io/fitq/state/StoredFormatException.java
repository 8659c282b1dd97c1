package io.fitq.state;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Stored or saved state that this release cannot use: it is damaged, or of a newer format. In the
 * service, damage concerns one session, and a newer format stops it before anything is written.
 */
public final class StoredFormatException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean damage;

  private StoredFormatException(String message, boolean damage, @Nullable Throwable cause) {
    super(message, cause);
    this.damage = damage;
  }

  static StoredFormatException newer(String what) {
    return new StoredFormatException(
        "the stored state has "
            + what
            + ", which this release does not know; it is left untouched."
            + " Run the release that wrote it, or a later one",
        false,
        null);
  }

  static StoredFormatException damaged(String what) {
    return damaged(what, null);
  }

  static StoredFormatException damaged(String what, @Nullable Throwable cause) {
    return new StoredFormatException("the stored state is damaged (" + what + ")", true, cause);
  }

  /** Throws if a value is of a newer format, and says nothing about the rest of its bytes. */
  static void refuseNewer(byte[] value) {
    if (value.length > 0 && value[0] >= 1 && value[0] <= FormatVersion.NEWEST) {
      // The usual case, spared the exception that the way below costs.
      return;
    }
    try {
      ValueReader.versioned(value, in -> in);
    } catch (StoredFormatException e) {
      e.throwIfNewer();
    }
  }

  /** Returns what is read, or null if it is damaged. A newer format is still thrown. */
  static <T> @Nullable T unlessDamaged(Supplier<@Nullable T> read) {
    try {
      return read.get();
    } catch (StoredFormatException e) {
      e.throwIfNewer();
      return null;
    }
  }

  /** Says whether the state is sound, but needs a later release. Otherwise it is damaged. */
  public boolean isNewer() {
    return !damage;
  }

  /** Returns only if this is damage, for a handler that must not swallow a newer format. */
  public void throwIfNewer() {
    if (!damage) {
      throw this;
    }
  }
}

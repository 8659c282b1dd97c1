package io.fitq.wire;

import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An object, array or map that a reader has stepped over. Most are a producer's own, so what they
 * hold is decoded only on demand, and a fault in it never makes the record unreadable.
 */
interface Nested {
  int MAX_DEPTH = 64;

  /**
   * Returns it as lists, maps and plain values.
   *
   * @param mostValues how many values it may hold, at all depths together
   * @throws TooMany as soon as it is seen to hold more
   * @throws IOException if it does not decode
   */
  @Nullable Object open(int mostValues) throws IOException;

  /** Returns its own fields as a record's are read, or null if it is an array. */
  @Nullable Map<String, @Nullable Object> fields();

  /**
   * Returns the value that it stands for, if it is a union in Avro's JSON encoding; else itself.
   */
  default @Nullable Object withoutUnion() {
    return this;
  }

  /** It has no stack trace, since long lists may come in floods. */
  final class TooMany extends IOException {
    private static final long serialVersionUID = 1;

    @Override
    public synchronized Throwable fillInStackTrace() {
      return this;
    }
  }
}

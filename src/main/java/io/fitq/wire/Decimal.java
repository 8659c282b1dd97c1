package io.fitq.wire;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * A decimal as Avro and Kafka Connect write it. Most are in a producer's own fields, so it is
 * worked out only on demand.
 *
 * @param unscaled its digits as one whole number, in big-endian two's complement
 * @param scale how many of those digits lie after the point
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed once the record is built.
record Decimal(byte[] unscaled, int scale) {
  /** These bound the work. They are far beyond what a double can tell apart. */
  private static final int MOST_BYTES = 128;

  private static final int LARGEST_SCALE = 400;

  /** Describes one that has no {@link #number}. */
  static final String UNREADABLE =
      "a decimal that is damaged or has too many digits (the limits are %d bytes and a scale of %d)"
          .formatted(MOST_BYTES, LARGEST_SCALE);

  /**
   * Returns the number, or null if there are no digits or too many. Without a fraction it is a
   * whole number, since databases keep ids in such columns.
   */
  @Nullable Number number() {
    if (unscaled.length == 0
        || unscaled.length > MOST_BYTES
        || scale > LARGEST_SCALE
        || scale < -LARGEST_SCALE) {
      return null;
    }
    BigDecimal number = new BigDecimal(new BigInteger(unscaled), scale);
    if (scale <= 0) {
      return number.toBigInteger();
    }
    return number.doubleValue();
  }
}

package io.fitq.wire;

import com.fasterxml.jackson.annotation.JsonValue;
import java.math.BigDecimal;
import java.math.BigInteger;

/** A decimal as Avro and Kafka Connect write it. */
final class Decimal {
  /** These bound the work. They are far beyond what a double can tell apart. */
  private static final int MOST_BYTES = 128;

  private static final int LARGEST_SCALE = 400;

  /** Stands for one that has no number. Only a field of ours refuses it. */
  record Unreadable() {
    @JsonValue
    @Override
    public String toString() {
      return "a decimal that is damaged or has too many digits (the limits are %d bytes and a scale of %d)"
          .formatted(MOST_BYTES, LARGEST_SCALE);
    }
  }

  private Decimal() {}

  /**
   * Returns the number, or {@link Unreadable}. Without a fraction it is a whole number, since
   * databases keep ids in such columns.
   *
   * @param unscaled its digits as one whole number, in big-endian two's complement
   * @param scale how many of those digits lie after the point
   */
  static Object of(byte[] unscaled, int scale) {
    if (unscaled.length == 0
        || unscaled.length > MOST_BYTES
        || scale > LARGEST_SCALE
        || scale < -LARGEST_SCALE) {
      return new Unreadable();
    }
    BigDecimal number = new BigDecimal(new BigInteger(unscaled), scale);
    return scale <= 0 ? number.toBigInteger() : number;
  }
}

package io.fitq.state;

import static io.fitq.state.StoredFormatException.damaged;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads what {@link ValueWriter} wrote, and believes no length that the bytes cannot hold. */
public final class ValueReader {
  private static final byte[] NO_BYTES = {};

  private final byte[] buffer;
  private int position;
  private long version = FormatVersion.NEWEST;

  private ValueReader(byte[] bytes) {
    this.buffer = bytes;
  }

  /** Reads a whole stored value, after checking its version. */
  static <T> T versioned(byte[] value, Function<ValueReader, T> layout) {
    return whole(
        value,
        in -> {
          long version = in.longCount();
          if (version < FormatVersion.FIRST) {
            throw damaged("a value has no format version");
          }
          if (version > FormatVersion.NEWEST) {
            throw StoredFormatException.newer("format version " + version);
          }
          in.version = version;
          return layout.apply(in);
        });
  }

  /** Reads bytes to their end, and turns every misfit into a {@link StoredFormatException}. */
  static <T> T whole(byte[] bytes, Function<ValueReader, T> layout) {
    ValueReader in = new ValueReader(bytes);
    T result;
    try {
      result = layout.apply(in);
    } catch (IllegalArgumentException e) {
      throw damaged(String.valueOf(e.getMessage()));
    }
    if (in.remaining() > 0) {
      throw damaged("a value has bytes to spare");
    }
    return result;
  }

  /** Says whether the value was written in a format older than this one. */
  public boolean predates(int format) {
    return version < format;
  }

  public long longCount() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE - 1; shift += 7) {
      byte next = buffer[take(1)];
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw damaged("a number has no end");
  }

  public int count(int most) {
    long value = longCount();
    if (value > most) {
      throw damaged("a count of " + value + " is beyond " + most);
    }
    return (int) value;
  }

  public int count() {
    return count(Integer.MAX_VALUE);
  }

  public boolean flag() {
    return count(1) == 1;
  }

  void skipRest() {
    position = buffer.length;
  }

  long bits() {
    return (long) ValueWriter.LONGS.get(buffer, take(Long.BYTES));
  }

  public double number() {
    return Double.longBitsToDouble(bits());
  }

  public float shortNumber() {
    return (float) ValueWriter.FLOATS.get(buffer, take(Float.BYTES));
  }

  @Nullable Double optionalNumber() {
    return flag() ? Double.valueOf(number()) : null;
  }

  public double[] numbers() {
    double[] values = new double[count(remaining() / Double.BYTES)];
    for (int i = 0; i < values.length; i++) {
      values[i] = number();
    }
    return values;
  }

  float finiteShortNumber() {
    float value = shortNumber();
    if (!Float.isFinite(value)) {
      throw damaged("a number is not finite");
    }
    return value;
  }

  /** Reads numbers that are all finite. */
  float[] shortNumbers() {
    float[] values = new float[count(remaining() / Float.BYTES)];
    for (int i = 0; i < values.length; i++) {
      values[i] = finiteShortNumber();
    }
    return values;
  }

  long[] digests() {
    long[] values = new long[count(remaining() / Long.BYTES)];
    for (int i = 0; i < values.length; i++) {
      values[i] = bits();
    }
    return values;
  }

  UUID uuid() {
    return new UUID(bits(), bits());
  }

  byte[] bytes() {
    int length = count(remaining());
    int at = take(length);
    return length == 0 ? NO_BYTES : Arrays.copyOfRange(buffer, at, at + length);
  }

  public String text() {
    return new String(bytes(), StandardCharsets.UTF_8);
  }

  @Nullable String optionalText() {
    return flag() ? text() : null;
  }

  private int remaining() {
    return buffer.length - position;
  }

  /** Moves past so many bytes, and returns where they begin. */
  private int take(int length) {
    if (length > remaining()) {
      throw damaged("a value is cut short");
    }
    position += length;
    return position - length;
  }
}

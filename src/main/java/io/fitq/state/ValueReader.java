package io.fitq.state;

import static io.fitq.state.StoredFormatException.damaged;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads what {@link ValueWriter} wrote, and believes no length that the bytes cannot hold. */
public final class ValueReader {
  private final ByteBuffer buffer;
  private long version = FormatVersion.NEWEST;

  private ValueReader(byte[] bytes) {
    this.buffer = ByteBuffer.wrap(bytes);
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
    } catch (BufferUnderflowException e) {
      throw damaged("a value is cut short");
    } catch (IllegalArgumentException e) {
      throw damaged(String.valueOf(e.getMessage()));
    }
    if (in.buffer.hasRemaining()) {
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
      byte next = buffer.get();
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
    buffer.position(buffer.limit());
  }

  long bits() {
    return buffer.getLong();
  }

  public double number() {
    return buffer.getDouble();
  }

  public float shortNumber() {
    return buffer.getFloat();
  }

  @Nullable Double optionalNumber() {
    return flag() ? Double.valueOf(number()) : null;
  }

  public double[] numbers() {
    double[] values = new double[count(buffer.remaining() / Double.BYTES)];
    for (int i = 0; i < values.length; i++) {
      values[i] = buffer.getDouble();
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
    float[] values = new float[count(buffer.remaining() / Float.BYTES)];
    for (int i = 0; i < values.length; i++) {
      values[i] = finiteShortNumber();
    }
    return values;
  }

  long[] digests() {
    long[] values = new long[count(buffer.remaining() / Long.BYTES)];
    for (int i = 0; i < values.length; i++) {
      values[i] = buffer.getLong();
    }
    return values;
  }

  UUID uuid() {
    return new UUID(bits(), bits());
  }

  byte[] bytes() {
    byte[] bytes = new byte[count(buffer.remaining())];
    buffer.get(bytes);
    return bytes;
  }

  public String text() {
    return new String(bytes(), StandardCharsets.UTF_8);
  }

  @Nullable String optionalText() {
    return flag() ? text() : null;
  }
}

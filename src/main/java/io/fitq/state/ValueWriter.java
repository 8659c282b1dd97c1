package io.fitq.state;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Writes the primitives of the stored format. {@link ValueReader} mirrors it. */
public final class ValueWriter {
  // A ByteBuffer would check and move its position for every byte, and cost twice as much.
  static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  static final VarHandle FLOATS =
      MethodHandles.byteArrayViewVarHandle(float[].class, ByteOrder.BIG_ENDIAN);

  private byte[] buffer;
  private int size;

  ValueWriter(int capacity) {
    this.buffer = new byte[capacity];
  }

  /** Starts over, with the format's version. */
  ValueWriter begin() {
    return clear().count(FormatVersion.NEWEST);
  }

  ValueWriter clear() {
    size = 0;
    return this;
  }

  /** Writes a number that is not negative, seven bits a byte, the lowest first. */
  public ValueWriter count(long value) {
    int at = reserve(10);
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      buffer[at++] = (byte) (rest | 0x80);
    }
    buffer[at] = (byte) rest;
    size = at + 1;
    return this;
  }

  public ValueWriter flag(boolean value) {
    return count(value ? 1 : 0);
  }

  ValueWriter bits(long value) {
    int at = reserve(Long.BYTES);
    LONGS.set(buffer, at, value);
    return this;
  }

  public ValueWriter number(double value) {
    return bits(Double.doubleToRawLongBits(value));
  }

  public ValueWriter shortNumber(float value) {
    int at = reserve(Float.BYTES);
    FLOATS.set(buffer, at, value);
    return this;
  }

  ValueWriter optionalNumber(@Nullable Double value) {
    return value == null ? flag(false) : flag(true).number(value);
  }

  public ValueWriter numbers(double[] values) {
    count(values.length);
    for (double value : values) {
      number(value);
    }
    return this;
  }

  ValueWriter shortNumbers(float[] values) {
    count(values.length);
    for (float value : values) {
      shortNumber(value);
    }
    return this;
  }

  ValueWriter digests(long[] values) {
    count(values.length);
    for (long value : values) {
      bits(value);
    }
    return this;
  }

  ValueWriter uuid(UUID value) {
    return bits(value.getMostSignificantBits()).bits(value.getLeastSignificantBits());
  }

  ValueWriter raw(byte[] bytes) {
    int at = reserve(bytes.length);
    System.arraycopy(bytes, 0, buffer, at, bytes.length);
    return this;
  }

  ValueWriter bytes(byte[] bytes) {
    return count(bytes.length).raw(bytes);
  }

  public ValueWriter text(String text) {
    return bytes(text.getBytes(StandardCharsets.UTF_8));
  }

  ValueWriter optionalText(@Nullable String text) {
    return text == null ? flag(false) : flag(true).text(text);
  }

  byte[] toBytes() {
    return Arrays.copyOf(buffer, size);
  }

  /** Makes the value longer by so many bytes, and returns where they begin. */
  private int reserve(int more) {
    if (buffer.length - size < more) {
      buffer = Arrays.copyOf(buffer, 2 * buffer.length + more);
    }
    size += more;
    return size - more;
  }
}

package io.fitq.state;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Writes the primitives of the stored format. {@link ValueReader} mirrors it. */
public final class ValueWriter {

  private ByteBuffer buffer;

  ValueWriter(int capacity) {
    this.buffer = ByteBuffer.allocate(capacity);
  }

  /** Starts over, with the format's version. */
  ValueWriter begin() {
    return clear().count(FormatVersion.NEWEST);
  }

  ValueWriter clear() {
    buffer.clear();
    return this;
  }

  /** Writes a number that is not negative, seven bits a byte, the lowest first. */
  public ValueWriter count(long value) {
    reserve(10);
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      buffer.put((byte) (rest | 0x80));
    }
    buffer.put((byte) rest);
    return this;
  }

  public ValueWriter flag(boolean value) {
    return count(value ? 1 : 0);
  }

  ValueWriter bits(long value) {
    reserve(Long.BYTES).putLong(value);
    return this;
  }

  public ValueWriter number(double value) {
    reserve(Double.BYTES).putDouble(value);
    return this;
  }

  public ValueWriter shortNumber(float value) {
    reserve(Float.BYTES).putFloat(value);
    return this;
  }

  ValueWriter optionalNumber(@Nullable Double value) {
    return value == null ? flag(false) : flag(true).number(value);
  }

  public ValueWriter numbers(double[] values) {
    count(values.length).reserve(values.length * Double.BYTES);
    for (double value : values) {
      buffer.putDouble(value);
    }
    return this;
  }

  ValueWriter shortNumbers(float[] values) {
    count(values.length).reserve(values.length * Float.BYTES);
    for (float value : values) {
      buffer.putFloat(value);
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
    reserve(bytes.length).put(bytes);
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
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  private ByteBuffer reserve(int size) {
    if (buffer.remaining() < size) {
      buffer = ByteBuffer.allocate(2 * buffer.capacity() + size).put(buffer.flip());
    }
    return buffer;
  }
}

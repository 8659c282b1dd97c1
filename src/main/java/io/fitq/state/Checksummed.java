package io.fitq.state;

import static io.fitq.state.StoredFormatException.damaged;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * What surrounds a value that leaves fitq's own store: the letters "fitq" before it, and a CRC-32C
 * of both after it. No version may change this, so that damage is never taken for a newer format.
 */
final class Checksummed {
  private static final byte[] MARK = "fitq".getBytes(StandardCharsets.US_ASCII);

  private Checksummed() {}

  static byte[] seal(byte[] value) {
    ByteBuffer sealed = ByteBuffer.allocate(MARK.length + value.length + Integer.BYTES);
    sealed.put(MARK).put(value);
    return sealed.putInt(checksum(sealed.array(), sealed.position())).array();
  }

  static byte[] open(byte[] sealed) {
    int end = sealed.length - Integer.BYTES;
    if (end < MARK.length || !Arrays.equals(sealed, 0, MARK.length, MARK, 0, MARK.length)) {
      throw damaged("these " + sealed.length + " bytes are not what Snapshots.save returns");
    }
    if (ByteBuffer.wrap(sealed).getInt(end) != checksum(sealed, end)) {
      throw damaged("the checksum is wrong; the bytes were changed, cut short or padded");
    }
    return Arrays.copyOfRange(sealed, MARK.length, end);
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, 0, length);
    return (int) checksum.getValue();
  }
}

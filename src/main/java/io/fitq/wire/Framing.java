package io.fitq.wire;

import java.nio.ByteBuffer;

/** The headers that say which schema wrote an Avro record. */
public final class Framing {
  static final byte CONFLUENT_MAGIC = 0;
  static final int CONFLUENT_HEADER = 5;
  static final short SINGLE_MAGIC = (short) 0xC301;
  static final int SINGLE_HEADER = 10;

  /** A Kafka header with a magic byte and then a schema's id or GUID, in place of a prefix. */
  static final String VALUE_SCHEMA_ID = "__value_schema_id";

  /** The same for the key. */
  public static final String KEY_SCHEMA_ID = "__key_schema_id";

  static final byte GUID_MAGIC = 1;
  static final int GUID_HEADER = 17;

  private Framing() {}

  static byte[] confluent(int schemaId) {
    return ByteBuffer.allocate(CONFLUENT_HEADER).put(CONFLUENT_MAGIC).putInt(schemaId).array();
  }

  static byte[] singleObject(long fingerprint) {
    return ByteBuffer.allocate(SINGLE_HEADER)
        .putShort(SINGLE_MAGIC)
        .putLong(Long.reverseBytes(fingerprint))
        .array();
  }
}

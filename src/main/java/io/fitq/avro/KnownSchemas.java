package io.fitq.avro;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/** Every schema that a release has written, since topics may still hold such records. */
public final class KnownSchemas {
  /** Before changing a file of schemas/ that was released, copy it to released/ and list it. */
  private static final Map<Long, Schema> BY_FINGERPRINT =
      Stream.of(
              "UserEvent",
              "Query",
              "Estimate",
              "Rejection",
              "Item",
              "Profile",
              "ItemEstimate",
              "Crowd",
              "released/1.0.0/UserEvent",
              "released/1.0.0/Query",
              "released/1.0.0/Estimate",
              "released/1.0.0/Item",
              "released/1.1.0/UserEvent",
              "released/1.1.0/Estimate",
              "released/1.1.0/Item",
              "released/1.1.0/Profile",
              "released/1.1.0/ItemEstimate")
          .map(KnownSchemas::load)
          .collect(Collectors.toMap(SchemaNormalization::parsingFingerprint64, schema -> schema));

  private KnownSchemas() {}

  /** Returns the schema that a single-object record with this fingerprint was written in. */
  public static @Nullable Schema find(long fingerprint) {
    return BY_FINGERPRINT.get(fingerprint);
  }

  /**
   * Reads a file of schemas/, such as Query. Its generated class adds Java hints to the schema,
   * which a registry counts as a change.
   */
  public static Schema load(String name) {
    try (InputStream in = KnownSchemas.class.getResourceAsStream(name + ".avsc")) {
      return new Schema.Parser().parse(Objects.requireNonNull(in, name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package io.fitq.wire;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/**
 * One file of schemas/. A released file never changes, since a single-object reader knows one
 * fingerprint and a registry may hold only what was registered; a later revision gets a new file.
 *
 * @param file its path under schemas/
 * @param positions of its fields, by their names as written and in lower case
 */
record Revision(String file, Schema schema, long fingerprint, Map<String, Integer> positions) {

  /**
   * Reads the file itself: a generated class adds Java hints, which a registry counts as a change.
   */
  static Revision load(String file) {
    try (InputStream in = Revision.class.getResourceAsStream("/io/fitq/avro/" + file)) {
      byte[] text = Objects.requireNonNull(in).readAllBytes();
      Schema schema = new Schema.Parser().parse(new String(text, StandardCharsets.UTF_8));
      Map<String, Integer> positions = new HashMap<>();
      for (Schema.Field field : schema.getFields()) {
        // Interned, so that the look-ups by literal on each event compare no characters.
        positions.put(field.name().intern(), field.pos());
        positions.put(Names.lowerCase(field.name()), field.pos());
      }
      return new Revision(
          file, schema, SchemaNormalization.parsingFingerprint64(schema), positions);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the place of the field of this name, in any letter case, or -1. */
  int position(String name) {
    Integer position = positions.get(name);
    return position != null ? position : positions.getOrDefault(Names.lowerCase(name), -1);
  }

  boolean has(String name) {
    return position(name) >= 0;
  }

  String nameAt(int position) {
    return schema.getFields().get(position).name();
  }
}

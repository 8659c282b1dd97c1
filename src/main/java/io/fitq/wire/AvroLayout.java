package io.fitq.wire;

import java.util.IdentityHashMap;
import java.util.List;
import org.apache.avro.Schema;

/**
 * A record's fields as flat arrays. An event spells out all its absent fields, and to walk Avro's
 * objects for each of those would cost more than the rest of reading it.
 */
final class AvroLayout {
  private static final int MOST_KNOWN = 1000;

  /** By identity, since to compare schemas is slow. It is replaced, and never changed. */
  private static volatile IdentityHashMap<Schema, AvroLayout> known = new IdentityHashMap<>();

  /** Interned, so that a look-up by a literal compares no characters. */
  final String[] names;

  final Schema[] schemas;

  /** Whether a field is a union that begins with null. */
  final boolean[] optional;

  private AvroLayout(List<Schema.Field> fields) {
    names = fields.stream().map(field -> field.name().intern()).toArray(String[]::new);
    schemas = fields.stream().map(Schema.Field::schema).toArray(Schema[]::new);
    optional = new boolean[schemas.length];
    for (int at = 0; at < schemas.length; at++) {
      List<Schema> branches = schemas[at].isUnion() ? schemas[at].getTypes() : List.of();
      optional[at] = !branches.isEmpty() && branches.get(0).getType() == Schema.Type.NULL;
    }
  }

  static AvroLayout of(Schema record) {
    AvroLayout layout = known.get(record);
    if (layout == null) {
      layout = new AvroLayout(record.getFields());
      IdentityHashMap<Schema, AvroLayout> more =
          known.size() < MOST_KNOWN ? new IdentityHashMap<>(known) : new IdentityHashMap<>();
      more.put(record, layout);
      known = more;
    }
    return layout;
  }
}

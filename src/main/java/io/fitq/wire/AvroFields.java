package io.fitq.wire;

import java.util.AbstractMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The fields of an Avro record, in their order. An event spells out all its absent fields, and
 * hashing those would cost more than reading it.
 */
final class AvroFields extends AbstractMap<String, @Nullable Object> {
  private final List<Schema.Field> fields;
  private final @Nullable Object[] values;

  AvroFields(List<Schema.Field> fields, @Nullable Object[] values) {
    this.fields = fields;
    this.values = values;
  }

  /** See {@link Names#first}. */
  @Nullable Object first(String name) {
    for (int at = 0; at < values.length; at++) {
      if (values[at] != null && name.equalsIgnoreCase(fields.get(at).name())) {
        return values[at];
      }
    }
    return null;
  }

  @Override
  public void forEach(BiConsumer<? super String, ? super @Nullable Object> action) {
    for (int at = 0; at < values.length; at++) {
      action.accept(fields.get(at).name(), values[at]);
    }
  }

  @Override
  public int size() {
    return values.length;
  }

  @Override
  public Set<Entry<String, @Nullable Object>> entrySet() {
    Map<String, @Nullable Object> all = new LinkedHashMap<>();
    forEach(all::put);
    return all.entrySet();
  }
}

package io.fitq.wire;

import java.util.AbstractMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The fields of an Avro record, in their order. To hash them would cost more than reading. */
final class AvroFields extends AbstractMap<String, @Nullable Object> {
  private final String[] names;
  private final @Nullable Object[] values;

  AvroFields(String[] names, @Nullable Object[] values) {
    this.names = names;
    this.values = values;
  }

  /** See {@link Names#first}. */
  @Nullable Object first(String name) {
    for (int at = 0; at < values.length; at++) {
      if (values[at] != null && name.equalsIgnoreCase(names[at])) {
        return values[at];
      }
    }
    return null;
  }

  @Override
  public void forEach(BiConsumer<? super String, ? super @Nullable Object> action) {
    for (int at = 0; at < values.length; at++) {
      action.accept(names[at], values[at]);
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

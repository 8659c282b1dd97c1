package io.fitq.files;

import java.util.function.LongBinaryOperator;

/** Numbers by digest. An entry takes a third of what a HashMap needs, and a log may be long. */
final class DigestMap {
  /** A key, then its value. The value 0 marks a free place. */
  private long[] places = new long[2 * 1024];

  private int size;

  /** Returns 0 for a key that is not there. */
  long get(long key) {
    return places[find(key) + 1];
  }

  /** As {@link java.util.Map#merge}, for values that are never 0. */
  long merge(long key, long value, LongBinaryOperator combine) {
    if (size > places.length / 8 * 3) {
      grow();
    }
    int at = find(key);
    boolean isNew = places[at + 1] == 0;
    size += isNew ? 1 : 0;
    places[at] = key;
    places[at + 1] = isNew ? value : combine.applyAsLong(places[at + 1], value);
    return places[at + 1];
  }

  private int find(long key) {
    int at = ((int) key << 1) & (places.length - 1);
    while (places[at + 1] != 0 && places[at] != key) {
      at = (at + 2) & (places.length - 1);
    }
    return at;
  }

  private void grow() {
    long[] old = places;
    places = new long[2 * old.length];
    for (int from = 0; from < old.length; from += 2) {
      if (old[from + 1] != 0) {
        System.arraycopy(old, from, places, find(old[from]), 2);
      }
    }
  }
}

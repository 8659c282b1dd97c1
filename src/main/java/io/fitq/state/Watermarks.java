package io.fitq.state;

import java.util.ArrayList;
import java.util.List;

/**
 * Where the latest events that changed a session lay in the events topic. Transactions keep the
 * group's offsets in step with the store, but offsets can expire, be reset, or be served stale.
 *
 * @param marks one for each partition that the user has lately written to, newest first
 */
public record Watermarks(List<Place> marks) {
  public static final Watermarks NONE = new Watermarks(List.of());

  /** Each partitioner takes a user to one partition, and few backends mix more than two. */
  private static final int MOST_PARTITIONS = 4;

  /** A record's place in the events topic, and its timestamp. */
  public record Place(int partition, long offset, long timestamp) {}

  /**
   * Says whether a record has been read before. The timestamp tells it from a new record at an old
   * offset, as in a topic that was created anew.
   */
  public boolean cover(Place record) {
    for (Place mark : marks) {
      if (mark.partition() == record.partition()) {
        return record.offset() <= mark.offset() && record.timestamp() <= mark.timestamp();
      }
    }
    return false;
  }

  public Watermarks plus(Place record) {
    List<Place> moved = new ArrayList<>(marks.size() + 1);
    moved.add(record);
    for (Place mark : marks) {
      if (mark.partition() == record.partition()) {
        // Producers' clocks differ, so an earlier record may have the later timestamp.
        long latest = Math.max(mark.timestamp(), record.timestamp());
        moved.set(0, new Place(record.partition(), record.offset(), latest));
      } else if (moved.size() < MOST_PARTITIONS) {
        moved.add(mark);
      }
    }
    return new Watermarks(moved);
  }

  void write(ValueWriter out) {
    out.count(marks.size());
    for (Place mark : marks) {
      out.count(mark.partition()).count(mark.offset()).count(mark.timestamp());
    }
  }

  static Watermarks read(ValueReader in) {
    Place[] marks = new Place[in.count(MOST_PARTITIONS)];
    for (int i = 0; i < marks.length; i++) {
      marks[i] = new Place(in.count(), in.longCount(), in.longCount());
    }
    return new Watermarks(List.of(marks));
  }
}

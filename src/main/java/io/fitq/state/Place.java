package io.fitq.state;

/**
 * Where an event lies in the events topic.
 *
 * @param topic a digest of the topic's id, which tells it from an earlier topic of the same name
 */
public record Place(int topic, int partition, long offset) {
  /** Names the partition, and the topic that it belongs to, in one number. */
  long log() {
    return ((long) topic << Integer.SIZE) | partition;
  }

  /** Says whether another place is this one, or comes before it in the same log. */
  public boolean reaches(Place other) {
    return log() == other.log() && other.offset <= offset;
  }

  void write(ValueWriter out) {
    out.count(Integer.toUnsignedLong(topic)).count(partition).count(offset);
  }

  static Place read(ValueReader in) {
    return new Place((int) in.longCount(), in.count(), in.longCount());
  }
}

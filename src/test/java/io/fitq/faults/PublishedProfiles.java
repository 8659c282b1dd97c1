package io.fitq.faults;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Each user's records in the profiles topic, in order, until an event explains them. */
final class PublishedProfiles {
  private final Map<String, Deque<Optional<Seen>>> byUser = new HashMap<>();

  /** A null profile is a tombstone. */
  void add(String userId, Seen profile) {
    of(userId).add(Optional.ofNullable(profile));
  }

  /** Takes the user's next record if it is a profile, or returns null. */
  Seen take(String userId) {
    Optional<Seen> next = of(userId).peek();
    return next == null || next.isEmpty() ? null : of(userId).remove().orElseThrow();
  }

  /** Takes the user's next record if it is a tombstone, and says whether it was. */
  boolean takeDeletion(String userId) {
    Optional<Seen> next = of(userId).peek();
    return next != null && next.isEmpty() && of(userId).remove().isEmpty();
  }

  List<String> unexplained() {
    return byUser.entrySet().stream()
        .filter(user -> !user.getValue().isEmpty())
        .map(
            user ->
                "no event changed the profile of "
                    + user.getKey()
                    + " to "
                    + user.getValue().peek())
        .toList();
  }

  private Deque<Optional<Seen>> of(String userId) {
    return byUser.computeIfAbsent(userId, id -> new ArrayDeque<>());
  }
}

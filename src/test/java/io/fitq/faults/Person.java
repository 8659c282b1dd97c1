package io.fitq.faults;

import io.fitq.model.Description;
import io.fitq.step.Event;
import io.fitq.step.Overrides;
import io.fitq.support.LogisticUser;
import java.util.List;
import java.util.SplittableRandom;

/** A simulated user, who decides what to send after each output. */
final class Person {
  /** Long enough that it turns up in no other bytes by chance. */
  static final String ID_PREFIX = "simulated-user-";

  static final String ITEM_PREFIX = "item-";

  private static final int ITEMS = 300;
  private static final int CANDIDATES = 4;
  private static final double SHARE_OF_HOT_ITEM = 0.3;

  private final String id;
  private final Trait trait;
  private final SplittableRandom random;
  private final LogisticUser taste;

  Person(int number, Trait trait, SplittableRandom random) {
    this.id = ID_PREFIX + number;
    this.trait = trait;
    this.random = random;
    this.taste = new LogisticUser(random.nextDouble(-2, 2), random);
  }

  static int numberOf(String id) {
    return Integer.parseInt(id.substring(ID_PREFIX.length()));
  }

  /** Returns an item with a tag that all have, and one of a few others. */
  static Event.Shown tagged(String itemId) {
    List<String> tags = List.of("all", "genre-" + itemId.charAt(itemId.length() - 1));
    return new Event.Shown(null, itemId, null, Description.of(tags));
  }

  String id() {
    return id;
  }

  Trait trait() {
    return trait;
  }

  /** Returns the next event; the query is null if the user has none. A FORGET gets no output. */
  Event next(Seen query) {
    double draw = random.nextDouble();
    if (query == null || draw > 0.995) {
      return withCandidates(Event.of(Event.Type.START, trait.id()));
    }
    if (draw < 0.0015) {
      return Event.of(draw < 0.0005 ? Event.Type.FORGET : Event.Type.CLOSE, trait.id());
    }
    return withCandidates(draw < 0.02 ? Event.of(Event.Type.SKIP, trait.id()) : response(query));
  }

  private Event response(Seen query) {
    String item = null;
    double difficulty = query.difficulty();
    if (trait.settings().learnsItems()) {
      boolean hot = query.itemId() == null || random.nextDouble() < SHARE_OF_HOT_ITEM;
      item = hot ? ITEM_PREFIX + ITEMS / 2 : query.itemId();
      difficulty = 4.0 * Integer.parseInt(item.substring(ITEM_PREFIX.length())) / ITEMS - 2;
    }
    // Half carry no echo, so that only the transaction stands between them and a double count.
    boolean echo = random.nextBoolean();
    Event response =
        new Event(
            Event.Type.RESPONSE,
            trait.id(),
            taste.saysYes(difficulty),
            null,
            item,
            echo ? query.sessionId() : null,
            echo ? query.step() : null,
            null,
            Overrides.NONE);
    return trait == Trait.TASTES ? response.with(tagged(item)) : response;
  }

  private Event withCandidates(Event event) {
    if (!trait.settings().learnsItems()) {
      return event;
    }
    List<String> ids = random.ints(CANDIDATES, 0, ITEMS).mapToObj(n -> ITEM_PREFIX + n).toList();
    return event.withShortlist(ids, null);
  }
}

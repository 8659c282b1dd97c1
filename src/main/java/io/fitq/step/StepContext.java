package io.fitq.step;

import io.fitq.crowd.Bulletin;
import io.fitq.items.LiveItems;
import io.fitq.selection.Catalog;
import io.fitq.session.Settings;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All that the step needs to know besides what is stored and the event.
 *
 * @param traitSettings today's settings of the event's trait; null if it is not configured
 * @param catalog the trait's catalog; null until an import is whole
 * @param items null unless the trait learns its items; the catalog then holds the rows that have a
 *     difficulty
 * @param now milliseconds since the epoch
 * @param sentAt the time of an event that gives none: its record's timestamp
 * @param newSessionId asked only if the event opens a session
 * @param listeners those of the trait's second stages
 * @param study what the trait's study of a crowd has published; null if this process follows none
 */
public record StepContext(
    String userId,
    @Nullable Settings traitSettings,
    @Nullable Catalog catalog,
    @Nullable LiveItems items,
    long now,
    long sentAt,
    Supplier<UUID> newSessionId,
    List<Lesson.Listener> listeners,
    @Nullable Bulletin study) {
  /** The surroundings in a process whose only second stage is that of these items. */
  public StepContext(
      String userId,
      @Nullable Settings traitSettings,
      @Nullable Catalog catalog,
      @Nullable LiveItems items,
      long now,
      long sentAt,
      Supplier<UUID> newSessionId) {
    this(
        userId,
        traitSettings,
        catalog,
        items,
        now,
        sentAt,
        newSessionId,
        ItemListener.listeners(items),
        null);
  }

  /** The surroundings of an event that has just been sent, where no items are learnt. */
  public StepContext(
      String userId,
      @Nullable Settings traitSettings,
      @Nullable Catalog catalog,
      long now,
      Supplier<UUID> newSessionId) {
    this(userId, traitSettings, catalog, null, now, now, newSessionId);
  }

  /** Returns the header of a session that opens now. */
  SessionHeader newSession(String trait, Settings settings, Overrides overrides) {
    return SessionHeader.of(userId, trait, newSessionId.get(), now, settings, overrides);
  }
}

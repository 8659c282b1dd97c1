package io.fitq.cli;

import io.fitq.calibration.Answers;
import io.fitq.files.LogEntry;
import io.fitq.files.LogFile;
import io.fitq.files.Source;
import io.fitq.files.TimesNeeded;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.step.Repeats;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Picks one trait's responses out of a log, for commands that need no other events. */
final class Responses {
  private final String trait;
  private final Consumer<LogEntry> action;
  private long taken;
  private long implied;
  private @Nullable String otherTrait;

  private Responses(String trait, Consumer<LogEntry> action) {
    this.trait = trait;
    this.action = action;
  }

  /** Hands over each yes or no to one question, and only once however often its eventId comes. */
  static void read(Source source, String trait, Settings settings, Consumer<LogEntry> action) {
    Repeats.InLog repeats = new Repeats.InLog();
    long[] repeated = {0};
    read(
        source,
        trait,
        settings,
        TimesNeeded.NOWHERE,
        entry -> {
          refusePair(source, entry);
          if (repeats.isRepeat(entry.user(), entry.event())) {
            repeated[0]++;
          } else {
            action.accept(entry);
          }
        });
    if (repeated[0] > 0) {
      source.note("responses left out, as they repeat an eventId: " + repeated[0]);
    }
  }

  /** Hands over each response as the trait reads it, so that a rating has its yes or no. */
  static void read(
      Source source,
      String trait,
      Settings settings,
      TimesNeeded times,
      Consumer<LogEntry> action) {
    Responses responses =
        new Responses(trait, entry -> action.accept(readBy(settings, source, entry)));
    long events = LogFile.read(source, trait, times, responses::offer) - responses.implied;
    if (responses.taken == 0) {
      throw source.error(
          "it has no responses for trait '"
              + trait
              + (responses.otherTrait == null
                  ? "'"
                  : "'; choose one with --trait, such as '" + responses.otherTrait + "'"));
    }
    if (responses.taken < events) {
      source.note(
          "events left out, as they are not responses for trait '"
              + trait
              + "': "
              + (events - responses.taken));
    }
  }

  /** Refuses a pair that the service would. One of unknown items is left to the caller. */
  static void checkPair(Settings settings, Source source, LogEntry entry) {
    Event event = entry.event();
    String problem = null;
    if (event.versus() == null) {
      problem = event.tie() ? "a tie needs a pair; name its items in item and versus" : null;
    } else if (settings.get(Setting.CATALOG)) {
      problem = Event.response(event.trait(), event.said(), event.shown()).problem(settings, 0);
    }
    if (problem != null) {
      throw source.error(entry.line(), problem);
    }
  }

  private static void refusePair(Source source, LogEntry entry) {
    if (entry.event().versus() != null || entry.event().tie()) {
      throw source.error(
          entry.line(),
          "it compares two items, and this command takes only answers to one; fitq evaluate and fitq score learn from pairs");
    }
  }

  private static LogEntry readBy(Settings settings, Source source, LogEntry entry) {
    Event event = entry.event();
    if (event.rating() == null) {
      return entry;
    }
    String problem =
        Event.response(event.trait(), event.said(), Event.Shown.PENDING).problem(settings, 0);
    if (problem != null) {
      throw source.error(entry.line(), problem);
    }
    return new LogEntry(entry.line(), entry.user(), event.readBy(settings), entry.implied());
  }

  /** Keeps each person's first answer to an item, as the service does. */
  static Answers<String> firstAnswers(Source source, Answers<String> all) {
    Answers<String> first = all.withoutRepeats();
    if (first.size() < all.size()) {
      source.note(
          "repeated answers to an item, which are left out: " + (all.size() - first.size()));
    }
    return first;
  }

  static boolean isYes(LogEntry entry) {
    return Boolean.TRUE.equals(entry.event().response());
  }

  private void offer(LogEntry entry) {
    if (entry.implied()) {
      implied++;
    } else if (!entry.event().trait().equals(trait)) {
      otherTrait = entry.event().trait();
    } else if (entry.event().type() == Event.Type.RESPONSE) {
      taken++;
      action.accept(entry);
    }
  }
}

package io.fitq.files;

import io.fitq.session.Limits;
import io.fitq.step.Event;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the times of one log, which must all be written alike. */
final class Times {
  private enum Unit {
    SECONDS("seconds since 1970"),
    MILLISECONDS("milliseconds since 1970"),
    MICROSECONDS("microseconds since 1970"),
    ISO("ISO 8601");

    private final String words;

    Unit(String words) {
      this.words = words;
    }
  }

  private record First(long line, boolean timed) {}

  private static final Pattern ISO =
      Pattern.compile(
          "(\\d{4}-\\d\\d-\\d\\d)(?:[Tt ](\\d\\d:\\d\\d(?::\\d\\d(?:[.,]\\d{1,9})?)?)"
              + " ?(?:([Zz]|UTC)|([+-]\\d\\d(?::?\\d\\d)?))?)?");

  /** How a spreadsheet saves a long number, having dropped all but six digits. */
  private static final Pattern ROUNDED = Pattern.compile("\\d([.,]\\d{1,5})?E\\+\\d+");

  /** 1980. Smaller numbers are likelier to be durations, counters or dates such as 202603010930. */
  private static final long EARLIEST = 315_532_800_000L;

  private final TimesNeeded needed;
  private final long latest = System.currentTimeMillis() + Limits.CLOCK_SKEW.toMillis();
  private final Map<String, First> firstByTrait = new HashMap<>();
  private @Nullable Unit unit;
  private long unitLine;
  private String heading = "";
  private boolean zoneUsed;
  private long least = Long.MAX_VALUE;
  private long most;

  Times(TimesNeeded needed) {
    this.needed = needed;
  }

  /**
   * Returns the event's time in milliseconds since the epoch, or null if it has none. Where only
   * the order counts, no zone is needed, and a column of durations or words is passed over.
   */
  @Nullable Long read(FileRow row, Event.Type type, String trait) {
    int position = row.header().position(Columns.TIME);
    boolean onlyForOrder = !needed.onTrait().test(trait);
    ZoneId zone = needed.zone();
    boolean passedOver = onlyForOrder && unit == null && !isMoment(row.cell(position));
    Long time =
        passedOver || Cells.isNoValue(row.cell(position))
            ? null
            : parse(row, position, onlyForOrder && zone == null ? ZoneOffset.UTC : zone);
    if (type == Event.Type.RESPONSE || type == Event.Type.SKIP) {
      requireAllOrNone(row, trait, time != null);
    }
    return time;
  }

  void report(Source source) {
    if (unit != null) {
      source.note(
          "column %s is read as %s%s: from %s to %s"
              .formatted(
                  Cells.quote(heading),
                  unit.words,
                  zoneUsed
                      ? ", in the zone " + Objects.requireNonNullElse(needed.zone(), "UTC")
                      : "",
                  Instant.ofEpochMilli(least),
                  Instant.ofEpochMilli(most)));
    }
  }

  boolean wereRead() {
    return unit != null;
  }

  private static boolean isMoment(String cell) {
    Double number = Decimals.loosely(cell);
    return number != null
        ? number * 1000 >= EARLIEST
        : cell.matches("\\d{1,4}[-./]\\d\\d?[-./]\\d.*");
  }

  private long parse(FileRow row, int position, @Nullable ZoneId assumed) {
    Matcher iso = ISO.matcher(row.cell(position));
    Unit found;
    long time;
    if (iso.matches()) {
      found = Unit.ISO;
      time = instant(row, position, iso, assumed);
    } else {
      double number = number(row, position);
      found =
          number < EARLIEST
              ? Unit.SECONDS
              : number < 1000 * EARLIEST ? Unit.MILLISECONDS : Unit.MICROSECONDS;
      time =
          Math.round(
              found == Unit.SECONDS
                  ? number * 1000
                  : found == Unit.MILLISECONDS ? number : number / 1000);
    }
    if (time < EARLIEST || time > latest) {
      throw row.refusalOfColumn(
          position,
          "must be a time from 1980 until tomorrow, in seconds, milliseconds or microseconds since 1970 or in ISO 8601");
    }
    if (unit == null) {
      unit = found;
      unitLine = row.line();
      heading = row.header().heading(position);
    } else if (unit != found) {
      throw row.error(
          row.complaint(position, "must be in " + unit.words + ", as on line " + unitLine)
              + "; write all times alike");
    }
    least = Math.min(least, time);
    most = Math.max(most, time);
    return time;
  }

  private static double number(FileRow row, int position) {
    String cell = row.cell(position);
    if (ROUNDED.matcher(cell).matches()) {
      throw row.error(
          row.complaint(position, "must have all its digits")
              + "; a spreadsheet has rounded it, so export it again as a plain number");
    }
    try {
      return row.decimals().parse(cell);
    } catch (IllegalArgumentException e) {
      throw row.refusalOfColumn(
          position,
          Decimals.isNumber(cell)
              ? String.valueOf(e.getMessage())
              : "must be seconds or milliseconds since 1970, or ISO 8601 such as 2026-03-01T09:30:00Z");
    }
  }

  private long instant(FileRow row, int position, Matcher iso, @Nullable ZoneId assumed) {
    try {
      ZoneId where =
          iso.group(3) != null
              ? ZoneOffset.UTC
              : iso.group(4) != null ? ZoneOffset.of(iso.group(4)) : null;
      zoneUsed |= where == null;
      where = where == null ? assumed : where;
      if (where == null) {
        throw row.error(
            row.complaint(position, "must name its offset, as in 2026-03-01T09:30:00Z")
                + "; or name the zone, as in --time-zone UTC");
      }
      LocalTime clock =
          iso.group(2) == null
              ? LocalTime.MIDNIGHT
              : LocalTime.parse(iso.group(2).replace(',', '.'));
      return LocalDate.parse(iso.group(1)).atTime(clock).atZone(where).toInstant().toEpochMilli();
    } catch (DateTimeException e) {
      throw row.refusal(position, "must be a date and time that exist");
    }
  }

  /** A response without a time counts as given now, after which no earlier time would count. */
  private void requireAllOrNone(FileRow row, String trait, boolean timed) {
    First first = firstByTrait.computeIfAbsent(trait, name -> new First(row.line(), timed));
    if (first.timed() != timed) {
      throw row.error(
          "it has %s time, but line %s has %s; give every response one, or leave column %s out with --ignore-columns"
              .formatted(
                  timed ? "a" : "no", first.line(), timed ? "none" : "one", Cells.quote(heading)));
    }
  }

  /** Says whether a cell is a date, or the seconds, or a finer count, of one from 2001 to 2033. */
  static boolean looksLikeOne(String cell) {
    return ISO.matcher(cell).matches() || cell.matches("1\\d{9}(\\d{3}){0,2}(\\.\\d+)?");
  }
}

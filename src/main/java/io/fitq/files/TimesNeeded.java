package io.fitq.files;

import java.time.ZoneId;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Says on which traits a command needs a log's times. On the others they only give the order.
 *
 * @param zone that of times which name none; null to refuse such times where they are needed
 */
public record TimesNeeded(Predicate<String> onTrait, @Nullable ZoneId zone) {
  public static final TimesNeeded NOWHERE = new TimesNeeded(trait -> false, null);
}

package io.fitq.cli;

import io.fitq.files.TimesNeeded;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import java.time.DateTimeException;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags of every command that reads a log's times. */
final class TimeOptions {
  @Option(
      names = "--time-zone",
      paramLabel = "NAME",
      converter = Zone.class,
      description = "The zone of times that have no offset, such as UTC or Europe/Paris.")
  private @Nullable ZoneId zone;

  /** Only a profile depends on how much time passes. */
  TimesNeeded forProfiles(Traits traits) {
    return new TimesNeeded(
        trait -> {
          Settings settings = traits.find(trait);
          return settings != null && settings.keepsProfiles();
        },
        zone);
  }

  TimesNeeded everywhere() {
    return new TimesNeeded(trait -> true, zone);
  }

  static final class Zone implements ITypeConverter<ZoneId> {
    @Override
    public ZoneId convert(String name) {
      try {
        return ZoneId.of(name);
      } catch (DateTimeException e) {
        throw new TypeConversionException(
            "'" + name + "' is no zone such as UTC, +01:00 or Europe/Paris");
      }
    }
  }
}

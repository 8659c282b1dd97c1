package io.fitq.cli;

import io.fitq.config.Layer;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.List;
import java.util.stream.Stream;

/** The flags of learnItems, for commands that do not always learn items. */
final class LearningFlags {
  private static final List<Setting<?>> DEPENDENT =
      List.of(Setting.ITEM_DEVIATION, Setting.EXPLORE, Setting.MAX_LEARNT_ITEMS);

  private LearningFlags() {}

  /** Returns these flags for a command that never learns items. */
  static List<Setting<?>> without(List<Setting<?>> flags) {
    return flags.stream()
        .filter(setting -> !setting.equals(Setting.LEARN_ITEMS) && !DEPENDENT.contains(setting))
        .toList();
  }

  /** Refuses the flags that would do nothing without learnItems, the command's own among them. */
  static void requireNone(ConfiguredCommand command, String... own) {
    Stream<String> shared = DEPENDENT.stream().map(setting -> Layer.flag(setting.key()));
    for (String flag : Stream.concat(shared, Stream.of(own)).toList()) {
      if (command.given(flag) != null) {
        throw command.usageError(flag + " is for items that are learnt; add --learn-items");
      }
    }
  }

  /** Returns the trait's settings without learnItems. If it had that, a note says what is done. */
  static Settings asGiven(ConfiguredCommand command, String instead) {
    Settings trait = command.settings();
    if (!trait.learnsItems()) {
      return trait;
    }
    command.err().println("note: the trait has learnItems, but " + instead);
    return trait.toBuilder().set(Setting.LEARN_ITEMS, false).set(Setting.PROFILE, true).build();
  }
}

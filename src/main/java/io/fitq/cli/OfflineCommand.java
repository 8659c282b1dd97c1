package io.fitq.cli;

import io.fitq.files.Source;
import io.fitq.replay.ModelFault;
import io.fitq.session.Setting;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command that runs a log through sessions of its own, with a catalog from a file. */
abstract class OfflineCommand extends ConfiguredCommand {
  @Parameters(paramLabel = "FILE", description = FileOptions.LOG_HELP)
  String file = "";

  @Mixin BankOptions bank = new BankOptions();

  /** Ends the command, unless the fault leaves results that promise nothing. */
  final void heed(ModelFault fault, Source log) {
    if (fault.fatal()) {
      throw log.error(fault.text());
    }
    warn(fault.text() + ". Until then the results are rough, and have no intervals");
  }

  @Override
  List<Setting<?>> traitFlags() {
    // Nothing expires in a log, and --bank says whether there is a catalog.
    Set<Setting<?>> unused =
        Set.of(
            Setting.IDLE_TIMEOUT,
            Setting.RESULT_RETENTION,
            Setting.PROFILE_RETENTION,
            Setting.CATALOG);
    return except(Setting.all(), unused);
  }
}

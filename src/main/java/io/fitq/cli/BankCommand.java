package io.fitq.cli;

import io.fitq.cluster.CatalogPublisher;
import io.fitq.report.Report;
import io.fitq.report.Text;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Event;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "bank",
    description = "Manages catalogs: bank import loads one into the service.",
    subcommands = BankCommand.Import.class)
final class BankCommand {
  @Command(
      name = "import",
      description = "Checks a whole catalog file, and then replaces a trait's catalog with it.")
  static final class Import extends KafkaCommand {
    @Parameters(
        paramLabel = "FILE",
        description =
            "Items in the layout of fitq calibrate, catR, mirt or jsCAT; - is standard input.")
    private String file = "";

    @Option(
        names = "--trait",
        paramLabel = "NAME",
        required = true,
        converter = TraitName.class,
        description = "The trait that asks these items. It needs catalog: true in the service.")
    private String trait = Event.DEFAULT_TRAIT;

    @Option(names = "--json", description = "Prints one JSON object.")
    private boolean json;

    @Mixin private BankFormat format = new BankFormat();

    @Override
    public Integer call() {
      List<CatalogItem> items = format.read(file);
      int removed = new CatalogPublisher(connection(), trait).replace(items);
      Report report = new Report(json);
      report.json().put("trait", trait).put("items", items.size()).put("removed", removed);
      report.say(
          Text.printable(
              "items imported for trait " + trait + ": " + items.size() + "; removed: " + removed));
      report.print(out());
      return ExitCode.OK;
    }
  }
}

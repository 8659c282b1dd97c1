package io.fitq.cli;

import io.fitq.cluster.CatalogPublisher;
import io.fitq.cluster.ClusterException;
import io.fitq.cluster.Connection;
import io.fitq.cluster.PublishedItems;
import io.fitq.report.CatalogTable;
import io.fitq.report.Report;
import io.fitq.report.Text;
import io.fitq.selection.ListedItem;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.streams.ScaleGuard;
import io.fitq.streams.StageRequests;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "bank",
    description = "Manages catalogs: imports one, exports one, or deletes learnt items.",
    subcommands = {BankCommand.Import.class, BankCommand.Export.class, BankCommand.Delete.class})
final class BankCommand {
  /** A command on one trait's items. */
  abstract static class OnTrait extends KafkaCommand {
    @Option(
        names = "--trait",
        paramLabel = "NAME",
        required = true,
        converter = TraitName.class,
        description = "The trait of the items. It needs catalog or learnItems in the service.")
    String name = Event.DEFAULT_TRAIT;

    @Option(names = "--json", description = "Prints JSON.")
    boolean json;
  }

  @Command(
      name = "import",
      description =
          "Checks a whole catalog file, and then adds or updates its items in a trait's catalog.")
  static final class Import extends OnTrait {
    @Parameters(
        paramLabel = "FILE",
        description =
            "Items in the layout of fitq calibrate, catR, mirt or jsCAT; - is standard input.")
    private String file = "";

    @Option(
        names = "--learn-items",
        description =
            "Keeps standard errors, and accepts rows with no difficulty. Unset, it follows the"
                + " trait in --config, or else whether the service has run with learnItems.")
    private boolean learnItems;

    @Option(
        names = "--replace",
        description = "Deletes the catalog's items and tags that the file lacks.")
    private boolean replace;

    @Option(names = "--merge", description = "Keeps the catalog's items that the file lacks.")
    private boolean merge;

    @Option(
        names = "--same-units",
        description =
            "States that stored profiles hold for these items, though they lie elsewhere.")
    private boolean sameUnits;

    @Mixin private BankFormat format = new BankFormat();

    private @Nullable Boolean serviceLearns;
    private @Nullable ClusterException unreachable;

    @Override
    public Integer call() {
      if (replace && merge) {
        throw usageError("--replace and --merge exclude each other");
      }
      Connection connection = connection();
      warnIfUnconfigured(name);
      Settings configured = config().traits().find(name);
      if (configured != null && config().hasFile()) {
        format.files().expectVectorsOf(configured);
      }
      // Kafka is asked late, and its failure is reported last, so that a bad file is refused first.
      List<ListedItem> rows = format.listed(file, () -> learns(connection));
      boolean learning = learns(connection);
      if (unreachable != null) {
        throw unreachable;
      }
      if (!learning) {
        rows =
            rows.stream().map(row -> ListedItem.of(Objects.requireNonNull(row.taken()))).toList();
      }
      if (!replace && rows.stream().allMatch(row -> row.description().isEmpty())) {
        rows = describedAsBefore(rows, new PublishedItems(connection, name).rowsIfAny());
      }
      if (!sameUnits) {
        new ScaleGuard(connection, config().traits())
            .checkImport(name, settings(learning), rows, /* merges= */ !replace);
      }
      int removed = new CatalogPublisher(connection, name).publish(rows, this::deletes);
      Report report = new Report(json);
      report.json().put("trait", name).put("items", rows.size()).put("removed", removed);
      report.say(
          Text.printable(
              "items imported for trait " + name + ": " + rows.size() + "; removed: " + removed));
      if (learning) {
        long known = rows.stream().filter(ListedItem::isKnown).count();
        long unknown = rows.stream().filter(row -> row.difficulty() == null).count();
        long started = rows.size() - known - unknown;
        report.json().put("known", known).put("startingBeliefs", started).put("unknown", unknown);
        report.say(
            "known: %d; starting beliefs: %d; to be learnt: %d".formatted(known, started, unknown));
        if (unknown > 0 && !learnItems && !config().hasFile()) {
          warn("unless the trait has learnItems, the service skips the rows with no difficulty");
        }
      }
      report.print(out());
      return ExitCode.OK;
    }

    /** A file of curves alone, such as a calibration, must not erase the tags and features. */
    private static List<ListedItem> describedAsBefore(
        List<ListedItem> rows, Map<String, ListedItem> before) {
      return rows.stream()
          .map(row -> row.with(before.getOrDefault(row.id(), row).description(), row.vector()))
          .toList();
    }

    /** Either guess could do harm: end a live exam, or go on asking items that were withdrawn. */
    private boolean deletes(Set<String> others) {
      if (!replace && !merge) {
        throw usageError(
            ("nothing was imported, since the file lacks %d of the items of trait %s, such as %s;"
                    + " add --merge to keep them, or --replace to delete them")
                .formatted(others.size(), name, Collections.min(others)));
      }
      return replace;
    }

    /** Returns the trait's settings, or without a configuration the likeliest ones. */
    private Settings settings(boolean learning) {
      Settings configured = config().traits().find(name);
      return configured != null && (config().hasFile() || configured.get(Setting.CATALOG))
          ? configured
          : Settings.builder()
              .set(Setting.CATALOG, true)
              .set(Setting.LEARN_ITEMS, learning)
              .build();
    }

    private boolean learns(Connection connection) {
      Settings configured = config().traits().find(name);
      if (learnItems || (configured != null && configured.learnsItems())) {
        return true;
      }
      if (config().hasFile()) {
        return false;
      }
      if (serviceLearns == null) {
        try {
          serviceLearns = new PublishedItems(connection, name).isAnyLearnt();
        } catch (ClusterException e) {
          unreachable = e;
          serviceLearns = false;
        }
      }
      return serviceLearns;
    }
  }

  @Command(
      name = "export",
      description = "Prints a trait's catalog with what was learnt of its items, as CSV.")
  static final class Export extends OnTrait {
    @Option(names = "--listed", description = "Leaves out the items that only responses name.")
    private boolean listedOnly;

    @Override
    public Integer call() {
      PublishedItems published = new PublishedItems(connection(), name);
      CatalogTable all = new CatalogTable(published.rows(), published.learnt());
      CatalogTable table = listedOnly ? all.listedOnly() : all;
      if (table.isEmpty()) {
        throw usageError(
            "trait "
                + name
                + " has no items yet; check --trait, or try again once the service has caught up with its responses");
      }
      if (json) {
        table.printJson(out());
      } else {
        table.printCsv(out());
      }
      String warning = table.warning();
      if (warning != null) {
        err().println(warning);
      }
      return ExitCode.OK;
    }
  }

  @Command(
      name = "delete",
      description = "Forgets what was learnt of items. The catalog's rows stay as they are.")
  static final class Delete extends OnTrait {
    @Parameters(paramLabel = "ITEM", description = "The ids of the items.")
    private List<String> ids = new ArrayList<>();

    @Option(names = "--all", description = "Forgets all of the trait's learnt items and tags.")
    private boolean all;

    @Override
    public Integer call() {
      if (all != ids.isEmpty()) {
        throw usageError("give either the ids of items, or --all");
      }
      Connection connection = connection();
      Set<String> learnt = new PublishedItems(connection, name).learnt().keySet();
      for (String id : ids) {
        if (!learnt.contains(id)) {
          throw usageError("trait " + name + " has learnt no item " + id + "; none is deleted");
        }
      }
      Collection<String> doomed = all ? learnt : new LinkedHashSet<>(ids);
      new StageRequests(connection).deleteItems(name, doomed, /* withTags= */ all);
      Report report = new Report(json);
      report.json().put("trait", name).put("deleted", doomed.size());
      report.say(Text.printable("learnt items deleted for trait " + name + ": " + doomed.size()));
      report.print(out());
      return ExitCode.OK;
    }
  }
}

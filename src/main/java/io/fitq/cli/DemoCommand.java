package io.fitq.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.fitq.config.Config;
import io.fitq.config.Connections;
import io.fitq.config.ServiceSetting;
import io.fitq.demo.ColdStartCrowd;
import io.fitq.demo.DemoCrowd;
import io.fitq.demo.DemoReport;
import io.fitq.demo.DemoScratch;
import io.fitq.demo.DemoStudy;
import io.fitq.selection.Range;
import io.fitq.service.Instance;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Rule;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.session.ValueType;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Runs simulated users through real topics to their certificates, under the paper's rule and the default.")
final class DemoCommand extends ConfiguredCommand {
  private static final int MAX_USERS = 100_000;

  @Option(
      names = "--users",
      paramLabel = "N",
      description = "How many. Default: 200, or 500 for a cold start; for a study, 20 at a time.")
  private @Nullable Integer givenUsers;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Decides their truths, slopes and luck, but not what a rule draws. Default: 1.")
  private long seed = 1;

  @Option(
      names = "--cold-start",
      description =
          "Begins with no catalog instead, learns items and tastes together, and shows two users' picks.")
  private boolean coldStart;

  @Option(
      names = "--study",
      description =
          "Runs a price study instead, which asks each of a crowd one price from 0 to 100.")
  private boolean study;

  @Option(names = "--keep", description = "Leaves the service and its page up until Ctrl-C.")
  private boolean keep;

  @Option(names = "--json", description = "Prints one JSON object.")
  private boolean json;

  @Override
  List<ServiceSetting<?>> serviceFlags() {
    return List.of(
        ServiceSetting.BOOTSTRAP_SERVERS,
        ServiceSetting.EMBEDDED_PORT,
        ServiceSetting.HTTP_PORT,
        ServiceSetting.FORMAT);
  }

  @Override
  List<Setting<?>> traitFlags() {
    return List.of(
        Setting.MODEL,
        Setting.SLOPE,
        Setting.DIRECTION,
        Setting.FLOOR,
        Setting.CEILING,
        Setting.RANGE,
        Setting.SPACING,
        Setting.ON_OUT_OF_RANGE,
        Setting.INITIAL_ESTIMATE,
        Setting.OPENING,
        Setting.EPSILON,
        Setting.DELTA,
        Setting.MAX_QUESTIONS);
  }

  @Override
  public Integer call() {
    if (users() < 1 || users() > MAX_USERS) {
      throw usageError("--users must be from 1 to " + MAX_USERS);
    }
    Map<String, Settings> shown =
        study
            ? Map.of(DemoStudy.TRAIT, studyTrait())
            : coldStart ? Map.of(ColdStartCrowd.TRAIT, learningTrait()) : comparedTraits();
    Map<String, Settings> traits = new HashMap<>(config().traits().byName());
    traits.putAll(shown);
    Optional<String> cluster = Connections.namedCluster(config());
    try (DemoScratch scratch = new DemoScratch()) {
      err().println(cluster.isEmpty() ? "Starting Kafka and the service" : "Starting the service");
      Config config = sandboxed(scratch, cluster.isPresent());
      try (Instance instance = new Instance(config, Traits.of(traits), cluster, keep)) {
        cluster.ifPresent(named -> scratch.removeTopicsLater(instance.connection()));
        return run(instance, shown, StopSignal.install());
      }
    }
  }

  private int users() {
    return Objects.requireNonNullElse(givenUsers, study ? 20 : coldStart ? 500 : 200);
  }

  private int run(Instance instance, Map<String, Settings> shown, CompletableFuture<Void> stop) {
    if (!instance.awaitReady(stop)) {
      return ExitCode.SOFTWARE;
    }
    Runnable printing;
    try (ProgressBar bar = Progress.bar(err(), "Answering", 100)) {
      DoubleConsumer shareDone = share -> bar.stepTo(Math.round(100 * share));
      BooleanSupplier goOn =
          () -> {
            instance.throwIfFailed();
            return !stop.isDone();
          };
      if (study) {
        DemoStudy crowd = new DemoStudy(instance.connection(), studyTrait(), seed);
        crowd.answer(users(), shareDone, goOn);
        printing = () -> crowd.report(json).print(out());
      } else if (coldStart) {
        Settings trait = learningTrait();
        ColdStartCrowd crowd = new ColdStartCrowd(instance.connection(), trait, users(), seed);
        crowd.answer(shareDone, goOn);
        ColdStartCrowd.Ranker ranker =
            (userId, ranking) -> instance.rank(userId, ColdStartCrowd.TRAIT, trait, ranking);
        printing = () -> crowd.result(ranker).report(json).print(out());
      } else {
        List<String> rules = List.copyOf(shown.keySet());
        List<DemoCrowd.Run> runs =
            new DemoCrowd(instance.connection(), settings(), rules, users(), seed)
                .answer(shareDone, goOn);
        printing = () -> print(DemoReport.of(settings(), rules, runs));
      }
    }
    if (stop.isDone()) {
      return ExitCode.SOFTWARE;
    }
    printing.run();
    if (keep) {
      out().println((json ? "" : System.lineSeparator()) + instance.readyLine());
      out().flush();
      err()
          .println(
              "Open "
                  + instance.page().orElseThrow()
                  + " to answer a session yourself. Ctrl-C stops the demo.");
      instance.await(stop);
    }
    out().flush();
    return ExitCode.OK;
  }

  private void print(DemoReport report) {
    if (json) {
      out().println(new ObjectMapper().valueToTree(report).toString());
    } else {
      report.print(out());
    }
  }

  private Settings studyTrait() {
    new StudyCommands(this).without("--cold-start", "--model", "--slope");
    Settings given = settings();
    Range range = given.isSet(Setting.RANGE) ? given.get(Setting.RANGE) : new Range(0, 100);
    double epsilon = given.isSet(Setting.EPSILON) ? given.get(Setting.EPSILON) : range.width() / 20;
    return given.toBuilder()
        .set(Setting.RULE, Rule.CROWD)
        .set(Setting.RANGE, range)
        .set(Setting.EPSILON, epsilon)
        .build();
  }

  private Settings learningTrait() {
    refuseWith("--cold-start, which certifies nobody", "--epsilon", "--delta", "--max-questions");
    return settings().toBuilder()
        .set(Setting.RULE, Rule.TRACK)
        .set(Setting.LEARN_ITEMS, true)
        .set(Setting.CATALOG, true)
        .set(Setting.PROFILE, true)
        .set(Setting.TASTES, ColdStartCrowd.TASTES)
        .set(Setting.TASTE_DEVIATION, 1 / settings().get(Setting.SLOPE))
        // The crowd waits until every item has heard of its responses.
        .set(Setting.MAX_LEARNT_ITEMS, Settings.defaults().get(Setting.MAX_LEARNT_ITEMS))
        .build();
  }

  /** Returns a trait for the paper's rule and one for the default, each named after its rule. */
  private Map<String, Settings> comparedTraits() {
    Settings.Builder plain =
        settings().toBuilder().set(Setting.LEARN_ITEMS, false).set(Setting.CATALOG, false);
    Map<String, Settings> traits = new LinkedHashMap<>();
    for (Rule rule : List.of(Rule.CONFIDENCE, Rule.ROBUST)) {
      String name = ValueType.lowerCase(rule);
      try {
        traits.put(name, plain.set(Setting.RULE, rule).build());
      } catch (InvalidSettingException e) {
        err().println("Rule " + name + " is left out: " + e.getMessage() + ".");
      }
    }
    traits.values().forEach(SimulatingCommand::requireReachable);
    return traits;
  }

  /** Keeps the demo away from a real service's data, topics and group. */
  private Config sandboxed(DemoScratch scratch, boolean borrowedCluster) {
    Config config = config().with(ServiceSetting.DATA_DIR, scratch.directory().toString());
    if (!config.isGiven(ServiceSetting.FORMAT)) {
      config = config.with(ServiceSetting.FORMAT, "avro");
    }
    if (!config.isGiven(ServiceSetting.EMBEDDED_PORT)) {
      config = config.with(ServiceSetting.EMBEDDED_PORT, "0");
    }
    return borrowedCluster
        ? config
            .with(ServiceSetting.TOPIC_PREFIX, scratch.prefix())
            .with(ServiceSetting.APPLICATION_ID, scratch.prefix())
        : config;
  }
}

package io.fitq.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.fitq.config.Config;
import io.fitq.config.Connections;
import io.fitq.config.ServiceSetting;
import io.fitq.session.Rule;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.session.ValueType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import me.tongfei.progressbar.ProgressBar;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Runs simulated users through real topics to their certificates, under both rules.")
final class DemoCommand extends ConfiguredCommand {
  private static final List<Rule> RULES = List.of(Rule.CONFIDENCE, Rule.SHARP);
  private static final int MAX_USERS = 100_000;

  @Option(names = "--users", paramLabel = "N", description = "How many. Default: 500.")
  private int users = 500;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Decides their truths and answers. Default: 1.")
  private long seed = 1;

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
        Setting.RANGE,
        Setting.INITIAL_ESTIMATE,
        Setting.OPENING,
        Setting.EPSILON,
        Setting.DELTA,
        Setting.MAX_QUESTIONS);
  }

  @Override
  public Integer call() {
    if (users < 1 || users > MAX_USERS) {
      throw usageError("--users must be from 1 to " + MAX_USERS);
    }
    Traits traits = traits();
    Optional<String> cluster = Connections.namedCluster(config());
    try (DemoScratch scratch = new DemoScratch()) {
      err().println(cluster.isEmpty() ? "Starting Kafka and the service" : "Starting the service");
      Config config = sandboxed(scratch, cluster.isPresent());
      try (Instance instance = new Instance(config, traits, cluster, keep)) {
        cluster.ifPresent(named -> scratch.removeTopicsLater(instance.connection()));
        return run(instance, StopSignal.install());
      }
    }
  }

  private int run(Instance instance, CompletableFuture<Void> stop) {
    if (!instance.awaitReady(stop)) {
      return ExitCode.SOFTWARE;
    }
    List<String> rules = RULES.stream().map(ValueType::lowerCase).toList();
    List<DemoCrowd.Run> runs;
    try (ProgressBar bar = Progress.bar(err(), "Answering", 100)) {
      runs =
          new DemoCrowd(instance.connection(), settings(), rules, users, seed)
              .answer(
                  share -> bar.stepTo(Math.round(100 * share)),
                  () -> {
                    instance.throwIfFailed();
                    return !stop.isDone();
                  });
    }
    if (stop.isDone()) {
      return ExitCode.SOFTWARE;
    }
    DemoReport report = DemoReport.of(settings(), rules, runs);
    if (json) {
      out().println(new ObjectMapper().valueToTree(report).toString());
    } else {
      report.print(out());
    }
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

  /** Returns the configured traits, and one more for each rule that the demo compares. */
  private Traits traits() {
    Map<String, Settings> traits = new HashMap<>(config().traits().byName());
    for (Rule rule : RULES) {
      Settings settings =
          settings().toBuilder().set(Setting.RULE, rule).set(Setting.CATALOG, false).build();
      settings
          .shortfall()
          .ifPresent(
              text -> {
                throw usageError(text);
              });
      traits.put(ValueType.lowerCase(rule), settings);
    }
    return Traits.of(traits);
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

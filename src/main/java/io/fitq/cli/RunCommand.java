package io.fitq.cli;

import io.fitq.config.Config;
import io.fitq.config.Connections;
import io.fitq.config.ServiceSetting;
import io.fitq.service.Instance;
import io.fitq.session.Setting;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Runs the service until Ctrl-C or SIGTERM.")
final class RunCommand extends ConfiguredCommand {
  @Option(
      names = "--embedded",
      description = "Starts a Kafka broker in this process, even if the configuration names one.")
  private boolean embedded;

  @Override
  List<ServiceSetting<?>> serviceFlags() {
    return List.of(
        ServiceSetting.BOOTSTRAP_SERVERS,
        ServiceSetting.EMBEDDED_PORT,
        ServiceSetting.DATA_DIR,
        ServiceSetting.HTTP_HOST,
        ServiceSetting.HTTP_PORT,
        ServiceSetting.FORMAT,
        ServiceSetting.KEY_FORMAT,
        ServiceSetting.REGISTRY_URL,
        ServiceSetting.TOPIC_PREFIX,
        ServiceSetting.APPLICATION_ID,
        ServiceSetting.PARTITIONS);
  }

  @Override
  List<Setting<?>> traitFlags() {
    return Setting.all();
  }

  @Override
  public Integer call() {
    if (embedded && given(flagOf(ServiceSetting.BOOTSTRAP_SERVERS)) != null) {
      throw usageError("--embedded and --bootstrap-servers exclude each other");
    }
    Config config = config();
    config.traits().requireRules();
    config
        .traits()
        .byName()
        .forEach(
            (name, settings) ->
                settings.warnings().forEach(text -> warn("trait " + name + ": " + text)));
    Optional<String> cluster = embedded ? Optional.empty() : Connections.clusterOfService(config);
    try (Instance instance =
        new Instance(config, config.traits(), cluster, /* serveHttp= */ true)) {
      // Only now: start-up may wait long for a registry, and a signal must be able to end that.
      CompletableFuture<Void> stop = StopSignal.install();
      if (instance.awaitReady(stop)) {
        out().println(instance.readyLine());
        out().flush();
        instance.await(stop);
      }
    }
    return ExitCode.OK;
  }
}

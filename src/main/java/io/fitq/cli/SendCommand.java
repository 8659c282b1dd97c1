package io.fitq.cli;

import io.fitq.cluster.Connection;
import io.fitq.cluster.EventPublisher;
import io.fitq.files.CheckedLog;
import io.fitq.files.ExtraUse;
import io.fitq.report.Report;
import io.fitq.session.Event;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.wire.RecordType;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerConfig;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "send", description = "Checks a whole log, and then publishes it as events.")
final class SendCommand extends KafkaCommand {
  private static final Map<String, Object> BULK =
      Map.of(ProducerConfig.LINGER_MS_CONFIG, 20, ProducerConfig.BATCH_SIZE_CONFIG, 128 * 1024);

  @Parameters(paramLabel = "FILE", description = FileOptions.LOG_HELP)
  private String file = "";

  @Option(
      names = "--trait",
      paramLabel = "NAME",
      converter = TraitName.class,
      description = "The trait of rows that name none. Default: default.")
  private String trait = Event.DEFAULT_TRAIT;

  @Option(names = "--json", description = "Prints one JSON object.")
  private boolean json;

  @Option(
      names = "--extra-columns",
      description =
          "Sends the log's times, candidates and exclude on every trait. Default: only on traits that"
              + " the configuration gives profiles or shortlists.")
  private boolean extraColumns;

  @Mixin private TimeOptions times = new TimeOptions();

  @Mixin private FileOptions files = new FileOptions();

  @Override
  public Integer call() {
    Connection connection = connection();
    if (!trait.equals(Event.DEFAULT_TRAIT)) {
      warnIfUnconfigured(trait);
    }
    Traits traits =
        extraColumns
            ? Traits.of(
                Map.of(Traits.ANY, Settings.builder().set(Setting.SHORTLISTS, true).build()))
            : config().traits();
    ExtraUse extras =
        times.on(traits, "if the service's trait does, give its --config, or --extra-columns");
    CheckedLog.use(files.source(file), trait, extras, log -> publish(connection, log));
    return ExitCode.OK;
  }

  private void publish(Connection connection, CheckedLog log) {
    try (EventPublisher publisher = new EventPublisher(connection, BULK)) {
      Progress.overLog(
          log.events(),
          err(),
          "events",
          log.events(),
          onEvent -> {
            log.forEach(
                entry -> {
                  publisher.send(entry.user(), entry.event());
                  onEvent.run();
                });
            return log;
          });
      publisher.flush();
    }
    String topic = connection.topics().name(RecordType.EVENT);
    Report report = new Report(json);
    report.json().put("topic", topic).put("events", log.events());
    report.say("events sent to " + topic + ": " + log.events());
    report.print(out());
  }
}

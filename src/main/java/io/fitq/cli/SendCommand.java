package io.fitq.cli;

import io.fitq.cluster.ClusterException;
import io.fitq.cluster.Connection;
import io.fitq.cluster.EventPublisher;
import io.fitq.cluster.Receipts;
import io.fitq.files.CheckedLog;
import io.fitq.files.LogEntry;
import io.fitq.files.RowIds;
import io.fitq.files.Source;
import io.fitq.report.Report;
import io.fitq.step.Event;
import io.fitq.wire.RecordType;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "send",
    description = "Checks a whole log, publishes it as events, and says what became of them.")
final class SendCommand extends KafkaCommand {
  private static final Map<String, Object> BULK =
      Map.of(ProducerConfig.LINGER_MS_CONFIG, 20, ProducerConfig.BATCH_SIZE_CONFIG, 128 * 1024);
  private static final Pattern SESSION_ID = Pattern.compile("\\p{XDigit}+(-\\p{XDigit}+){4}");

  @Parameters(paramLabel = "FILE", description = FileOptions.LOG_HELP)
  private String file = "";

  @Option(
      names = "--trait",
      paramLabel = "NAME",
      converter = TraitName.class,
      description = "The trait of rows that name none. Default: default.")
  private String trait = Event.DEFAULT_TRAIT;

  @Option(
      names = "--batch",
      paramLabel = "NAME",
      description =
          "A name for this log, such as its date. Its rows then count even if another log had the"
              + " same. Give the same name when you send it again.")
  private String batch = "";

  @Option(
      names = "--only-once",
      description =
          "Promises that this log is never sent twice. It is needed if a user has more than "
              + RowIds.MOST_PER_USER
              + " rows on a trait, or if it has a FORGET.")
  private boolean onlyOnce;

  @Option(names = "--no-wait", description = "Does not wait for the service, or read its outputs.")
  private boolean noWait;

  @Option(names = "--json", description = "Prints one JSON object.")
  private boolean json;

  @Mixin private TimeOptions times = new TimeOptions();

  @Mixin private FileOptions files = new FileOptions();

  private int sent;
  private int forgets;
  private boolean failed;

  @Override
  public Integer call() {
    Connection connection = connection();
    if (!trait.equals(Event.DEFAULT_TRAIT)) {
      warnIfUnconfigured(trait);
    }
    Source source = files.log(file, config().traits().byName().values());
    RowIds ids = new RowIds(batch);
    CheckedLog.use(
        source,
        trait,
        times.everywhere(),
        entry -> {
          checkSessionId(source, entry);
          ids.survey(entry);
        },
        log -> send(connection, log, ids));
    return failed ? ExitCode.SOFTWARE : ExitCode.OK;
  }

  private static void checkSessionId(Source source, LogEntry entry) {
    String session = entry.event().sessionId();
    if (session != null && !SESSION_ID.matcher(session).matches()) {
      throw source.error(
          entry.line(),
          "the service would reject it, as it did not issue its session id; if the column is your own, add --ignore-columns sessionId");
    }
  }

  private void refuseWhatCannotBeSentTwice(RowIds ids) {
    LogEntry tooMany = ids.firstPastLimit();
    if (tooMany != null) {
      throw usageError(
          ("line %d: user %s has more than %d rows on trait %s. The service may not remember so"
                  + " many, and a second run would count them again; if there will be none, add"
                  + " --only-once")
              .formatted(
                  tooMany.line(), tooMany.user(), RowIds.MOST_PER_USER, tooMany.event().trait()));
    }
    LogEntry forget = ids.firstForget();
    if (forget != null) {
      throw usageError(
          ("line %d is a FORGET. A second run would erase what the user has done since, and count the rows again;"
                  + " if there will be none, add --only-once")
              .formatted(forget.line()));
    }
  }

  private void send(Connection connection, CheckedLog log, RowIds ids) {
    if (!onlyOnce) {
      refuseWhatCannotBeSentTwice(ids);
    }
    String topic = connection.topics().name(RecordType.EVENT);
    Report report = new Report(json);
    report.json().put("topic", topic).put("events", log.events());
    report.say("events sent to " + topic + ": " + log.events());
    try (EventPublisher publisher = new EventPublisher(connection, BULK);
        Receipts receipts = noWait ? null : listen(connection)) {
      publish(log, ids, publisher, receipts);
      if (receipts != null) {
        int expected = sent - forgets;
        boolean serviceRuns =
            Progress.overLog(
                sent, err(), "answers", expected, onAnswer -> receipts.await(expected, onAnswer));
        SendReport fates = new SendReport(log, ids, forgets, receipts, serviceRuns);
        fates.fill(report);
        fates.warnings().forEach(this::warn);
        failed = fates.isFailure();
      }
    }
    report.print(out());
  }

  private static Receipts listen(Connection connection) {
    try {
      return new Receipts(connection);
    } catch (ClusterException e) {
      throw new ClusterException(
          "nothing was sent, since the outputs cannot be read; --no-wait does without them. "
              + e.getMessage());
    }
  }

  private void publish(
      CheckedLog log, RowIds ids, EventPublisher publisher, @Nullable Receipts receipts) {
    Progress.overLog(
        log.events(),
        err(),
        "events",
        log.events(),
        onEvent -> {
          log.forEach(
              entry -> {
                Event event = ids.identified(entry);
                if (event.type() == Event.Type.FORGET) {
                  forgets++;
                }
                if (receipts == null || event.type() == Event.Type.FORGET) {
                  publisher.send(entry.user(), event);
                } else {
                  publisher.send(entry.user(), event, receipts.header(sent));
                }
                sent++;
                onEvent.run();
              });
          return log;
        });
    publisher.flush();
  }
}

package io.fitq.broker;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.joran.JoranConfigurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.util.LogbackMDCAdapter;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.joran.spi.JoranException;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletionException;
import org.apache.kafka.common.errors.KafkaStorageException;
import org.apache.kafka.common.errors.NotControllerException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.junit.jupiter.api.Test;

/** Logs as the broker does, through the product's own logback.xml. */
class RoutineErrorsTest {
  private static final String CONTROLLER = "org.apache.kafka.controller.ReplicationControlManager";
  private static final String REPLICAS = "kafka.server.ReplicaManager";
  private static final String APIS = "kafka.server.ControllerApis";
  private static final String REGISTRATION =
      "Unexpected error handling request RequestHeader(apiKey=CONTROLLER_REGISTRATION";
  private static final String LATE =
      "[QuorumController id=1] processExpiredBrokerHeartbeat: controller event queue overloaded."
          + " Timed out heartbeat from broker 1.";
  private static final String APPEND = "Error processing append operation on partition x";

  @Test
  void whatTheBrokerOnlyRetriesIsLeftOut() throws JoranException {
    assertThat(logged(CONTROLLER, LATE, null)).isEmpty();
    assertThat(
            logged(
                "org.apache.kafka.controller.EventPerformanceMonitor", "Exceptionally slow", null))
        .isEmpty();
    assertThat(logged(APIS, REGISTRATION, new CompletionException(new NotControllerException("1"))))
        .isEmpty();
    assertThat(logged(REPLICAS, APPEND, new OutOfOrderSequenceException("1"))).isEmpty();
  }

  @Test
  void otherErrorsOfTheSameLoggersAreShown() throws JoranException {
    assertThat(logged(APIS, REGISTRATION, new IllegalStateException("bug"))).contains("ERROR");
    assertThat(logged(CONTROLLER, "no leader", null)).contains("ERROR", "no leader");
    assertThat(logged(REPLICAS, APPEND, new KafkaStorageException("disk full")))
        .contains("ERROR", "disk full");
  }

  @Test
  void aProducerThatCannotRecoverIsShown() throws JoranException {
    String collector = "org.apache.kafka.streams.processor.internals.RecordCollectorImpl";
    assertThat(logged(collector, "not sent", new OutOfOrderSequenceException("1")))
        .contains("ERROR", "OutOfOrderSequenceException");
  }

  @Test
  void askingForKafkasLogShowsThemAll() throws JoranException {
    System.setProperty("fitq.log.kafka", "ERROR");
    try {
      assertThat(logged(CONTROLLER, LATE, null)).contains(LATE);
    } finally {
      System.clearProperty("fitq.log.kafka");
    }
  }

  private static String logged(String logger, String message, Exception cause)
      throws JoranException {
    LoggerContext context = new LoggerContext();
    context.setMDCAdapter(new LogbackMDCAdapter());
    JoranConfigurator configurator = new JoranConfigurator();
    configurator.setContext(context);
    configurator.doConfigure(RoutineErrors.class.getResource("/io/fitq/cli/logback.xml"));
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
    ((OutputStreamAppender<ILoggingEvent>) root.getAppender("stderr")).setOutputStream(printed);
    context.getLogger(logger).error(message, cause);
    context.stop();
    return printed.toString(StandardCharsets.UTF_8);
  }
}

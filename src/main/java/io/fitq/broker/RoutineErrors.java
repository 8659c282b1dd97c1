package io.fitq.broker;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.FilterReply;
import org.apache.kafka.common.errors.NotControllerException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;

/**
 * Keeps out of the log what the embedded broker calls an error although it is retried and harms
 * nothing. Its other errors pass, and with {@code -Dfitq.log.kafka} these do too.
 */
public final class RoutineErrors extends Filter<ILoggingEvent> {
  private final boolean showAll = System.getProperty("fitq.log.kafka") != null;

  @Override
  public FilterReply decide(ILoggingEvent event) {
    return !showAll
            && (isLateHeartbeat(event) || isEarlyRegistration(event) || isOvertakingBatch(event))
        ? FilterReply.DENY
        : FilterReply.NEUTRAL;
  }

  /**
   * The controller drops a heartbeat that has queued for a quarter of a second, as one does while a
   * busy JVM loads its classes. The next follows in half a second, and the broker has nine.
   */
  private static boolean isLateHeartbeat(ILoggingEvent event) {
    return event.getLoggerName().equals("org.apache.kafka.controller.ReplicationControlManager")
        && event.getFormattedMessage().contains("processExpiredBrokerHeartbeat");
  }

  /** At a restart the node may register with itself before it has won its own election. */
  private static boolean isEarlyRegistration(ILoggingEvent event) {
    if (!event.getLoggerName().equals("kafka.server.ControllerApis")
        || !event.getFormattedMessage().contains("CONTROLLER_REGISTRATION")) {
      return false;
    }
    for (IThrowableProxy cause = event.getThrowableProxy();
        cause != null;
        cause = cause.getCause()) {
      if (cause.getClassName().equals(NotControllerException.class.getName())) {
        return true;
      }
    }
    return false;
  }

  /**
   * A transaction's first batch is turned away while its partition is being added, and those behind
   * it then arrive out of order. The producer sends them again, and reports it if that fails.
   */
  private static boolean isOvertakingBatch(ILoggingEvent event) {
    IThrowableProxy cause = event.getThrowableProxy();
    return event.getLoggerName().equals("kafka.server.ReplicaManager")
        && cause != null
        && cause.getClassName().equals(OutOfOrderSequenceException.class.getName());
  }
}

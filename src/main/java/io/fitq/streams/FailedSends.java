package io.fitq.streams;

import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.errors.ErrorHandlerContext;
import org.apache.kafka.streams.errors.ProductionExceptionHandler;

/**
 * Makes every failed send end its stream thread, so that all the thread's tasks start again from
 * the last commit. After a send that timed out, Kafka Streams would abort the transaction but
 * restart only the task that sent. If the others cannot commit first, as during a rebalance, they
 * go on and later commit offsets whose outputs were aborted.
 */
public final class FailedSends implements ProductionExceptionHandler {
  @Override
  public Response handleError(
      ErrorHandlerContext context, ProducerRecord<byte[], byte[]> record, Exception exception) {
    return Response.fail();
  }

  @Override
  public void configure(Map<String, ?> configs) {}
}

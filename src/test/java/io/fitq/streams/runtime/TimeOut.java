package io.fitq.streams.runtime;

import io.fitq.support.Backend;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.internals.TransactionalRequestResult;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;

/** One time-out, planted in a call of an application's producers. */
public final class TimeOut {
  private static final Map<String, TimeOut> BY_APPLICATION = new ConcurrentHashMap<>();

  /** The calls of a transaction that can time out, and the one that cannot. */
  public enum Call {
    INIT("initTransactions", 1),
    BEGIN("beginTransaction", 2),
    LOOK_UP("partitionsFor", 2),
    SEND("send", 20),
    SEND_OFFSETS("sendOffsetsToTransaction", 2),
    COMMIT("commitTransaction", 2),
    ABORT("abortTransaction", 1);

    private final String method;

    /** Which call fails: one with work behind it and ahead of it. */
    private final int nth;

    Call(String method, int nth) {
      this.method = method;
      this.nth = nth;
    }
  }

  /** Whether the broker never gets the request, or has acted on it. */
  public enum When {
    BEFORE,
    AFTER
  }

  private final Call call;
  private final When when;
  private final AtomicInteger calls = new AtomicInteger();
  private final AtomicBoolean needsAFailure;

  public TimeOut(Call call, When when) {
    this.call = call;
    this.when = when;
    // A running thread makes these two only after a transaction has failed.
    this.needsAFailure = new AtomicBoolean(call == Call.INIT || call == Call.ABORT);
  }

  /** The application must take its clients from {@link Clients}. */
  public void plantIn(String applicationId) {
    BY_APPLICATION.put(applicationId, this);
  }

  @Override
  public String toString() {
    return call + "-" + when;
  }

  public boolean hasStruck() {
    return calls.get() >= call.nth;
  }

  /** Kafka's own clients, but for the time-outs. */
  public static final class Clients extends DefaultKafkaClientSupplier {
    @Override
    public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
      // Streams appends a UUID and the thread's number.
      String application = config.get("transactional.id").toString().replaceAll("-.{36}-\\d+$", "");
      return new Faulty(super.getProducer(config), application).asClient();
    }
  }

  private static final class Faulty extends Interceptor<Producer<byte[], byte[]>> {
    private final String application;

    Faulty(Producer<byte[], byte[]> producer, String application) {
      super(Producer.class, producer);
      this.application = application;
    }

    @Override
    Object intercept(Method method, Object[] arguments) {
      TimeOut planted = BY_APPLICATION.get(application);
      if (planted == null) {
        return pass(method, arguments);
      }
      if (method.getName().equals(Call.SEND_OFFSETS.method)
          && planted.needsAFailure.getAndSet(false)) {
        throw timedOut();
      }
      if (!method.getName().equals(planted.call.method)
          || planted.calls.incrementAndGet() != planted.call.nth) {
        return pass(method, arguments);
      }
      if (planted.call == Call.SEND) {
        return failToSend(arguments, planted.when);
      }
      if (planted.when == When.AFTER) {
        try {
          callWithoutWaiting(method, arguments);
        } catch (ReflectiveOperationException e) {
          throw new LinkageError("Kafka's producer has changed", e);
        }
      }
      throw timedOut();
    }

    @SuppressWarnings("unchecked")
    private Object failToSend(Object[] arguments, When when) {
      Callback callback = (Callback) arguments[1];
      if (when == When.BEFORE) {
        callback.onCompletion(null, timedOut());
        return null;
      }
      return client.send(
          (ProducerRecord<byte[], byte[]>) arguments[0],
          (written, error) -> callback.onCompletion(written, timedOut()));
    }

    /** Lets the call really time out, so that the producer is left as it would be. */
    private void callWithoutWaiting(Method method, Object[] arguments)
        throws ReflectiveOperationException {
      Field patience = field(client, "maxBlockTimeMs");
      long usual = patience.getLong(client);
      patience.setLong(client, 0);
      try {
        pass(method, arguments);
      } catch (TimeoutException expected) {
        Object request =
            read(read(read(client, "transactionManager"), "pendingTransition"), "result");
        Backend.await(((TransactionalRequestResult) request)::isCompleted);
      } finally {
        patience.setLong(client, usual);
      }
    }

    private static Object read(Object owner, String name) throws ReflectiveOperationException {
      return field(owner, name).get(owner);
    }

    private static Field field(Object owner, String name) throws NoSuchFieldException {
      Field field = owner.getClass().getDeclaredField(name);
      field.setAccessible(true);
      return field;
    }

    private static TimeoutException timedOut() {
      return new TimeoutException("planted");
    }
  }
}

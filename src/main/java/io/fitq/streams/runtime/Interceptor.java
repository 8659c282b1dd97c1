package io.fitq.streams.runtime;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/** Stands in for a Kafka client, whose interface gains methods with most releases. */
abstract class Interceptor<C> implements InvocationHandler {
  private static final Object[] NO_ARGUMENTS = {};

  final C client;
  private final Class<? super C> type;

  Interceptor(Class<? super C> type, C client) {
    this.type = type;
    this.client = client;
  }

  /** Handles a call in the client's place. */
  abstract @Nullable Object intercept(Method method, Object[] arguments);

  /** Lets the client handle a call. */
  final @Nullable Object pass(Method method, Object... arguments) {
    try {
      return method.invoke(client, arguments);
    } catch (InvocationTargetException e) {
      // No method of a client throws a checked exception.
      if (e.getTargetException() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) e.getTargetException();
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  @SuppressWarnings("unchecked") // C is the type, with its type arguments.
  public final C asClient() {
    return (C) Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, this);
  }

  @Override
  public final @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments) {
    return intercept(method, arguments == null ? NO_ARGUMENTS : arguments);
  }
}

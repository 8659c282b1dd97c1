package io.fitq.streams.runtime;

/** The application that runs the topology could lose events or count them twice. */
public final class UnsafeHostException extends IllegalStateException {
  private static final long serialVersionUID = 1;

  public UnsafeHostException(String causeAndCure) {
    super(causeAndCure);
  }
}

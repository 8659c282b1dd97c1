package io.fitq.streams;

/** The application that runs the topology could lose events or count them twice. */
final class UnsafeHostException extends IllegalStateException {
  private static final long serialVersionUID = 1;

  UnsafeHostException(String causeAndCure) {
    super(causeAndCure);
  }
}

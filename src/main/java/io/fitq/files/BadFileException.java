package io.fitq.files;

/** A user's file that cannot be used. The message names the file, the line and the cause. */
public final class BadFileException extends RuntimeException {
  private static final long serialVersionUID = 1;

  BadFileException(String message) {
    super(message);
  }
}

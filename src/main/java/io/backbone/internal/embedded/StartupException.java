package io.backbone.internal.embedded;

import java.nio.file.FileSystemException;

/** An embedded server cannot start. The message says why, and which setting would help. */
public final class StartupException extends IllegalStateException {
  private static final long serialVersionUID = 1;

  StartupException(String message) {
    super(message);
  }

  StartupException(String message, Throwable cause) {
    super(message + ": " + reason(cause), cause);
  }

  /** The first message that is more than a repeat of its cause, with that cause. */
  private static String reason(Throwable failure) {
    Throwable cause = failure.getCause();
    if (cause == null) {
      return words(failure);
    }
    String message = failure.getMessage();
    return message == null || message.contains(String.valueOf(cause.getMessage()))
        ? reason(cause)
        : message + ": " + words(cause);
  }

  /** The message of a file system's exception is often just the path. */
  private static String words(Throwable failure) {
    String message = failure.getMessage();
    return failure instanceof FileSystemException || message == null ? failure.toString() : message;
  }
}

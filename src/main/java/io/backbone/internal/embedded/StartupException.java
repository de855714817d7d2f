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

  private static String reason(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    // The message of a file system's exception is often just the path.
    return root instanceof FileSystemException || root.getMessage() == null
        ? root.getClass().getSimpleName() + " " + root.getMessage()
        : root.getMessage();
  }
}

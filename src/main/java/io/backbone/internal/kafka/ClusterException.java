package io.backbone.internal.kafka;

import org.jspecify.annotations.Nullable;

/** A fault of the cluster that only an operator can mend. The message says how. */
public final class ClusterException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ClusterException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}

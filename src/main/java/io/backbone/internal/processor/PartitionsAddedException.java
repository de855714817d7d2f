package io.backbone.internal.processor;

import io.backbone.internal.message.Failures;

/**
 * The input has more partitions than the state is laid out for, so Kafka Streams must start anew.
 */
final class PartitionsAddedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  PartitionsAddedException() {
    super("the input topic has gained partitions");
  }

  /** Kafka Streams may notice first. It has no type for that, and would advise its reset tool. */
  static boolean caused(Throwable failure) {
    return Failures.causes(failure).stream()
        .anyMatch(
            cause ->
                cause instanceof PartitionsAddedException
                    || String.valueOf(cause.getMessage()).contains("has invalid partitions"));
  }
}

package io.backbone.internal.processor;

import io.backbone.internal.decision.Solved;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.record.Rejection;

/**
 * Watches the processor.
 *
 * <p>Calls come from Kafka Streams' threads, so they must be quick and thread-safe. They come
 * before the transaction commits: after a fault, a record may be reported again. What a listener
 * throws is logged and changes no output.
 */
public interface ProcessorListener {
  ProcessorListener NONE = new ProcessorListener() {};

  default void onResult(Solved solved) {}

  default void onRejection(Rejection rejection) {}

  default void onRetirement(String networkId, Position source) {}

  /** This listener, then the other. */
  default ProcessorListener andThen(ProcessorListener next) {
    ProcessorListener first = this;
    return new ProcessorListener() {
      @Override
      public void onResult(Solved solved) {
        first.onResult(solved);
        next.onResult(solved);
      }

      @Override
      public void onRejection(Rejection rejection) {
        first.onRejection(rejection);
        next.onRejection(rejection);
      }

      @Override
      public void onRetirement(String networkId, Position source) {
        first.onRetirement(networkId, source);
        next.onRetirement(networkId, source);
      }
    };
  }
}

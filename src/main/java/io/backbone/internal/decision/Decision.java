package io.backbone.internal.decision;

import io.backbone.internal.record.Payload;
import io.backbone.internal.record.Rejection;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What becomes of one input record. */
public sealed interface Decision {
  /** Hands over the network's next state if it changes, which is null for none. */
  default void keepState(Consumer<byte @Nullable []> store) {
    if (this instanceof Publish publish) {
      store.accept(publish.state());
    } else if (this instanceof Retire) {
      store.accept(null);
    } else if (this instanceof Reject reject && reject.state() != null) {
      store.accept(reject.state());
    }
  }

  /**
   * Send these records and keep this state for the network.
   *
   * @param set null when the set is withheld
   */
  record Publish(Solved solved, @Nullable Payload set, Payload certification, byte[] state)
      implements Decision {}

  /** Forget the network's state. */
  record Retire(String networkId) implements Decision {}

  /**
   * Send no result.
   *
   * @param state what to keep for the network; null leaves its state alone
   */
  record Reject(Rejection rejection, byte @Nullable [] state) implements Decision {}
}

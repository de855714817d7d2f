package io.backbone.internal.source;

import io.backbone.internal.endpoint.mqtt.MqttMessage;
import java.io.IOException;
import java.time.Instant;

/** What becomes of a subscription's messages. One thread uses it. */
interface TopicMessages {
  void subscribed(Instant now);

  /** Returns once nothing of the message can be lost, and says whether it was a new, good one. */
  Heard take(MqttMessage message, byte[] payload) throws InterruptedException;

  /** To be called often while subscribed. */
  default void tick(Instant now) throws InterruptedException {}

  /** Publishes what it holds again, under the options of now. */
  void reread() throws IOException, InterruptedException;

  enum Heard {
    GOOD,
    BAD,
    NOTHING_NEW
  }
}

package io.backbone.internal.endpoint.mqtt;

import io.backbone.internal.endpoint.Digest;
import java.util.UUID;

/**
 * Who a client is to its broker.
 *
 * @param lasting whether the broker keeps its subscriptions and messages while it is away
 * @param maxBytes of a payload that it receives
 */
public record MqttSession(String clientId, boolean lasting, int maxBytes) {
  /** A broker need not take a client ID of more than 23 letters and digits. */
  private static final int DIGITS = 15;

  /** The same identity finds the same session again. */
  public static MqttSession lasting(String identity, int maxBytes) {
    return new MqttSession(clientId(identity), true, maxBytes);
  }

  public static MqttSession passing(int maxBytes) {
    return new MqttSession(clientId(UUID.randomUUID().toString()), false, maxBytes);
  }

  private static String clientId(String identity) {
    return "backbone" + Digest.of(identity).substring(0, DIGITS);
  }
}

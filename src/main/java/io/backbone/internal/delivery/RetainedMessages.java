package io.backbone.internal.delivery;

import io.backbone.internal.endpoint.Access;
import io.backbone.internal.endpoint.Address;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.MqttConnection;
import org.jspecify.annotations.Nullable;

/** Keeps each network's roles as a retained MQTT message. An empty one clears them. */
final class RetainedMessages implements Target {
  private final Address address;
  private final Access access;
  private final String prefix;
  private @Nullable MqttConnection connection;

  RetainedMessages(Address address, Access access) {
    this.address = address;
    this.access = access;
    String given = address.topic().replaceFirst("/$", "");
    this.prefix = given.isEmpty() ? "backbone" : MqttConnection.checkedTopic(given, false);
  }

  @Override
  public void deliver(Delivery delivery) throws EndpointException {
    if (connection == null) {
      throw new EndpointException("the connection is lost");
    }
    try {
      connection.publish(
          prefix + "/" + delivery.idAsTopicLevel(),
          delivery.retired() ? new byte[0] : delivery.bytes(),
          true);
    } catch (EndpointException e) {
      // The message may still be in the client's queue.
      close();
      throw e;
    }
  }

  /** A broker that restarts has no retained messages, or those of its last save. */
  @Override
  public boolean forgets() {
    return true;
  }

  @Override
  public boolean isConnected() {
    return connection != null && connection.isOpen();
  }

  @Override
  public void connect() throws EndpointException {
    close();
    connection = MqttConnection.open(address, access, (topic, payload) -> {});
  }

  @Override
  public void close() {
    if (connection != null) {
      connection.close();
      connection = null;
    }
  }
}

package io.backbone.internal.delivery;

import io.backbone.internal.endpoint.Access;
import io.backbone.internal.endpoint.Address;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.mqtt.MqttConnection;
import io.backbone.internal.endpoint.mqtt.MqttSession;
import io.backbone.internal.endpoint.mqtt.MqttTopics;
import org.jspecify.annotations.Nullable;

/** Keeps each network's roles as a retained MQTT message. An empty one clears them. */
final class RetainedMessages implements Target {
  private final Address address;
  private final Access access;
  private final String prefix;
  private volatile @Nullable MqttConnection connection;

  RetainedMessages(Address address, Access access) {
    this.address = address;
    this.access = access;
    String given = address.topic().replaceFirst("/$", "");
    this.prefix = given.isEmpty() ? "backbone" : MqttTopics.checkedTopic(given);
  }

  @Override
  public void deliver(Delivery delivery) throws EndpointException, InterruptedException {
    MqttConnection broker = connection;
    if (broker == null) {
      throw MqttConnection.lost();
    }
    broker.await(
        broker.publish(
            prefix + "/" + delivery.idAsTopicLevel(),
            delivery.retired() ? new byte[0] : delivery.bytes(),
            true));
  }

  /** A broker that restarts has no retained messages, or those of its last save. */
  @Override
  public boolean forgets() {
    return true;
  }

  @Override
  public boolean isConnected() {
    MqttConnection broker = connection;
    return broker != null && broker.isOpen();
  }

  @Override
  public void connect() throws EndpointException, InterruptedException {
    close();
    connection = MqttConnection.open(address, access, MqttSession.passing(0));
  }

  @Override
  public void close() {
    MqttConnection broker = connection;
    connection = null;
    if (broker != null) {
      broker.close();
    }
  }
}

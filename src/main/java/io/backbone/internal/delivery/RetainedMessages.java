package io.backbone.internal.delivery;

import io.backbone.internal.delivery.device.DeviceRoles;
import io.backbone.internal.endpoint.Access;
import io.backbone.internal.endpoint.Address;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.mqtt.MqttConnection;
import io.backbone.internal.endpoint.mqtt.MqttSession;
import io.backbone.internal.endpoint.mqtt.MqttTopics;
import io.backbone.internal.kafka.ClientSettings;
import org.jspecify.annotations.Nullable;

/** Keeps each network's roles as a retained MQTT message. An empty one clears them. */
final class RetainedMessages implements Target {
  /** Enough for a network's whole message, from which the nodes that have topics are learned. */
  private static final int MOST_BYTES = ClientSettings.MAX_RECORD_BYTES;

  private final Address address;
  private final Access access;
  private final String prefix;
  private final @Nullable DeviceRoles devices;
  private volatile @Nullable MqttConnection connection;

  RetainedMessages(Address address, Access access, Targets.PerNode perNode, EndpointHealth health) {
    this.address = address;
    this.access = access;
    String given = address.topic().replaceFirst("/$", "");
    this.prefix = given.isEmpty() ? "backbone" : MqttTopics.checkedTopic(given);
    this.devices =
        perNode.wanted() ? new DeviceRoles(prefix, perNode.awaitReports(), health) : null;
  }

  @Override
  public void deliver(Delivery delivery) throws EndpointException, InterruptedException {
    MqttConnection broker = connection;
    if (broker == null) {
      throw MqttConnection.lost();
    }
    if (devices != null) {
      devices.deliver(broker, delivery.networkId(), delivery.set());
    }
    broker.await(
        broker.publish(
            prefix + "/" + MqttTopics.level(delivery.networkId()),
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
    MqttConnection broker = MqttConnection.open(address, access, MqttSession.passing(MOST_BYTES));
    if (devices != null) {
      devices.connected(broker);
    }
    connection = broker;
  }

  @Override
  public void release(String networkId) {
    if (devices != null) {
      devices.release(networkId);
    }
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

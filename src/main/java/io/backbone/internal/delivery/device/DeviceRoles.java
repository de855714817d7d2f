package io.backbone.internal.delivery.device;

import io.backbone.avro.DominatingSet;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.mqtt.MqttConnection;
import io.backbone.internal.endpoint.mqtt.MqttMessage;
import io.backbone.internal.endpoint.mqtt.MqttTopics;
import io.backbone.internal.message.UserText;
import io.backbone.internal.thread.Daemons;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Keeps a retained message for each node of each network under one prefix. Thread-safe. */
public final class DeviceRoles {
  private static final Duration TICK = Duration.ofMillis(100);

  private final String prefix;
  private final Duration patience;
  private final EndpointHealth health;

  /** By the level that each has in the topics. */
  private final Map<String, NetworkTopics> networks = new ConcurrentHashMap<>();

  /** The patience is how long a leaving member waits for its successors. Zero awaits no reports. */
  public DeviceRoles(String prefix, Duration patience, EndpointHealth health) {
    this.prefix = prefix + "/";
    this.patience = patience;
    this.health = health;
  }

  /** Serves this connection until it ends. */
  public void connected(MqttConnection broker) {
    broker.listen(this::hear);
    if (!patience.isZero()) {
      Daemons.each("backbone-handover").execute(() -> handOver(broker));
    }
  }

  /** Returns once the broker has all that may be sent now. No set stands for a retirement. */
  public void deliver(MqttConnection broker, String networkId, @Nullable DominatingSet set)
      throws EndpointException, InterruptedException {
    networks
        .computeIfAbsent(
            MqttTopics.level(networkId),
            level -> new NetworkTopics(networkId, prefix + level, patience, health))
        .deliver(broker, set);
    if (set == null) {
      release(networkId);
    } else if (set.getAssignments() == null) {
      health.failed(
          withoutServers(networkId),
          "the results of %s name no servers and not all nodes; run the processor with --assignments"
              .formatted(UserText.quote(networkId)));
    } else {
      health.mended(withoutServers(networkId));
    }
  }

  /** Stops dealing with a network, and leaves its topics as they are. */
  public void release(String networkId) {
    NetworkTopics network = networks.remove(MqttTopics.level(networkId));
    if (network != null) {
      network.release();
    }
    health.forget(withoutServers(networkId));
  }

  private static String withoutServers(String networkId) {
    return networkId + " (no assignments)";
  }

  private void hear(MqttMessage message) {
    NetworkTopics network =
        networks.get(message.topic().substring(prefix.length()).split("/", 2)[0]);
    if (network != null) {
      network.hear(message);
    }
  }

  private void handOver(MqttConnection broker) {
    try {
      while (broker.isOpen()) {
        Thread.sleep(TICK.toMillis());
        for (NetworkTopics network : networks.values()) {
          network.goOn(broker);
          network.showStatus();
        }
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }
}

package io.backbone.internal.embedded;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/**
 * One Kafka node that is both broker and KRaft controller. Clients use the listener CLIENT. The
 * node talks to itself over two more, which stay on loopback whatever the host.
 */
final class EmbeddedBroker implements AutoCloseable {
  /** Not a setting of Kafka's broker: it chooses the protocol of the listener CLIENT. */
  private static final String PROTOCOL = "security.protocol";

  private static final int NODE = 1;
  private static final String CONTROLLER = "CONTROLLER";

  private static final Map<String, String> DEFAULTS =
      Map.ofEntries(
          Map.entry("auto.create.topics.enable", "false"),
          // Retention goes by record timestamps, and published history may be years old.
          Map.entry("log.retention.ms", "-1"),
          Map.entry("log.message.timestamp.after.max.ms", Long.toString(Long.MAX_VALUE)),
          Map.entry("message.max.bytes", Integer.toString(EmbeddedCluster.MAX_RECORD_BYTES)),
          Map.entry("replica.fetch.max.bytes", Integer.toString(EmbeddedCluster.MAX_RECORD_BYTES)),
          Map.entry("offsets.topic.replication.factor", "1"),
          Map.entry("offsets.topic.num.partitions", "1"),
          Map.entry("transaction.state.log.replication.factor", "1"),
          Map.entry("transaction.state.log.num.partitions", "1"),
          Map.entry("transaction.state.log.min.isr", "1"),
          Map.entry("share.coordinator.state.topic.replication.factor", "1"),
          Map.entry("share.coordinator.state.topic.num.partitions", "1"),
          Map.entry("share.coordinator.state.topic.min.isr", "1"),
          Map.entry("group.initial.rebalance.delay.ms", "0"),
          // A processor that stays down for a week must not solve everything again.
          Map.entry("offsets.retention.minutes", Integer.toString(10 * 365 * 24 * 60)),
          // An open transaction of a killed process holds back every read_committed consumer.
          Map.entry("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000"),
          // After a crash, the broker can register again only once its old session has run out.
          Map.entry("broker.session.timeout.ms", "6000"),
          Map.entry("broker.heartbeat.interval.ms", "500"),
          Map.entry("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20)),
          Map.entry("num.network.threads", "2"),
          Map.entry("num.io.threads", "4"),
          Map.entry("background.threads", "2"));

  private final KafkaRaftServer server;

  private EmbeddedBroker(KafkaRaftServer server) {
    this.server = server;
  }

  static EmbeddedBroker start(Path folder, String host, int port, Map<String, String> settings) {
    KafkaConfig config = configure(folder, host, port, settings);
    format(folder);
    KafkaRaftServer server = null;
    try {
      server = new KafkaRaftServer(config, Time.SYSTEM);
      server.startup();
      return new EmbeddedBroker(server);
    } catch (RuntimeException e) {
      if (server != null) {
        server.shutdown();
      }
      throw new StartupException("the embedded broker cannot start from " + folder, e);
    }
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }

  private static KafkaConfig configure(
      Path folder, String host, int port, Map<String, String> settings) {
    String controller = Ports.address(Ports.LOOPBACK, Ports.free(Ports.LOOPBACK, 0, "--broker"));
    String internal = ",INTERNAL://" + Ports.address(Ports.LOOPBACK, 0);
    Properties all = new Properties();
    all.putAll(DEFAULTS);
    all.put("process.roles", "broker,controller");
    all.put("node.id", Integer.toString(NODE));
    all.put("log.dirs", folder.toString());
    all.put("controller.quorum.voters", NODE + "@" + controller);
    all.put("controller.listener.names", CONTROLLER);
    all.put("inter.broker.listener.name", "INTERNAL");
    all.put(
        "listeners",
        "CLIENT://" + Ports.address(host, port) + internal + ",CONTROLLER://" + controller);
    all.put(
        "advertised.listeners",
        "CLIENT://" + Ports.address(Ports.advertised(host), port) + internal);
    all.put(
        "listener.security.protocol.map",
        "CONTROLLER:PLAINTEXT,INTERNAL:PLAINTEXT,CLIENT:"
            + settings.getOrDefault(PROTOCOL, "PLAINTEXT"));
    if (settings.keySet().stream()
        .anyMatch(key -> key.matches("log\\.retention\\.(hours|minutes)"))) {
      all.remove("log.retention.ms");
    }
    all.putAll(settings);
    all.remove(PROTOCOL);
    if (folder.toString().contains(",")) {
      throw new StartupException("Kafka cannot use a --data-dir with a comma in its path");
    }
    try {
      return KafkaConfig.fromProps(all, false);
    } catch (IllegalArgumentException e) {
      throw new ConfigException("--broker: " + e.getMessage());
    }
  }

  private static void format(Path folder) {
    if (Files.exists(folder.resolve("meta.properties"))) {
      return;
    }
    try {
      new Formatter()
          .setPrintStream(
              new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
          .setNodeId(NODE)
          .setClusterId(Uuid.randomUuid().toString())
          .setControllerListenerName(CONTROLLER)
          .addDirectory(folder.toString())
          .setMetadataLogDirectory(folder.toString())
          .run();
    } catch (Exception e) {
      throw new StartupException("cannot prepare " + folder + " for the embedded broker", e);
    }
  }
}

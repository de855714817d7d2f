package io.backbone.internal.embedded;

import dev.failsafe.Failsafe;
import dev.failsafe.RetryPolicy;
import dev.failsafe.function.CheckedSupplier;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.Server;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.message.RequestHeaderData;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.controller.ControllerRequestContext;
import org.apache.kafka.metadata.KRaftMetadataCache;
import org.apache.kafka.metadata.bootstrap.BootstrapMetadata;
import org.apache.kafka.metadata.properties.MetaPropertiesEnsemble;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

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
          // A pause must not cost the only broker its partitions: see endLastSession.
          Map.entry("broker.session.timeout.ms", Integer.toString(Integer.MAX_VALUE)),
          // There is no replica, so only the disk can keep a record through a power cut.
          Map.entry("log.flush.interval.messages", "1"),
          Map.entry("broker.heartbeat.interval.ms", "500"),
          Map.entry("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20)),
          Map.entry("num.network.threads", "2"),
          Map.entry("num.io.threads", "4"),
          Map.entry("background.threads", "2"));

  private final ControllerServer controller;
  private final BrokerServer broker;

  /** Kafka's own KafkaRaftServer allows no step between the starts of its two halves. */
  private EmbeddedBroker(KafkaConfig config) {
    Tuple2<MetaPropertiesEnsemble, BootstrapMetadata> stored =
        KafkaRaftServer.initializeLogDirs(
            config, LoggerFactory.getLogger(KafkaRaftServer.class), "");
    SharedServer shared =
        new SharedServer(
            config,
            stored._1(),
            Time.SYSTEM,
            Server.initializeMetrics(config, Time.SYSTEM, stored._1().clusterId().orElseThrow()),
            CompletableFuture.completedFuture(
                QuorumConfig.parseVoterConnections(config.quorumConfig().voters())),
            List.of(),
            new StandardFaultHandlerFactory(),
            ServerSocketFactory.INSTANCE);
    broker = new BrokerServer(shared);
    controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
  }

  static EmbeddedBroker start(Path folder, String host, int port, Map<String, String> settings) {
    KafkaConfig config = configure(folder, host, port, settings);
    format(folder);
    EmbeddedBroker node = null;
    try {
      node = new EmbeddedBroker(config);
      node.controller.startup();
      node.endLastSession();
      node.broker.startup();
      new HangingTransactions(node.broker.logManager().allLogs())
          .end(node.broker.boundPort(config.interBrokerListenerName()));
      return node;
    } catch (RuntimeException e) {
      if (node != null) {
        node.close();
      }
      throw new StartupException("the embedded broker cannot start from " + folder, e);
    }
  }

  @Override
  public void close() {
    broker.shutdown();
    controller.shutdown();
    broker.awaitShutdown();
    controller.awaitShutdown();
  }

  /**
   * Tells the controller that the broker of a crashed process is gone, which the folder's lock
   * proves.
   *
   * <p>Otherwise the new broker would act as a leader while it waits to register. Its transaction
   * coordinator would send markers to the dead broker's port, and when the old session ran out
   * would take the leaderless partitions for deleted ones, skip their markers and call the
   * transaction complete. (In Kafka 4.4, {@code KRaftMetadataCache.getPartitionLeaderEndpoint}
   * gives the same empty answer for both.)
   */
  private void endLastSession() {
    KRaftMetadataCache metadata = controller.metadataCache();
    await(() -> controller.controller().isActive() && !metadata.currentImage().isEmpty());
    if (metadata.hasAliveBroker(NODE)) {
      ControllerRequestContext request =
          new ControllerRequestContext(
              new RequestHeaderData(), KafkaPrincipal.ANONYMOUS, OptionalLong.empty());
      controller.controller().unregisterBroker(request, NODE).join();
      await(() -> !metadata.hasAliveBroker(NODE));
    }
  }

  private static void await(CheckedSupplier<Boolean> condition) {
    Failsafe.with(
            RetryPolicy.<Boolean>builder()
                .handleIf((met, failure) -> Boolean.FALSE.equals(met))
                .withDelay(Duration.ofMillis(10))
                .withMaxAttempts(-1)
                .build())
        .get(condition);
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

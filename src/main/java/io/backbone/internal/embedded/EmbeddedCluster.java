package io.backbone.internal.embedded;

import io.backbone.internal.kafka.ClientSettings;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A Kafka broker and a schema registry within this process. What they have acknowledged is in the
 * data folder, and is there again after a restart, a crash or a power cut.
 */
public final class EmbeddedCluster implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EmbeddedCluster.class);

  public static final String LOOPBACK = Ports.LOOPBACK;
  public static final int DEFAULT_KAFKA_PORT = 9092;
  public static final int DEFAULT_REGISTRY_PORT = 8081;

  /** Twice the default limit on a snapshot, so that one past it can be seen and rejected. */
  public static final int MAX_RECORD_BYTES = ClientSettings.MAX_RECORD_BYTES;

  /**
   * Where the servers keep their data and listen. Port 0 is any free port.
   *
   * @param brokerSettings any of Kafka's broker settings, and {@code security.protocol}
   * @param registrySettings see {@link RegistryAccess}
   */
  public record Config(
      Path dataDir,
      String host,
      int kafkaPort,
      int registryPort,
      Map<String, String> brokerSettings,
      Map<String, String> registrySettings) {

    public Config(
        Path dataDir,
        String host,
        int kafkaPort,
        int registryPort,
        Map<String, String> brokerSettings) {
      this(dataDir, host, kafkaPort, registryPort, brokerSettings, Map.of());
    }

    /** The settings may hold secrets. */
    @Override
    public String toString() {
      return "embedded cluster in " + dataDir;
    }
  }

  private final Config config;
  private final DataFolder folder;
  private int kafkaPort;
  private int registryPort;
  private String registryUrl = "";
  private @Nullable EmbeddedBroker broker;
  private @Nullable EmbeddedRegistry registry;
  private boolean closed;

  private EmbeddedCluster(Config config) {
    this.config = config;
    this.folder = DataFolder.open(config.dataDir());
    this.kafkaPort = config.kafkaPort();
    this.registryPort = config.registryPort();
  }

  /** Starts on free ports of the loopback interface. */
  public static EmbeddedCluster start(Path dataDir) {
    return start(new Config(dataDir, LOOPBACK, 0, 0, Map.of()));
  }

  /** Returns when both servers answer, or throws {@link StartupException} with nothing running. */
  public static EmbeddedCluster start(Config config) {
    EmbeddedCluster cluster = new EmbeddedCluster(config);
    try {
      cluster.startRegistry();
      cluster.startBroker();
      cluster.folder.syncFolders();
      if (!Ports.isLoopback(config.host())) {
        LOG.warn(
            "The embedded broker and registry are open to the network, and ask for no login unless"
                + " --broker and --embedded-registry say so");
      }
      return cluster;
    } catch (RuntimeException e) {
      cluster.close();
      throw e;
    }
  }

  public synchronized String bootstrapServers() {
    return Ports.address(Ports.advertised(config.host()), kafkaPort);
  }

  public synchronized String registryUrl() {
    return registryUrl;
  }

  /** Starts the broker if it is stopped, on the port that it had. */
  public synchronized void startBroker() {
    if (broker == null) {
      kafkaPort = Ports.free(config.host(), kafkaPort, "--kafka-port");
      broker =
          EmbeddedBroker.start(folder.broker(), config.host(), kafkaPort, config.brokerSettings());
    }
  }

  public synchronized void stopBroker() {
    if (broker != null) {
      broker.close();
      broker = null;
    }
  }

  /** Starts the registry if it is stopped, on the port that it had. */
  public synchronized void startRegistry() {
    if (registry == null) {
      registry =
          EmbeddedRegistry.start(
              folder.registry(), config.host(), registryPort, config.registrySettings());
      registryPort = registry.port();
      registryUrl = registry.url();
    }
  }

  public synchronized void stopRegistry() {
    if (registry != null) {
      registry.close();
      registry = null;
    }
  }

  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    try (folder) {
      stopRegistry();
      stopBroker();
    }
  }
}

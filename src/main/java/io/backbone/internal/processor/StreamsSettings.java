package io.backbone.internal.processor;

import static java.util.Objects.requireNonNullElse;
import static org.apache.kafka.clients.consumer.ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.BATCH_SIZE_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.BUFFER_MEMORY_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION;
import static org.apache.kafka.clients.producer.ProducerConfig.MAX_REQUEST_SIZE_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.RETRY_BACKOFF_MS_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.TRANSACTION_TIMEOUT_CONFIG;

import io.backbone.internal.engine.Engine;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.kafka.ClientSettings;
import io.backbone.internal.kafka.TopicSetup;
import io.backbone.internal.message.InputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.streams.StreamsConfig;

/** The settings of Kafka Streams: ours, and over them the operator's. */
public final class StreamsSettings {
  private static final String MAIN_CONSUMER = StreamsConfig.MAIN_CONSUMER_PREFIX;
  private static final String CONSUMER = StreamsConfig.CONSUMER_PREFIX;
  private static final String PRODUCER = StreamsConfig.PRODUCER_PREFIX;

  /** How long the partitions of a crashed instance wait for a new owner. */
  private static final int SESSION_TIMEOUT_MILLIS = 10_000;

  /** How often a new instance is asked whether it has copied enough state to take over. */
  private static final int HANDOVER_INTERVAL_MILLIS = 60_000;

  /** A partition that is resumed waits so long for a fetch that the idle ones have in flight. */
  private static final int FETCH_WAIT_MILLIS = 100;

  /** It outlasts a short outage of the broker. After a crash, readers may wait so long. */
  private static final int TRANSACTION_TIMEOUT_MILLIS = 45_000;

  /** What a stall is allowed beside the slowest snapshot and one transaction's timeout. */
  private static final Duration STALL_MARGIN = Duration.ofSeconds(70);

  private static final int RETRY_BACKOFF_MILLIS = 20;
  private static final int BATCH_BYTES = 64 << 10;

  private final ProcessorConfig config;
  private final int transactionMillis;

  public StreamsSettings(ProcessorConfig config) {
    this.config = config;
    this.transactionMillis =
        given(TRANSACTION_TIMEOUT_CONFIG, TRANSACTION_TIMEOUT_MILLIS, PRODUCER);
  }

  /** All settings, for an instance that has this folder to itself. */
  public Properties toProperties(Path stateDir) {
    int largest = largestRecord();
    Properties all = new Properties();
    all.put(StreamsConfig.APPLICATION_ID_CONFIG, config.applicationId());
    all.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());
    all.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    all.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 0);
    all.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
    all.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, HANDOVER_INTERVAL_MILLIS);
    all.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedRocksDb.class);
    all.put(BoundedRocksDb.BUDGET, config.storeMemoryBytes());
    // Without a prefix, so that the operator's value wins with or without one.
    all.put(SESSION_TIMEOUT_MS_CONFIG, SESSION_TIMEOUT_MILLIS);
    all.put(MAX_REQUEST_SIZE_CONFIG, largest);
    all.put(BUFFER_MEMORY_CONFIG, largest + (16L << 20));
    // The first batch of a transaction is often turned away while the last one is being closed.
    // It is sent again at once, and no other is in flight behind it to fail as out of sequence.
    all.put(RETRY_BACKOFF_MS_CONFIG, RETRY_BACKOFF_MILLIS);
    all.put(MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
    all.put(BATCH_SIZE_CONFIG, BATCH_BYTES);
    all.putAll(config.kafka());
    all.put(
        MAIN_CONSUMER + FETCH_MAX_WAIT_MS_CONFIG,
        setting(FETCH_MAX_WAIT_MS_CONFIG, MAIN_CONSUMER, CONSUMER).orElse(FETCH_WAIT_MILLIS));
    all.put(PRODUCER + TRANSACTION_TIMEOUT_CONFIG, transactionMillis);
    return all;
  }

  /**
   * The same, with a local store dropped at the start if it is so old that the changelog may have
   * forgotten a retirement which it has not seen (KAFKA-19943).
   */
  Properties toProperties(Path stateDir, Duration tombstoneLife) {
    Properties all = toProperties(stateDir);
    all.putIfAbsent(
        StreamsConfig.STATE_CLEANUP_DIR_MAX_AGE_MS_CONFIG,
        Math.max(1, tombstoneLife.toMillis() / 2));
    return all;
  }

  /** A snapshot on its detour may be larger than any result. */
  int largestRecord() {
    return TopicSetup.largestInput(config.policy());
  }

  /** For the producer that moves state between partitions. */
  Map<String, Object> forMover() {
    Map<String, Object> settings = ClientSettings.forClient(PRODUCER, config.kafka());
    settings.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, config.applicationId() + "-mover");
    settings.put(TRANSACTION_TIMEOUT_CONFIG, transactionMillis);
    settings.putIfAbsent(MAX_REQUEST_SIZE_CONFIG, largestRecord());
    settings.putIfAbsent(BUFFER_MEMORY_CONFIG, largestRecord() + (16L << 20));
    return settings;
  }

  /** How long a start, or records that wait, may go without progress. */
  public Duration stallTimeout() {
    Limits limits = config.policy().limits();
    long slowest =
        Engine.worstCaseMillis(config.policy().settings(), limits.maxNodes(), limits.maxLinks());
    return requireNonNullElse(
        config.stallTimeout(), STALL_MARGIN.plusMillis(slowest + transactionMillis));
  }

  /** The largest record that the producer will send, which the operator may have lowered. */
  public int producerLimit() {
    return Math.min(
        given(MAX_REQUEST_SIZE_CONFIG, Integer.MAX_VALUE, PRODUCER),
        given(BUFFER_MEMORY_CONFIG, Integer.MAX_VALUE, PRODUCER));
  }

  Map<String, Object> forAdmin() {
    return ClientSettings.forClient(StreamsConfig.ADMIN_CLIENT_PREFIX, config.kafka());
  }

  /** For a consumer that reads without joining the group. */
  Map<String, Object> forReader() {
    return ClientSettings.consumer(ClientSettings.forClient(CONSUMER, config.kafka()));
  }

  /** The operator's value under the first of these prefixes that has one, or under none. */
  private Optional<Object> setting(String name, String... prefixes) {
    Object value = config.kafka().get(name);
    for (int i = prefixes.length - 1; i >= 0; i--) {
      value = config.kafka().getOrDefault(prefixes[i] + name, value);
    }
    return Optional.ofNullable(value);
  }

  private int given(String name, int otherwise, String... prefixes) {
    Object value = setting(name, prefixes).orElse(null);
    if (value == null) {
      return otherwise;
    }
    long number = (Long) ConfigDef.parseType(name, value.toString(), ConfigDef.Type.LONG);
    if (number < 1) {
      throw InputException.impossible(name + " must be at least 1, not " + number);
    }
    return (int) Math.min(number, Integer.MAX_VALUE);
  }
}

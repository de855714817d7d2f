package io.backbone.internal.monitor.page;

import io.backbone.internal.kafka.ClientSettings;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.monitor.page.Directory.Side;
import io.backbone.internal.record.OutputDecoder;
import io.backbone.internal.record.OutputEvent;
import io.backbone.internal.registry.RegistryUnavailableException;
import io.backbone.internal.registry.SerdeFactory;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How the page reaches the topics and reads their records. */
public final class OutputAccess implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OutputAccess.class);
  private static final AtomicInteger CONSUMERS = new AtomicInteger();
  private static final int FETCH_BYTES = 4 << 20;
  private static final int POINT_FETCH_BYTES = 1024;
  private static final int TIMEOUT_MILLIS = 10_000;

  private final Topics topics;
  private final Map<String, Object> consumerSettings;
  private final OutputDecoder decoder;
  private final AtomicBoolean warned = new AtomicBoolean();

  public OutputAccess(Topics topics, Map<String, Object> consumerSettings, SerdeFactory serdes) {
    this.topics = topics;
    this.consumerSettings = consumerSettings;
    decoder = new OutputDecoder(topics, serdes);
  }

  Topics topics() {
    return topics;
  }

  Side side(String topic) {
    return topic.equals(topics.sets()) ? Side.SETS : Side.CERTIFICATIONS;
  }

  /**
   * A reader of committed records that belongs to no group and so leaves no trace.
   *
   * @param gatherMillis how long the broker collects records before it answers; 0 for not at all
   */
  public Consumer<byte[], byte[]> consumer(int gatherMillis) {
    return ClientSettings.open(settings(gatherMillis));
  }

  private Map<String, Object> settings(int gatherMillis) {
    Map<String, Object> settings = ClientSettings.consumer(consumerSettings);
    settings.put(ConsumerConfig.CLIENT_ID_CONFIG, "backbone-page-" + CONSUMERS.incrementAndGet());
    settings.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 2_000);
    settings.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, FETCH_BYTES);
    settings.put(ConsumerConfig.FETCH_MIN_BYTES_CONFIG, gatherMillis == 0 ? 1 : FETCH_BYTES / 8);
    settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, Math.max(10, gatherMillis));
    settings.put(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS);
    return settings;
  }

  /** A reader of single records, which fetches no more than the batch that holds each. */
  Consumer<byte[], byte[]> pointConsumer() {
    Map<String, Object> settings = settings(0);
    settings.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, POINT_FETCH_BYTES);
    settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 0);
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
    return ClientSettings.open(settings);
  }

  /**
   * Null for a record that is not one of Backbone's.
   *
   * @throws RegistryUnavailableException to be tried again
   */
  @Nullable OutputEvent decode(ConsumerRecord<byte[], byte[]> record) {
    try {
      return decoder.decode(record);
    } catch (RegistryUnavailableException | InterruptException e) {
      throw e;
    } catch (RuntimeException e) {
      if (!warned.getAndSet(true)) {
        LOG.warn(
            "The page skips output records that it cannot read, first the one at {}",
            Position.of(record));
      }
      return null;
    }
  }

  @Override
  public void close() {
    decoder.close();
  }
}

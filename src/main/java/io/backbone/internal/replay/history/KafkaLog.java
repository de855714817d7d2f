package io.backbone.internal.replay.history;

import io.backbone.internal.kafka.ClientSettings;
import io.backbone.internal.kafka.RangeReader;
import io.backbone.internal.kafka.StoppedException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads a cluster without joining a group or committing an offset, so that no setting shared with
 * the live processor can disturb it. Once a stop is asked for, every wait throws {@link
 * StoppedException}. For one thread.
 */
public final class KafkaLog implements Log, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaLog.class);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final int FETCH_WAIT_MILLIS = 10;
  private static final Duration WARN_AFTER = Duration.ofSeconds(15);
  private static final Duration GIVE_UP_AFTER = Duration.ofMinutes(5);

  private final Admin admin;
  private final RangeReader ranges;
  private final BooleanSupplier stop;

  public KafkaLog(Admin admin, Map<String, Object> consumerSettings, BooleanSupplier stop) {
    this.admin = admin;
    this.stop = stop;
    this.ranges = new RangeReader(ClientSettings.open(harmless(consumerSettings)));
  }

  public static Map<String, Object> harmless(Map<String, Object> given) {
    Map<String, Object> settings = ClientSettings.consumer(given);
    settings.putIfAbsent(ConsumerConfig.CLIENT_ID_CONFIG, "backbone-replay");
    // A fetch that waits at the end of one partition would hold up the next.
    settings.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, FETCH_WAIT_MILLIS);
    // A silent reset would hide that records were lost.
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
    return settings;
  }

  @Override
  public boolean exists(String topic) {
    try {
      return !partitions(topic).isEmpty();
    } catch (UnknownTopicOrPartitionException missing) {
      return false;
    }
  }

  @Override
  public long[] offsets(String topic, Mark mark) {
    return offsets(
        topic,
        mark == Mark.FIRST ? OffsetSpec.earliest() : OffsetSpec.latest(),
        mark == Mark.END ? IsolationLevel.READ_UNCOMMITTED : IsolationLevel.READ_COMMITTED);
  }

  @Override
  public long[] offsetsAt(String topic, Instant time) {
    // Negative times have meanings of their own in this request.
    OffsetSpec wanted = OffsetSpec.forTimestamp(Math.max(0, time.toEpochMilli()));
    return offsets(topic, wanted, IsolationLevel.READ_COMMITTED);
  }

  @Override
  public Map<Integer, Long> committed(String group, String topic) {
    Map<Integer, Long> offsets = new HashMap<>();
    try {
      await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
          .forEach(
              (partition, position) -> {
                if (position != null && partition.topic().equals(topic)) {
                  offsets.put(partition.partition(), position.offset());
                }
              });
    } catch (GroupAuthorizationException | GroupIdNotFoundException unknown) {
      LOG.debug("The offsets of the group {} cannot be read", group, unknown);
    }
    return offsets;
  }

  @Override
  public Map<String, String> config(String topic) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    Map<String, String> values = new HashMap<>();
    try {
      await(admin.describeConfigs(List.of(resource)).all()).values().stream()
          .flatMap(config -> config.entries().stream())
          .forEach(entry -> values.put(entry.name(), entry.value()));
    } catch (TopicAuthorizationException e) {
      throw new ReplayException(
          "no right to read the settings of the topic " + topic + "; grant DescribeConfigs on it");
    }
    return values;
  }

  @Override
  public void read(TopicPartition partition, long from, long to, Reader reader) {
    ranges.read(partition, from, to, reader::take, new ReplayPatience(partition, reader));
  }

  @Override
  public void close() {
    ranges.close(Duration.ZERO);
  }

  /** Sits out a broker's restart, and tells the reader what retention takes meanwhile. */
  private final class ReplayPatience implements RangeReader.Patience {
    private final TopicPartition partition;
    private final Reader reader;
    private long warnedAt = -1;

    ReplayPatience(TopicPartition partition, Reader reader) {
      this.partition = partition;
      this.reader = reader;
    }

    @Override
    public void checkStop() {
      requireNoStop();
    }

    @Override
    public void stalled(long position, Duration idle) {
      if (idle.compareTo(GIVE_UP_AFTER) > 0) {
        throw new ReplayException(
            "the broker has sent nothing of %s for %d minutes, at offset %d"
                .formatted(partition, GIVE_UP_AFTER.toMinutes(), position));
      }
      if (warnedAt != position && idle.compareTo(WARN_AFTER) > 0) {
        LOG.warn("Waiting for the broker to send {} from offset {}", partition, position);
        warnedAt = position;
      }
    }

    @Override
    public long resumeFrom(long position, OffsetOutOfRangeException failure) {
      long first = offsets(partition.topic(), Mark.FIRST)[partition.partition()];
      if (first <= position) {
        throw new ReplayException(
            partition + " no longer reaches offset " + position + "; it was cut or made anew");
      }
      reader.lostBefore(first);
      return first;
    }
  }

  private long[] offsets(String topic, OffsetSpec spec, IsolationLevel isolation) {
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    partitions(topic).forEach(partition -> wanted.put(partition, spec));
    long[] offsets = new long[wanted.size()];
    await(admin.listOffsets(wanted, new ListOffsetsOptions(isolation)).all())
        .forEach((partition, found) -> offsets[partition.partition()] = found.offset());
    return offsets;
  }

  private List<TopicPartition> partitions(String topic) {
    try {
      return await(admin.describeTopics(List.of(topic)).allTopicNames()).values().stream()
          .flatMap(description -> description.partitions().stream())
          .map(info -> new TopicPartition(topic, info.partition()))
          .toList();
    } catch (TopicAuthorizationException e) {
      throw new ReplayException(
          "no right to look up the topic " + topic + "; grant Describe on it");
    }
  }

  private <T> T await(KafkaFuture<T> future) {
    while (true) {
      requireNoStop();
      try {
        return future.get(POLL.toMillis(), TimeUnit.MILLISECONDS);
      } catch (java.util.concurrent.TimeoutException notYet) {
        LOG.trace("The broker has yet to answer");
      } catch (ExecutionException e) {
        throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new StoppedException();
      }
    }
  }

  private void requireNoStop() {
    if (stop.getAsBoolean()) {
      throw new StoppedException();
    }
  }
}

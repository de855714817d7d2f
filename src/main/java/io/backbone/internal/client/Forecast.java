package io.backbone.internal.client;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.kafka.ClientSettings;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.OutputDecoder;
import io.backbone.internal.record.OutputEvent;
import io.backbone.internal.record.RefusedException;
import io.backbone.internal.record.SetRecord;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.registry.SerdeFactory;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Tells what the processor will make of what is about to be published, from a network's last
 * certifications and the input that has come since. It is advice: where the topics cannot be read,
 * it foresees nothing.
 */
public final class Forecast implements AutoCloseable {
  /** The time is that of the last dated snapshot. */
  private record Standing(boolean mayExist, @Nullable Instant time) {
    static final Standing ABSENT = new Standing(false, null);
    static final Standing UNKNOWN = new Standing(true, null);

    Standing after(@Nullable Instant dated, Instant sent) {
      boolean counts =
          dated != null
              && !dated.isAfter(sent.plus(StreamPolicy.DEFAULT.maxClockSkew()))
              && (time == null || dated.isAfter(time));
      return new Standing(true, counts ? dated : time);
    }
  }

  private static final int PATIENCE_MILLIS = 15_000;

  private final Topics topics;
  private final Map<String, Object> consumerSettings;
  private final SerdeFactory serdes;
  private final Map<String, Standing> standings = new HashMap<>();
  private volatile @Nullable Past past;

  /** Connects only when there is something to look up. */
  public Forecast(Topics topics, Map<String, Object> consumerSettings, SerdeFactory serdes) {
    this.topics = topics;
    this.consumerSettings = consumerSettings;
    this.serdes = serdes;
  }

  public boolean mayExist(String networkId) {
    return standing(networkId).mayExist();
  }

  /** Takes note of a retirement, and says whether there may be such a network. */
  public boolean retire(String networkId) {
    boolean mayExist = mayExist(networkId);
    standings.put(networkId, Standing.ABSENT);
    return mayExist;
  }

  /** Takes note of a snapshot. If it will be stale, gives the time of the one that makes it so. */
  public Optional<Instant> publish(Snapshot snapshot) {
    if (snapshot.timestamp() == null) {
      return Optional.empty();
    }
    Instant dated = snapshot.timestamp().truncatedTo(ChronoUnit.MILLIS);
    Standing before = standing(snapshot.networkId());
    standings.put(snapshot.networkId(), before.after(dated, Instant.now()));
    return Optional.ofNullable(before.time()).filter(dated::isBefore);
  }

  /** From any thread. */
  @Override
  public void close() {
    Past open = past;
    if (open != null) {
      open.consumer.wakeup();
      open.close();
    }
  }

  private Standing standing(String networkId) {
    Standing known = standings.get(networkId);
    if (known != null) {
      return known;
    }
    try {
      Past open = past;
      if (open == null) {
        open = new Past();
        past = open;
      }
      return open.lookUp(networkId);
    } catch (KafkaException e) {
      return Standing.UNKNOWN;
    }
  }

  private final class Past {
    private final Consumer<byte[], byte[]> consumer = ClientSettings.open(settings());
    private final RecentRecords certifications =
        new RecentRecords(consumer, topics.certifications());
    private final RecentRecords inputs = new RecentRecords(consumer, topics.snapshots());
    private final OutputDecoder outputDecoder = new OutputDecoder(topics, serdes);
    private final SnapshotDecoder inputDecoder = new SnapshotDecoder(serdes, Limits.STREAM);

    synchronized Standing lookUp(String networkId) {
      Standing standing = Standing.ABSENT;
      Position decided = null;
      long decidedAt = Long.MIN_VALUE;
      try {
        for (ConsumerRecord<byte[], byte[]> record : certifications.latest(networkId)) {
          OutputEvent event = outputDecoder.decode(record);
          decided = event.source().topic().equals(topics.snapshots()) ? event.source() : null;
          decidedAt = record.timestamp();
          if (event instanceof OutputEvent.OfCertification published) {
            Instant dated = published.certification().getSource().getTimestamp();
            standing = new Standing(true, dated == null ? standing.time() : dated);
          } else {
            standing = Standing.ABSENT;
          }
        }
      } catch (RecentRecords.UnknownException e) {
        standing = Standing.UNKNOWN;
      }
      try {
        for (ConsumerRecord<byte[], byte[]> record : waiting(networkId, decided, decidedAt)) {
          standing = record.value() == null ? Standing.ABSENT : after(standing, networkId, record);
        }
        return standing;
      } catch (RecentRecords.UnknownException e) {
        return new Standing(true, standing.time());
      }
    }

    /**
     * The input that arrived after the last that has a result, in whichever partitions, in order.
     */
    private List<ConsumerRecord<byte[], byte[]>> waiting(
        String networkId, @Nullable Position decided, long decidedAt) {
      List<Integer> others = new ArrayList<>(inputs.partitionsFor(networkId));
      List<ConsumerRecord<byte[], byte[]>> waiting = new ArrayList<>();
      long since = Long.MIN_VALUE;
      if (decided != null && others.remove(Integer.valueOf(decided.partition()))) {
        waiting.addAll(inputs.of(networkId, decided.partition(), decided.offset(), since));
        since = 1 + (waiting.isEmpty() ? decidedAt : waiting.get(0).timestamp());
        waiting.removeIf(record -> record.offset() == decided.offset());
      }
      for (int partition : others) {
        waiting.addAll(inputs.of(networkId, partition, 0, since));
      }
      if (waiting.stream().map(ConsumerRecord::partition).distinct().count() > 1) {
        waiting.sort(Comparator.comparingLong(ConsumerRecord::timestamp));
      }
      return waiting;
    }

    synchronized void close() {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
      outputDecoder.close();
    }

    private Standing after(
        Standing before, String networkId, ConsumerRecord<byte[], byte[]> input) {
      try {
        if (SetRecord.is(InputRecord.of(input))) {
          return new Standing(true, before.time());
        }
        Snapshot snapshot =
            inputDecoder.decode(input.topic(), networkId, input.value(), input.headers());
        return before.after(snapshot.timestamp(), Instant.ofEpochMilli(input.timestamp()));
      } catch (RefusedException willBeRejected) {
        return before;
      }
    }

    private Map<String, Object> settings() {
      Map<String, Object> settings = ClientSettings.consumer(consumerSettings);
      settings.putIfAbsent(ConsumerConfig.CLIENT_ID_CONFIG, "backbone-publish");
      settings.put(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, PATIENCE_MILLIS);
      // Each seek waits for the fetch that is under way.
      settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);
      return settings;
    }
  }
}

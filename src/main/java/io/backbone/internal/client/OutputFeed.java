package io.backbone.internal.client;

import io.backbone.internal.kafka.ClientSettings;
import io.backbone.internal.kafka.KafkaAdvice;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.message.CommandFailure;
import io.backbone.internal.message.Failures;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the committed records of the output topics for a {@link ResultJoin}. It joins no consumer
 * group, so it leaves no trace and needs no right but Read on the topics.
 */
public final class OutputFeed implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration HORIZON_INTERVAL = Duration.ofSeconds(1);

  /** The topic that is this far ahead of the other is paused, which bounds memory. */
  private static final int MOST_WAITING = 1000;

  /** Where the sets topic ended, open transactions included, at a mark of the join. */
  private record Horizon(long mark, Map<TopicPartition, Long> ends) {}

  private final Admin admin;
  private final Consumer<byte[], byte[]> consumer;
  private final Topics topics;
  private final ResultJoin join;
  private final List<TopicPartition> sets = new ArrayList<>();
  private final List<TopicPartition> certifications = new ArrayList<>();
  private final Map<TopicPartition, Long> endsAtStart = new HashMap<>();
  private @Nullable Horizon horizon;
  private Instant nextHorizon = Instant.EPOCH;

  public OutputFeed(
      Map<String, Object> consumerSettings,
      Map<String, Object> adminSettings,
      Topics topics,
      ResultJoin join) {
    Map<String, Object> settings = ClientSettings.consumer(consumerSettings);
    settings.putIfAbsent(ConsumerConfig.CLIENT_ID_CONFIG, "backbone-tail");
    this.consumer = ClientSettings.open(settings);
    this.admin = Admin.create(adminSettings);
    this.topics = topics;
    this.join = join;
  }

  /** Fixes where reading starts, and says whether the rejections can be read too. */
  public boolean start(boolean fromBeginning, boolean needsRejections) throws InterruptedException {
    sets.addAll(partitions(topics.sets()));
    certifications.addAll(partitions(topics.certifications()));
    List<TopicPartition> rejections = List.of();
    try {
      rejections = partitions(topics.rejections());
    } catch (CommandFailure e) {
      if (needsRejections || !(Failures.rootCause(e) instanceof TopicAuthorizationException)) {
        throw e;
      }
    }
    List<TopicPartition> all = new ArrayList<>(sets);
    all.addAll(certifications);
    all.addAll(rejections);
    consumer.assign(all);
    // The sets' ends come first, so that a certification past its end has its set past theirs.
    for (List<TopicPartition> topic : List.of(sets, certifications, rejections)) {
      endsAtStart.putAll(consumer.endOffsets(topic));
    }
    if (fromBeginning) {
      consumer.seekToBeginning(all);
    } else {
      endsAtStart.forEach(consumer::seek);
    }
    return !rejections.isEmpty();
  }

  /** The caller adds each record to the join, and drains it, before it polls again. */
  public ConsumerRecords<byte[], byte[]> poll() throws InterruptedException {
    int waiting = join.waitingCertifications();
    setPaused(sets, waiting == 0 && join.waitingSets() > MOST_WAITING);
    setPaused(certifications, waiting > MOST_WAITING);
    watchHorizon(waiting > 0);
    return consumer.poll(POLL);
  }

  /** Whether all that was committed at the start has been read and told. */
  public boolean isPastStart() {
    Map<TopicPartition, Long> ends = new HashMap<>(endsAtStart);
    sets.forEach(ends::remove);
    return join.waitingCertifications() == 0 && hasReached(ends);
  }

  /** From any thread: makes a call that waits for the broker throw {@code WakeupException}. */
  public void wakeUp() {
    consumer.wakeup();
    admin.close(Duration.ZERO);
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  /** A set is written before its certification commits, so it lies before any later horizon. */
  private void watchHorizon(boolean anyWaiting) throws InterruptedException {
    if (horizon != null && hasReached(horizon.ends())) {
      join.allSetsReadFor(horizon.mark());
      horizon = null;
    }
    if (!anyWaiting) {
      nextHorizon = Instant.now().plus(HORIZON_INTERVAL);
    } else if (horizon == null && Instant.now().isAfter(nextHorizon)) {
      horizon = findHorizon();
      nextHorizon = Instant.now().plus(HORIZON_INTERVAL);
    }
  }

  private @Nullable Horizon findHorizon() throws InterruptedException {
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    sets.forEach(partition -> wanted.put(partition, OffsetSpec.latest()));
    Map<TopicPartition, Long> ends = new HashMap<>();
    try {
      admin.listOffsets(wanted).all().get().forEach((where, end) -> ends.put(where, end.offset()));
      return new Horizon(join.arrivals(), ends);
    } catch (ExecutionException brokerAway) {
      return null;
    }
  }

  private boolean hasReached(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
  }

  private void setPaused(List<TopicPartition> partitions, boolean paused) {
    if (paused) {
      consumer.pause(partitions);
    } else {
      consumer.resume(partitions);
    }
  }

  private List<TopicPartition> partitions(String topic) throws InterruptedException {
    return IntStream.range(0, KafkaAdvice.partitionsOf(admin, topic, "Read"))
        .mapToObj(number -> new TopicPartition(topic, number))
        .toList();
  }
}

package io.backbone.internal.processor.health;

import io.backbone.internal.record.RegistryWait;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.processor.StateRestoreListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Looks now and then, from outside the stream threads, at whether they get anywhere. */
public final class ProgressWatch implements StateRestoreListener {
  /**
   * What the last look found.
   *
   * @param partitions of the input; 0 while the broker does not answer
   * @param awaited what keeps Kafka Streams from running, if anything does
   */
  public record Finding(
      boolean brokerAnswers, boolean stalled, long lag, int partitions, String awaited) {}

  public static final String JOINING = "the consumer group's partitions, offsets and state";

  private static final Logger LOG = LoggerFactory.getLogger(ProgressWatch.class);

  private static final Duration PURGE_INTERVAL = Duration.ofMinutes(1);

  private final KafkaStreams streams;
  private final LagProbe probe;
  private final RegistryWait registry;
  private final StartWatch start;
  private final StallDetector detector;
  private final BooleanSupplier overdue;
  private final AtomicBoolean restored = new AtomicBoolean();
  private String openTransaction = JOINING;
  private long purgedAt = System.nanoTime();
  private volatile Finding finding = new Finding(true, false, 0, 0, JOINING);

  /** {@code decidingFor} says whether some record has been at its decision for so long. */
  public ProgressWatch(
      KafkaStreams streams,
      LagProbe probe,
      RegistryWait registry,
      StartWatch start,
      Predicate<Duration> decidingFor,
      Duration timeout) {
    this.overdue = () -> decidingFor.test(timeout);
    this.start = start;
    this.streams = streams;
    this.probe = probe;
    this.registry = registry;
    this.detector = new StallDetector(timeout);
  }

  public Finding finding() {
    return finding;
  }

  /** Looks once. For one thread only. */
  public void look() throws InterruptedException {
    Finding before = finding;
    Finding now;
    try {
      now = measure();
    } catch (ExecutionException | TimeoutException | KafkaException e) {
      LOG.debug("Cannot measure the lag", e);
      detector.excuse();
      now = new Finding(false, false, before.lag(), 0, "the broker");
    }
    if (before.brokerAnswers() && !now.brokerAnswers()) {
      LOG.warn("The broker does not answer");
    } else if (!before.brokerAnswers() && now.brokerAnswers()) {
      LOG.info("The broker answers again");
    }
    if (now.stalled() && !before.stalled()) {
      LOG.error("{} records wait, and none has been committed for too long", now.lag());
    }
    finding = now;
  }

  private Finding measure() throws ExecutionException, InterruptedException, TimeoutException {
    Map<TopicPartition, LagProbe.Span> spans = probe.measure();
    List<Set<TopicPartition>> shares = shares();
    long lag =
        spans.entrySet().stream()
            .filter(span -> shares.stream().anyMatch(share -> share.contains(span.getKey())))
            .mapToLong(span -> span.getValue().lag())
            .sum();
    if (restored.getAndSet(false) || registry.outage().isPresent()) {
      detector.excuse();
    }
    // In a rebalance that never ends we own nothing, so the whole group is judged.
    boolean settled = streams.state() == KafkaStreams.State.RUNNING;
    List<Set<TopicPartition>> stuck =
        detector.observe(spans, settled ? shares : List.of(spans.keySet()), System.nanoTime());
    boolean stalled = stuck.stream().anyMatch(share -> probe.recordWaits(share, spans));
    if (!stuck.isEmpty() && !stalled) {
      detector.excuse();
    }
    // The other partitions' commits would hide a decision that never ends.
    stalled |= registry.outage().isEmpty() && overdue.getAsBoolean();
    if (System.nanoTime() - purgedAt > PURGE_INTERVAL.toNanos()) {
      purgedAt = System.nanoTime();
      probe.purgeDetour(spans);
    }
    int partitions = (int) spans.keySet().stream().filter(probe::isInput).count();
    return new Finding(true, stalled, lag, partitions, settled ? "" : awaited());
  }

  /** Another instance always has a transaction open, but not the same at two looks. */
  private String awaited() throws ExecutionException, InterruptedException, TimeoutException {
    String before = openTransaction;
    openTransaction = probe.openTransaction().orElse(JOINING);
    return openTransaction.equals(before) ? before : JOINING;
  }

  private List<Set<TopicPartition>> shares() {
    return streams.metadataForLocalThreads().stream()
        .map(
            thread ->
                thread.activeTasks().stream()
                    .flatMap(task -> task.topicPartitions().stream())
                    .collect(Collectors.toSet()))
        .toList();
  }

  @Override
  public void onRestoreStart(TopicPartition partition, String store, long from, long to) {}

  @Override
  public void onBatchRestored(TopicPartition partition, String store, long offset, long count) {
    restored.set(true);
    start.progress();
  }

  @Override
  public void onRestoreEnd(TopicPartition partition, String store, long total) {}
}

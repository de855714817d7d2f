package io.backbone.internal.monitor.page;

import io.backbone.avro.DominatingSet;
import io.backbone.internal.kafka.OutputTopic;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.RangeReader;
import io.backbone.internal.monitor.history.HistoryIndex;
import io.backbone.internal.monitor.history.HistoryIndex.Checkpoint;
import io.backbone.internal.monitor.history.Moment;
import io.backbone.internal.monitor.history.Place;
import io.backbone.internal.monitor.page.Gist.Claims;
import io.backbone.internal.record.OutputDecoder;
import io.backbone.internal.record.OutputEvent;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the {@link HistoryIndex} whole. The {@link Follower} hands it each new record. Where the
 * index ends before the follower began, this job reads the records between, and then hands over.
 */
final class Indexer implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Indexer.class);
  private static final Duration PRUNE_EVERY = Duration.ofHours(6);

  private final OutputAccess outputs;
  private final Path folder;

  /** The offset that the follower has reached in each partition. */
  private final Map<TopicPartition, Long> followed = new HashMap<>();

  /** The partitions in which the index lags, and how far it is. A network's two come together. */
  private final NavigableMap<TopicPartition, Long> lagging =
      new TreeMap<>(
          Comparator.comparingInt(TopicPartition::partition).thenComparing(TopicPartition::topic));

  private @Nullable HistoryIndex index;

  /** Whether the index is known to be of these very topics, and not of others of the same name. */
  private boolean trusted;

  private @Nullable String problem;
  private long pruneAt = System.nanoTime();

  Indexer(OutputAccess outputs, Path folder) {
    this.outputs = outputs;
    this.folder = folder;
  }

  /** Says where the follower starts. */
  synchronized void followFrom(Map<TopicPartition, Long> offsets) {
    followed.putAll(offsets);
    distrust();
  }

  synchronized void follow(ConsumerRecord<byte[], byte[]> record, @Nullable OutputEvent event) {
    TopicPartition partition = new TopicPartition(record.topic(), record.partition());
    Long expected = followed.put(partition, record.offset() + 1);
    if (!trusted || (expected != null && record.offset() < expected)) {
      distrust();
    } else if (index != null && !lagging.containsKey(partition)) {
      try {
        add(index, record, event);
      } catch (UncheckedIOException e) {
        lagging.put(partition, record.offset());
        notifyAll();
      }
    }
  }

  /** Roughly how many records the index lacks. */
  synchronized long unindexed() {
    return lagging.entrySet().stream()
        .mapToLong(lag -> Math.max(0, followed.getOrDefault(lag.getKey(), 0L) - lag.getValue()))
        .sum();
  }

  /**
   * The index, once it is whole for these partitions, or for all if none is named.
   *
   * @throws NoAnswerException if that takes longer than the caller will wait
   */
  synchronized HistoryIndex whole(Collection<TopicPartition> needed, Duration patience) {
    BooleanSupplier ready =
        () ->
            trusted
                && (needed.isEmpty()
                    ? lagging.isEmpty()
                    : needed.stream().noneMatch(lagging::containsKey));
    try {
      await(() -> ready.getAsBoolean() || problem != null, patience);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (index == null || !ready.getAsBoolean()) {
      throw new NoAnswerException(
          503,
          problem != null
              ? problem
              : "past results are still being indexed, with %d records to go"
                  .formatted(unindexed()));
    }
    return index;
  }

  @Override
  public void run() {
    Consumer<byte[], byte[]> consumer = outputs.consumer(0);
    try (RangeReader reader = new RangeReader(consumer)) {
      awaitLag(Duration.ofNanos(Long.MAX_VALUE / 2));
      while (true) {
        Retries.untilDone(() -> update(consumer, reader), this::report);
        awaitLag(PRUNE_EVERY);
      }
    } catch (InterruptedException | InterruptException stopped) {
      Thread.currentThread().interrupt();
    } finally {
      closeIndex();
    }
  }

  private void update(Consumer<byte[], byte[]> consumer, RangeReader reader) {
    try {
      HistoryIndex opened = open();
      catchUp(opened, consumer, reader);
      if (System.nanoTime() - pruneAt >= 0) {
        prune(opened, reader);
        pruneAt = System.nanoTime() + PRUNE_EVERY.toNanos();
      }
      report(null);
    } catch (UncheckedIOException e) {
      // RocksDB refuses all writes after one has failed, until it is opened again.
      closeIndex();
      throw e;
    }
  }

  private HistoryIndex open() {
    synchronized (this) {
      if (index != null) {
        return index;
      }
    }
    HistoryIndex opened = HistoryIndex.open(folder);
    synchronized (this) {
      index = opened;
    }
    return opened;
  }

  private synchronized void closeIndex() {
    distrust();
    if (index != null) {
      index.close();
      index = null;
    }
  }

  private void catchUp(HistoryIndex into, Consumer<byte[], byte[]> consumer, RangeReader reader) {
    while (true) {
      if (!isTrusted()) {
        if (!isOfTheseTopics(into, consumer, reader)) {
          LOG.info("The output topics are not those that were indexed, so their index starts anew");
          into.clear();
        }
        trust(into);
      }
      TopicPartition partition;
      long from;
      long to;
      synchronized (this) {
        if (lagging.isEmpty()) {
          return;
        }
        partition = lagging.firstKey();
        from = nextOffset(into, partition);
        to = followed.getOrDefault(partition, 0L);
      }
      if (from < to) {
        reader.read(
            partition,
            from,
            to,
            record -> {
              add(into, record, outputs.decode(record));
              advance(partition, record.offset() + 1);
            });
      }
      handOver(partition, to);
    }
  }

  /** Each partition's last indexed record must still be there, unless retention has taken it. */
  private boolean isOfTheseTopics(
      HistoryIndex into, Consumer<byte[], byte[]> consumer, RangeReader reader) {
    for (Map.Entry<TopicPartition, Long> first : firstOffsets(consumer).entrySet()) {
      TopicPartition partition = first.getKey();
      Checkpoint last = checkpoint(into, partition).orElse(null);
      if (last != null
          && last.offset() >= first.getValue()
          && reader
              .read(new Position(partition.topic(), partition.partition(), last.offset()))
              .filter(record -> record.timestamp() == last.timestamp())
              .isEmpty()) {
        return false;
      }
    }
    return true;
  }

  private void prune(HistoryIndex from, RangeReader reader) {
    Map<TopicPartition, Long> ends;
    synchronized (this) {
      ends = Map.copyOf(followed);
    }
    for (OutputTopic topic : List.of(OutputTopic.CERTIFICATIONS, OutputTopic.SETS)) {
      Map<Integer, Survivors> byPartition = new HashMap<>();
      ends.forEach(
          (partition, end) -> {
            if (topicOf(partition.topic()) == topic) {
              byPartition.put(partition.partition(), new Survivors(reader, partition, end));
            }
          });
      from.prune(
          topic,
          place -> {
            Survivors left = byPartition.get(place.partition());
            return left != null && left.lacks(place.offset());
          });
    }
  }

  private void add(
      HistoryIndex into, ConsumerRecord<byte[], byte[]> record, @Nullable OutputEvent event) {
    String id = OutputDecoder.networkId(record);
    OutputTopic topic = topicOf(record.topic());
    Place at = new Place(record.partition(), record.offset());
    long seen = record.timestamp();
    if (id != null && event instanceof OutputEvent.OfCertification published) {
      Claims claims = Gist.of(Position.of(record), seen, published.certification());
      Moment moment =
          new Moment(
              at,
              Place.of(claims.source()),
              claims.withheld() ? Moment.Kind.WITHHELD : Moment.Kind.PUBLISHED,
              claims.timeMillis(),
              seen,
              claims.size(),
              claims.cost(),
              claims.lowerBound());
      into.addResult(id, moment, published.certification().getSource().getTimestamp() != null);
    } else if (id != null && event instanceof OutputEvent.OfSet published) {
      DominatingSet set = published.set();
      into.addSet(
          id,
          at,
          seen,
          Place.of(event.source()),
          new HistoryIndex.Turnover(set.getAdded(), set.getRemoved(), set.getNames()));
    } else if (id != null && event != null && topic == OutputTopic.CERTIFICATIONS) {
      into.addRetirement(id, at, seen);
    } else {
      into.skip(topic, at, seen);
    }
  }

  private Map<TopicPartition, Long> firstOffsets(Consumer<byte[], byte[]> consumer) {
    List<TopicPartition> partitions;
    synchronized (this) {
      partitions = List.copyOf(followed.keySet());
    }
    return consumer.beginningOffsets(partitions);
  }

  private long nextOffset(HistoryIndex of, TopicPartition partition) {
    return checkpoint(of, partition).map(last -> last.offset() + 1).orElse(0L);
  }

  private Optional<Checkpoint> checkpoint(HistoryIndex of, TopicPartition partition) {
    return of.checkpoint(topicOf(partition.topic()), partition.partition());
  }

  private OutputTopic topicOf(String name) {
    return name.equals(outputs.topics().sets()) ? OutputTopic.SETS : OutputTopic.CERTIFICATIONS;
  }

  private synchronized boolean isTrusted() {
    return trusted;
  }

  private synchronized void distrust() {
    trusted = false;
    followed.keySet().forEach(partition -> lagging.putIfAbsent(partition, 0L));
    notifyAll();
  }

  private synchronized void trust(HistoryIndex checked) {
    lagging.replaceAll((partition, unknown) -> nextOffset(checked, partition));
    trusted = true;
    problem = null;
  }

  private synchronized void advance(TopicPartition partition, long offset) {
    lagging.put(partition, offset);
    problem = null;
  }

  private synchronized void handOver(TopicPartition partition, long reached) {
    if (trusted && followed.getOrDefault(partition, 0L) == reached) {
      lagging.remove(partition);
      notifyAll();
    }
  }

  private synchronized void report(@Nullable Throwable failure) {
    String now = failure == null ? null : ReadFailures.describe(failure);
    if (failure instanceof UncheckedIOException && problem == null) {
      LOG.warn("The page cannot go back in time: in {}, {}", folder, failure.getMessage());
    }
    problem = now;
    notifyAll();
  }

  private synchronized void awaitLag(Duration longest) throws InterruptedException {
    await(() -> !lagging.isEmpty(), longest);
  }

  private synchronized void await(BooleanSupplier condition, Duration longest)
      throws InterruptedException {
    long deadline = System.nanoTime() + longest.toNanos();
    for (long left; !condition.getAsBoolean() && (left = deadline - System.nanoTime()) > 0; ) {
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }
}

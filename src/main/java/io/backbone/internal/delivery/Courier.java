package io.backbone.internal.delivery;

import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.Pauses;
import io.backbone.internal.record.OutputDecoder;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;

/**
 * Carries the sets topic to one target, as a member of that target's consumer group. After any
 * exception the courier is of no further use, and a new one goes on from the bookmark.
 */
final class Courier implements ConsumerRebalanceListener {
  /** The group's consumer, the one that reads records again, and which networks count. */
  record Reading(
      Consumer<byte[], byte[]> consumer,
      Rereader rereader,
      Predicate<String> wanted,
      Shelf shelf) {}

  private static final Duration GRACE = Duration.ofSeconds(2);
  private static final long BETWEEN_STORES = Duration.ofMillis(200).toNanos();
  private static final long BETWEEN_PASSES = Duration.ofMillis(50).toNanos();

  /** While a delivery is under way, a step waits for only this part of the usual time. */
  private static final int BUSY_DIVISOR = 10;

  private final Reading reading;
  private final Consumer<byte[], byte[]> consumer;
  private final Target target;
  private final Dispatcher dispatcher;
  private final EndpointHealth health;
  private final LongSupplier clock;
  private final Map<TopicPartition, Backlog> backlogs = new HashMap<>();
  private final Map<TopicPartition, OffsetAndMetadata> stored = new HashMap<>();
  private long storedAt;
  private long passBegunAt;
  private long connectAt;
  private int connectFailures;

  Courier(
      Reading reading,
      Target target,
      Dispatcher dispatcher,
      EndpointHealth health,
      LongSupplier clock) {
    this.reading = reading;
    this.consumer = reading.consumer();
    this.target = target;
    this.dispatcher = dispatcher;
    this.health = health;
    this.clock = clock;
    storedAt = clock.getAsLong();
    passBegunAt = storedAt;
    connectAt = storedAt;
  }

  /** Starts deliveries, reads a batch and commits. With nothing to do, it waits about so long. */
  void step(Duration idle) throws InterruptedException {
    Rereader rereader = reading.rereader();
    boolean connected = reconnect();
    boolean started = connected && dispatcher.dispatch(this::store);
    long now = clock.getAsLong();
    // Looking for hungry lanes takes a look at all of them.
    if (connected && !rereader.isReading() && (!started || now - passBegunAt > BETWEEN_PASSES)) {
      passBegunAt = now;
      rereader.begin(dispatcher.owing(), this::backlog, now);
    }
    Duration brief = idle.dividedBy(BUSY_DIVISOR);
    boolean rereading = rereader.isReading();
    for (Lane lane : rereader.read(started ? Duration.ZERO : brief, now)) {
      noteLoss(lane.partition);
      dispatcher.review(lane);
    }
    boolean read = read(rereading || !dispatcher.isIdle() ? Duration.ZERO : idle);
    dispatcher.collect(read || rereading || dispatcher.isIdle() ? Duration.ZERO : brief);
    if (clock.getAsLong() - storedAt > BETWEEN_STORES) {
      store();
    }
    if (target.isConnected()
        && !backlogs.isEmpty()
        && !dispatcher.hasUntried()
        && backlogs.values().stream().allMatch(Backlog::isPastStart)) {
      health.recovered();
    }
  }

  /** Ends the deliveries that are under way, and commits. */
  void finish() throws InterruptedException {
    dispatcher.finish(GRACE);
    store();
  }

  /** Breaks off what is under way, and commits nothing. */
  void abandon() throws InterruptedException {
    dispatcher.finish(Duration.ZERO);
    forget(List.copyOf(backlogs.keySet()));
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
    if (partitions.isEmpty()) {
      return;
    }
    String topic = partitions.iterator().next().topic();
    Set<TopicPartition> all =
        consumer.partitionsFor(topic).stream()
            .map(partition -> new TopicPartition(topic, partition.partition()))
            .collect(Collectors.toSet());
    all.addAll(partitions);
    Map<TopicPartition, Bookmark> bookmarks = new HashMap<>();
    consumer
        .committed(all)
        .forEach(
            (partition, offset) -> {
              if (offset != null) {
                bookmarks.put(partition, Bookmark.of(offset));
              }
            });
    int original =
        bookmarks.values().stream()
            .mapToInt(Bookmark::partitions)
            .filter(count -> count > 0)
            .min()
            .orElse(all.size());
    Map<TopicPartition, Long> beginnings = consumer.beginningOffsets(partitions);
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    Map<TopicPartition, OffsetAndMetadata> joined = new HashMap<>();
    for (TopicPartition partition : partitions) {
      long beginning = Objects.requireNonNull(beginnings.get(partition));
      long end = Objects.requireNonNull(ends.get(partition));
      Bookmark bookmark = bookmarks.get(partition);
      if (bookmark == null || bookmark.pivot() > end) {
        // All in a partition that was added later came after the target did.
        boolean added = bookmark == null && partition.partition() >= original;
        bookmark = Bookmark.at(added ? beginning : end, !added, original);
        joined.put(partition, bookmark.toOffset());
      } else if (bookmark.oldestOwed() < beginning) {
        noteLoss(partition);
      }
      Backlog backlog =
          new Backlog(
              partition, bookmark, original, target.forgets(), beginning, end, reading.shelf());
      backlogs.put(partition, backlog);
      consumer.seek(partition, backlog.frontier());
    }
    commit(joined);
  }

  /** The next owner must not overtake a delivery that is still under way here. */
  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
    try {
      if (!backlogs.isEmpty()) {
        finish();
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
    forget(partitions);
  }

  @Override
  public void onPartitionsLost(Collection<TopicPartition> partitions) {
    try {
      abandon();
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  private void forget(Collection<TopicPartition> partitions) {
    reading.rereader().stop();
    for (Lane lane : dispatcher.owing()) {
      if (partitions.contains(lane.partition)) {
        dispatcher.forget(lane);
      }
    }
    for (TopicPartition partition : partitions) {
      Backlog backlog = backlogs.remove(partition);
      if (backlog != null) {
        backlog.lanes().forEach(lane -> target.release(lane.networkId));
      }
    }
    partitions.forEach(stored::remove);
  }

  /** Says whether the target is connected. */
  private boolean reconnect() throws InterruptedException {
    if (!target.isConnected() && dispatcher.isIdle() && clock.getAsLong() - connectAt >= 0) {
      EndpointException outcome = new EndpointException("the connection is lost");
      try {
        target.connect();
        connectFailures = 0;
        for (Backlog backlog : backlogs.values()) {
          backlog.repeatCurrent();
          review(backlog);
        }
      } catch (EndpointException e) {
        health.failed(String.valueOf(e.getMessage()));
        outcome = e;
      }
      // After a success too, in case the broker hangs up at once.
      connectAt = clock.getAsLong() + Pauses.after(++connectFailures, outcome).toNanos();
    }
    return target.isConnected();
  }

  /** Says whether there was anything. */
  private boolean read(Duration longest) {
    boolean any = false;
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(longest)) {
      any = true;
      String network = OutputDecoder.networkId(record);
      if (network != null && reading.wanted().test(network)) {
        Backlog backlog = backlog(new TopicPartition(record.topic(), record.partition()));
        Lane lane = backlog.read(network, record);
        if (!backlog.isSurveying()) {
          dispatcher.review(lane);
        }
      }
    }
    for (Map.Entry<TopicPartition, Backlog> each : backlogs.entrySet()) {
      Backlog backlog = each.getValue();
      if (backlog.reached(consumer.position(each.getKey()))) {
        any = true;
        review(backlog);
        if (backlog.hasLostRecords()) {
          noteLoss(each.getKey());
        }
      }
    }
    return any;
  }

  private void review(Backlog backlog) {
    if (!backlog.isSurveying()) {
      backlog.lanes().stream()
          .filter(Lane::owes)
          .sorted(Comparator.comparingLong(Lane::owedFrom))
          .forEach(dispatcher::review);
    }
  }

  private void store() {
    Map<TopicPartition, List<Lane>> owing =
        dispatcher.owing().stream().collect(Collectors.groupingBy(lane -> lane.partition));
    Map<TopicPartition, OffsetAndMetadata> changed = new HashMap<>();
    backlogs.forEach(
        (partition, backlog) -> {
          if (!backlog.isSurveying()) {
            OffsetAndMetadata offset =
                backlog.bookmark(owing.getOrDefault(partition, List.of())).toOffset();
            if (!offset.equals(stored.get(partition))) {
              changed.put(partition, offset);
            }
          }
        });
    commit(changed);
    dispatcher.stored();
    storedAt = clock.getAsLong();
  }

  private void commit(Map<TopicPartition, OffsetAndMetadata> offsets) {
    if (!offsets.isEmpty()) {
      consumer.commitSync(offsets);
      stored.putAll(offsets);
    }
  }

  private void noteLoss(TopicPartition partition) {
    health.note("some results had left " + partition.topic() + " before they were delivered");
  }

  private Backlog backlog(TopicPartition partition) {
    return Objects.requireNonNull(backlogs.get(partition));
  }
}

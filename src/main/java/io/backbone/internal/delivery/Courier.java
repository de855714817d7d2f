package io.backbone.internal.delivery;

import io.backbone.internal.endpoint.Backoff;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.message.UserText;
import io.backbone.internal.record.OutputDecoder;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Carries the sets topic to one target, as a member of that target's consumer group.
 *
 * <p>A network's result goes out only after its last one is in the stored bookmark. So a crash can
 * repeat the last delivery of a network, but never an older one. After any exception the courier is
 * of no further use, and a new one goes on from the bookmark.
 */
final class Courier implements ConsumerRebalanceListener {
  /** With this many networks failing it is the target that is down. It also bounds a bookmark. */
  static final int MOST_HELD = 32;

  private static final Duration POLL = Duration.ofMillis(200);

  /** A delivery, and the record that it was made from. */
  private record Parcel(TopicPartition partition, long offset, Delivery delivery) {}

  private final Consumer<byte[], byte[]> consumer;
  private final Function<ConsumerRecord<byte[], byte[]>, Optional<Delivery>> unpack;
  private final Target target;
  private final EndpointHealth health;
  private final Backoff retries;
  private final BooleanSupplier stopping;
  private final Map<TopicPartition, Cursor> cursors = new HashMap<>();
  private final Map<TopicPartition, Bookmark> stored = new HashMap<>();
  private final Set<String> deliveredSinceStore = new HashSet<>();
  private final Deque<Parcel> held = new ArrayDeque<>();

  /** A record for which {@code unpack} gives nothing is passed over. */
  Courier(
      Consumer<byte[], byte[]> consumer,
      Function<ConsumerRecord<byte[], byte[]>, Optional<Delivery>> unpack,
      Target target,
      EndpointHealth health,
      Backoff retries,
      BooleanSupplier stopping) {
    this.consumer = consumer;
    this.unpack = unpack;
    this.target = target;
    this.health = health;
    this.retries = retries;
    this.stopping = stopping;
  }

  /** Reads and delivers one batch, tries a held delivery again if that is due, and commits. */
  void step() throws InterruptedException {
    reconnect();
    if (target.isConnected() && held.size() < MOST_HELD) {
      consumer.resume(consumer.assignment());
    } else {
      consumer.pause(consumer.assignment());
    }
    if (take(consumer.poll(held.isEmpty() || !retries.isDue() ? POLL : Duration.ZERO))) {
      cursors.forEach((partition, cursor) -> cursor.reached(consumer.position(partition)));
    }
    retryHeld();
    store();
    cursors.forEach(
        (partition, cursor) -> {
          if (consumer.position(partition) != cursor.position()) {
            consumer.seek(partition, cursor.position());
          }
        });
    if (held.isEmpty()
        && target.isConnected()
        && !cursors.isEmpty()
        && cursors.values().stream().allMatch(Cursor::isPastStart)) {
      health.recovered();
    }
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
    Map<TopicPartition, OffsetAndMetadata> committed = consumer.committed(Set.copyOf(partitions));
    Map<TopicPartition, Long> beginnings = consumer.beginningOffsets(partitions);
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    for (TopicPartition partition : partitions) {
      long beginning = Objects.requireNonNull(beginnings.get(partition));
      long end = Objects.requireNonNull(ends.get(partition));
      OffsetAndMetadata offset = committed.get(partition);
      Bookmark bookmark = offset == null ? null : Bookmark.of(offset);
      if (bookmark == null || bookmark.frontier() > end) {
        bookmark = Bookmark.ofNewTarget(end);
      } else if (bookmark.oldestOwed() < beginning) {
        health.note("some results had left " + partition.topic() + " before they were delivered");
      }
      Cursor cursor = new Cursor(bookmark, target.forgets(), beginning, end);
      cursors.put(partition, cursor);
      consumer.seek(partition, cursor.position());
    }
  }

  /** Each step ends with a commit, so there is nothing to save. */
  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
    partitions.forEach(cursors::remove);
    partitions.forEach(stored::remove);
    held.removeIf(parcel -> partitions.contains(parcel.partition()));
  }

  private void reconnect() {
    if (!target.isConnected() && retries.isDue()) {
      try {
        target.connect();
        // Else a message that makes the broker hang up would have all the others sent for ever.
        if (held.isEmpty()) {
          retries.reset();
        } else {
          retries.fail();
        }
        for (Map.Entry<TopicPartition, Cursor> each : cursors.entrySet()) {
          each.getValue().repeatCurrent();
          consumer.seek(each.getKey(), each.getValue().position());
        }
      } catch (EndpointException e) {
        fail(String.valueOf(e.getMessage()));
      }
    }
  }

  /** Says whether it got through the whole batch. */
  private boolean take(ConsumerRecords<byte[], byte[]> records) throws InterruptedException {
    for (TopicPartition partition : records.partitions()) {
      Cursor cursor = cursor(partition);
      for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
        if (stopping.getAsBoolean() || !target.isConnected() || held.size() >= MOST_HELD) {
          return false;
        }
        String network = OutputDecoder.networkId(record);
        if (network != null && cursor.isOwed(network, record.offset(), record.value() == null)) {
          Optional<Delivery> delivery = unpack.apply(record);
          if (delivery.isEmpty()) {
            cursor.delivered(network, record.offset());
          } else {
            deliver(new Parcel(partition, record.offset(), delivery.get()));
          }
        }
      }
    }
    return true;
  }

  private void retryHeld() throws InterruptedException {
    if (!held.isEmpty()
        && retries.isDue()
        && target.isConnected()
        && !stopping.getAsBoolean()
        && deliver(held.removeFirst())) {
      retries.reset();
    }
  }

  private boolean deliver(Parcel parcel) throws InterruptedException {
    String network = parcel.delivery().networkId();
    if (deliveredSinceStore.contains(network)) {
      store();
    }
    // A try that fails may have arrived all the same.
    deliveredSinceStore.add(network);
    try {
      target.deliver(parcel.delivery());
    } catch (EndpointException e) {
      cursor(parcel.partition()).hold(network, parcel.offset());
      held.addLast(parcel);
      fail(e.getMessage() + ", for the network " + UserText.quote(network));
      return false;
    }
    cursor(parcel.partition()).delivered(network, parcel.offset());
    health.countMessage();
    if (held.isEmpty()) {
      health.succeeded();
    }
    return true;
  }

  private void fail(String problem) {
    health.failed(problem);
    // New failures must not put off the retry of older ones.
    if (retries.isDue()) {
      retries.fail();
    }
  }

  private void store() {
    Map<TopicPartition, OffsetAndMetadata> changed = new HashMap<>();
    cursors.forEach(
        (partition, cursor) -> {
          Bookmark bookmark = cursor.bookmark();
          if (!bookmark.equals(stored.put(partition, bookmark))) {
            changed.put(partition, bookmark.toOffset());
          }
        });
    if (!changed.isEmpty()) {
      consumer.commitSync(changed);
    }
    deliveredSinceStore.clear();
  }

  private Cursor cursor(TopicPartition partition) {
    return Objects.requireNonNull(cursors.get(partition));
  }
}

package io.backbone.internal.processor;

import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.thread.Daemons;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decodes and digests a backlog on a spare core while the stream thread solves. Nobody waits for
 * it: a record that it has not reached, or could not read, is decoded in its turn as usual.
 */
final class DecodeAhead {
  private static final Logger LOG = LoggerFactory.getLogger(DecodeAhead.class);

  /** The stream thread is through fewer records before another thread has woken. */
  private static final int FEWEST_RECORDS = 16;

  private static final int MOST_BYTES = 4 << 20;

  private final SnapshotDecoder decoder;
  private final Executor executor;

  /** By the identity of the record's value. It holds one poll's at most. */
  @SuppressWarnings("ArrayAsKeyOfSetOrMap")
  private final Map<byte[], Snapshot> decoded = new ConcurrentHashMap<>();

  DecodeAhead(SnapshotDecoder decoder, Executor executor) {
    this.decoder = decoder;
    this.executor = executor;
  }

  /** Does nothing where the stream threads take all the cores. */
  static DecodeAhead beside(int streamThreads, SnapshotDecoder decoder) {
    if (streamThreads >= Runtime.getRuntime().availableProcessors()) {
      return new DecodeAhead(decoder, work -> {});
    }
    return new DecodeAhead(
        decoder,
        new ThreadPoolExecutor(
            0,
            1,
            1,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(1),
            Daemons.named("backbone-decoder"),
            new ThreadPoolExecutor.DiscardOldestPolicy()));
  }

  void offer(ConsumerRecords<byte[], byte[]> polled) {
    List<ConsumerRecord<byte[], byte[]>> chosen = new ArrayList<>();
    long bytes = 0;
    for (ConsumerRecord<byte[], byte[]> record : polled) {
      byte[] value = record.value();
      bytes += value == null ? 0 : value.length;
      // Headers are read lazily, so two threads must not share them.
      if (value != null && bytes <= MOST_BYTES && !record.headers().iterator().hasNext()) {
        chosen.add(record);
      }
    }
    if (chosen.size() >= FEWEST_RECORDS) {
      executor.execute(() -> decode(chosen));
    }
  }

  /** The snapshot in this very array, if it is ready. */
  @Nullable Snapshot take(byte @Nullable [] value) {
    return value == null ? null : decoded.remove(value);
  }

  /** Ends at the first fault, which may be an outage of the registry. */
  private void decode(List<ConsumerRecord<byte[], byte[]>> records) {
    decoded.clear();
    try {
      for (ConsumerRecord<byte[], byte[]> record : records) {
        String networkId = decoder.networkId(record.key());
        Snapshot snapshot =
            decoder.decode(record.topic(), networkId, record.value(), new RecordHeaders());
        snapshot.network().digest();
        decoded.put(record.value(), snapshot);
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      LOG.trace("The stream thread will meet this fault itself", e);
    }
  }
}

package io.backbone.internal.monitor.page;

import io.backbone.internal.kafka.RangeReader;
import io.backbone.internal.monitor.page.Directory.Side;
import io.backbone.internal.record.OutputDecoder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Fills the directory from the results of earlier runs. It reads each partition backwards in
 * stretches, so the page is current at once however long the topics are, and quiet networks follow.
 */
final class LookBack implements Runnable {
  private static final int FIRST_STRETCH = 200;
  private static final int LONGEST_STRETCH = 10_000;

  private record Stretch(TopicPartition partition, long end, int length) {}

  private record Found(String networkId, Gist gist) {}

  private final OutputAccess outputs;
  private final Directory directory;
  private final long mostRecords;
  private final Queue<Stretch> stretches = new ArrayDeque<>();
  private final Map<Side, Long> recordsRead = new EnumMap<>(Side.class);
  private volatile @Nullable String problem;

  LookBack(
      OutputAccess outputs, Directory directory, Map<TopicPartition, Long> ends, long mostRecords) {
    this.outputs = outputs;
    this.directory = directory;
    this.mostRecords = mostRecords;
    ends.forEach(
        (partition, end) -> {
          if (end > 0) {
            stretches.add(new Stretch(partition, end, FIRST_STRETCH));
          }
        });
  }

  /** What keeps it from reading, or null. */
  @Nullable String problem() {
    return problem;
  }

  @Override
  public void run() {
    try (RangeReader reader = new RangeReader(outputs.consumer(0))) {
      while (!stretches.isEmpty()) {
        long start = System.nanoTime();
        boolean longest = stretches.element().length() == LONGEST_STRETCH;
        Retries.untilDone(
            () -> read(stretches.element(), reader),
            failure -> {
              problem = ReadFailures.describe(failure);
              // A partition that cannot be read holds up no other.
              stretches.add(stretches.remove());
            });
        stretches.remove();
        problem = null;
        if (longest) {
          // The processor is restoring its own state, and comes first.
          TimeUnit.NANOSECONDS.sleep(System.nanoTime() - start);
        }
      }
    } catch (InterruptedException | InterruptException stopped) {
      Thread.currentThread().interrupt();
    } finally {
      directory.endLookBack();
    }
  }

  private void read(Stretch stretch, RangeReader reader) {
    TopicPartition partition = stretch.partition();
    Side side = outputs.side(partition.topic());
    if (recordsRead.getOrDefault(side, 0L) >= mostRecords) {
      return;
    }
    long from = Math.max(0, stretch.end() - stretch.length());
    Deque<Found> newestFirst = new ArrayDeque<>();
    boolean more =
        reader.read(
            partition,
            from,
            stretch.end(),
            record -> {
              recordsRead.merge(side, 1L, Long::sum);
              String id = OutputDecoder.networkId(record);
              if (id != null && directory.wantsOlder(side, id, partition.partition())) {
                Gist gist = Gist.of(record, outputs.decode(record));
                if (gist != null) {
                  newestFirst.push(new Found(id, gist));
                }
              }
            });
    newestFirst.forEach(found -> directory.addOlder(side, found.networkId(), found.gist()));
    if (more) {
      stretches.add(new Stretch(partition, from, Math.min(LONGEST_STRETCH, 4 * stretch.length())));
    }
  }
}

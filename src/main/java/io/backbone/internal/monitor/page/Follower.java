package io.backbone.internal.monitor.page;

import io.backbone.internal.kafka.Topics;
import io.backbone.internal.monitor.http.Worker;
import io.backbone.internal.record.OutputDecoder;
import io.backbone.internal.record.OutputEvent;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads new records of every partition of the output topics, whichever instance wrote them. It
 * starts at their ends, and has a {@link LookBack} read what came before.
 */
final class Follower implements Runnable {
  /**
   * How well it keeps up.
   *
   * @param problem what keeps it from reading, or null
   * @param behind records yet to be read, as last measured
   */
  record Progress(@Nullable String problem, long behind) {}

  private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
  private static final int GATHER_MILLIS = 250;
  private static final Duration POLL = Duration.ofSeconds(1);

  private static final long REJECTIONS_READ_BACK = 1_000;
  private static final long SURVEY_NANOS = TimeUnit.SECONDS.toNanos(3);

  private final OutputAccess outputs;
  private final Directory directory;
  private final RecentRejections rejections;
  private final Indexer indexer;
  private final long lookBackRecords;
  private final Queue<ConsumerRecord<byte[], byte[]>> unread = new ArrayDeque<>();
  private volatile Progress progress = new Progress(null, 0);
  private @Nullable LookBack lookBack;
  private @Nullable Worker lookingBack;

  Follower(
      OutputAccess outputs,
      Directory directory,
      RecentRejections rejections,
      Indexer indexer,
      long lookBackRecords) {
    this.outputs = outputs;
    this.directory = directory;
    this.rejections = rejections;
    this.indexer = indexer;
    this.lookBackRecords = lookBackRecords;
  }

  Progress progress() {
    return progress;
  }

  @Override
  public void run() {
    try (Consumer<byte[], byte[]> consumer = outputs.consumer(GATHER_MILLIS)) {
      while (true) {
        Retries.untilDone(() -> followForAWhile(consumer), this::report);
      }
    } catch (InterruptedException | InterruptException stopped) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      report(e);
    } finally {
      if (lookingBack != null) {
        Thread.interrupted();
        lookingBack.close();
      }
    }
  }

  private void followForAWhile(Consumer<byte[], byte[]> consumer) {
    takeUnread();
    survey(consumer);
    long nextSurvey = System.nanoTime() + SURVEY_NANOS;
    while (System.nanoTime() - nextSurvey < 0) {
      consumer.poll(POLL).forEach(unread::add);
      takeUnread();
    }
  }

  /** A record stays in the queue until it has been taken, so a registry outage loses none. */
  private void takeUnread() {
    for (ConsumerRecord<byte[], byte[]> record; (record = unread.peek()) != null; unread.remove()) {
      if (record.topic().equals(outputs.topics().rejections())) {
        directory.addRejection(rejections.add(record));
        continue;
      }
      String id = OutputDecoder.networkId(record);
      OutputEvent event = outputs.decode(record);
      // First, so that whatever is listed can be found in the past too.
      indexer.follow(record, event);
      Gist gist = Gist.of(record, event);
      if (id != null && gist != null) {
        directory.addNewer(outputs.side(record.topic()), id, gist);
      }
    }
  }

  /** Finds new partitions and measures the lag. Unlike a poll, this notices a missing broker. */
  private void survey(Consumer<byte[], byte[]> consumer) {
    Topics topics = outputs.topics();
    Set<TopicPartition> partitions = new HashSet<>(consumer.assignment());
    for (String topic : List.of(topics.certifications(), topics.sets(), topics.rejections())) {
      for (PartitionInfo partition : consumer.partitionsFor(topic)) {
        partitions.add(new TopicPartition(topic, partition.partition()));
      }
    }
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    if (!partitions.equals(consumer.assignment())) {
      consumer.assign(partitions);
    }
    if (partitions.isEmpty()) {
      progress = new Progress("the output topics do not exist", 0);
      return;
    }
    if (lookBack == null) {
      startAt(ends, consumer);
    }
    long behind = 0;
    for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
      behind += Math.max(0, end.getValue() - consumer.position(end.getKey()));
    }
    progress = new Progress(lookBack == null ? null : lookBack.problem(), behind);
  }

  private void startAt(Map<TopicPartition, Long> ends, Consumer<byte[], byte[]> consumer) {
    Map<TopicPartition, Long> results = new HashMap<>();
    ends.forEach(
        (partition, end) -> {
          if (partition.topic().equals(outputs.topics().rejections())) {
            consumer.seek(partition, Math.max(0, end - REJECTIONS_READ_BACK));
          } else {
            consumer.seek(partition, end);
            results.put(partition, end);
          }
        });
    indexer.followFrom(results);
    lookBack = new LookBack(outputs, directory, results, lookBackRecords);
    lookingBack = new Worker("backbone-page-look-back", lookBack);
  }

  private void report(Throwable failure) {
    String problem = ReadFailures.describe(failure);
    if (!problem.equals(progress.problem())) {
      LOG.warn("The page is not up to date: {}", problem);
    }
    progress = new Progress(problem, progress.behind());
  }
}

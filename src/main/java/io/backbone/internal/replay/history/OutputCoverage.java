package io.backbone.internal.replay.history;

import io.backbone.internal.kafka.OutputTopic;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.processor.ProcessorConfig;
import io.backbone.internal.record.Detour;
import io.backbone.internal.record.InputRecord;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Utils;

/**
 * Fixes how much of the live output topics is read, and knows for which input records that much
 * must hold the outcome.
 */
public final class OutputCoverage {
  /** Why an outcome, or half of it, is not there. */
  public enum Absence {
    /** The live processor has not finished the record. */
    PENDING,
    /** Retention or compaction may have deleted it. */
    EXPIRED,
    UNEXPLAINED
  }

  /** What is read of one output partition. */
  static final class Stretch {
    private final OutputTopic topic;
    private final TopicPartition partition;
    private final long start;
    private final long settled;
    private final long end;

    /** By input partition, the first offset named since the last deleted record. */
    private final Map<Integer, Long> firstSources = new HashMap<>();

    private boolean lostHead;

    /** Transactions with a record before {@code settled} have all of theirs before the ends. */
    private Stretch(
        OutputTopic topic, TopicPartition partition, long start, long settled, long end) {
      this.topic = topic;
      this.partition = partition;
      this.start = start;
      this.settled = settled;
      this.end = Math.max(start, end);
      this.lostHead = start > 0;
    }

    OutputTopic topic() {
      return topic;
    }

    TopicPartition partition() {
      return partition;
    }

    long start() {
      return start;
    }

    long end() {
      return end;
    }

    /** Records that were still to be read have been deleted. */
    void lose() {
      lostHead = true;
      firstSources.clear();
    }

    private boolean mayHaveLost(Position input) {
      return lostHead
          && input.offset() < firstSources.getOrDefault(input.partition(), Long.MAX_VALUE);
    }
  }

  private static final Duration PAUSE = Duration.ofMillis(50);
  private static final Duration TRANSACTION_WAIT = Duration.ofSeconds(15);

  private final Job job;
  private final Map<OutputTopic, List<Stretch>> stretches = new EnumMap<>(OutputTopic.class);
  private final Map<OutputTopic, Retention> retentions = new EnumMap<>(OutputTopic.class);
  private final Map<Integer, Long> committed;
  private final Map<Integer, Long> answered = new HashMap<>();
  private final Set<Position> detoured = new HashSet<>();
  private final long[] inputEnds;
  private boolean heldUp;

  /**
   * The order matters: what the processor had committed, then its detour, then its outputs, then
   * its input.
   */
  OutputCoverage(Job job) {
    this.job = job;
    Log log = job.log();
    Topics live = job.live();
    committed = log.committed(job.applicationId(), live.snapshots());
    readDetour();
    for (OutputTopic topic : OutputTopic.values()) {
      if (log.exists(topic.in(live))) {
        retentions.put(topic, Retention.of(log.config(topic.in(live)), Instant.now()));
      } else {
        job.progress().note("the live topic " + topic.in(live) + " does not exist");
      }
    }
    job.progress().begin("waiting for open transactions", 0);
    Map<OutputTopic, long[]> settled = endsOnceReadable();
    Map<OutputTopic, long[]> ends = heldUp ? settled : endsOnceReadable();
    ends.forEach(
        (topic, end) -> {
          long[] starts = log.offsets(topic.in(live), Log.Mark.FIRST);
          long[] before = Arrays.copyOf(settled.getOrDefault(topic, end), end.length);
          List<Stretch> partitions = new ArrayList<>();
          for (int p = 0; p < end.length; p++) {
            TopicPartition partition = new TopicPartition(topic.in(live), p);
            partitions.add(new Stretch(topic, partition, starts[p], before[p], end[p]));
          }
          stretches.put(topic, partitions);
        });
    inputEnds = log.offsets(live.snapshots(), Log.Mark.END);
  }

  List<Stretch> stretches() {
    return stretches.values().stream().flatMap(List::stream).toList();
  }

  public boolean hasAllTopics() {
    return retentions.size() == OutputTopic.values().length;
  }

  /** Whether the processor's own word says how far it has come. */
  public boolean knowsGroup() {
    return !committed.isEmpty();
  }

  /**
   * Whether an input may rightly lack an outcome although a later one of its partition has its own.
   */
  boolean hasHoles() {
    return !detoured.isEmpty()
        || !hasAllTopics()
        || retentions.values().stream().anyMatch(Retention::compacts)
        || stretches().stream().anyMatch(stretch -> stretch.lostHead);
  }

  boolean wasWritten(Position input) {
    return input.partition() >= 0
        && input.partition() < inputEnds.length
        && input.offset() >= 0
        && input.offset() < inputEnds[input.partition()];
  }

  /** Learns from an output record, at this offset of the stretch, that names this input. */
  void saw(Stretch stretch, long offset, Position input) {
    stretch.firstSources.putIfAbsent(input.partition(), input.offset());
    if (offset < stretch.settled) {
      answered.merge(input.partition(), input.offset() + 1, Math::max);
    }
  }

  /** Why none of these topics has a record for the input. */
  public Absence explain(InputRecord input, Set<OutputTopic> lacking) {
    int partition = input.position().partition();
    long finished = committed.getOrDefault(partition, answered.getOrDefault(partition, 0L));
    if (heldUp || input.position().offset() >= finished || detoured.contains(input.position())) {
      return Absence.PENDING;
    }
    return lacking.stream().anyMatch(topic -> mayHaveExpired(topic, input))
        ? Absence.EXPIRED
        : Absence.UNEXPLAINED;
  }

  /**
   * The first offset that the processor says it has not reached; the largest if it says nothing.
   */
  long committed(int partition) {
    return committed.getOrDefault(partition, Long.MAX_VALUE);
  }

  /**
   * Whether an input of unknown key may have an outcome, written after this time, that is unseen.
   */
  boolean mayLackOutcome(Position input, long notBefore) {
    InputRecord unknown = new InputRecord(input, notBefore, null, null, new RecordHeaders());
    return heldUp
        || Arrays.stream(OutputTopic.values()).anyMatch(topic -> mayHaveExpired(topic, unknown));
  }

  private boolean mayHaveExpired(OutputTopic topic, InputRecord input) {
    Retention retention = retentions.get(topic);
    List<Stretch> candidates = stretches.get(topic);
    if (retention == null
        || candidates == null
        || (retention.compacts() && input.timestamp() <= retention.wholeSince())) {
      return true;
    }
    // Any partition may be the network's, since it keeps the one that it had when others are added.
    return input.timestamp() <= retention.keptSince()
        && candidates.stream().anyMatch(stretch -> stretch.mayHaveLost(input.position()));
  }

  /** The processor's offset in the input is past a record that is still on its detour. */
  private void readDetour() {
    String detour = ProcessorConfig.detour(job.applicationId());
    try {
      if (!job.log().exists(detour)) {
        return;
      }
      Map<Integer, Long> done = job.log().committed(job.applicationId(), detour);
      long[] ends =
          awaitStable(
              detour,
              job.log().offsets(detour, Log.Mark.END),
              System.nanoTime() + TRANSACTION_WAIT.toNanos());
      for (int p = 0; p < ends.length; p++) {
        job.readEveryNetwork(
            new TopicPartition(detour, p),
            done.getOrDefault(p, 0L),
            ends[p],
            record ->
                detoured.add(
                    Detour.unwrap(InputRecord.of(record), job.live().snapshots()).position()),
            lost -> {});
      }
    } catch (ReplayException | TopicAuthorizationException e) {
      job.progress()
          .note(
              "a record that is still in "
                  + detour
                  + " will seem to have no outcome; grant Read on it");
    }
  }

  /** The present ends, once the transactions before them are over, or else what can be read. */
  private Map<OutputTopic, long[]> endsOnceReadable() {
    Map<OutputTopic, long[]> ends = new EnumMap<>(OutputTopic.class);
    for (OutputTopic topic : retentions.keySet()) {
      ends.put(topic, job.log().offsets(topic.in(job.live()), Log.Mark.END));
    }
    long deadline = System.nanoTime() + TRANSACTION_WAIT.toNanos();
    ends.replaceAll((topic, end) -> awaitStable(topic.in(job.live()), end, deadline));
    return ends;
  }

  private long[] awaitStable(String topic, long[] ends, long deadline) {
    while (true) {
      long[] stable = job.log().offsets(topic, Log.Mark.STABLE_END);
      long[] readable = new long[ends.length];
      Arrays.setAll(readable, p -> Math.min(ends[p], stable[p]));
      if (Arrays.equals(readable, ends)) {
        return ends;
      }
      if (System.nanoTime() - deadline > 0) {
        heldUp = true;
        job.progress()
            .note(
                "an open transaction hides the end of %s, so a missing outcome counts as pending"
                    .formatted(topic));
        return readable;
      }
      Utils.sleep(PAUSE.toMillis());
    }
  }
}

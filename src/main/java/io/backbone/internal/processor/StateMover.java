package io.backbone.internal.processor;

import static java.util.Objects.requireNonNullElse;

import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.kafka.ClusterException;
import io.backbone.internal.message.Failures;
import io.backbone.internal.processor.health.StartWatch;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.UnknownMemberIdException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings each network's state to its home, while no instance is processing. That is due after the
 * input has gained partitions, and once for the state of releases up to 0.2.0, which stayed
 * wherever a producer's records arrived.
 *
 * <p>It is done when the group has an offset in every partition of the detour, and no instance
 * joins the group before that. Each move is atomic, so after a crash the next start goes on.
 */
final class StateMover {
  private static final Logger LOG = LoggerFactory.getLogger(StateMover.class);

  private static final Duration PAUSE = Duration.ofMillis(250);

  /** An instance that was outbid gives the other so long to finish. */
  private static final Duration OTHER_MOVER = Duration.ofMinutes(2);

  private final ProcessorConfig config;
  private final StreamsSettings settings;
  private final Admin admin;
  private final StartWatch watch;
  private final int partitions;

  StateMover(
      ProcessorConfig config,
      StreamsSettings settings,
      Admin admin,
      StartWatch watch,
      int partitions) {
    this.config = config;
    this.settings = settings;
    this.admin = admin;
    this.watch = watch;
    this.partitions = partitions;
  }

  /** Returns when the state is laid out for this many partitions, by whichever instance. */
  void run() throws InterruptedException {
    for (long notBefore = System.nanoTime(); ; Thread.sleep(PAUSE.toMillis())) {
      try {
        if (unmarked().isEmpty() || (System.nanoTime() - notBefore >= 0 && layOut())) {
          return;
        }
      } catch (KafkaException e) {
        if (Failures.causes(e).stream().anyMatch(StateMover::isOutbid)) {
          watch.waitFor("another instance to move the state");
          notBefore = System.nanoTime() + OTHER_MOVER.toNanos();
        } else if (Failures.causes(e).stream().anyMatch(RetriableException.class::isInstance)) {
          watch.waitFor("the broker: " + Failures.describe(e));
        } else {
          throw requireNonNullElse(Diagnosis.of(e, config), e);
        }
      }
    }
  }

  private static boolean isOutbid(Throwable failure) {
    return failure instanceof ProducerFencedException
        || failure instanceof InvalidProducerEpochException;
  }

  private boolean layOut() throws InterruptedException {
    if (hasMembers()) {
      watch.waitFor(
          "the other instances of "
              + config.applicationId()
              + " to let go of the state; those of release 0.2.0 or earlier must be stopped");
      return false;
    }
    grow(config.changelog());
    grow(config.detour());
    if (!move()) {
      return false;
    }
    Map<TopicPartition, OffsetAndMetadata> starts = new HashMap<>();
    offsets(unmarked(), OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED)
        .forEach((partition, start) -> starts.put(partition, new OffsetAndMetadata(start)));
    try {
      await(admin.alterConsumerGroupOffsets(config.applicationId(), starts).all());
      return true;
    } catch (UnknownMemberIdException anotherWasQuicker) {
      return false;
    }
  }

  private Set<TopicPartition> unmarked() throws InterruptedException {
    Map<TopicPartition, OffsetAndMetadata> committed =
        await(
            admin.listConsumerGroupOffsets(config.applicationId()).partitionsToOffsetAndMetadata());
    Set<TopicPartition> unmarked = partitionsOf(config.detour());
    unmarked.removeIf(partition -> committed.get(partition) != null);
    return unmarked;
  }

  private boolean hasMembers() throws InterruptedException {
    try {
      return await(admin.describeConsumerGroups(List.of(config.applicationId())).all())
          .values()
          .stream()
          .anyMatch(group -> !group.members().isEmpty());
    } catch (GroupIdNotFoundException firstStart) {
      return false;
    }
  }

  private void grow(String topic) throws InterruptedException {
    try {
      if (countOf(topic) < partitions) {
        await(admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions))).all());
      }
    } catch (InvalidPartitionsException anotherWasQuicker) {
      LOG.debug("{} has its partitions already", topic);
    } catch (AuthorizationException e) {
      throw new ClusterException(
          "no right to add partitions to the topic %s; grant Alter on it, or raise it to %d partitions as the input has"
              .formatted(topic, partitions),
          e);
    }
  }

  /** False while the transaction of a crashed instance leaves the state in doubt. */
  private boolean move() throws InterruptedException {
    Set<TopicPartition> changelog = partitionsOf(config.changelog());
    if (ends(changelog, IsolationLevel.READ_UNCOMMITTED).values().stream()
        .allMatch(end -> end == 0)) {
      return true;
    }
    Producer<byte[], byte[]> producer =
        new KafkaProducer<>(
            settings.forMover(), new ByteArraySerializer(), new ByteArraySerializer());
    try {
      // From here on no other instance's move can commit.
      producer.initTransactions();
      if (countOf(config.changelog()) > partitions) {
        // The input has grown again, and another instance knows.
        return false;
      }
      Map<TopicPartition, Long> ends = ends(changelog, IsolationLevel.READ_UNCOMMITTED);
      if (!ends.equals(ends(changelog, IsolationLevel.READ_COMMITTED))) {
        watch.waitFor("an open transaction in " + config.changelog() + " to time out");
        return false;
      }
      watch.waitFor("the state to be laid out for " + partitions + " partitions");
      try (SortedStore copies = SortedStore.temporary(config.stateDir(), "--state-dir")) {
        StateCopies states =
            new StateCopies(copies, config.changelog(), partitions, watch::progress);
        states.read(ends, settings.forReader());
        states.bringHome(producer);
      }
      return true;
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  private int countOf(String topic) throws InterruptedException {
    return await(admin.describeTopics(List.of(topic)).allTopicNames()).values().stream()
        .mapToInt(description -> description.partitions().size())
        .sum();
  }

  private Set<TopicPartition> partitionsOf(String topic) {
    return IntStream.range(0, partitions)
        .mapToObj(number -> new TopicPartition(topic, number))
        .collect(Collectors.toCollection(HashSet::new));
  }

  private Map<TopicPartition, Long> ends(Set<TopicPartition> of, IsolationLevel isolation)
      throws InterruptedException {
    return offsets(of, OffsetSpec.latest(), isolation);
  }

  private Map<TopicPartition, Long> offsets(
      Set<TopicPartition> of, OffsetSpec which, IsolationLevel isolation)
      throws InterruptedException {
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    of.forEach(partition -> wanted.put(partition, which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    await(admin.listOffsets(wanted, new ListOffsetsOptions(isolation)).all())
        .forEach((partition, found) -> offsets.put(partition, found.offset()));
    return offsets;
  }

  private static <T> T await(KafkaFuture<T> future) throws InterruptedException {
    try {
      return future.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
    }
  }
}

package io.backbone.internal.processor;

import io.backbone.internal.decision.Decider;
import io.backbone.internal.decision.Decision;
import io.backbone.internal.decision.OutputRecord;
import io.backbone.internal.kafka.StoppedException;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.Payload;
import io.backbone.internal.record.RegistryWait;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries out the {@link Decider}'s decisions for one partition. Nothing is written until a
 * decision is whole, since a write cannot be taken back within a transaction.
 */
final class SnapshotProcessor extends ContextualProcessor<byte[], InputRecord, byte[], byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(SnapshotProcessor.class);

  private final Decider decider;
  private final RegistryWait registry;
  private final DecodeAhead ahead;
  private final SlowDecisions slowDecisions;
  private final ProcessorListener listener;

  SnapshotProcessor(
      Decider decider,
      RegistryWait registry,
      DecodeAhead ahead,
      SlowDecisions slowDecisions,
      ProcessorListener listener) {
    this.decider = decider;
    this.registry = registry;
    this.ahead = ahead;
    this.slowDecisions = slowDecisions;
    this.listener = listener;
  }

  @Override
  public void process(Record<byte[], InputRecord> record) {
    KeyValueStore<byte[], byte[]> store = context().getStateStore(BackboneTopology.STORE);
    InputRecord input = record.value();
    byte[] key = input.key();
    Decision decision = decide(input, key == null ? null : store.get(key));
    for (OutputRecord output : OutputRecord.of(input, decision, decider.policy())) {
      Payload payload = output.payload();
      context()
          .forward(
              new Record<>(output.key(), payload.value(), record.timestamp(), payload.headers()),
              BackboneTopology.sink(output.topic()));
    }
    decision.keepState(state -> store.put(key, state));
    if (decision instanceof Decision.Publish publish) {
      tell(() -> listener.onResult(publish.solved()));
    } else if (decision instanceof Decision.Retire retire) {

      tell(() -> listener.onRetirement(retire.networkId(), input.position()));
    } else if (decision instanceof Decision.Reject reject) {

      tell(() -> listener.onRejection(reject.rejection()));
    }
  }

  private Decision decide(InputRecord input, byte @Nullable [] state) {
    Decision decision = slowDecisions.recall(input, state);
    if (decision != null) {
      // Secure it before another slow record can spoil this transaction too.
      context().commit();
      return decision;
    }
    long start = System.nanoTime();
    try {
      decision = registry.until(() -> decider.decide(input, ahead.take(input.value()), state));
    } catch (StoppedException e) {
      // Kafka Streams' one way to drop a task uncommitted without calling it a failure.
      throw new TaskMigratedException("the processor is stopping", e);
    }
    slowDecisions.offer(input, state, decision, System.nanoTime() - start);
    return decision;
  }

  private static void tell(Runnable notice) {
    try {
      notice.run();
    } catch (RuntimeException e) {
      LOG.warn("A listener failed; the output is not affected", e);
    }
  }
}

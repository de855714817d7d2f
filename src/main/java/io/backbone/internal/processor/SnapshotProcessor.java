package io.backbone.internal.processor;

import static java.util.Objects.requireNonNull;

import io.backbone.internal.decision.Decider;
import io.backbone.internal.decision.Decision;
import io.backbone.internal.decision.OutputRecord;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.StoppedException;
import io.backbone.internal.processor.queue.Desk;
import io.backbone.internal.processor.queue.Desks;
import io.backbone.internal.record.Detour;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.Payload;
import io.backbone.internal.record.Reason;
import io.backbone.internal.record.RefusedException;
import io.backbone.internal.record.RegistryWait;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends one partition's strays home, and carries out the {@link Decider}'s decisions for the
 * networks that are at home in it. Nothing is written until a decision is whole, since a write
 * cannot be taken back within a transaction. Decisions wait at its {@link Desk}; a record that has
 * none there, such as one without a key, is decided in its turn.
 */
final class SnapshotProcessor
    extends ContextualProcessor<byte[], InputRecord, byte[], BackboneTopology.Outgoing> {
  private static final Logger LOG = LoggerFactory.getLogger(SnapshotProcessor.class);

  private final Homes homes;
  private final Decider decider;
  private final RegistryWait registry;
  private final Desks desks;
  private final ProcessorListener listener;
  private @Nullable KeyValueStore<byte[], byte[]> store;
  private @Nullable Followers followers;
  private @Nullable Desk desk;
  private Map<Bytes, Position> expected = Map.of();

  SnapshotProcessor(
      Homes homes,
      Decider decider,
      RegistryWait registry,
      Desks desks,
      ProcessorListener listener) {
    this.homes = homes;
    this.decider = decider;
    this.registry = registry;
    this.desks = desks;
    this.listener = listener;
  }

  @Override
  public void init(ProcessorContext<byte[], BackboneTopology.Outgoing> context) {
    super.init(context);
    KeyValueStore<byte[], byte[]> states = context.getStateStore(BackboneTopology.STORE);
    store = states;
    followers = new Followers(states);
    expected = homes.open(here());
    desk = new Desk(network -> states.get(network.get()), this::diverts);
    desks.open(here(), desk);
  }

  @Override
  public void close() {
    homes.close(here());
    if (desk != null) {
      desks.close(desk);
    }
  }

  @Override
  public void process(Record<byte[], InputRecord> record) {
    Decision ready = requireNonNull(desk).take(record.value().position());
    boolean detoured = record.value().position().topic().equals(homes.detour());
    InputRecord input = detoured ? Detour.unwrap(record.value(), homes.input()) : record.value();
    long now = record.timestamp();
    byte[] key = input.key();
    if (key == null) {
      carryOut(input, decide(input, null), now);
      return;
    }
    Bytes network = Bytes.wrap(key);
    Followers behind = requireNonNull(followers);
    long offset = input.position().offset();
    if (homes.of(key) != here()) {
      if (sendHome(input, key, now)) {
        homes.sent(key, input.position());
      }
      return;
    }
    if (detoured) {
      expected.remove(network, input.position());
      if (input.position().partition() == here()) {
        behind.returned(network, offset);
      }
    } else if (ready == null && diverts(network)) {
      if (sendHome(input, key, now)) {
        behind.sent(network, offset);
      }
      return;
    }
    carryOut(input, ready != null ? ready : decide(input, store().get(key)), now);
  }

  /** Whether a record that arrives here must follow an earlier one through the detour. */
  private boolean diverts(Bytes network) {
    return expected.containsKey(network) || requireNonNull(followers).anyOf(network);
  }

  /** Says whether the record went. One that is too large for it is rejected here. */
  private boolean sendHome(InputRecord input, byte[] key, long now) {
    if (input.valueBytes() > decider.policy().limits().maxBytes()) {
      carryOut(input, decide(input, null), now);
      return false;
    }
    Payload wrapped = Detour.wrap(input, homes.detourBytes() - key.length).orElse(null);
    if (wrapped == null) {
      String cause =
          "the record belongs in partition %d, and is too large for the way there through %s (max.message.bytes)"
              .formatted(homes.of(key), homes.detour());
      carryOut(input, decider.reject(input, new RefusedException(Reason.OVER_LIMIT, cause)), now);
      return false;
    }
    send(BackboneTopology.DETOUR, key, wrapped, homes.partitions(), now);
    return true;
  }

  private void carryOut(InputRecord input, Decision decision, long now) {
    for (OutputRecord output : OutputRecord.of(input, decision, decider.policy())) {
      send(
          BackboneTopology.sink(output.topic()),
          output.key(),
          output.payload(),
          output.partitions(),
          now);
    }
    if (decision.state() != null) {
      store().put(input.key(), decision.state());
    }
    if (decision instanceof Decision.Publish publish) {
      tell(() -> listener.onResult(publish.solved()));
    } else if (decision instanceof Decision.Retire retire) {
      tell(() -> listener.onRetirement(retire.networkId(), input.position()));
    } else if (decision instanceof Decision.Reject reject) {
      tell(() -> listener.onRejection(reject.rejection()));
    }
  }

  private Decision decide(InputRecord input, byte @Nullable [] state) {
    try {
      return registry.until(() -> decider.decide(input, state));
    } catch (StoppedException e) {
      // Kafka Streams' one way to drop a task uncommitted without calling it a failure.
      throw new TaskMigratedException("the processor is stopping", e);
    }
  }

  private void send(String sink, byte @Nullable [] key, Payload payload, int partitions, long now) {
    BackboneTopology.Outgoing value = new BackboneTopology.Outgoing(payload.value(), partitions);
    context().forward(new Record<>(key, value, now, payload.headers()), sink);
  }

  private KeyValueStore<byte[], byte[]> store() {
    return requireNonNull(store);
  }

  private int here() {
    return context().taskId().partition();
  }

  private static void tell(Runnable notice) {
    try {
      notice.run();
    } catch (RuntimeException e) {
      LOG.warn("A listener failed; the output is not affected", e);
    }
  }
}

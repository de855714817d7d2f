package io.backbone.internal.client;

import static java.util.Objects.requireNonNull;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.kafka.ClientSettings;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.record.OutputDecoder;
import io.backbone.internal.record.OutputEvent;
import io.backbone.internal.record.Payload;
import io.backbone.internal.record.SetRecord;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.registry.SerdeFactory;
import io.backbone.internal.stored.SettingsChange;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/** Finds one network's stored settings, sends a change, and hears what the processor made of it. */
public final class SettingsClient implements AutoCloseable {
  private static final int MOST_TRIES = 3;

  /** A network that sends faster than a record is answered has its next result within this. */
  private static final Duration NEXT_RESULT = Duration.ofSeconds(1);

  private final Topics topics;
  private final String networkId;
  private final Consumer<byte[], byte[]> consumer;
  private final NetworkRecords records;
  private final OutputDecoder outputs;
  private final SnapshotDecoder snapshots;
  private final SnapshotSender sender;

  /** Where the outputs ended when the last record was sent. */
  private Map<TopicPartition, Long> starts = Map.of();

  /** The sender stays the caller's. */
  public SettingsClient(
      Topics topics,
      String networkId,
      Map<String, Object> consumerSettings,
      SerdeFactory serdes,
      SnapshotSender sender) {
    Map<String, Object> settings = ClientSettings.consumer(consumerSettings);
    settings.putIfAbsent(ConsumerConfig.CLIENT_ID_CONFIG, "backbone-set");
    // Each seek waits for the fetch that is under way.
    settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 20);
    this.topics = topics;
    this.networkId = networkId;
    this.outputs = new OutputDecoder(topics, serdes);
    this.snapshots = new SnapshotDecoder(serdes, Limits.LOCAL);
    this.sender = sender;
    this.consumer = ClientSettings.open(settings);
    this.records = new NetworkRecords(consumer, networkId);
  }

  public NetworkSettings look() {
    List<ConsumerRecord<byte[], byte[]>> certified;
    try {
      certified = new RecentRecords(consumer, topics.certifications()).latest(networkId);
    } catch (RecentRecords.UnknownException e) {
      return survey().run(null, System.currentTimeMillis(), false);
    }
    for (int i = certified.size() - 1; i >= 0; i--) {
      OutputEvent last = outputs.decode(certified.get(i));
      if (last.source().topic().equals(topics.snapshots())) {
        return survey().run(last, certified.get(i).timestamp(), true);
      }
    }
    return survey().run(null, 0, true);
  }

  /** The processor's own word on what is stored, unless it takes longer than this. */
  public Optional<OutputEvent> ask(Duration patience) throws InterruptedException {
    return exchange(new SetRecord(SettingsChange.NONE, null, false), null, patience);
  }

  /**
   * Sends the change, and gives the last answer: a certification, or a rejection, which may be a
   * deferral. With none in time, the change waits in the input topic.
   */
  public Optional<OutputEvent> send(SettingsChange change, NetworkSettings known, Duration patience)
      throws InterruptedException {
    NetworkSettings.Sent last = known.last();
    SetRecord record = about(change, last, known.solved());
    Optional<OutputEvent> answer = exchange(record, last, patience);
    for (int tries = 1; tries < MOST_TRIES; tries++) {
      Position wanted =
          answer.orElse(null) instanceof OutputEvent.Rejected rejected && rejected.isDeferral()
              ? requireNonNull(rejected.answer()).lastSnapshot()
              : null;
      if (wanted == null || wanted.equals(record.repeats())) {
        break;
      }
      Optional<OutputEvent> next = nextResult(answer.get());
      if (next.isPresent()) {
        return next;
      }
      // The change is stored. What is left is to have the right snapshot solved.
      last = survey().snapshotAt(wanted).orElse(null);
      if (last == null && record.kept()) {
        break;
      }
      record = about(SettingsChange.NONE, last, true);
      Optional<OutputEvent> again = exchange(record, last, patience);
      if (again.isEmpty()
          || (again.get() instanceof OutputEvent.Rejected refused && !refused.isDeferral())) {
        break;
      }
      answer = again;
    }
    return answer;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
    outputs.close();
  }

  private SettingsSurvey survey() {
    return new SettingsSurvey(topics, records, snapshots, networkId);
  }

  private static SetRecord about(
      SettingsChange change, NetworkSettings.@Nullable Sent last, boolean hadOne) {
    return new SetRecord(change, last == null ? null : last.origin(), last == null && hadOne);
  }

  private Optional<OutputEvent> exchange(
      SetRecord record, NetworkSettings.@Nullable Sent last, Duration patience)
      throws InterruptedException {
    starts = records.ends(topics.certifications());
    starts.putAll(records.ends(topics.rejections()));
    Payload value = last != null ? last.payload() : sender.encode(empty());
    Position sent =
        sender.sendAndWait(networkId, record.around(value), "the change, with the last snapshot,");
    return await(event -> event.source().equals(sent), patience);
  }

  private Optional<OutputEvent> nextResult(OutputEvent deferral) {
    String stored = requireNonNull(((OutputEvent.Rejected) deferral).answer()).stored();
    return await(
        event ->
            event instanceof OutputEvent.OfCertification result
                && Objects.equals(result.certification().getStored(), stored),
        NEXT_RESULT);
  }

  /** The first such output since the last record was sent. */
  private Optional<OutputEvent> await(Predicate<OutputEvent> wanted, Duration patience) {
    List<OutputEvent> found = new ArrayList<>();
    records.read(
        starts,
        patience,
        output -> {
          try {
            Optional.of(outputs.decode(output)).filter(wanted).ifPresent(found::add);
          } catch (SerializationException notOurs) {
            // Anyone may write to an output topic.
          }
        },
        () -> !found.isEmpty());
    return found.stream().findFirst();
  }

  private Snapshot empty() {
    return new Snapshot(networkId, null, new NetworkBuilder(Limits.LOCAL).build(), Overrides.NONE);
  }
}

package io.backbone.internal.client;

import static java.util.Objects.requireNonNull;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.OutputEvent;
import io.backbone.internal.record.Payload;
import io.backbone.internal.record.Reason;
import io.backbone.internal.record.RefusedException;
import io.backbone.internal.record.SetRecord;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.stored.SettingsChange;
import io.backbone.internal.stored.StoredSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * Works out a network's stored settings and last snapshot from its last certification and the
 * records since, so that it needs no running processor. Where it errs, the processor's answer to a
 * {@code set} puts it right.
 */
final class SettingsSurvey {
  private static final Duration LONGEST = Duration.ofSeconds(8);

  /** How many of the newest snapshots are tried, where the processor has yet to judge them. */
  private static final int MOST_CANDIDATES = 16;

  /** An input record without its value. */
  private record Entry(
      Position at, long timestamp, boolean retires, @Nullable SettingsChange change) {}

  private final Topics topics;
  private final NetworkRecords records;
  private final SnapshotDecoder decoder;
  private final String networkId;
  private final List<Entry> entries = new ArrayList<>();
  private final Map<Position, OutputEvent.Rejected> rejections = new LinkedHashMap<>();
  private final Deque<Position> newestFirst = new ArrayDeque<>();

  private StoredSettings stored = StoredSettings.NONE;
  private int waiting;
  private boolean stated;
  private boolean solved;
  private @Nullable Instant dated;

  SettingsSurvey(Topics topics, NetworkRecords records, SnapshotDecoder decoder, String networkId) {
    this.topics = topics;
    this.records = records;
    this.decoder = decoder;
    this.networkId = networkId;
  }

  /**
   * Surveys the network, once.
   *
   * @param last its last record in the certifications topic, if one was found
   * @param searched whether all of that topic could be searched
   */
  NetworkSettings run(@Nullable OutputEvent last, long lastWritten, boolean searched) {
    Position source = last == null ? null : last.source();
    InputRecord decided = source == null ? null : records.at(source).orElse(null);
    if (last instanceof OutputEvent.OfCertification published) {
      stored = StoredSettings.parse(published.certification().getStored());
      dated = published.certification().getSource().getTimestamp();
      solved = true;
      if (decided != null && SetRecord.origin(decided) != null) {
        newestFirst.push(decided.position());
      }
    }
    boolean whole =
        readSince(source, decided == null ? lastWritten : decided.timestamp(), lastWritten);
    Set<Position> seen = entries.stream().map(Entry::at).collect(Collectors.toSet());
    rejections.forEach(
        (at, rejected) -> {
          if (!seen.contains(at) && isAfter(at, source)) {
            takeDeferral(rejected);
          }
        });
    if (entries.stream().map(entry -> entry.at().partition()).distinct().count() > 1) {
      entries.sort(Comparator.comparingLong(Entry::timestamp));
    }
    entries.forEach(this::take);
    boolean certain =
        last != null
            || (searched && whole && (stated || !records.hasLostRecords(topics.rejections())));
    return new NetworkSettings(stored, waiting, certain, lastSnapshot(), solved);
  }

  /** The snapshot in the record at this position, if it is there and can be read. */
  Optional<NetworkSettings.Sent> snapshotAt(Position position) {
    InputRecord record = records.at(position).orElse(null);
    Position origin = record == null ? null : SetRecord.origin(record);
    if (record == null || origin == null || record.value() == null) {
      return Optional.empty();
    }
    try {
      Snapshot snapshot =
          decoder.decode(position.topic(), networkId, record.value(), record.headers());
      return Optional.of(
          new NetworkSettings.Sent(
              origin, new Payload(record.value(), record.headers()), snapshot));
    } catch (RefusedException unreadable) {
      return Optional.empty();
    }
  }

  private boolean readSince(@Nullable Position source, long arrived, long written) {
    Map<TopicPartition, Long> starts = records.since(topics.snapshots(), arrived);
    if (source != null) {
      starts.replace(new TopicPartition(source.topic(), source.partition()), source.offset() + 1);
    }
    starts.putAll(records.since(topics.rejections(), written));
    return records.readAll(
        starts,
        LONGEST,
        record -> {
          Position at = record.position();
          if (at.topic().equals(topics.rejections())) {
            noteRejection(OutputEvent.Rejected.of(record.headers()));
          } else if (source == null
              || at.partition() == source.partition()
              || record.timestamp() > arrived) {
            noteInput(record);
          }
        });
  }

  private void noteInput(InputRecord record) {
    try {
      SettingsChange change = SetRecord.is(record) ? SetRecord.of(record).change() : null;
      entries.add(new Entry(record.position(), record.timestamp(), record.value() == null, change));
    } catch (RefusedException willBeRejected) {
      // It changes nothing.
    }
  }

  private void noteRejection(OutputEvent.Rejected rejected) {
    try {
      if (rejected.source().topic().equals(topics.snapshots())) {
        rejections.put(rejected.source(), rejected);
      }
    } catch (SerializationException notOurs) {
      // Anyone may write to an output topic.
    }
  }

  private static boolean isAfter(Position at, @Nullable Position source) {
    return source == null || at.partition() != source.partition() || at.offset() > source.offset();
  }

  private void take(Entry entry) {
    OutputEvent.Rejected rejected = rejections.get(entry.at());
    SettingsChange change = entry.change();
    if (change != null && rejected != null) {
      takeDeferral(rejected);
    } else if (change != null) {
      stored = stored.with(change);
      waiting++;
    } else if (entry.retires() && rejected == null) {
      stored = StoredSettings.NONE;
      waiting = 0;
      solved = false;
      dated = null;
      newestFirst.clear();
    } else if (!entry.retires() && (rejected == null || Reason.isMendable(rejected.reason()))) {
      newestFirst.push(entry.at());
    }
  }

  private void takeDeferral(OutputEvent.Rejected rejected) {
    if (rejected.isDeferral()) {
      stored = StoredSettings.parse(requireNonNull(rejected.answer()).stored());
      waiting = 0;
      stated = true;
    }
  }

  private NetworkSettings.@Nullable Sent lastSnapshot() {
    Instant latest = Instant.now().plus(StreamPolicy.DEFAULT.maxClockSkew());
    for (Position position : newestFirst.stream().limit(MOST_CANDIDATES).toList()) {
      NetworkSettings.Sent sent = snapshotAt(position).orElse(null);
      Instant time = sent == null ? null : sent.snapshot().timestamp();
      if (sent != null
          && (time == null
              || (time.isBefore(latest) && (dated == null || !time.isBefore(dated))))) {
        return sent;
      }
    }
    return null;
  }
}

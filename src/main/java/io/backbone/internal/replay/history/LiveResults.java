package io.backbone.internal.replay.history;

import static io.backbone.internal.report.ResultText.count;
import static java.util.Objects.requireNonNull;

import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.kafka.OutputTopic;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.OutputDecoder;
import io.backbone.internal.record.OutputEvent;
import io.backbone.internal.record.SerdeFaults;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * What the live processor published about the selected input, by input position.
 *
 * <p>The output topics are sorted into the spill store before the input is read. A join on the fly
 * would have to trust their order and partitioning, which an audit must not.
 */
@SuppressWarnings("EnumOrdinal") // The numbers are stored only for the length of one run.
public final class LiveResults {
  /** Told of an output record that belongs to no input record. */
  public interface Strays {
    void found(Position place, byte @Nullable [] key, String why);
  }

  /** The input offsets from one up to, and without, another. */
  record Answered(long start, long end) {}

  /** More than an outcome has: enough to show a repeat, however often it was made. */
  private static final int MOST_RECORDS = 6;

  private final Job job;
  private final SortedStore spill;
  private final InputSelection selection;
  private final Strays strays;
  private final OutputDecoder decoder;
  private final OutputCoverage coverage;
  private final @Nullable DeletedInput deleted;
  private final Map<Integer, Answered> answered = new HashMap<>();
  private long ofOtherTopics;

  private LiveResults(
      Job job,
      SortedStore spill,
      InputSelection selection,
      Strays strays,
      @Nullable DeletedInput deleted) {
    this.deleted = deleted != null && deleted.isAny() ? deleted : null;
    this.job = job;
    this.spill = spill;
    this.selection = selection;
    this.strays = strays;
    this.decoder = new OutputDecoder(job.live(), job.serdes());
    this.coverage = new OutputCoverage(job);
  }

  /** Reads all of the output topics. {@code deleted} learns which deleted input has an outcome. */
  public static LiveResults forAudit(
      Job job, SortedStore spill, InputSelection selection, Strays strays, DeletedInput deleted) {
    LiveResults live = new LiveResults(job, spill, selection, strays, deleted);
    live.read(stretch -> List.of(whole(stretch)));
    live.noteOtherTopics();
    return live;
  }

  /** For a short range, reads the rest of the output topics only if an outcome is missing. */
  public static LiveResults forReplay(
      Job job, SortedStore spill, InputSelection selection, Strays strays) {
    LiveResults live = new LiveResults(job, spill, selection, strays, null);
    boolean isShort = selection.isShort();
    Map<OutputCoverage.Stretch, OutputWindow> windows = new HashMap<>();
    for (OutputCoverage.Stretch stretch : live.coverage.stretches()) {
      windows.put(
          stretch,
          isShort
              ? OutputWindow.in(
                  stretch, job, selection, record -> live.sourceOf(stretch.topic(), record))
              : whole(stretch));
    }
    live.read(stretch -> List.of(requireNonNull(windows.get(stretch))));
    if (isShort && !live.hasEveryOutcome()) {
      live.read(
          stretch -> {
            OutputWindow read = requireNonNull(windows.get(stretch));
            return List.of(
                new OutputWindow(stretch.start(), read.start()),
                new OutputWindow(read.end(), stretch.end()));
          });
    }
    live.noteOtherTopics();
    return live;
  }

  private static OutputWindow whole(OutputCoverage.Stretch stretch) {
    return new OutputWindow(stretch.start(), stretch.end());
  }

  private void read(Function<OutputCoverage.Stretch, List<OutputWindow>> windows) {
    List<OutputCoverage.Stretch> stretches = coverage.stretches();
    job.progress()
        .begin(
            "reading the live results",
            stretches.stream()
                .flatMap(windows.andThen(List::stream))
                .mapToLong(window -> window.end() - window.start())
                .sum());
    for (OutputCoverage.Stretch stretch : stretches) {
      for (OutputWindow window : windows.apply(stretch)) {
        job.readEveryNetwork(
            stretch.partition(),
            window.start(),
            window.end(),
            record -> file(stretch, InputRecord.of(record)),
            offset -> stretch.lose());
      }
    }
  }

  /** Whether each record of the range that the processor has finished has its outcome here. */
  private boolean hasEveryOutcome() {
    boolean[] all = {true};
    job.progress().begin("matching the live results", 0);
    for (Span span : selection.spans()) {
      long end = Math.min(span.end(), coverage.committed(span.partition().partition()));
      job.read(
          span.partition(),
          span.first(),
          end,
          record -> all[0] = all[0] && of(InputRecord.of(record).position()).lacking().isEmpty(),
          lost -> {});
    }
    return all[0];
  }

  private @Nullable Position sourceOf(OutputTopic topic, InputRecord record) {
    try {
      Position source = decode(topic, record).source();
      return source.topic().equals(job.live().snapshots()) ? source : null;
    } catch (SerializationException unreadable) {
      return null;
    }
  }

  private void noteOtherTopics() {
    if (ofOtherTopics > 0) {
      job.progress()
          .note(
              "left out %s about other input topics than %s"
                  .formatted(count(ofOtherTopics, "live record"), job.live().snapshots()));
    }
  }

  public OutputCoverage coverage() {
    return coverage;
  }

  /** A part of the span in which every wanted record should have its outcome here. */
  Answered accountsFor(Span span) {
    Answered none = new Answered(span.start(), span.start());
    return coverage.hasHoles() ? none : answered.getOrDefault(span.partition().partition(), none);
  }

  public LiveOutcome of(Position input) {
    List<LiveRecord> records = new ArrayList<>();
    spill.ascend(
        key(input.partition(), input.offset()),
        key(input.partition(), input.offset() + 1),
        (key, packed) -> records.add(unpack(packed)) && records.size() < MOST_RECORDS);
    return new LiveOutcome(records);
  }

  /** Shows the records that name an input offset from one up to another. */
  public void forEach(int partition, long from, long to, Consumer<LiveRecord> visitor) {
    if (from < to) {
      spill.ascend(
          key(partition, from),
          key(partition, to),
          (key, packed) -> {
            visitor.accept(unpack(packed));
            return true;
          });
    }
  }

  private void file(OutputCoverage.Stretch stretch, InputRecord record) {
    boolean wanted = job.range().wants(record.key());
    // Whose a deleted record was is not known, so any network's outcome may account for it.
    if (!wanted && deleted == null) {
      return;
    }
    Position source;
    try {
      source = decode(stretch.topic(), record).source();
    } catch (SerializationException e) {
      stray(record, "it cannot be read: " + e.getMessage());
      return;
    }
    Position place = record.position();
    if (!source.topic().equals(job.live().snapshots())) {
      ofOtherTopics += wanted ? 1 : 0;
    } else if (!coverage.wasWritten(source)) {
      stray(record, "it names " + source + ", which was never written");
    } else {
      coverage.saw(stretch, place.offset(), source);
      if (deleted != null) {
        deleted.saw(source, record.timestamp());
      }
      if (wanted && !selection.covers(source)) {
        selection.sawUnread(record.key(), source, record.timestamp());
      } else if (wanted) {
        selection.whereabouts().saw(record.key(), source.partition());
        answered.merge(
            source.partition(),
            new Answered(source.offset(), source.offset() + 1),
            (one, other) ->
                new Answered(
                    Math.min(one.start(), other.start()), Math.max(one.end(), other.end())));
        spill.put(
            Spill.LIVE_RECORDS.key(
                source.partition(),
                source.offset(),
                stretch.topic().ordinal(),
                place.partition(),
                place.offset()),
            pack(stretch.topic(), record));
      }
    }
  }

  private LiveRecord decode(OutputTopic topic, InputRecord record) {
    OutputEvent event =
        job.registry().until(() -> SerdeFaults.translating(() -> decoder.decode(record)));
    return LiveRecord.of(topic, record, event);
  }

  /** A stray has no place in the range, but one written before its time is surely outside it. */
  private void stray(InputRecord record, String why) {
    Instant from = job.range().from();
    if (job.range().wants(record.key())
        && (from == null || record.timestamp() >= from.toEpochMilli())) {
      strays.found(record.position(), record.key(), why);
    }
  }

  private static byte[] key(int partition, long offset) {
    return Spill.LIVE_RECORDS.key(partition, offset);
  }

  private static byte[] pack(OutputTopic topic, InputRecord record) {
    // A rejection's value is only a copy of the input.
    byte[] value = topic == OutputTopic.REJECTIONS ? null : record.value();
    return new Packing()
        .number(topic.ordinal())
        .record(
            new InputRecord(
                record.position(), record.timestamp(), record.key(), value, record.headers()))
        .toBytes();
  }

  private LiveRecord unpack(byte[] packed) {
    ByteBuffer in = ByteBuffer.wrap(packed);
    OutputTopic topic = OutputTopic.values()[(int) in.getLong()];
    return decode(topic, Packing.readRecord(in, topic.in(job.live())));
  }
}

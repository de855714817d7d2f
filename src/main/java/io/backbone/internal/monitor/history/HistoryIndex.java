package io.backbone.internal.monitor.history;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.kafka.OutputTopic;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.commons.io.FileUtils;

/**
 * Where every past result is in the output topics. Kafka finds records by when they were written,
 * which says nothing of a snapshot's own time, nor of which network it is.
 *
 * <p>A network has one timeline. When it goes back in time, because it was retired and begun again
 * or because a wrong date was taken back, the new results replace the old from there on.
 *
 * <p>A partition's records are added in their order; the two topics need not be in step. Any thread
 * may read, and one at a time may add.
 */
public final class HistoryIndex implements AutoCloseable {
  /** The last record that was taken from a partition. Its time tells it from another topic's. */
  public record Checkpoint(long offset, long timestamp) {}

  /** A node joined the backbone at a moment, or left it. */
  public record Change(Moment moment, boolean joined) {}

  /** Who joined a set and who left it, with the names of those that have one. */
  public record Turnover(List<String> added, List<String> removed, Map<String, String> names) {}

  /** Part of the folder's name. A new layout gets a new one, and is filled from the topics. */
  private static final String LAYOUT = "v2";

  // In every table but the checkpoints, a value starts with the place of the record it came from.
  /** By network, time and certification: the moment. */
  private static final Key TIMELINES = Key.inTable('t');

  /** By network and snapshot: the moment, even if it has been replaced. */
  private static final Key MOMENTS = Key.inTable('m');

  /** By network: its last dated result or retirement. */
  private static final Key HEADS = Key.inTable('h');

  /** By network and snapshot: the set's place. */
  private static final Key SETS = Key.inTable('s');

  /** By network, node, time of solving and set: that place, the snapshot, and 1 if it joined. */
  private static final Key CHANGES = Key.inTable('n');

  /** By network and node: the place of the last set that it joined, and the {@link Member}. */
  private static final Key MEMBERS = Key.inTable('e');

  /** By topic and partition. */
  private static final Key CHECKPOINTS = Key.inTable('c');

  private static final int DELETIONS_AT_ONCE = 10_000;

  private static final int CACHED_HEADS = 20_000;

  private final HeldRows rows;
  private final Cache<String, Moment> heads =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(CACHED_HEADS).build();

  private HistoryIndex(SortedStore store) {
    this.rows = new HeldRows(store);
  }

  public static HistoryIndex open(Path folder) {
    FileUtils.deleteQuietly(folder.resolve("v1").toFile());
    return new HistoryIndex(SortedStore.open(folder.resolve(LAYOUT)));
  }

  /** {@code dated} says that the moment's time is the snapshot's own. */
  public void addResult(String network, Moment moment, boolean dated) {
    Optional<Moment> head = head(network);
    boolean revives = head.filter(Moment::isRetirement).isPresent();
    boolean leads = (dated || revives) && follows(moment, head);
    if (leads && head.isPresent() && (revives || moment.timeMillis() < head.get().timeMillis())) {
      Key timeline = TIMELINES.then(network);
      byte[] from = timeline.then(moment.timeMillis()).bytes();
      store().write(batch -> batch.deleteRange(from, timeline.end()));
    }
    byte[] value = moment.toBytes();
    rows.add(
        batch -> {
          if (leads) {
            // After an undated start, the first date still replaces what came before the
            // retirement.
            setHead(batch, network, dated ? moment : moment.at(Long.MAX_VALUE));
          }
          batch.put(keyOf(network, moment), value);
          batch.put(MOMENTS.then(network).then(moment.snapshot()), value);
          reach(batch, OutputTopic.CERTIFICATIONS, moment.certification(), moment.seenMillis());
        });
  }

  /** A retirement has no time of its own, so it counts from when it was processed. */
  public void addRetirement(String network, Place tombstone, long seenMillis) {
    Optional<Moment> last = at(network, Long.MAX_VALUE).filter(found -> !found.isRetirement());
    long time = Math.max(seenMillis, last.map(Moment::timeMillis).orElse(seenMillis));
    Moment moment = Moment.retirement(tombstone, time, seenMillis);
    rows.add(
        batch -> {
          if (last.isPresent() && follows(moment, last)) {
            batch.put(keyOf(network, moment), moment.toBytes());
            setHead(batch, network, moment);
          }
          reach(batch, OutputTopic.CERTIFICATIONS, tombstone, seenMillis);
        });
  }

  /** Of a set, only who joined and who left. */
  public void addSet(String network, Place at, long seenMillis, Place snapshot, Turnover turnover) {
    ByteBuffer change = snapshot.writeTo(at.writeTo(ByteBuffer.allocate(2 * Place.BYTES + 1)));
    byte[] left = change.array().clone();
    byte[] joined = change.put((byte) 1).array();
    Key changes = CHANGES.then(network);
    rows.add(
        batch -> {
          batch.put(SETS.then(network).then(snapshot), Arrays.copyOf(left, Place.BYTES));
          for (String node : turnover.added()) {
            batch.put(changes.then(node).then(seenMillis).then(at), joined);
            Member member = new Member(node, turnover.names().get(node), snapshot);
            batch.put(MEMBERS.then(network).then(node), member.toBytes(at));
          }
          for (String node : turnover.removed()) {
            batch.put(changes.then(node).then(seenMillis).then(at), left);
          }
          reach(batch, OutputTopic.SETS, at, seenMillis);
        });
  }

  /** Notes a record that holds nothing for the index. */
  public void skip(OutputTopic topic, Place at, long seenMillis) {
    rows.add(batch -> reach(batch, topic, at, seenMillis));
  }

  public Optional<Checkpoint> checkpoint(OutputTopic topic, int partition) {
    return Optional.ofNullable(store().get(checkpointKey(topic, partition).bytes()))
        .map(ByteBuffer::wrap)
        .map(value -> new Checkpoint(value.getLong(), value.getLong()));
  }

  /** The last moment that is not after this time. */
  public Optional<Moment> at(String network, long timeMillis) {
    Key timeline = TIMELINES.then(network);
    return nearest(timeline.bytes(), timeline.then(timeMillis).end(), false, any -> true);
  }

  public Optional<Moment> of(String network, Place snapshot) {
    return Optional.ofNullable(store().get(MOMENTS.then(network).then(snapshot).bytes()))
        .map(Moment::read);
  }

  public Optional<Moment> first(String network) {
    Key timeline = TIMELINES.then(network);
    return nearest(timeline.bytes(), timeline.end(), true, found -> !found.isRetirement());
  }

  public Optional<Moment> last(String network) {
    Key timeline = TIMELINES.then(network);
    return nearest(timeline.bytes(), timeline.end(), false, found -> !found.isRetirement());
  }

  /** The result after a moment, or the one before it. */
  public Optional<Moment> next(String network, Moment moment, boolean forward) {
    Key timeline = TIMELINES.then(network);
    Key key = keyOf(network, moment);
    return nearest(
        forward ? key.end() : timeline.bytes(),
        forward ? timeline.end() : key.bytes(),
        forward,
        found -> !found.isRetirement());
  }

  /** Visits the results from one time to another, both included, while the visitor agrees. */
  public void scan(String network, long fromMillis, long toMillis, Predicate<Moment> visitor) {
    Key timeline = TIMELINES.then(network);
    store()
        .ascend(
            timeline.then(fromMillis).bytes(),
            timeline.then(toMillis).end(),
            (key, value) -> {
              Moment moment = Moment.read(value);
              return moment.isRetirement() || visitor.test(moment);
            });
  }

  public Optional<Place> set(String network, Place snapshot) {
    return Optional.ofNullable(store().get(SETS.then(network).then(snapshot).bytes()))
        .map(value -> Place.read(ByteBuffer.wrap(value)));
  }

  /** A node's changes around a time of solving, newest first: at most so many on either side. */
  public List<Change> changes(String network, String node, long seenMillis, int most) {
    Key all = CHANGES.then(network).then(node);
    byte[] middle = all.then(seenMillis).end();
    List<Change> later = new ArrayList<>();
    List<Change> changes = new ArrayList<>();
    store().ascend(middle, all.end(), collector(network, later, most));
    store().descend(all.bytes(), middle, collector(network, changes, most));
    later.forEach(change -> changes.add(0, change));
    return changes;
  }

  /** Visits every node that has been a member. */
  public void members(String network, Consumer<Member> visitor) {
    Key all = MEMBERS.then(network);
    store()
        .ascend(
            all.bytes(),
            all.end(),
            (key, value) -> {
              visitor.accept(Member.read(value));
              return true;
            });
  }

  /** Forgets the records that retention or compaction has removed from a topic. */
  public void prune(OutputTopic topic, Predicate<Place> isGone) {
    for (Key table :
        topic == OutputTopic.SETS
            ? List.of(SETS, CHANGES, MEMBERS)
            : List.of(TIMELINES, MOMENTS, HEADS)) {
      List<byte[]> expired = new ArrayList<>();
      store()
          .ascend(
              table.bytes(),
              table.end(),
              (key, value) -> {
                if (isGone.test(Place.read(ByteBuffer.wrap(value)))) {
                  expired.add(key);
                }
                if (expired.size() == DELETIONS_AT_ONCE) {
                  delete(expired);
                }
                return !Thread.currentThread().isInterrupted();
              });
      delete(expired);
    }
    heads.invalidateAll();
  }

  public void clear() {
    store().write(batch -> batch.deleteRange(Key.inTable('a').bytes(), Key.inTable('z').end()));
    heads.invalidateAll();
  }

  @Override
  public void close() {
    rows.close();
  }

  private void delete(List<byte[]> keys) {
    store()
        .write(
            batch -> {
              for (byte[] key : keys) {
                batch.delete(key);
              }
            });
    keys.clear();
  }

  private BiPredicate<byte[], byte[]> collector(String network, List<Change> changes, int most) {
    return (key, value) -> {
      of(network, Place.read(ByteBuffer.wrap(value, Place.BYTES, Place.BYTES)))
          .filter(moment -> store().get(keyOf(network, moment).bytes()) != null)
          .ifPresent(moment -> changes.add(new Change(moment, value[2 * Place.BYTES] == 1)));
      return changes.size() < most;
    };
  }

  private Optional<Moment> nearest(byte[] from, byte[] to, boolean up, Predicate<Moment> wanted) {
    List<Moment> found = new ArrayList<>(1);
    BiPredicate<byte[], byte[]> untilFound =
        (key, value) -> {
          Optional.of(Moment.read(value)).filter(wanted).ifPresent(found::add);
          return found.isEmpty();
        };
    if (up) {
      store().ascend(from, to, untilFound);
    } else {
      store().descend(from, to, untilFound);
    }
    return found.stream().findFirst();
  }

  private SortedStore store() {
    return rows.written();
  }

  private Optional<Moment> head(String network) {
    return Optional.ofNullable(heads.getIfPresent(network))
        .or(() -> Optional.ofNullable(store().get(HEADS.then(network).bytes())).map(Moment::read));
  }

  private void setHead(Map<Key, byte[]> batch, String network, Moment head) {
    batch.put(HEADS.then(network), head.toBytes());
    heads.put(network, head);
  }

  /** Adding partitions moves keys, and then only the time tells which record came later. */
  private static boolean follows(Moment moment, Optional<Moment> other) {
    return other.isEmpty()
        || other.get().certification().partition() == moment.certification().partition()
        || other.get().seenMillis() <= moment.seenMillis();
  }

  private static Key keyOf(String network, Moment moment) {
    // Snapshots may come by several partitions, so only the output topic has them in order.
    Place order = moment.isRetirement() ? moment.snapshot() : moment.certification();
    return TIMELINES.then(network).then(moment.timeMillis()).then(order);
  }

  private static Key checkpointKey(OutputTopic topic, int partition) {
    return CHECKPOINTS.then(topic.name()).then(partition);
  }

  private static void reach(Map<Key, byte[]> batch, OutputTopic topic, Place at, long timestamp) {
    batch.put(
        checkpointKey(topic, at.partition()),
        ByteBuffer.allocate(2 * Long.BYTES).putLong(at.offset()).putLong(timestamp).array());
  }
}

package io.backbone.internal.delivery;

import io.backbone.internal.endpoint.Digest;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * What a target is owed from one partition, as a lane for each network. The partition is read once,
 * to its end, whatever fails. A survey of what it held at the start comes first, to turn the
 * bookmark into lanes and to find the current roles.
 */
final class Backlog {
  private final TopicPartition partition;
  private final Bookmark resumed;
  private final int partitions;
  private final boolean forgets;
  private final Shelf shelf;
  private final long endAtStart;
  private final Map<String, Lane> lanes = new HashMap<>();
  private final Set<Lane> marked = new HashSet<>();
  private boolean surveying;
  private long frontier;

  /**
   * Goes on from a bookmark.
   *
   * @param partitions of the topic when the target was new
   * @param forgets whether the target must be given the current roles again in any case
   */
  Backlog(
      TopicPartition partition,
      Bookmark bookmark,
      int partitions,
      boolean forgets,
      long beginning,
      long end,
      Shelf shelf) {
    this.partition = partition;
    this.resumed = bookmark;
    this.partitions = partitions;
    this.forgets = forgets;
    this.shelf = shelf;
    endAtStart = end;
    boolean needsAll = forgets || bookmark.owesCurrent();
    surveying = needsAll || !bookmark.marks().isEmpty() || !bookmark.pivots().isEmpty();
    frontier = needsAll ? beginning : Math.max(beginning, bookmark.start());
  }

  /** Where the reading has got to. */
  long frontier() {
    return frontier;
  }

  boolean isSurveying() {
    return surveying;
  }

  /** Whether it has read all that the partition held when it began. */
  boolean isPastStart() {
    return frontier >= endAtStart;
  }

  Collection<Lane> lanes() {
    return lanes.values();
  }

  @Nullable Lane lane(String networkId) {
    return lanes.get(networkId);
  }

  /** Takes the next record, and returns its lane. */
  Lane read(String networkId, ConsumerRecord<byte[], byte[]> record) {
    Lane lane = lanes.computeIfAbsent(networkId, id -> new Lane(id, partition, shelf));
    if (surveying) {
      lane.survey(record, wasDealtWith(lane, record.offset()));
    } else {
      lane.append(record);
    }
    return lane;
  }

  /** Says that all before this offset has been read, and returns whether that ends the survey. */
  boolean reached(long offset) {
    frontier = offset;
    if (!surveying || frontier < endAtStart) {
      return false;
    }
    surveying = false;
    if (forgets || resumed.owesCurrent() || hasLostRecords()) {
      repeatCurrent();
    }
    return true;
  }

  /** Whether a marked record has left the topic, so that its network is not known. */
  boolean hasLostRecords() {
    return marked.size() < resumed.marks().size();
  }

  /** Owes each network's last record again, unless more is owed anyway. */
  void repeatCurrent() {
    if (!surveying) {
      lanes.values().forEach(lane -> lane.repeatLast(resumed.joinedAt()));
    }
  }

  /**
   * Not during the survey. If too many networks stand at different places, it says only that the
   * current roles are owed.
   *
   * @param owing the lanes of this partition that owe something
   */
  Bookmark bookmark(Collection<Lane> owing) {
    if (owing.isEmpty() && !forgets) {
      lanes.clear();
    }
    long oldest = owing.stream().mapToLong(Lane::owedFrom).min().orElse(frontier);
    Bookmark exact = around(frontier, oldest, owing);
    if (!exact.fits()) {
      exact = around(bestPivot(oldest), oldest, lanes.values());
    }
    return exact.fits()
        ? exact
        : new Bookmark(
            oldest, frontier, resumed.joinedAt(), true, partitions, new TreeMap<>(), Map.of());
  }

  private boolean wasDealtWith(Lane lane, long offset) {
    Boolean delivered = resumed.marks().get(offset);
    if (delivered != null) {
      if (!delivered) {
        lane.dealtWithAllSoFar();
      }
      marked.add(lane);
      return delivered;
    }
    long pivot =
        resumed.pivots().isEmpty()
            ? resumed.pivot()
            : resumed.pivots().getOrDefault(Digest.of(lane.networkId), resumed.pivot());
    return offset < pivot && !marked.contains(lane);
  }

  private Bookmark around(long pivot, long oldest, Collection<Lane> candidates) {
    NavigableMap<Long, Boolean> marks = new TreeMap<>();
    for (Lane lane : candidates) {
      if (lane.done() >= pivot || (lane.owes() && lane.owedFrom() < pivot)) {
        boolean delivered = lane.next() == Lane.NONE;
        marks.put(delivered ? lane.done() : lane.next(), delivered);
      }
    }
    return new Bookmark(oldest, pivot, resumed.joinedAt(), false, partitions, marks, Map.of());
  }

  /** The offset that lies between the last delivered and the first owed record of most networks. */
  private long bestPivot(long oldest) {
    NavigableMap<Long, Integer> changes = new TreeMap<>();
    for (Lane lane : lanes.values()) {
      changes.merge(Math.max(oldest, lane.done() + 1), 1, Integer::sum);
      changes.merge((lane.owes() ? lane.owedFrom() : frontier) + 1, -1, Integer::sum);
    }
    long best = frontier;
    int most = 0;
    int suited = 0;
    for (Map.Entry<Long, Integer> change : changes.entrySet()) {
      suited += change.getValue();
      if (suited > most) {
        most = suited;
        best = change.getKey();
      }
    }
    return best;
  }
}

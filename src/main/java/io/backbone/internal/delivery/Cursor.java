package io.backbone.internal.delivery;

import io.backbone.internal.endpoint.Digest;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * Decides which records of one partition a target is owed, and where to read next.
 *
 * <p>Records are owed from the frontier on. A network whose delivery failed falls behind while the
 * others go on, and is caught up by reading the partition again, so nothing queues in memory. To
 * give a target the current roles, a survey first finds each network's last record.
 */
final class Cursor {
  private final long joinedAt;
  private final Map<String, Long> behind;
  private final Set<String> held = new HashSet<>();
  private final Map<String, Long> lastRecords = new HashMap<>();
  private final NavigableSet<Long> current = new TreeSet<>();
  private final boolean surveyed;
  private final long endAtStart;
  private boolean surveying;
  private boolean owesCurrent;
  private long frontier;
  private long position;

  /**
   * Goes on from a bookmark.
   *
   * @param forgets whether the target must be given the current roles again in any case
   */
  Cursor(Bookmark bookmark, boolean forgets, long beginning, long end) {
    joinedAt = bookmark.joinedAt();
    behind = new HashMap<>(bookmark.behind());
    frontier = bookmark.frontier();
    owesCurrent = bookmark.owesCurrent();
    surveyed = owesCurrent || forgets;
    surveying = surveyed;
    endAtStart = end;
    position = surveying ? beginning : Math.max(beginning, bookmark.oldestOwed());
  }

  long position() {
    return position;
  }

  /** Whether it has dealt with all that the partition held when it began. */
  boolean isPastStart() {
    return !surveying && position >= endAtStart;
  }

  Bookmark bookmark() {
    return new Bookmark(frontier, joinedAt, owesCurrent, Map.copyOf(behind));
  }

  /** Takes the next record. If it is owed, {@link #delivered} or {@link #hold} must follow. */
  boolean isOwed(String networkId, long offset, boolean retirement) {
    String network = Digest.of(networkId);
    position = offset + 1;
    if (surveyed && (surveying || offset >= frontier)) {
      if (retirement && offset < joinedAt) {
        lastRecords.remove(network);
      } else {
        lastRecords.merge(network, offset, Math::max);
      }
    }
    if (surveying) {
      return false;
    }
    if (offset >= frontier) {
      caughtUp(offset);
    }
    boolean owed =
        !held.contains(network) && (offset >= owedFrom(network) || current.contains(offset));
    if (!owed) {
      frontier = Math.max(frontier, position);
    }
    return owed;
  }

  void delivered(String networkId, long offset) {
    String network = Digest.of(networkId);
    passed(offset);
    boolean wasHeld = held.remove(network);
    if (lastRecords.getOrDefault(network, -1L) == offset) {
      behind.remove(network);
    } else if (behind.containsKey(network)) {
      behind.put(network, offset + 1);
      position = wasHeld ? Math.min(position, offset + 1) : position;
    }
  }

  /** Nothing more of this network is owed until the record has been {@link #delivered}. */
  void hold(String networkId, long offset) {
    String network = Digest.of(networkId);
    passed(offset);
    held.add(network);
    behind.put(network, offset);
  }

  /** Says that there is no record between the last one taken and this offset. */
  void reached(long offset) {
    position = Math.max(position, offset);
    if (surveying) {
      if (position >= endAtStart) {
        surveying = false;
        position = Math.min(frontier, firstWanted(0));
        repeatCurrent();
      }
    } else if (position >= frontier) {
      caughtUp(position);
    } else {
      position = firstWanted(position);
    }
  }

  /** Owes each network's last record again, unless it is owed anyway. It needs a survey. */
  void repeatCurrent() {
    if (!surveying) {
      lastRecords.forEach(
          (network, offset) -> {
            if (offset < owedFrom(network)) {
              current.add(offset);
            }
          });
      position = current.isEmpty() ? position : Math.min(position, current.first());
    }
  }

  private long owedFrom(String network) {
    return behind.getOrDefault(network, frontier);
  }

  private void passed(long offset) {
    current.remove(offset);
    frontier = Math.max(frontier, offset + 1);
  }

  private void caughtUp(long offset) {
    frontier = offset;
    behind.keySet().retainAll(held);
    current.clear();
    owesCurrent = false;
  }

  private long firstWanted(long from) {
    Long next = current.ceiling(from);
    long first = next == null ? frontier : next;
    for (Map.Entry<String, Long> network : behind.entrySet()) {
      if (!held.contains(network.getKey())) {
        first = Math.min(first, Math.max(from, network.getValue()));
      }
    }
    return first;
  }
}

package io.backbone.internal.processor.queue;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;

/**
 * The records that have come home by a detour and are yet to be placed. One may wait behind a later
 * record of another network, and after a restart no task knows that it is on its way.
 */
final class Returning {
  private final Routes routes;
  private final Map<Bytes, Deque<Pending>> byNetwork = new HashMap<>();

  Returning(Collection<Line> lines, Routes routes) {
    this.routes = routes;
    for (Line line : lines) {
      for (Pending pending : line.fetched.records) {
        if (!pending.detoured) {
          break;
        } else if (pending.atHome) {
          byNetwork.computeIfAbsent(pending.network, first -> new ArrayDeque<>()).add(pending);
        }
      }
    }
  }

  /** The line to go on with: this one, unless its next record would pass an earlier one. */
  Line lineBefore(Line line) {
    Pending next = line.fetched.records.element();
    Deque<Pending> ofNetwork = next.detoured ? null : byNetwork.get(next.network);
    Pending first = ofNetwork == null ? null : ofNetwork.peek();
    return first != null
            && next.atHome
            && routes.inputTimestamp(first.record) < routes.inputTimestamp(next.record)
        ? first.line
        : line;
  }

  void placed(Pending pending) {
    Deque<Pending> ofNetwork = pending.detoured ? byNetwork.get(pending.network) : null;
    if (ofNetwork != null) {
      ofNetwork.remove(pending);
    }
  }
}

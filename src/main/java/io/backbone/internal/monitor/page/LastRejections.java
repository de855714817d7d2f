package io.backbone.internal.monitor.page;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.monitor.page.Gist.Claims;
import io.backbone.internal.monitor.page.RecentRejections.Item;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Each network's last rejection, unless it has been retired since. They have a bound of their own,
 * so that a flood of broken records under new keys pushes no working network off the page.
 */
final class LastRejections {
  /**
   * A rejection, or with none a retirement. The topics are not read in step, so time orders them.
   */
  private record Last(long timeMillis, @Nullable Item rejection) {
    Last orLater(Last other) {
      boolean retirementWins = other.timeMillis == timeMillis && rejection == null;
      return other.timeMillis < timeMillis || retirementWins ? this : other;
    }
  }

  private final int capacity;
  private final Map<String, Last> stalestFirst = new LinkedHashMap<>();

  LastRejections(int capacity) {
    this.capacity = capacity;
  }

  void reject(String id, Item rejection) {
    note(id, new Last(rejection.timeMillis(), rejection));
  }

  void retire(String id, long timeMillis) {
    note(id, new Last(timeMillis, null));
  }

  Set<String> ids() {
    return stalestFirst.keySet();
  }

  /** The rejection that came after a network's latest result, if one did. */
  @Nullable Item since(String id, @Nullable Listing latest) {
    Last last = stalestFirst.get(id);
    Item rejection = last == null ? null : last.rejection();
    if (rejection == null || latest == null) {
      return rejection;
    }
    Claims claims = latest.claims();
    Position source = rejection.source();
    boolean later =
        (source != null && source.partition() == claims.source().partition())
            ? source.offset() > claims.source().offset()
            : rejection.timeMillis() > claims.seenMillis();
    return later ? rejection : null;
  }

  private void note(String id, Last event) {
    Last known = stalestFirst.remove(id);
    stalestFirst.put(id, known == null ? event : known.orLater(event));
    if (stalestFirst.size() > capacity) {
      stalestFirst.remove(stalestFirst.keySet().iterator().next());
    }
  }
}

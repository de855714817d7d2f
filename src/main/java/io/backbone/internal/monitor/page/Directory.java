package io.backbone.internal.monitor.page;

import io.backbone.internal.monitor.page.Gist.Changes;
import io.backbone.internal.monitor.page.Gist.Claims;
import io.backbone.internal.monitor.page.Gist.Retired;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the output topics say of every network, in bounded memory. Thread-safe.
 *
 * <p>Records come from two directions at once: new ones in order, and, after a start, earlier ones
 * newest first. The two topics are not read in step, so a network is listed with its latest result
 * of which both records have been seen.
 */
final class Directory {
  /** The topic that a gist is from. */
  enum Side {
    CERTIFICATIONS,
    SETS
  }

  private static final class Entry {
    @Nullable Gist certification;
    @Nullable Gist set;
    @Nullable Listing listing;
    final SizeHistory history = new SizeHistory();

    /** What lies before a retirement is another network's history. */
    boolean retiredEarlier;

    long seenMillis = Long.MIN_VALUE;

    @Nullable Gist latest(Side side) {
      return side == Side.SETS ? set : certification;
    }

    boolean isRetired() {
      return !(certification instanceof Claims) && !(set instanceof Changes);
    }
  }

  private final int capacity;
  private final Map<String, Entry> entries = new HashMap<>();
  private final LastRejections rejections;
  private final LastRejections deferrals;
  private boolean lookingBack = true;
  private boolean overflowed;

  Directory(int capacity) {
    this.capacity = capacity;
    rejections = new LastRejections(capacity);
    deferrals = new LastRejections(capacity);
  }

  synchronized void addRejection(RecentRejections.Item rejection) {
    if (rejection.networkId() != null && rejection.isDeferral()) {
      deferrals.reject(rejection.networkId(), rejection);
    } else if (rejection.networkId() != null && !rejection.ofSet()) {
      rejections.reject(rejection.networkId(), rejection);
    }
  }

  /** Takes a record that is later than all taken so far. */
  synchronized void addNewer(Side side, String id, Gist gist) {
    if (gist instanceof Retired) {
      rejections.retire(id, gist.seenMillis());
      deferrals.retire(id, gist.seenMillis());
    }
    if (gist instanceof Retired && !lookingBack && !entries.containsKey(id)) {
      return;
    }
    if (entries.size() >= capacity && !entries.containsKey(id)) {
      dropStalest();
    }
    Entry entry = entries.computeIfAbsent(id, unused -> new Entry());
    if (gist instanceof Claims claims) {
      entry.history.addNewest(point(claims));
    }
    setLatest(side, id, entry, gist);
    // Until the look back ends, the entry keeps earlier records from reviving the network.
    if (entry.isRetired() && !lookingBack) {
      entries.remove(id);
    }
  }

  /** Whether {@link #addOlder} could use a record, so that others need not be decoded. */
  synchronized boolean wantsOlder(Side side, String id, int partition) {
    Entry entry = entries.get(id);
    if (entry == null) {
      // Once an entry has been dropped, an unknown network may be a retired one.
      overflowed |= entries.size() >= capacity;
      return !overflowed;
    }
    Gist latest = entry.latest(side);
    return latest == null
        || latest.at().partition() != partition
        || (side == Side.CERTIFICATIONS && !entry.retiredEarlier && !entry.history.isFull());
  }

  /** Takes a record that is earlier than all taken so far from its partition. */
  synchronized void addOlder(Side side, String id, Gist gist) {
    if (gist instanceof Retired) {
      rejections.retire(id, gist.seenMillis());
      deferrals.retire(id, gist.seenMillis());
    }
    if (!wantsOlder(side, id, gist.at().partition())) {
      return;
    }
    Entry entry = entries.computeIfAbsent(id, unused -> new Entry());
    Gist latest = entry.latest(side);
    // Adding partitions to a topic moves keys, and then only the time tells which record is last.
    boolean moved = latest != null && latest.at().partition() != gist.at().partition();
    if (latest == null || (moved && gist.seenMillis() > latest.seenMillis())) {
      setLatest(side, id, entry, gist);
    }
    if (gist instanceof Claims claims && !entry.retiredEarlier) {
      entry.history.addOldest(point(claims));
    }
    entry.retiredEarlier |= side == Side.CERTIFICATIONS && gist instanceof Retired;
  }

  synchronized void endLookBack() {
    lookingBack = false;
    entries.values().removeIf(Entry::isRetired);
  }

  synchronized boolean isLookingBack() {
    return lookingBack;
  }

  /** Whether networks have been left out for lack of room. */
  synchronized boolean hasOverflowed() {
    return overflowed;
  }

  synchronized List<Listing> listings() {
    List<Listing> listings = new ArrayList<>(entries.size());
    for (Entry entry : entries.values()) {
      if (entry.listing != null) {
        listings.add(entry.listing);
      }
    }
    return listings;
  }

  /** Those that have no result come once that is known. */
  synchronized List<Standing> standings() {
    List<Standing> all = new ArrayList<>();
    listings().forEach(listing -> all.add(standing(listing.networkId(), listing)));
    Set<String> others = new LinkedHashSet<>(rejections.ids());
    others.addAll(deferrals.ids());
    for (String id : lookingBack ? Set.<String>of() : others) {
      Standing standing = standing(id, null);
      if ((standing.rejection() != null || standing.deferral() != null) && find(id).isEmpty()) {
        all.add(standing);
      }
    }
    return all;
  }

  synchronized Standing standing(String id) {
    return standing(id, find(id).orElse(null));
  }

  private Standing standing(String id, @Nullable Listing latest) {
    RecentRejections.Item deferral = deferrals.since(id, latest);
    boolean counts = deferral != null && (latest != null || deferral.stores());
    return new Standing(id, latest, rejections.since(id, latest), counts ? deferral : null);
  }

  /** The answer about a network that has no latest result. */
  synchronized NoAnswerException whyNoResult(String id) {
    Entry entry = entries.get(id);
    RecentRejections.Item rejection = rejections.since(id, null);
    if (lookingBack && (entry == null || !(entry.certification instanceof Retired))) {
      return new NoAnswerException(503, "earlier results are still being read");
    } else if (rejection != null) {
      return new NoAnswerException(
          404,
          "the network has no result, as its snapshot was rejected (%s): %s"
              .formatted(rejection.reason(), rejection.message()));
    } else if (standing(id).deferral() != null) {
      return new NoAnswerException(404, "the network has stored settings, but no snapshot yet");
    }
    return new NoAnswerException(404, "no network of this ID has a result, or it was retired");
  }

  synchronized Optional<Listing> find(String id) {
    return Optional.ofNullable(entries.get(id)).map(entry -> entry.listing);
  }

  synchronized List<SizeHistory.Point> history(String id) {
    Entry entry = entries.get(id);
    return entry == null ? List.of() : entry.history.points();
  }

  private static void setLatest(Side side, String id, Entry entry, Gist gist) {
    entry.seenMillis = Math.max(entry.seenMillis, gist.seenMillis());
    if (side == Side.SETS) {
      entry.set = gist;
    } else {
      entry.certification = gist;
    }
    if (entry.certification instanceof Claims claims) {
      if (claims.withheld()) {
        entry.listing = new Listing(id, claims, null);
      } else if (entry.set instanceof Changes changes && changes.source().equals(claims.source())) {
        entry.listing = new Listing(id, claims, changes);
      }
    } else if (entry.certification instanceof Retired) {
      entry.listing = null;
      entry.history.clear();
      entry.retiredEarlier = true;
    }
  }

  /** Drops a twentieth at a time, so that a flood of new IDs does not mean a sort for each. */
  private void dropStalest() {
    overflowed = true;
    entries.entrySet().stream()
        .sorted(Comparator.comparingLong(entry -> entry.getValue().seenMillis))
        .limit(1 + capacity / 20)
        .map(Map.Entry::getKey)
        .toList()
        .forEach(entries::remove);
  }

  private static SizeHistory.Point point(Claims claims) {
    return new SizeHistory.Point(
        claims.timeMillis(), claims.size(), claims.cost(), claims.lowerBound());
  }
}

package io.backbone.internal.monitor.page;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.monitor.history.Place;
import io.backbone.internal.monitor.page.Gist.Changes;
import io.backbone.internal.monitor.page.Gist.Claims;
import org.jspecify.annotations.Nullable;

/**
 * Where the records of one result are.
 *
 * @param set null when the set was withheld
 */
record ResultAddress(
    String networkId,
    Position certification,
    @Nullable Position set,
    Place snapshot,
    long seenMillis) {
  static ResultAddress of(Listing listing) {
    Claims claims = listing.claims();
    Changes changes = listing.changes();
    return new ResultAddress(
        listing.networkId(),
        claims.at(),
        changes == null ? null : changes.at(),
        Place.of(claims.source()),
        claims.seenMillis());
  }
}

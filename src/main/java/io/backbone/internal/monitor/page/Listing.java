package io.backbone.internal.monitor.page;

import io.backbone.internal.monitor.metrics.NetworkFigures;
import io.backbone.internal.monitor.metrics.Shortfalls;
import io.backbone.internal.monitor.page.Gist.Changes;
import io.backbone.internal.monitor.page.Gist.Claims;
import org.jspecify.annotations.Nullable;

/**
 * A network's latest result: a certification and the set of the same snapshot.
 *
 * @param changes null when the set was withheld
 */
public record Listing(String networkId, Claims claims, @Nullable Changes changes) {
  int churn() {
    return changes == null ? 0 : changes.churn();
  }

  Shortfalls shortfalls() {
    return changes == null ? Shortfalls.NONE : changes.shortfalls();
  }

  /** One result says nothing of the average churn, which is left at 0. */
  public NetworkFigures figures() {
    return new NetworkFigures(
        claims.seenMillis(),
        claims.nodes(),
        claims.size(),
        claims.cost(),
        claims.lowerBound(),
        claims.ratio(),
        claims.certified(),
        churn(),
        0,
        claims.checkedBound(),
        shortfalls(),
        false,
        claims.seenMillis());
  }
}

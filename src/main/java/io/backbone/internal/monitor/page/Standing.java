package io.backbone.internal.monitor.page;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.backbone.internal.monitor.metrics.Shortfalls;
import io.backbone.internal.monitor.page.Gist.Claims;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How a network is doing: a row of the list.
 *
 * @param latest null if it has had no result
 * @param rejection of its newest snapshot, or null if that one was solved
 * @param deferral of the settings that were stored since its latest result, if any were
 */
record Standing(
    String networkId,
    @Nullable Listing latest,
    RecentRejections.@Nullable Item rejection,
    RecentRejections.@Nullable Item deferral) {

  boolean needsAttention() {
    return latest == null
        || rejection != null
        || latest.shortfalls().any()
        || !latest.claims().certified();
  }

  long seenMillis() {
    return latest != null
        ? latest.claims().seenMillis()
        : Objects.requireNonNull(rejection != null ? rejection : deferral).timeMillis();
  }

  <T> @Nullable T claimed(Function<Claims, @Nullable T> figure) {
    return latest == null ? null : figure.apply(latest.claims());
  }

  void writeTo(ObjectNode row) {
    Optional<Listing> set = Optional.ofNullable(latest).filter(one -> one.changes() != null);
    Optional<Shortfalls> lacks = set.map(Listing::shortfalls);
    row.put("networkId", networkId)
        .put("lastSeen", latest == null ? null : Api.time(seenMillis()))
        .putPOJO("nodeCount", claimed(Claims::nodes))
        .putPOJO("linkCount", claimed(Claims::links))
        .putPOJO("size", claimed(Claims::size))
        .putPOJO("cost", claimed(Claims::cost))
        .putPOJO("lowerBound", claimed(Claims::lowerBound))
        .putPOJO("ratio", claimed(Claims::ratio))
        .putPOJO("optimal", claimed(Claims::optimal))
        .putPOJO("twoApproximation", claimed(Claims::certified))
        .putPOJO("withheld", claimed(Claims::withheld))
        .put("churn", set.map(Listing::churn).orElse(null))
        .put("uncovered", lacks.map(Shortfalls::uncovered).orElse(null))
        .put("leftOut", lacks.map(Shortfalls::leftOut).orElse(null))
        .put("belowRedundancy", lacks.map(Shortfalls::belowRedundancy).orElse(null))
        .put("singlePointsOfFailure", lacks.map(Shortfalls::singlePointsOfFailure).orElse(null))
        .put("parts", lacks.map(Shortfalls::parts).orElse(null))
        .put("attention", needsAttention());
    write(row, "rejection", rejection);
    write(row, "deferral", deferral);
  }

  private static void write(ObjectNode row, String name, RecentRejections.@Nullable Item item) {
    if (item == null) {
      row.putNull(name);
    } else {
      row.putObject(name)
          .put("time", Api.time(item.timeMillis()))
          .put("reason", item.reason())
          .put("message", item.message());
    }
  }
}

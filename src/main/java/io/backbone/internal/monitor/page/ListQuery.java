package io.backbone.internal.monitor.page;

import io.backbone.internal.monitor.http.Request;
import io.backbone.internal.monitor.page.Gist.Claims;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Which networks a request asks for, and in what order.
 *
 * @param unsolved whether networks that have only been rejected count
 * @param around a network whose page is wanted in place of the offset's, if it matches
 */
record ListQuery(
    boolean unsolved,
    Predicate<Standing> filter,
    Comparator<Standing> order,
    int offset,
    int limit,
    @Nullable String around) {
  private static final int MOST_ROWS = 1000;

  private static final Comparator<Standing> BY_ID =
      Comparator.comparing(Standing::networkId, String.CASE_INSENSITIVE_ORDER)
          .thenComparing(Standing::networkId);
  private static final Map<String, Comparator<Standing>> SORTS =
      Map.of(
          "id", BY_ID,
          "size", by(row -> row.claimed(Claims::size)),
          "ratio", by(row -> row.claimed(Claims::ratio)),
          "churn", by(row -> row.latest() == null ? null : row.latest().churn()),
          "lastSeen", by(Standing::seenMillis));

  static ListQuery of(Request request) {
    boolean attention = request.choice("show", "all", Map.of("all", false, "attention", true));
    boolean unsolved = request.flag("unsolved", attention);
    String only = request.parameters().get("id");
    TextSearch search = new TextSearch(request.text("search", ""));
    Comparator<Standing> sort = request.choice("sort", "id", SORTS);
    return new ListQuery(
        unsolved,
        row ->
            (only == null || only.equals(row.networkId()))
                && (!attention || row.needsAttention())
                && search.isIn(row.networkId()),
        request
            .choice("order", "asc", Map.of("asc", sort, "desc", sort.reversed()))
            .thenComparing(BY_ID),
        request.count("offset", 0, Integer.MAX_VALUE),
        request.count("limit", 100, MOST_ROWS),
        request.parameters().get("around"));
  }

  private static <T extends Comparable<T>> Comparator<Standing> by(
      Function<Standing, @Nullable T> figure) {
    return Comparator.comparing(figure, Comparator.nullsLast(Comparator.<T>naturalOrder()));
  }

  /** Whether a network is among those that are searched. */
  boolean counts(Standing row) {
    return unsolved || row.latest() != null;
  }

  List<Standing> matches(List<Standing> all) {
    return all.stream().filter(this::counts).filter(filter).toList();
  }

  /** How many rows come before the page. */
  int skipped(List<Standing> matches) {
    Standing wanted =
        matches.stream().filter(one -> one.networkId().equals(around)).findAny().orElse(null);
    if (wanted == null || limit == 0) {
      return offset;
    }
    long before = matches.stream().filter(one -> order.compare(one, wanted) < 0).count();
    return (int) (before - before % limit);
  }

  List<Standing> page(List<Standing> matches) {
    return matches.stream().sorted(order).skip(skipped(matches)).limit(limit).toList();
  }
}

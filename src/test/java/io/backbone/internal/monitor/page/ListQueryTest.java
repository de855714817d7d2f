package io.backbone.internal.monitor.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.message.InputException;
import io.backbone.internal.monitor.http.Request;
import io.backbone.internal.monitor.metrics.Shortfalls;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListQueryTest {
  private static final RecentRejections.Item REJECTION =
      new RecentRejections.Item(
          new Position("rejected", 0, 0), 0, "any", "stale", "", null, false, false);
  private static final List<Standing> ALL =
      List.of(
          solved("Ülm & co", 9, Shortfalls.NONE),
          solved("alpha", 10, new Shortfalls(0, 0, 0, 0, 1)),
          solved("Beta", 2, Shortfalls.NONE),
          new Standing(
              "zeta", new Listing("zeta", DirectoryTest.claims(0, 5, true), null), null, null),
          new Standing("never", null, REJECTION, null));

  @Test
  void searchesSortsAndPages() {
    assertThat(ids(ALL)).containsExactly("alpha", "Beta", "zeta", "Ülm & co");
    assertThat(ids(ALL, "search=ETA")).containsExactly("Beta", "zeta");
    assertThat(ids(ALL, "search=ulm &")).containsExactly("Ülm & co");
    assertThat(ids(ALL, "sort=size", "order=desc", "offset=1", "limit=2"))
        .containsExactly("Ülm & co", "zeta");
    assertThat(ids(ALL, "sort=churn", "unsolved=true"))
        .containsExactly("zeta", "Beta", "Ülm & co", "alpha", "never");
    assertThat(ids(ALL, "id=Beta")).containsExactly("Beta");
    assertThat(ids(ALL, "offset=2147483647")).isEmpty();
  }

  @Test
  void everyKindOfTroubleNeedsAttention() {
    List<Standing> all = new ArrayList<>(ALL);
    all.add(solved("1", 1, new Shortfalls(1, 0, 0, 0, null)));
    all.add(solved("2", 1, new Shortfalls(0, 1, 0, 0, null)));
    all.add(solved("3", 1, new Shortfalls(0, 0, 1, 0, null)));
    all.add(solved("4", 1, new Shortfalls(0, 0, 0, 1, null)));
    all.add(solved("5", 1, new Shortfalls(0, 0, 0, 0, 2)));
    all.add(new Standing("6", ALL.get(0).latest(), REJECTION, null));

    assertThat(ids(all, "show=attention"))
        .containsExactly("1", "2", "3", "4", "5", "6", "never", "zeta");
  }

  @ParameterizedTest
  @CsvSource({"limit,1001", "limit,-1", "offset,9999999999", "sort,colour", "order,", "show,some"})
  void aBadValueNamesItsParameter(String name, String value) {
    assertThatThrownBy(() -> ids(ALL, name + "=" + value))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(name + " must be");
  }

  private static List<String> ids(List<Standing> all, String... parameters) {
    Map<String, String> byName =
        Stream.of(parameters)
            .map(pair -> pair.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    ListQuery query = ListQuery.of(new Request(byName));
    return query.page(query.matches(all)).stream().map(Standing::networkId).toList();
  }

  private static Standing solved(String id, int size, Shortfalls shortfalls) {
    Gist.Claims claims = DirectoryTest.claims(0, size, false);
    Gist.Changes changes = new Gist.Changes(claims.at(), size, claims.source(), size, shortfalls);
    return new Standing(id, new Listing(id, claims, changes), null, null);
  }
}

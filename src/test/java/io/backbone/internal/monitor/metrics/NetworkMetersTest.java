package io.backbone.internal.monitor.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.monitor.Samples;
import io.backbone.internal.monitor.page.DirectoryTest;
import io.backbone.internal.monitor.page.Listing;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class NetworkMetersTest {
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final NetworkMeters meters = new NetworkMeters(registry, Samples.config(2, 4, false));

  @Test
  void networksPastTheLabelCapShareGaugesThatHoldTheWorstOfThem() {
    record("a", Samples.stars(2), 0, 9_000);
    record("b", Samples.stars(3), 0, 9_000);
    scrape();
    record("c", Samples.STAR_AND_STRAY, 0, 5_000);
    record("d", Samples.STAR_AND_STRAY, 0, 7_000);
    record("e", Samples.STAR_AND_STRAY, 0, 1_000);

    assertThat(scrape())
        .contains(
            "backbone_network_set_size{network=\"a\"} 2.0",
            "backbone_network_lower_bound{network=\"b\"} 3.0",
            "backbone_network_checked_bound{network=\"b\"} 3.0",
            "backbone_network_left_out_nodes{network=\"b\"} 0.0",
            "backbone_network_ratio{network=\"b\"} 1.0",
            "backbone_network_last_seen_timestamp_seconds{network=\"b\"} 9.0",
            "backbone_networks 4.0",
            "backbone_unlabelled_networks 2.0",
            "backbone_unlabelled_uncovered_nodes 2.0",
            "backbone_unlabelled_last_seen_timestamp_seconds 5.0",
            "backbone_unwatched_results_total 1.0")
        .noneMatch(line -> line.matches(".*network=\"[cde]\".*"));
  }

  @Test
  void aRetiredNetworkHandsItsLabelOn() {
    record("a", Samples.stars(1), 0, 0);
    record("b", Samples.stars(1), 0, 0);
    scrape();
    record("c", Samples.STAR_AND_STRAY, 0, 0);
    meters.retire("a");

    assertThat(scrape())
        .contains("backbone_network_uncovered_nodes{network=\"c\"} 1.0")
        .contains("backbone_unlabelled_uncovered_nodes 0.0")
        .noneMatch(line -> line.contains("network=\"a\""));
  }

  @Test
  void showsOnlyNetworksOfItsOwnPartitionsAndThoseTooThatHaveBeenSilentSinceItStarted() {
    record("moved", Samples.stars(1), 1, 0);
    scrape();
    meters.forgetAllBut("silent"::equals);
    meters.refresh(
        "silent"::equals,
        Map.of(
            "silent", new Listing("silent", DirectoryTest.claims(0, 3_000, true), null).figures(),
            "theirs", new Listing("theirs", DirectoryTest.claims(1, 3_000, true), null).figures()),
        Map.of());

    assertThat(registry.scrape())
        .contains("backbone_network_last_seen_timestamp_seconds{network=\"silent\"} 3.0")
        .contains("backbone_network_certified{network=\"silent\"} 0.0")
        .doesNotContain("moved", "theirs");
  }

  @Test
  void aClaimedBoundIsToldFromTheCheckedOneAndNodesLeftOutAreSummed() {
    NetworkFigures figures =
        new NetworkFigures(
            0, 50, 9, 9, 8, 1.125, true, 0, 0, 6, new Shortfalls(0, 4, 3, 2, 2), false, 0);

    meters.refresh(id -> true, Map.of("a", figures, "b", figures), Map.of());
    meters.refresh(
        id -> true, Map.of("a", figures, "b", figures, "c", figures, "d", figures), Map.of());

    assertThat(registry.scrape().lines())
        .contains(
            "backbone_network_lower_bound{network=\"a\"} 8.0",
            "backbone_network_checked_bound{network=\"a\"} 6.0",
            "backbone_network_left_out_nodes{network=\"a\"} 4.0",
            "backbone_network_below_redundancy_nodes{network=\"a\"} 3.0",
            "backbone_network_single_points_of_failure{network=\"a\"} 2.0",
            "backbone_network_split{network=\"a\"} 1.0",
            "backbone_unlabelled_split 2.0",
            "backbone_unlabelled_left_out_nodes 8.0");
  }

  @Test
  void aRejectionShowsUntilTheNextResult() {
    record("a", Samples.stars(1), 0, 1_000);
    meters.reject("a", 2_000);
    assertThat(scrape()).contains("backbone_network_rejected{network=\"a\"} 1.0");
    record("a", Samples.stars(1), 0, 3_000);
    assertThat(scrape()).contains("backbone_network_rejected{network=\"a\"} 0.0");
  }

  @Test
  void anUnchangedMapIsHeardWhicheverInstanceSolvesIt() {
    String heard = "backbone_network_last_heard_timestamp_seconds{network=\"%s\"} 9.0";
    record("ours", Samples.stars(1), 0, 1_000);
    Map<String, NetworkFigures> published =
        Map.of(
            "theirs", new Listing("theirs", DirectoryTest.claims(1, 1_000, true), null).figures());
    Map<String, Long> bySources = Map.of("ours", 9_000L, "theirs", 9_000L, "retired", 9_000L);

    for (boolean movedHere : new boolean[] {false, true, false}) {
      meters.refresh(id -> movedHere, published, bySources);
      assertThat(registry.scrape())
          .contains(heard.formatted("ours"), heard.formatted("theirs"))
          .contains("backbone_network_last_seen_timestamp_seconds{network=\"ours\"} 1.0")
          .doesNotContain("retired");
    }
  }

  @Test
  void idsStayTextAndStayApart() {
    record("a\"}\n", Samples.stars(1), 0, 0);
    record("a\"}\\u000a", Samples.stars(2), 0, 0);

    assertThat(scrape())
        .contains(
            "backbone_network_set_size{network=\"a\\\"}\\\\u000a\"} 1.0",
            "backbone_network_set_size{network=\"a\\\"}\\\\\\\\u000a\"} 2.0");
  }

  private void record(String id, String json, int partition, long now) {
    meters.record(Samples.solved(id, json, new Position("in", partition, 0), now), now);
  }

  private List<String> scrape() {
    meters.refresh(id -> true, Map.of(), Map.of());
    return registry.scrape().lines().toList();
  }
}

package io.backbone.internal.monitor.metrics;

import io.backbone.internal.decision.Solved;
import io.backbone.internal.message.UserText;
import io.backbone.internal.monitor.http.MonitorConfig;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * Gauges for the networks that this instance processes.
 *
 * <p>A result costs one map update; all else happens at scrape time. The first networks get series
 * of their own and keep them. The rest share the {@code backbone_unlabelled_*} gauges, which hold
 * the worst of them, so that every alert still fires for them.
 */
final class NetworkMeters {
  private record Series(String name, String help, ToDoubleFunction<NetworkFigures> value) {}

  private static final Series UNCOVERED =
      new Series(
          "uncovered.nodes",
          "Nodes that no allowed choice can cover",
          f -> f.shortfalls().uncovered());
  private static final Series LEFT_OUT =
      new Series(
          "left.out.nodes",
          "Nodes that max-members or capacity leaves unserved",
          f -> f.shortfalls().leftOut());
  private static final Series BELOW_REDUNDANCY =
      new Series(
          "below.redundancy.nodes",
          "Nodes with fewer members in reach than redundancy asks",
          f -> f.shortfalls().belowRedundancy());
  private static final Series SINGLE_POINTS =
      new Series(
          "single.points.of.failure",
          "Nodes whose failure a survivable set cannot make up for",
          f -> f.shortfalls().singlePointsOfFailure());
  private static final Series SPLIT =
      new Series(
          "split",
          "1 if a set that should be connected is in parts",
          f -> f.shortfalls().isSplit() ? 1 : 0);
  private static final Series REJECTED =
      new Series("rejected", "1 if the newest snapshot was rejected", f -> f.rejected() ? 1 : 0);
  private static final Series CERTIFIED =
      new Series(
          "certified", "1 if the set is proved within a factor of 2", f -> f.certified() ? 1 : 0);
  private static final Series CHURN_SHARE =
      new Series(
          "churn.share",
          "Membership changes for each member, averaged over about ten snapshots",
          NetworkFigures::churnShare);
  private static final Series LAST_SEEN =
      new Series(
          "last.seen.timestamp.seconds",
          "When the last snapshot was solved",
          f -> f.seenMillis() / 1000.0);
  private static final Series LAST_HEARD =
      new Series(
          "last.heard.timestamp.seconds",
          "When a snapshot last came, even one that was unchanged or rejected",
          f -> f.heardMillis() / 1000.0);
  private static final List<Series> OF_EACH =
      List.of(
          new Series("nodes", "Nodes in the last snapshot", NetworkFigures::nodes),
          new Series("set.size", "Members of the set", NetworkFigures::size),
          new Series("cost", "Total cost of the set", NetworkFigures::cost),
          new Series(
              "lower.bound",
              "No valid set costs less, says the solver",
              NetworkFigures::lowerBound),
          new Series(
              "checked.bound",
              "No valid set costs less, by a proof that was checked",
              NetworkFigures::checkedBound),
          new Series("ratio", "Cost over lower bound", NetworkFigures::ratioOrInfinity),
          new Series("churn", "Membership changes at the last snapshot", NetworkFigures::churn),
          CHURN_SHARE,
          UNCOVERED,
          LEFT_OUT,
          BELOW_REDUNDANCY,
          SINGLE_POINTS,
          SPLIT,
          REJECTED,
          CERTIFIED,
          LAST_SEEN,
          LAST_HEARD);

  private final MeterRegistry registry;
  private final MonitorConfig config;
  private final Counter unwatched;
  private final MultiGauge heardForOthers;
  private final Map<String, NetworkFigures> latest = new ConcurrentHashMap<>();
  private final Map<String, List<Meter>> labelled = new HashMap<>();
  private volatile Map<String, NetworkFigures> scraped = Map.of();
  private volatile List<NetworkFigures> unlabelled = List.of();

  NetworkMeters(MeterRegistry registry, MonitorConfig config) {
    this.registry = registry;
    this.config = config;
    unwatched =
        Counter.builder("backbone.unwatched.results")
            .description("Results of networks past max-watched-networks, which no gauge shows")
            .register(registry);
    Gauge.builder("backbone.networks", () -> scraped.size())
        .description("Networks that this instance processes and watches")
        .register(registry);
    Gauge.builder("backbone.unlabelled.networks", () -> unlabelled.size())
        .description("Networks past max-network-labels")
        .register(registry);
    for (Series series :
        List.of(UNCOVERED, LEFT_OUT, BELOW_REDUNDANCY, SINGLE_POINTS, SPLIT, REJECTED)) {
      worstOfUnlabelled(series, "sum", DoubleStream::sum);
    }
    worstOfUnlabelled(CERTIFIED, "least", all -> all.min().orElse(1));
    worstOfUnlabelled(CHURN_SHARE, "highest", all -> all.max().orElse(0));
    for (Series series : List.of(LAST_SEEN, LAST_HEARD)) {
      worstOfUnlabelled(series, "earliest", all -> all.min().orElse(Double.NaN));
    }
    heardForOthers =
        MultiGauge.builder("backbone.network." + LAST_HEARD.name())
            .description(LAST_HEARD.help())
            .register(registry);
  }

  void record(Solved solved, long nowMillis) {
    String id = solved.result().networkId();
    NetworkFigures before = latest.get(id);
    if (before == null && latest.size() >= config.maxNetworks()) {
      unwatched.increment();
    } else {
      latest.put(id, NetworkFigures.of(solved.result(), nowMillis, before));
    }
  }

  void reject(String networkId, long nowMillis) {
    latest.computeIfPresent(networkId, (id, figures) -> figures.rejectedAt(nowMillis));
  }

  void retire(String networkId) {
    latest.remove(networkId);
  }

  /** A network whose partition has moved to another instance would look silent here. */
  void forgetAllBut(Predicate<String> isOurs) {
    latest.keySet().removeIf(isOurs.negate());
  }

  /**
   * Brings the gauges up to date.
   *
   * @param published what the output topics say of all networks. It stands in for those of ours
   *     that have sent nothing since a restart or a rebalance
   * @param heard when this instance's sources last gave each network
   */
  synchronized void refresh(
      Predicate<String> isOurs, Map<String, NetworkFigures> published, Map<String, Long> heard) {
    Map<String, NetworkFigures> all = new HashMap<>(published);
    all.keySet().removeIf(isOurs.negate());
    all.putAll(latest);
    heard.forEach((id, millis) -> all.computeIfPresent(id, (same, known) -> known.heardAt(millis)));
    for (String id : List.copyOf(labelled.keySet())) {
      if (!all.containsKey(id)) {
        labelled.getOrDefault(id, List.of()).forEach(registry::remove);
        labelled.remove(id);
      }
    }
    // A source sends no unchanged map, so the instance that solves its network cannot know of one.
    List<MultiGauge.Row<?>> others = new ArrayList<>();
    heard.forEach(
        (id, millis) -> {
          if (published.containsKey(id)
              && !all.containsKey(id)
              && others.size() < config.maxLabels()) {
            others.add(MultiGauge.Row.of(Tags.of("network", label(id)), millis / 1000.0));
          }
        });
    heardForOthers.register(others, true);
    scraped = all;
    List<NetworkFigures> rest = new ArrayList<>();
    all.forEach(
        (id, figures) -> {
          if (labelled.size() < config.maxLabels()) {
            labelled.computeIfAbsent(id, this::register);
          } else if (!labelled.containsKey(id)) {
            rest.add(figures);
          }
        });
    unlabelled = rest;
  }

  /** Backslashes are doubled first, so that no two IDs get the same label. */
  static String label(String id) {
    return UserText.escape(id.replace("\\", "\\\\"));
  }

  private List<Meter> register(String id) {
    List<Meter> meters = new ArrayList<>();
    for (Series series : OF_EACH) {
      meters.add(
          Gauge.builder("backbone.network." + series.name(), () -> value(id, series))
              .description(series.help())
              .tag("network", label(id))
              .register(registry));
    }
    return meters;
  }

  private double value(String id, Series series) {
    NetworkFigures figures = scraped.get(id);
    return figures == null ? Double.NaN : series.value().applyAsDouble(figures);
  }

  private void worstOfUnlabelled(Series series, String how, ToDoubleFunction<DoubleStream> fold) {
    Gauge.builder(
            "backbone.unlabelled." + series.name(),
            () -> fold.applyAsDouble(unlabelled.stream().mapToDouble(series.value())))
        .description(series.help() + " (" + how + " over networks past max-network-labels)")
        .register(registry);
  }
}

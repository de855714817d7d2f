package io.backbone.internal.demo;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Radios that wander slowly around their homes, linked when in range of each other. A snapshot
 * depends on its time alone, so a restarted demo carries on where the radios have got to.
 */
public final class SimulatedNetwork {
  /**
   * One sort of radio.
   *
   * @param wander how far it strays from home, in metres
   */
  record Kind(String name, int count, NodeRole role, double cost, double wander) {}

  private record Radio(String id, Kind kind, double x, double y, double period, double phase) {}

  private static final double RANGE_METRES = 100;
  private static final int TRIES_FOR_A_HOME = 3;

  public static final List<SimulatedNetwork> DEMO =
      List.of(
          new SimulatedNetwork(
              "campus", 900, 860, Overrides.NONE, new Kind("ap", 170, NodeRole.CANDIDATE, 1, 45)),
          new SimulatedNetwork(
              "convoy-connected",
              900,
              260,
              Overrides.NONE.with(Option.CONNECTED, true),
              new Kind("truck", 80, NodeRole.CANDIDATE, 1, 25)),
          new SimulatedNetwork(
              "factory-redundant",
              520,
              460,
              Overrides.NONE.with(Option.REDUNDANCY, 2).with(Option.ASSIGNMENTS, true),
              new Kind("robot", 60, NodeRole.CANDIDATE, 1, 35)),
          new SimulatedNetwork(
              "farm-weighted",
              940,
              880,
              Overrides.NONE,
              new Kind("gateway", 3, NodeRole.PINNED, 1, 0),
              new Kind("mast", 25, NodeRole.CANDIDATE, 1, 0),
              new Kind("collar", 60, NodeRole.CANDIDATE, 3, 50),
              new Kind("probe", 80, NodeRole.EXCLUDED, 1, 0)),
          new SimulatedNetwork(
              "harbour-lossy",
              620,
              560,
              Overrides.NONE.with(Option.MIN_QUALITY, 0.3).with(Option.QUALITY_MARGIN, 0.1),
              new Kind("buoy", 90, NodeRole.CANDIDATE, 1, 20)),
          new SimulatedNetwork(
              "home-thread",
              740,
              660,
              Overrides.NONE.with(Option.CONNECTED, true).with(Option.MAX_MEMBERS, 32),
              new Kind("border-router", 1, NodeRole.PINNED, 1, 0),
              new Kind("lamp", 130, NodeRole.CANDIDATE, 1, 10),
              new Kind("sensor", 50, NodeRole.EXCLUDED, 1, 30)),
          new SimulatedNetwork(
              "valley-gateways",
              1000,
              480,
              Overrides.NONE.with(Option.MAX_HOPS, 7).with(Option.ASSIGNMENTS, true),
              new Kind("gateway", 3, NodeRole.GATEWAY, 1, 0),
              new Kind("repeater", 60, NodeRole.CANDIDATE, 1, 0),
              new Kind("handheld", 80, NodeRole.CANDIDATE, 3, 40)));

  private final String id;
  private final Overrides options;
  private final List<Radio> radios = new ArrayList<>();

  SimulatedNetwork(String id, double width, double height, Overrides options, Kind... kinds) {
    this.id = id;
    this.options = options;
    Random random = new Random(id.hashCode());
    for (Kind kind : kinds) {
      for (int number = 1; number <= kind.count(); number++) {
        radios.add(settle(kind.name() + "-" + number, kind, width, height, random));
      }
    }
  }

  Snapshot at(Instant time) {
    double seconds = time.toEpochMilli() / 1000.0;
    NetworkBuilder network = new NetworkBuilder(Limits.STREAM);
    double[] xs = new double[radios.size()];
    double[] ys = new double[radios.size()];
    int[] nodes = new int[radios.size()];
    for (int i = 0; i < nodes.length; i++) {
      Radio radio = radios.get(i);
      double turn = 2 * Math.PI * seconds / radio.period();
      xs[i] = radio.x() + radio.kind().wander() * Math.sin(turn + radio.phase());
      ys[i] = radio.y() + radio.kind().wander() * Math.sin(0.7 * turn - radio.phase());
      nodes[i] = network.node(radio.id());
      network.role(nodes[i], radio.kind().role());
      network.cost(nodes[i], radio.kind().cost());
      network.position(nodes[i], hundredths(xs[i]), hundredths(ys[i]));
      for (int j = 0; j < i; j++) {
        double reach = Math.hypot(xs[i] - xs[j], ys[i] - ys[j]) / RANGE_METRES;
        if (reach < 1) {
          double fading = 0.04 * Math.sin(seconds / 2 + i * j);
          double quality = Math.max(0, Math.min(1, 1 - reach * reach + fading));
          network.link(nodes[i], nodes[j], hundredths(quality));
        }
      }
    }
    return new Snapshot(id, time, network.build(), options);
  }

  /** The roomiest of a few random homes, since people spread radios out. */
  private Radio settle(String name, Kind kind, double width, double height, Random random) {
    double bestX = 0;
    double bestY = 0;
    double bestRoom = -1;
    for (int attempt = 0; attempt < TRIES_FOR_A_HOME; attempt++) {
      double x = random.nextDouble(width);
      double y = random.nextDouble(height);
      double room =
          radios.stream().mapToDouble(r -> Math.hypot(r.x() - x, r.y() - y)).min().orElse(0);
      if (room > bestRoom) {
        bestX = x;
        bestY = y;
        bestRoom = room;
      }
    }
    return new Radio(
        name, kind, bestX, bestY, random.nextDouble(300, 700), random.nextDouble(2 * Math.PI));
  }

  private static double hundredths(double value) {
    return Math.round(value * 100) / 100.0;
  }
}

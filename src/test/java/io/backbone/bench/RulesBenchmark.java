package io.backbone.bench;

import static io.backbone.internal.problem.Option.CAPACITY;
import static io.backbone.internal.problem.Option.CONNECTED;
import static io.backbone.internal.problem.Option.EFFORT;
import static io.backbone.internal.problem.Option.MAX_HOPS;
import static io.backbone.internal.problem.Option.MAX_MEMBERS;
import static io.backbone.internal.problem.Option.REDUNDANCY;
import static io.backbone.internal.problem.Option.SURVIVABLE;
import static io.backbone.internal.problem.Option.TO_GATEWAY;

import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Memory;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import io.backbone.oracle.IntegerProgram;
import io.backbone.oracle.Networks;
import io.backbone.oracle.RadioField;
import io.backbone.oracle.RuleInstances;
import java.lang.management.ManagementFactory;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** How time grows under each rule, and what steadiness gives under each. */
@Command(
    name = "rules",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description =
        "Solves generated radio networks under each rule, and compares the thread's CPU time with"
            + " that of a connected set. With --stream, compares steady and stateless results.")
public final class RulesBenchmark implements Callable<Integer> {
  private static final int SECONDS_FOR_AN_OPTIMUM = 10;

  @Option(names = "--effort")
  EffortLevel effort = EffortLevel.BALANCED;

  @Option(names = "--nodes", description = "The largest size.")
  int mostNodes = 100_000;

  @Option(names = "--nodes-per-gateway", description = "The first nodes become gateways.")
  int nodesPerGateway = 100;

  @Option(names = "--capacity")
  int capacity = 5;

  @Option(names = "--hops")
  int hops = 7;

  @Option(names = "--nodes-per-member", description = "Sets the cap on members.")
  int nodesPerMember = 12;

  @Option(names = "--stream", description = "A file of one network's snapshots.")
  String stream;

  @Option(names = "--optima", description = "Compares so many small networks a rule with SCIP.")
  int optima;

  @Option(names = "--only", description = "A pattern that the rules' names must match.")
  String only = ".*";

  public static void main(String[] args) {
    SolverChoices.execute(new RulesBenchmark(), args);
  }

  @Override
  public Integer call() {
    if (optima > 0) {
      compareWithOptima();
    } else if (stream == null) {
      scale();
    } else {
      steady(
          GraphFiles.read(stream).stream().map(Snapshot::network).map(this::withGateways).toList());
    }
    return 0;
  }

  private Map<String, Settings> rules(int nodes) {
    Settings plain = Settings.DEFAULT.with(EFFORT, effort);
    Settings capped = plain.with(MAX_MEMBERS, nodes / nodesPerMember);
    Map<String, Settings> rules = new LinkedHashMap<>();
    rules.put("connected", plain.with(CONNECTED, true));
    rules.put("gateway", plain.with(TO_GATEWAY, true));
    rules.put("hops", plain.with(MAX_HOPS, hops));
    rules.put("survivable", plain.with(SURVIVABLE, true));
    rules.put("survivable+gateway", plain.with(SURVIVABLE, true).with(TO_GATEWAY, true));
    rules.put("gateway+redundancy", plain.with(TO_GATEWAY, true).with(REDUNDANCY, 2));
    rules.put("capacity", plain.with(CAPACITY, capacity));
    rules.put("capacity+gateway", plain.with(CAPACITY, capacity).with(TO_GATEWAY, true));
    rules.put("cap", capped);
    rules.put("cap+connected", capped.with(CONNECTED, true));
    rules.put("cap+gateway", capped.with(TO_GATEWAY, true));
    rules.put("cap+hops", capped.with(MAX_HOPS, hops));
    rules.keySet().removeIf(name -> !name.matches(only));
    return rules;
  }

  private NetworkGraph withGateways(NetworkGraph network) {
    int gateways = Math.max(1, network.nodeCount() / nodesPerGateway);
    return Networks.withGateways(network, IntStream.range(0, gateways).toArray());
  }

  private void scale() {
    NetworkGraph small = withGateways(new RadioField(300, 10, 2).network());
    rules(300).values().forEach(settings -> solve(small, null, settings));
    System.out.printf(
        "%8s  %-20s%9s%9s%8s%9s%9s%13s%8s%n",
        "nodes",
        "rule",
        "members",
        "served",
        "ratio",
        "checked",
        "CPU ms",
        "x connected",
        "growth");
    Map<String, Double> last = new LinkedHashMap<>();
    for (int nodes = 1000; nodes <= mostNodes; nodes *= 10) {
      NetworkGraph network = withGateways(new RadioField(nodes, 10, 1).network());
      for (Map.Entry<String, Settings> rule : rules(nodes).entrySet()) {
        long began = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        SolveResult result = solve(network, null, rule.getValue()).result();
        double millis =
            (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - began) / 1e6;
        Double before = last.put(rule.getKey(), millis);
        System.out.printf(
            "%8d  %-20s%9d%9d%8.3f%9.3f%9.0f%13.1f%8s%n",
            nodes,
            rule.getKey(),
            result.dominatingSet().size(),
            served(result),
            provedRatio(result),
            checkedRatio(result),
            millis,
            millis / last.getOrDefault("connected", Double.NaN),
            before == null ? "" : "%.1f".formatted(millis / before));
      }
    }
  }

  private void compareWithOptima() {
    System.out.printf(
        "%-20s%8s%9s%8s%8s%9s%n", "rule", "solved", "optimum", "worst", "ratio", "checked");
    for (String name : rules(1000).keySet()) {
      if (name.equals("connected")) {
        continue;
      }
      DoubleSummaryStatistics distance = new DoubleSummaryStatistics();
      double proved = 0;
      double checked = 0;
      for (int seed = 0; seed < optima; seed++) {
        Random random = new Random(97L * seed + name.hashCode());
        int nodes = random.nextInt(50, name.equals("cap") ? 500 : name.contains("hops") ? 200 : 80);
        Settings settings = rules(nodes).get(name);
        if (settings.maxHops() > 0) {
          settings = settings.with(MAX_HOPS, random.nextInt(3, 8));
        }
        if (settings.maxMembers() > 0) {
          settings = settings.with(MAX_MEMBERS, 3 + nodes / 15);
        }
        int gateways = settings.rooted() ? 1 + random.nextInt(3) + nodes / 100 : 0;
        NetworkGraph network = RuleInstances.draw(random, nodes, gateways);
        SolveResult result = solve(network, null, settings).result();
        boolean capped = settings.maxMembers() > 0;
        IntegerProgram.Optimum best =
            IntegerProgram.solve(network, settings, SECONDS_FOR_AN_OPTIMUM);
        if (Math.abs(best.value() - best.bound()) < 1e-6) {
          distance.accept(
              capped
                  ? best.value() / served(result)
                  : result.certification().cost() / best.value());
        }
        proved += provedRatio(result) / optima;
        checked += checkedRatio(result) / optima;
      }
      System.out.printf(
          "%-20s%8d%9.3f%8.3f%8.3f%9.3f%n",
          name, distance.getCount(), distance.getAverage(), distance.getMax(), proved, checked);
    }
  }

  private static double provedRatio(SolveResult result) {
    Certification claim = result.certification();
    return result.leftOut().isEmpty()
        ? claim.ratio()
        : (double) claim.coverage().upperBound() / claim.coverage().covered();
  }

  private static double checkedRatio(SolveResult result) {
    Certification claim = result.certification();
    return result.leftOut().isEmpty()
        ? claim.cost() / claim.statedBound()
        : (double) claim.coverage().checkedBound() / claim.coverage().covered();
  }

  private void steady(List<NetworkGraph> networks) {
    System.out.printf(
        "%-20s%10s%11s%8s%8s%11s%8s%n",
        "rule", "steady", "stateless", "worse", "churn", "stateless", "share");
    rules(networks.get(0).nodeCount())
        .forEach(
            (name, settings) -> {
              boolean capped = settings.maxMembers() > 0;
              long[] steady = totals(networks, settings, true);
              long[] fresh = totals(networks, settings, false);
              System.out.printf(
                  "%-20s%10d%11d%8.3f%8d%11d%8.3f%n",
                  name,
                  steady[0],
                  fresh[0],
                  capped ? (double) fresh[0] / steady[0] : (double) steady[0] / fresh[0],
                  steady[1],
                  fresh[1],
                  (double) steady[1] / fresh[1]);
            });
  }

  /** The members, or under a cap the nodes served; and the membership changes. */
  private static long[] totals(List<NetworkGraph> networks, Settings settings, boolean remembers) {
    long[] totals = new long[2];
    Memory memory = null;
    List<String> last = null;
    for (NetworkGraph network : networks) {
      CheckedResult solved = solve(network, memory, settings);
      memory = remembers ? solved.memory() : null;
      List<String> set = solved.result().dominatingSet();
      totals[0] += settings.maxMembers() > 0 ? served(solved.result()) : set.size();
      if (last != null) {
        totals[1] += set.size() + last.size() - 2 * last.stream().filter(set::contains).count();
      }
      last = set;
    }
    return totals;
  }

  private static int served(SolveResult result) {
    return result.nodeCount() - result.uncovered().size() - result.leftOut().size();
  }

  private static CheckedResult solve(NetworkGraph network, Memory memory, Settings settings) {
    return SolverChoices.solve(network, memory, settings, Control.repeatable(1));
  }
}

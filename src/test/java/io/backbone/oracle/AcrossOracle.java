package io.backbone.oracle;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPVariable;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** One set for a history, word for word from its snapshots, with two ways to the optimum. */
public final class AcrossOracle {
  private final Map<String, NodeRole> roles = new TreeMap<>();
  private final Map<String, Double> costs = new HashMap<>();

  /** For each node, and each snapshot that has it, those in its reach that may be chosen. */
  private final Map<String, List<List<String>>> reach = new TreeMap<>();

  private final int redundancy;
  private final double share;

  /** The snapshots are in the order of their times. */
  public AcrossOracle(List<Snapshot> snapshots, Settings settings, double share) {
    this.redundancy = settings.redundancy();
    this.share = share;
    for (Snapshot snapshot : snapshots) {
      NetworkGraph network = snapshot.network();
      for (int v = 0; v < network.nodeCount(); v++) {
        roles.put(network.id(v), network.role(v));
        costs.put(network.id(v), network.cost(v));
      }
    }
    for (Snapshot snapshot : snapshots) {
      NetworkGraph network = snapshot.network();
      for (int v = 0; v < network.nodeCount(); v++) {
        List<String> near = new ArrayList<>(List.of(network.id(v)));
        for (int arc = network.graph().firstArc(v); arc < network.graph().endArc(v); arc++) {
          if (!(network.quality(arc) < settings.minQuality())) {
            near.add(network.id(network.graph().head(arc)));
          }
        }
        near.removeIf(id -> roles.get(id) == NodeRole.EXCLUDED);
        if (roles.get(network.id(v)) != NodeRole.SITE) {
          reach.computeIfAbsent(network.id(v), id -> new ArrayList<>()).add(near);
        }
      }
    }
  }

  public List<String> nodes() {
    return List.copyOf(roles.keySet());
  }

  public boolean isValid(Collection<String> set) {
    return set.stream().noneMatch(id -> roles.get(id) == NodeRole.EXCLUDED)
        && roles.keySet().stream().allMatch(id -> set.contains(id) || !isPinned(id))
        && reach.values().stream()
            .allMatch(all -> all.stream().filter(near -> serves(set, near)).count() >= needed(all));
  }

  private boolean isPinned(String id) {
    return roles.get(id) == NodeRole.PINNED || roles.get(id) == NodeRole.GATEWAY;
  }

  private boolean serves(Collection<String> set, List<String> near) {
    return !near.isEmpty()
        && near.stream().filter(set::contains).count() >= Math.min(redundancy, near.size());
  }

  private long needed(List<List<String>> all) {
    long possible = all.stream().filter(near -> !near.isEmpty()).count();
    return Math.min(possible, (long) Math.ceil(share * all.size() - 1e-9));
  }

  public double byBruteForce() {
    List<String> nodes = nodes();
    double best = Double.POSITIVE_INFINITY;
    for (int bits = 0; bits < 1 << nodes.size(); bits++) {
      int chosen = bits;
      List<String> set =
          IntStream.range(0, nodes.size())
              .filter(v -> (chosen >> v & 1) == 1)
              .mapToObj(nodes::get)
              .toList();
      double cost = set.stream().mapToDouble(costs::get).sum();
      best = cost < best && isValid(set) ? cost : best;
    }
    return best;
  }

  /** By SCIP, with a variable for each node and each different reach that it had. */
  public double byIntegerProgram() {
    Loader.loadNativeLibraries();
    MPSolver solver = MPSolver.createSolver("SCIP");
    try {
      Map<String, MPVariable> chosen = new HashMap<>();
      for (String id : roles.keySet()) {
        chosen.put(id, solver.makeIntVar(isPinned(id) ? 1 : 0, 1, ""));
        solver.objective().setCoefficient(chosen.get(id), costs.get(id));
      }
      for (List<List<String>> all : reach.values()) {
        MPConstraint often = solver.makeConstraint((double) needed(all), all.size());
        for (List<String> near : all.stream().distinct().filter(one -> !one.isEmpty()).toList()) {
          MPVariable served = solver.makeBoolVar("");
          often.setCoefficient(served, (double) all.stream().filter(near::equals).count());
          MPConstraint enough = solver.makeConstraint(0, near.size());
          enough.setCoefficient(served, -Math.min(redundancy, near.size()));
          near.forEach(id -> enough.setCoefficient(chosen.get(id), 1));
        }
      }
      MPSolverParameters exact = new MPSolverParameters();
      exact.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
      if (solver.solve(exact) != MPSolver.ResultStatus.OPTIMAL) {
        throw new IllegalStateException("the integer program did not finish");
      }
      return solver.objective().value();
    } finally {
      solver.delete();
    }
  }
}

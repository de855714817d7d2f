package io.backbone.oracle;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPVariable;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.Network;
import io.backbone.internal.graph.Role;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jgrapht.alg.util.UnionFind;

/** The cheapest valid set as an integer program, solved by SCIP through OR-Tools. */
public final class IntegerProgram {
  /** The best cost found and the bound proved, which are equal unless the time ran out. */
  public record Optimum(double cost, double bound) {}

  static {
    Loader.loadNativeLibraries();
  }

  private final Network network;
  private final Graph graph;
  private final MPSolver solver = MPSolver.createSolver("SCIP");
  private final MPVariable[] chosen;

  private IntegerProgram(Network network, int redundancy) {
    this.network = network;
    this.graph = network.graph();
    this.chosen = new MPVariable[network.nodeCount()];
    for (int v = 0; v < chosen.length; v++) {
      chosen[v] = solver.makeIntVar(network.role(v) == Role.PINNED ? 1 : 0, allowed(v) ? 1 : 0, "");
      solver.objective().setCoefficient(chosen[v], network.cost(v));
    }
    for (int v = 0; v < chosen.length; v++) {
      int[] inReach = allowedInReach(v);
      MPConstraint covered = atLeast(Math.min(redundancy, inReach.length));
      for (int u : inReach) {
        covered.setCoefficient(chosen[u], 1);
      }
    }
  }

  public static Optimum solve(Network network, int redundancy, boolean connected, int seconds) {
    IntegerProgram program = new IntegerProgram(network, redundancy);
    MPSolver solver = program.solver;
    try {
      if (connected) {
        program.requireFlow();
      }
      MPSolverParameters exactly = new MPSolverParameters();
      exactly.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
      solver.setTimeLimit(1000L * seconds);
      MPSolver.ResultStatus status = solver.solve(exactly);
      if (status != MPSolver.ResultStatus.OPTIMAL && status != MPSolver.ResultStatus.FEASIBLE) {
        throw new IllegalStateException("the integer program ended as " + status);
      }
      return new Optimum(solver.objective().value(), solver.objective().bestBound());
    } finally {
      solver.delete();
    }
  }

  /**
   * Each region has one source, and every member takes in a unit of flow that only members pass on.
   */
  private void requireFlow() {
    int count = chosen.length;
    UnionFind<Integer> regions =
        new UnionFind<>(IntStream.range(0, count).boxed().collect(Collectors.toSet()));
    MPConstraint[] fed = new MPConstraint[count];
    for (int v = 0; v < count; v++) {
      fed[v] = atLeast(0);
      fed[v].setCoefficient(chosen[v], -1);
    }
    for (int v = 0; v < count; v++) {
      for (int u : allowed(v) ? allowedInReach(v) : new int[0]) {
        if (u != v) {
          regions.union(u, v);
          MPVariable flow = flowThrough(chosen[v]);
          fed[v].setCoefficient(flow, -1);
          fed[u].setCoefficient(flow, 1);
        }
      }
    }
    boolean[] hasSource = new boolean[count];
    for (int v = 0; v < count; v++) {
      if (allowed(v) && !hasSource[regions.find(v)]) {
        hasSource[regions.find(v)] = true;
        MPConstraint oneSource = solver.makeConstraint(1, 1);
        for (int u : allowedInReach(v)) {
          MPVariable isSource = solver.makeBoolVar("");
          oneSource.setCoefficient(isSource, 1);
          fed[u].setCoefficient(flowThrough(isSource), 1);
        }
      }
    }
  }

  private MPVariable flowThrough(MPVariable gate) {
    MPVariable flow = solver.makeNumVar(0, chosen.length, "");
    MPConstraint onlyIfOpen = atLeast(0);
    onlyIfOpen.setCoefficient(gate, chosen.length);
    onlyIfOpen.setCoefficient(flow, -1);
    return flow;
  }

  private MPConstraint atLeast(int least) {
    return solver.makeConstraint(least, MPSolver.infinity());
  }

  private int[] allowedInReach(int v) {
    IntStream neighbours = IntStream.range(graph.firstArc(v), graph.endArc(v)).map(graph::head);
    return IntStream.concat(IntStream.of(v), neighbours).filter(this::allowed).toArray();
  }

  private boolean allowed(int v) {
    return network.role(v) != Role.EXCLUDED;
  }
}

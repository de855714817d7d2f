package io.backbone.oracle;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPVariable;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The {@link Definitions} as an integer program, solved by SCIP. A hop limit has a variable for
 * each node at each distance, and a capacity one for each seat. Other paths are demanded when a
 * solution lacks them, by a member on each separator.
 */
public final class IntegerProgram {
  /**
   * The least cost, or under a cap the most nodes served, and the bound on that. They are equal
   * unless the time ran out.
   */
  public record Optimum(double value, double bound) {}

  static {
    Loader.loadNativeLibraries();
  }

  private final Definitions rules;
  private final Settings settings;
  private final boolean capped;
  private final MPSolver solver = MPSolver.createSolver("SCIP");
  private final MPVariable[] chosen;
  private final MPVariable[] owed;

  /** The members that can have clients. */
  private MPVariable[] serving;

  private IntegerProgram(NetworkGraph network, Settings settings) {
    this.rules = new Definitions(network, settings);
    this.settings = settings;
    capped = settings.maxMembers() > 0;
    chosen = solver.makeBoolVarArray(network.nodeCount());
    owed = solver.makeBoolVarArray(network.nodeCount());
    serving = chosen;
  }

  /** The value is NaN if the time ran out with no valid set. */
  public static Optimum solve(NetworkGraph network, Settings settings, int seconds) {
    IntegerProgram program = new IntegerProgram(network, settings);
    try {
      program.state();
      return program.solve(System.nanoTime() + seconds * 1_000_000_000L);
    } finally {
      program.solver.delete();
    }
  }

  private void state() {
    NetworkGraph network = rules.network;
    int roomless = rules.roomless();
    MPConstraint cap = solver.makeConstraint(0, capped ? settings.maxMembers() : chosen.length);
    MPConstraint all =
        solver.makeConstraint(capped ? 0 : rules.servable.cardinality() - roomless, chosen.length);
    for (int v = 0; v < chosen.length; v++) {
      boolean counts = capped ? rules.servable.get(v) : rules.needy.get(v);
      chosen[v].setBounds(network.role(v).isAlwaysMember() ? 1 : 0, rules.allowed.get(v) ? 1 : 0);
      owed[v].setBounds(
          counts && !capped && (roomless == 0 || !rules.servable.get(v)) ? 1 : 0, counts ? 1 : 0);
      cap.setCoefficient(chosen[v], 1);
      all.setCoefficient(owed[v], rules.servable.get(v) ? 1 : 0);
      solver
          .objective()
          .setCoefficient(capped ? owed[v] : chosen[v], capped ? -1 : network.cost(v));
      require(of(chosen, rules.closed(v)), rules.demand(v), owed[v]);
    }
    if (settings.maxHops() > 0 || (settings.rooted() && rules.hasCapacities())) {
      stateHops(settings.maxHops() > 0 ? settings.maxHops() : chosen.length);
    }
    if (rules.hasCapacities()) {
      stateSeats();
    }
  }

  private void stateHops(int limit) {
    MPVariable[] within = new MPVariable[chosen.length];
    Arrays.setAll(within, v -> solver.makeNumVar(0, rules.gateways.get(v) ? 1 : 0, ""));
    for (int hops = 1; hops <= limit; hops++) {
      serving = within;
      within = hops == limit ? owed : solver.makeBoolVarArray(chosen.length);
      for (int v = 0; v < within.length; v++) {
        require(
            of(serving, rules.closed(v)), hops < limit || rules.servable.get(v) ? 1 : 0, within[v]);
        require(List.of(chosen[v]), hops < limit ? 1 : 0, within[v]);
      }
    }
  }

  private void stateSeats() {
    MPConstraint[] room = new MPConstraint[chosen.length];
    for (int v = 0; v < room.length; v++) {
      room[v] = solver.makeConstraint(0, MPSolver.infinity());
      room[v].setCoefficient(serving[v], rules.capacity(v));
    }
    for (int v : rules.servable.stream().toArray()) {
      List<MPVariable> seats = new ArrayList<>(List.of(chosen[v]));
      for (int member : rules.closed(v).stream().filter(u -> u != v).toArray()) {
        MPVariable seat = solver.makeNumVar(0, 1, "");
        seats.add(seat);
        room[member].setCoefficient(seat, -1);
        require(List.of(serving[member]), 1, seat);
      }
      require(seats, 1, owed[v]);
    }
  }

  private Optimum solve(long deadline) {
    MPSolverParameters exactly = new MPSolverParameters();
    exactly.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
    while (true) {
      solver.setTimeLimit(Math.max(1, (deadline - System.nanoTime()) / 1_000_000));
      MPSolver.ResultStatus status = solver.solve(exactly);
      if (status != MPSolver.ResultStatus.OPTIMAL && status != MPSolver.ResultStatus.FEASIBLE) {
        return new Optimum(Double.NaN, capped ? chosen.length : 0);
      }
      Optimum found =
          new Optimum(
              Math.abs(solver.objective().value()), Math.abs(solver.objective().bestBound()));
      BitSet members = rules.nodes(v -> chosen[v].solutionValue() > 0.5);
      BitSet claimed = rules.nodes(v -> owed[v].solutionValue() > 0.5);
      int before = solver.numConstraints();
      demandMissingPaths(members, claimed);
      if (solver.numConstraints() == before) {
        return found;
      }
    }
  }

  private void demandMissingPaths(BitSet members, BitSet claimed) {
    Set<List<Object>> demanded = new HashSet<>();
    rules
        .missingPaths(members, claimed)
        .forEach(path -> requirePath(path, members, owed, demanded));
    BitSet fromGateways = rules.reach(rules.gateways, members, -1, 0);
    claimed.stream()
        .filter(v -> settings.rooted() && rules.servable.get(v) && !fromGateways.get(v))
        .forEach(
            v -> requirePath(new Definitions.Way(rules.gateways, v, -1), members, owed, demanded));
    for (int v : rules.joinsMembers() ? members.stream().toArray() : new int[0]) {
      BitSet apart =
          Definitions.both(rules.reach(Definitions.only(v), rules.allowed, -1, 0), members);
      apart.andNot(rules.reach(Definitions.only(v), members, -1, 0));
      apart.stream()
          .forEach(
              u ->
                  requirePath(
                      new Definitions.Way(Definitions.only(v), u, -1), members, null, demanded));
    }
  }

  /** Any path leaves what the members reach from one end, towards the other. */
  private void requirePath(
      Definitions.Way path, BitSet members, MPVariable[] asking, Set<List<Object>> demanded) {
    // Members must reach each other, and without a cap all that are not sites have members in
    // reach.
    boolean always =
        !capped
            && rules.roomless() == 0
            && (asking != null
                || (rules.demand(path.node()) > 0
                    && path.starts().stream().allMatch(v -> rules.demand(v) > 0)));
    List<BitSet> ends = List.of(path.starts(), Definitions.only(path.node()));
    for (int i = 0; i < 2; i++) {
      BitSet separator = rules.reach(ends.get(i), members, path.failed(), 0);
      BitSet beyond = (BitSet) rules.allowed.clone();
      beyond.andNot(separator);
      separator.and(rules.reach(ends.get(1 - i), beyond, path.failed(), 0));
      separator.and(rules.allowed);
      separator.andNot(members);
      if (demanded.add(List.of(separator, always ? -1 : path.node()))) {
        MPVariable[] both = asking == null ? chosen : asking;
        List<MPVariable> askers = new ArrayList<>(always ? List.of() : List.of(both[path.node()]));
        if (!always && path.starts() != rules.gateways) {
          askers.addAll(of(both, path.starts()));
        }
        MPConstraint row = solver.makeConstraint(1 - askers.size(), MPSolver.infinity());
        of(chosen, separator).forEach(each -> row.setCoefficient(each, 1));
        askers.forEach(each -> row.setCoefficient(each, row.getCoefficient(each) - 1));
      }
    }
  }

  private void require(List<MPVariable> among, int demand, MPVariable when) {
    MPConstraint row = solver.makeConstraint(0, MPSolver.infinity());
    among.forEach(each -> row.setCoefficient(each, 1));
    row.setCoefficient(when, -demand);
  }

  private static List<MPVariable> of(MPVariable[] variables, BitSet nodes) {
    return nodes.stream().mapToObj(v -> variables[v]).toList();
  }
}

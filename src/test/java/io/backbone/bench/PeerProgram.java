package io.backbone.bench;

import com.google.ortools.Loader;
import com.google.ortools.modelbuilder.LinearExpr;
import com.google.ortools.modelbuilder.LinearExprBuilder;
import com.google.ortools.modelbuilder.ModelBuilder;
import com.google.ortools.modelbuilder.ModelSolver;
import com.google.ortools.modelbuilder.Variable;
import io.backbone.bench.Peer.Attempt;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Settings;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A general solver from OR-Tools, on the textbook integer program of a plain dominating set. HiGHS
 * is left out: through OR-Tools it returns nothing when its time runs out.
 */
enum PeerProgram {
  // With fewer workers, its portfolio lacks the searches that raise the bound.
  CP_SAT("sat", "num_workers:8"),
  SCIP("scip", "limits/gap=0");

  private static final double TOLERANCE = 1e-6;

  private final String backend;
  private final String parameters;

  PeerProgram(String backend, String parameters) {
    this.backend = backend;
    this.parameters = parameters;
  }

  /** The time leaves out stating the program. */
  Attempt solve(NetworkGraph network, Settings settings, double seconds) {
    Loader.loadNativeLibraries();
    Graph graph = network.graph();
    ModelBuilder model = new ModelBuilder();
    Variable[] chosen = new Variable[graph.nodeCount()];
    Arrays.setAll(chosen, v -> model.newBoolVar("x" + v));
    for (int v = 0; v < chosen.length; v++) {
      LinearExprBuilder inReach = LinearExpr.newBuilder().add(chosen[v]);
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        inReach.add(chosen[graph.head(arc)]);
      }
      model.addGreaterOrEqual(inReach, 1);
    }
    model.minimize(LinearExpr.sum(chosen));

    ModelSolver solver = new ModelSolver(backend);
    solver.setSolverSpecificParameters(parameters);
    solver.setTimeLimit(Duration.ofMillis((long) (seconds * 1000)));
    long began = System.nanoTime();
    String status = solver.solve(model).name();
    double millis = (System.nanoTime() - began) / 1e6;
    if (!solver.hasSolution()) {
      return Attempt.failed("no set, " + status);
    }
    List<String> members =
        IntStream.range(0, chosen.length)
            .filter(v -> solver.getValue(chosen[v]) > 0.5)
            .mapToObj(network::id)
            .toList();
    int bound = (int) Math.ceil(solver.getBestObjectiveBound() - TOLERANCE);
    return Attempt.checked(network, settings, members, bound, millis);
  }
}

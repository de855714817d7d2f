package io.backbone.bench;

import io.backbone.internal.check.Checker;
import io.backbone.internal.check.fault.Fault;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.bound.LpRelaxation;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.exact.TreeDp;
import io.backbone.internal.solver.reduce.Components;
import io.backbone.internal.solver.reduce.CoverKernel;
import io.backbone.internal.solver.reduce.Reducer;
import io.backbone.internal.solver.reduce.Subcover;
import io.backbone.internal.solver.rules.Rules;
import io.backbone.internal.solver.rules.model.Kernel;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.search.Aim;
import io.backbone.internal.solver.rules.search.Search;
import io.backbone.internal.solver.search.Greedy;
import io.backbone.internal.solver.search.LocalSearch;
import io.backbone.oracle.RadioField;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** JMH for the hot loops, on a radio network. The searches do a million units of work a call. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class HotLoops {
  private static final long WORK = 1_000_000;
  private static final int DP_WIDTH = 12;

  @Param({"1000", "10000"})
  public int nodes;

  private NetworkGraph network;
  private Model model;
  private Cover cover;
  private boolean[] greedy;
  private List<Subcover> pieces;
  private SolveResult result;

  @Setup
  public void prepare() {
    network = new RadioField(nodes, 10, 1).network();
    model = new Model(network, 1);
    cover = model.remainder(model.given());
    greedy = Greedy.solve(cover);
    pieces = Components.of(Reducer.reduce(cover).cover());
    result = new SolverChoices().solve(network, null).result();
  }

  @Benchmark
  public CoverKernel reductions() {
    return Reducer.reduce(cover);
  }

  @Benchmark
  public boolean[] localSearch() {
    return LocalSearch.improve(cover, greedy.clone(), 1, new Budget(WORK));
  }

  @Benchmark
  public double[] prices() {
    LpRelaxation relaxation = new LpRelaxation(cover);
    relaxation.improve(Long.MAX_VALUE, 0, new Budget(WORK));
    return relaxation.prices();
  }

  /** Solves the narrow pieces of the kernel, and orders the wide ones only to refuse them. */
  @Benchmark
  public void dp(Blackhole results) {
    for (Subcover piece : pieces) {
      results.consume(TreeDp.solve(piece.cover(), DP_WIDTH, new Budget(Long.MAX_VALUE)));
    }
  }

  @Benchmark
  public long connectedSearch() {
    Problem problem =
        new Rules(model.network(), Settings.DEFAULT.with(Option.CONNECTED, true)).servingAll();
    long[] weight = Aim.weightsOfCosts(model);
    Search search =
        new Search(
            problem, Kernel.of(problem), problem.completed(model.given(), weight), new Rng(1));
    search.improve(
        Aim.lightest(weight, Aim.Limits.ofMembers(Integer.MAX_VALUE), set -> false),
        Search.Cutting.FRESH,
        new Budget(WORK));
    return search.set.cost();
  }

  @Benchmark
  public List<String> checker() {
    return Fault.sentences(Checker.faults(network, result));
  }
}

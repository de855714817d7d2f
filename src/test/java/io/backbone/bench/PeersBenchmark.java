package io.backbone.bench;

import io.backbone.bench.Peer.Attempt;
import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.paper.PaperStages;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Times Backbone beside other solvers, on the same graphs in one run. */
@Command(
    name = "peers",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description = {
      "Backbone is timed warm and on one thread, from the built graph to the checked result.",
      "A peer gets a PACE graph on stdin, and its path in place of {}. It prints a PACE solution,"
          + " which is checked. A line 'c seconds S' replaces its wall time,"
          + " and 'c bound B' states a lower bound.",
      "Backbone's bound is the checked one. A peer's is its own word."
    })
public final class PeersBenchmark implements Callable<Integer> {
  @Mixin SolverChoices solver;

  @Option(
      names = "--also",
      split = ",",
      paramLabel = "EFFORT",
      description = "Further efforts to time.")
  List<EffortLevel> furtherEfforts = new ArrayList<>();

  @Option(
      names = "--algorithm-1",
      description = "Also time the paper's Algorithm 1 and its check, without a witness.")
  boolean algorithmOne;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "Search for this long instead. Peers get SIGTERM this long after they start.")
  Double timeLimit;

  @Option(names = "--threads", description = "Of Backbone, under a time limit.")
  int threads = 1;

  @Option(names = "--peer", paramLabel = "NAME=COMMAND")
  Map<String, String> peers = new LinkedHashMap<>();

  @Option(
      names = "--program",
      split = ",",
      paramLabel = "SOLVER",
      description = "Solvers of the plain integer program, of ${COMPLETION-CANDIDATES}.")
  List<PeerProgram> programs = new ArrayList<>();

  @Option(names = "--program-seconds", description = "For each integer program.")
  double programSeconds = 10;

  @Option(
      names = "--patience",
      paramLabel = "SECONDS",
      description = "When a peer gets SIGTERM if there is no time limit.")
  double patience = 300;

  @Option(names = "--repeats", description = "Backbone's time is the median of so many.")
  int repeats = 3;

  @Parameters(
      arity = "1..*",
      paramLabel = "FOLDER",
      description = "Each is a group with a summary.")
  List<String> groups;

  public static void main(String[] args) {
    SolverChoices.execute(new PeersBenchmark(), args);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Map<String, Function<NetworkGraph, Attempt>> ours = ours();
    List<String> names = new ArrayList<>(ours.keySet());
    names.addAll(peers.keySet());
    programs.forEach(program -> names.add(program.name().toLowerCase(Locale.ROOT)));
    for (String group : groups) {
      List<Snapshot> graphs = GraphFiles.read(group);
      for (Function<NetworkGraph, Attempt> way :
          timeLimit == null ? ours.values() : List.of(within(0.1))) {
        int[] next = {0};
        SolverChoices.warmUp(() -> way.apply(graphs.get(next[0]++ % graphs.size()).network()));
      }
      System.out.printf("%n%s%n%-28s%9s", group, "graph", "nodes");
      names.forEach(name -> System.out.printf("%14s%8s%11s", name, "bound", "ms"));
      System.out.println();
      List<List<Attempt>> rows = new ArrayList<>();
      for (Snapshot graph : graphs) {
        List<Attempt> row = new ArrayList<>();
        ours.values().forEach(way -> row.add(repeated(way, graph.network())));
        for (String command : peers.values()) {
          row.add(
              Peer.run(
                  command, graph.network(), settings(), timeLimit == null ? patience : timeLimit));
        }
        programs.forEach(
            program -> row.add(program.solve(graph.network(), settings(), programSeconds)));
        print(graph, row);
        rows.add(row);
      }
      summarise(names, ours.size(), rows);
    }
    return 0;
  }

  private Settings settings() {
    return solver.settings(solver.effort, 1);
  }

  private Map<String, Function<NetworkGraph, Attempt>> ours() {
    if (timeLimit != null) {
      return Map.of("backbone", within(timeLimit));
    }
    Map<String, Function<NetworkGraph, Attempt>> ways = new LinkedHashMap<>();
    List<EffortLevel> efforts = new ArrayList<>(furtherEfforts);
    efforts.add(0, solver.effort);
    for (EffortLevel effort : efforts) {
      ways.put(
          effort.name().toLowerCase(Locale.ROOT),
          network -> solve(network, solver.settings(effort, 1), Control.repeatable(1)));
    }
    if (algorithmOne) {
      ways.put("algorithm-1", PeersBenchmark::algorithmOne);
    }
    return ways;
  }

  private Function<NetworkGraph, Attempt> within(double seconds) {
    return network -> {
      long began = System.nanoTime();
      Control control =
          new Control(
              threads,
              Control.Goal.SMALLEST,
              () -> System.nanoTime() - began >= seconds * 1e9,
              stage -> {},
              progress -> {});
      return solve(network, settings(), control);
    };
  }

  private static Attempt solve(NetworkGraph network, Settings settings, Control control) {
    CheckedResult outcome = SolverChoices.solve(network, null, settings, control);
    return new Attempt(
        outcome.result().dominatingSet().size(),
        (int) outcome.result().certification().checkedBound(),
        outcome.solveNanos() / 1e6,
        null);
  }

  private static Attempt algorithmOne(NetworkGraph network) {
    long began = System.nanoTime();
    PaperStages stages = PaperStages.of(new Model(network, 1));
    stages.report();
    boolean[] members = stages.solve(1, new Budget(Long.MAX_VALUE)).members();
    List<String> ids =
        IntStream.range(0, members.length).filter(v -> members[v]).mapToObj(network::id).toList();
    return Attempt.checked(network, Settings.DEFAULT, ids, 0, 0)
        .taking((System.nanoTime() - began) / 1e6);
  }

  private Attempt repeated(Function<NetworkGraph, Attempt> way, NetworkGraph network) {
    Attempt[] attempts = new Attempt[timeLimit == null ? repeats : 1];
    Arrays.setAll(attempts, i -> way.apply(network));
    double millis =
        SolverChoices.median(Arrays.stream(attempts).mapToDouble(Attempt::millis).toArray());
    return attempts[0].taking(millis);
  }

  private static void print(Snapshot graph, List<Attempt> row) {
    System.out.printf("%-28s%9d", graph.networkId(), graph.network().nodeCount());
    for (Attempt attempt : row) {
      if (attempt.failure() == null) {
        System.out.printf(
            "%14d%8s%11.2f",
            attempt.size(), attempt.bound() == 0 ? "" : attempt.bound(), attempt.millis());
      } else {
        System.out.printf("%33s", attempt.failure());
      }
    }
    System.out.println();
  }

  /** Totals for each of our ways, and ratios to each peer over the graphs that both solved. */
  private static void summarise(List<String> names, int ourCount, List<List<Attempt>> rows) {
    for (int our = 0; our < ourCount; our++) {
      int own = our;
      System.out.printf(
          "%s: %d members in %.1f ms, %d checked optimal%n",
          names.get(own),
          rows.stream().mapToLong(row -> row.get(own).size()).sum(),
          rows.stream().mapToDouble(row -> row.get(own).millis()).sum(),
          rows.stream().filter(row -> row.get(own).isOptimal()).count());
      for (int other = ourCount; other < names.size(); other++) {
        int peer = other;
        List<List<Attempt>> both =
            rows.stream()
                .filter(row -> row.get(own).failure() == null && row.get(peer).failure() == null)
                .toList();
        System.out.printf(
            "  against %s on %d of %d graphs: %.4f times its size on average, %.1f times as fast%n",
            names.get(peer),
            both.size(),
            rows.size(),
            both.stream()
                .mapToDouble(row -> (double) row.get(own).size() / row.get(peer).size())
                .average()
                .orElse(Double.NaN),
            both.stream().mapToDouble(row -> row.get(peer).millis()).sum()
                / both.stream().mapToDouble(row -> row.get(own).millis()).sum());
        summariseBounds(both, own, peer);
      }
    }
  }

  private static void summariseBounds(List<List<Attempt>> rows, int own, int peer) {
    List<List<Attempt>> bounded =
        rows.stream().filter(row -> row.get(own).bound() > 0 && row.get(peer).bound() > 0).toList();
    if (!bounded.isEmpty()) {
      System.out.printf(
          "    %.4f times its bound on average; it has the smaller set on %d,"
              + " the higher bound on %d, and proves %d optimal%n",
          bounded.stream()
              .mapToDouble(row -> (double) row.get(own).bound() / row.get(peer).bound())
              .average()
              .orElseThrow(),
          rows.stream().filter(row -> row.get(peer).size() < row.get(own).size()).count(),
          bounded.stream().filter(row -> row.get(peer).bound() > row.get(own).bound()).count(),
          bounded.stream().filter(row -> row.get(peer).isOptimal()).count());
    }
  }
}

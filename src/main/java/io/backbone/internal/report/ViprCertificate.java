package io.backbone.internal.report;

import io.backbone.internal.check.Checker;
import io.backbone.internal.check.bound.CutRows;
import io.backbone.internal.check.rule.RuleCheck;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.message.UserText;
import io.backbone.internal.result.Proof;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.result.Witness;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A result's cuts and prices in the format of VIPR 1.0 (Cheung, Gleixner and Steffy, 2017).
 *
 * <p>The program has a variable for each node that may be chosen. Its constraints are each
 * variable's two bounds, then each node's row; the cuts and the bound are derived from those.
 */
public final class ViprCertificate {
  /**
   * A sum of constraints, each times a fraction with one denominator, and the row that it gives.
   */
  private final class Combination {
    final SortedMap<Integer, BigDecimal> factors = new TreeMap<>();
    final SortedMap<Integer, BigDecimal> weights = new TreeMap<>();
    BigDecimal least = BigDecimal.ZERO;

    void addRow(int node, long times) {
      int[] reach = allowedInReach(node);
      long[] ones = new long[reach.length];
      Arrays.fill(ones, 1);
      add(
          2 * variables + node,
          new CutRows.Derived(reach, ones, demands[node]),
          BigDecimal.valueOf(times));
    }

    void addCut(int position, long times) {
      add(2 * variables + demands.length + position, cuts.get(position), BigDecimal.valueOf(times));
    }

    /** The lower bound for a positive factor, and the upper for a negative one. */
    void addBound(int node, BigDecimal times) {
      boolean upper = times.signum() < 0;
      add(
          2 * variable[node] + (upper ? 1 : 0),
          new CutRows.Derived(new int[] {node}, new long[] {1}, upper ? 1 : lowerBound(node)),
          times);
    }

    private void add(int constraint, CutRows.Derived row, BigDecimal times) {
      factors.merge(constraint, times, BigDecimal::add);
      least = least.add(times.multiply(BigDecimal.valueOf(row.least())));
      for (int i = 0; i < row.nodes().length; i++) {
        weights.merge(
            row.nodes()[i], times.multiply(BigDecimal.valueOf(row.weights()[i])), BigDecimal::add);
      }
    }

    BigDecimal weight(int node) {
      return weights.getOrDefault(node, BigDecimal.ZERO);
    }
  }

  private final NetworkGraph network;
  private final SolveResult result;
  private final Proof proof;
  private final int[] variable;
  private final int variables;
  private final int[] demands;
  private final List<CutRows.Derived> cuts;

  /** {@code asSent} is the snapshot of the result, whose set must leave no node out. */
  public ViprCertificate(NetworkGraph asSent, SolveResult result) {
    this.network = Checker.solvedGraph(asSent, result);
    this.result = result;
    Proof published = result.certification().proof();
    Witness witness = result.certification().witness();
    proof =
        published != null
                && published.tree() == null
                && published.separators().isEmpty()
                && !result.settings().survivable()
                && !result.settings().hasCapacities(network)
            ? published
            : new Proof(witness.bound(), witness.scale(), witness.prices(), List.of(), null);
    variable = new int[network.nodeCount()];
    int count = 0;
    for (int v = 0; v < variable.length; v++) {
      variable[v] = network.role(v) == NodeRole.EXCLUDED ? -1 : count++;
    }
    variables = count;
    demands = new RuleCheck(network, result.settings()).promiseToAll().demands();
    cuts = CutRows.of(network, demands, proof.cuts());
  }

  /** The bound that the file proves. A tree has no place in it, so then that is the witness's. */
  public double bound() {
    return proof.bound();
  }

  public void write(PrintWriter out) {
    out.println(
        "% A lower bound on the backbones of "
            + ResultText.snapshot(result.networkId(), result.timestamp()));
    allowed()
        .forEach(
            v ->
                out.println(
                    "% x" + variable[v] + " is the node " + UserText.escape(network.id(v))));
    out.println("VER 1.0");
    out.println("VAR " + variables);
    allowed().forEach(v -> out.println("x" + variable[v]));
    out.println("INT " + variables);
    allowed().forEach(v -> out.println(variable[v]));
    out.println("OBJ min");
    SortedMap<Integer, BigDecimal> costs = new TreeMap<>();
    allowed().forEach(v -> costs.put(variable[v], cost(v)));
    out.println(sparse(costs, 1));
    writeConstraints(out);

    Combination last = priced();
    boolean rounded = allowed().allMatch(v -> network.cost(v) == Math.rint(network.cost(v)));
    String bound =
        rounded
            ? fraction(
                last.least.divide(BigDecimal.valueOf(proof.scale()), 0, RoundingMode.CEILING), 1)
            : fraction(last.least, proof.scale());
    SortedMap<Integer, BigDecimal> chosen = new TreeMap<>();
    BigDecimal cost = BigDecimal.ZERO;
    for (String id : result.dominatingSet()) {
      chosen.put(variable[network.indexOf(id)], BigDecimal.ONE);
      cost = cost.add(cost(network.indexOf(id)));
    }
    out.println("RTP range " + bound + " " + fraction(cost, 1));
    out.println("SOL 1");
    out.println("backbone " + sparse(chosen, 1));
    out.println("DER " + (cuts.size() + 1));
    IntStream.range(0, cuts.size()).forEach(position -> writeCut(position, out));
    out.println(
        "bound G %s OBJ { %s %s } -1"
            .formatted(bound, rounded ? "rnd" : "lin", sparse(last.factors, proof.scale())));
  }

  private void writeConstraints(PrintWriter out) {
    out.println("CON " + (2 * variables + demands.length) + " " + 2 * variables);
    allowed()
        .forEach(
            v -> {
              out.println(
                  "least" + variable[v] + " G " + lowerBound(v) + " 1 " + variable[v] + " 1");
              out.println("most" + variable[v] + " L 1 1 " + variable[v] + " 1");
            });
    for (int v = 0; v < demands.length; v++) {
      SortedMap<Integer, BigDecimal> row = new TreeMap<>();
      Arrays.stream(allowedInReach(v)).forEach(u -> row.put(variable[u], BigDecimal.ONE));
      out.println("cover" + v + " G " + demands[v] + " " + sparse(row, 1));
    }
  }

  /** VIPR rounds only the right side, so bounds are added until each coefficient is whole. */
  private void writeCut(int position, PrintWriter out) {
    Proof.Cut recipe = proof.cuts().get(position);
    CutRows.Derived cut = cuts.get(position);
    Combination sum = new Combination();
    recipe.nodes().forEach(id -> sum.addRow(network.indexOf(id), 1));
    recipe.cuts().forEach(earlier -> sum.addCut(earlier, 1));
    recipe.caps().stream()
        .map(network::indexOf)
        .filter(u -> variable[u] >= 0)
        .forEach(u -> sum.addBound(u, BigDecimal.ONE.negate()));
    SortedMap<Integer, BigDecimal> row = new TreeMap<>();
    for (int i = 0; i < cut.nodes().length; i++) {
      int node = cut.nodes()[i];
      BigDecimal weight = BigDecimal.valueOf(cut.weights()[i]);
      sum.addBound(
          node, weight.multiply(BigDecimal.valueOf(recipe.divisor())).subtract(sum.weight(node)));
      row.put(variable[node], weight);
    }
    out.println(
        "cut"
            + position
            + " G "
            + cut.least()
            + " "
            + sparse(row, 1)
            + " { rnd "
            + sparse(sum.factors, recipe.divisor())
            + " } -1");
  }

  /** The priced rows and cuts, and the bounds that make up the difference to the objective. */
  private Combination priced() {
    Combination sum = new Combination();
    proof.prices().forEach((id, price) -> sum.addRow(network.indexOf(id), price));
    IntStream.range(0, cuts.size())
        .forEach(position -> sum.addCut(position, proof.cuts().get(position).price()));
    allowed()
        .forEach(
            v ->
                sum.addBound(
                    v,
                    cost(v).multiply(BigDecimal.valueOf(proof.scale())).subtract(sum.weight(v))));
    return sum;
  }

  private IntStream allowed() {
    return IntStream.range(0, variable.length).filter(v -> variable[v] >= 0);
  }

  private int[] allowedInReach(int node) {
    Graph graph = network.graph();
    return IntStream.concat(
            IntStream.of(node),
            IntStream.range(graph.firstArc(node), graph.endArc(node)).map(graph::head))
        .filter(v -> variable[v] >= 0)
        .toArray();
  }

  private int lowerBound(int node) {
    return network.role(node).isAlwaysMember() ? 1 : 0;
  }

  private BigDecimal cost(int node) {
    return BigDecimal.valueOf(network.cost(node));
  }

  /** The count of the entries that are not 0, then each one's index and value. */
  private static String sparse(SortedMap<Integer, BigDecimal> entries, long denominator) {
    StringBuilder text = new StringBuilder();
    int count = 0;
    for (Map.Entry<Integer, BigDecimal> entry : entries.entrySet()) {
      if (entry.getValue().signum() != 0) {
        text.append(' ')
            .append(entry.getKey())
            .append(' ')
            .append(fraction(entry.getValue(), denominator));
        count++;
      }
    }
    return count + text.toString();
  }

  /** In lowest terms, which VIPR's checker needs. */
  private static String fraction(BigDecimal numerator, long denominator) {
    int decimals = Math.max(0, numerator.scale());
    BigInteger above = numerator.movePointRight(decimals).toBigIntegerExact();
    BigInteger below = BigInteger.TEN.pow(decimals).multiply(BigInteger.valueOf(denominator));
    BigInteger common = above.gcd(below);
    return above.divide(common) + (below.equals(common) ? "" : "/" + below.divide(common));
  }
}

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
  /** The count of the entries that are not 0, then each one's index and value. */
  private static final class Sparse {
    private final StringBuilder text = new StringBuilder();
    private int count;

    void add(int index, BigDecimal numerator, long denominator) {
      if (numerator.signum() != 0) {
        text.append(' ').append(index).append(' ').append(fraction(numerator, denominator));
        count++;
      }
    }

    /** Branches make millions of these, nearly all whole or halves. */
    void add(int index, long numerator, long denominator) {
      if (numerator % denominator != 0 && denominator != 2) {
        add(index, BigDecimal.valueOf(numerator), denominator);
      } else if (numerator != 0) {
        boolean whole = numerator % denominator == 0;
        text.append(' ').append(index).append(' ');
        text.append(whole ? numerator / denominator : numerator).append(whole ? "" : "/2");
        count++;
      }
    }

    @Override
    public String toString() {
      return count + text.toString();
    }
  }

  /** A sum of constraints, each a whole number of times. Its left side goes into the weights. */
  private final class Combination {
    final SortedMap<Integer, Long> factors = new TreeMap<>();
    BigDecimal least = BigDecimal.ZERO;

    void addRow(int node, long times) {
      int[] reach = allowedInReach(node);
      long[] ones = new long[reach.length];
      Arrays.fill(ones, 1);
      add(2 * variables + node, new CutRows.Derived(reach, ones, demands[node]), times);
    }

    void addCut(int position, long times) {
      add(firstCut() + position, cuts.get(position), times);
    }

    void addCap(int node) {
      add(2 * variable[node] + 1, new CutRows.Derived(new int[] {node}, new long[] {1}, 1), -1);
    }

    private void add(int constraint, CutRows.Derived row, long times) {
      if (times != 0) {
        factors.merge(constraint, times, Long::sum);
        least = least.add(BigDecimal.valueOf(times).multiply(BigDecimal.valueOf(row.least())));
        for (int i = 0; i < row.nodes().length; i++) {
          weights[row.nodes()[i]] += times * row.weights()[i];
        }
      }
    }

    Sparse over(long denominator) {
      Sparse reason = new Sparse();
      factors.forEach((constraint, times) -> reason.add(constraint, times, denominator));
      return reason;
    }
  }

  private final NetworkGraph network;
  private final SolveResult result;
  private final Proof proof;
  private final int[] variable;
  private final int variables;
  private final int[] demands;
  private final List<CutRows.Derived> cuts;

  /** By node, of the combination at hand. The checker has found that they fit in longs. */
  private final long[] weights;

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
    weights = new long[variable.length];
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
    Sparse costs = new Sparse();
    allowed().forEach(v -> costs.add(variable[v], cost(v), 1));
    out.println(costs);
    writeConstraints(out);

    Combination last = priced();
    Sparse reason = upToTheObjective(last);
    boolean rounded = allowed().allMatch(v -> network.cost(v) == Math.rint(network.cost(v)));
    String bound =
        rounded
            ? fraction(
                last.least.divide(BigDecimal.valueOf(proof.scale()), 0, RoundingMode.CEILING), 1)
            : fraction(last.least, proof.scale());
    Sparse chosen = new Sparse();
    BigDecimal cost = BigDecimal.ZERO;
    for (String id : result.dominatingSet()) {
      chosen.add(variable[network.indexOf(id)], 1, 1);
      cost = cost.add(cost(network.indexOf(id)));
    }
    out.println("RTP range " + bound + " " + fraction(cost, 1));
    out.println("SOL 1");
    out.println("backbone " + chosen);
    out.println("DER " + (cuts.size() + 1));
    int[] lastUses = lastUses();
    IntStream.range(0, cuts.size())
        .forEach(position -> writeCut(position, lastUses[position], out));
    out.println("bound G %s OBJ { %s %s } -1".formatted(bound, rounded ? "rnd" : "lin", reason));
  }

  private void writeConstraints(PrintWriter out) {
    out.println("CON " + firstCut() + " " + 2 * variables);
    allowed()
        .forEach(
            v -> {
              out.println(
                  "least" + variable[v] + " G " + lowerBound(v) + " 1 " + variable[v] + " 1");
              out.println("most" + variable[v] + " L 1 1 " + variable[v] + " 1");
            });
    for (int v = 0; v < demands.length; v++) {
      Sparse row = new Sparse();
      Arrays.stream(allowedInReach(v)).sorted().forEach(u -> row.add(variable[u], 1, 1));
      out.println("cover" + v + " G " + demands[v] + " " + row);
    }
  }

  private int firstCut() {
    return 2 * variables + demands.length;
  }

  /** For each cut, the constraint after which a checker may forget it; -1 for one with a price. */
  private int[] lastUses() {
    int[] last = new int[cuts.size()];
    for (int position = 0; position < last.length; position++) {
      last[position] = -1;
      for (int earlier : proof.cuts().get(position).cuts()) {
        last[earlier] = proof.cuts().get(earlier).price() > 0 ? -1 : firstCut() + position;
      }
    }
    return last;
  }

  /** VIPR rounds only the right side, so bounds are added until each coefficient is whole. */
  private void writeCut(int position, int lastUse, PrintWriter out) {
    Proof.Cut recipe = proof.cuts().get(position);
    CutRows.Derived cut = cuts.get(position);
    Combination sum = new Combination();
    recipe.nodes().forEach(id -> sum.addRow(network.indexOf(id), 1));
    recipe.cuts().forEach(earlier -> sum.addCut(earlier, 1));
    recipe.caps().stream().map(network::indexOf).filter(u -> variable[u] >= 0).forEach(sum::addCap);
    Sparse reason = sum.over(recipe.divisor());
    Sparse row = new Sparse();
    for (int i = 0; i < cut.nodes().length; i++) {
      int node = cut.nodes()[i];
      long raised = cut.weights()[i] * recipe.divisor() - weights[node];
      reason.add(2 * variable[node], raised, recipe.divisor());
      row.add(variable[node], cut.weights()[i], 1);
      weights[node] = 0;
    }
    out.println(
        "cut" + position + " G " + cut.least() + " " + row + " { rnd " + reason + " } " + lastUse);
  }

  private Combination priced() {
    Combination sum = new Combination();
    proof.prices().forEach((id, price) -> sum.addRow(network.indexOf(id), price));
    IntStream.range(0, cuts.size())
        .forEach(position -> sum.addCut(position, proof.cuts().get(position).price()));
    return sum;
  }

  /** Adds each node's lower bound where it earns less than its cost, and its upper where more. */
  private Sparse upToTheObjective(Combination sum) {
    Sparse reason = sum.over(proof.scale());
    for (int v : allowed().toArray()) {
      BigDecimal scaledCost = cost(v).multiply(BigDecimal.valueOf(proof.scale()));
      BigDecimal times = scaledCost.subtract(BigDecimal.valueOf(weights[v]));
      boolean upper = times.signum() < 0;
      reason.add(2 * variable[v] + (upper ? 1 : 0), times, proof.scale());
      sum.least = upper || lowerBound(v) == 1 ? sum.least.add(times) : sum.least;
      weights[v] = 0;
    }
    return reason;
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

  /** In lowest terms, which VIPR's checker needs. */
  private static String fraction(BigDecimal numerator, long denominator) {
    int decimals = Math.max(0, numerator.scale());
    BigInteger above = numerator.movePointRight(decimals).toBigIntegerExact();
    BigInteger below = BigInteger.TEN.pow(decimals).multiply(BigInteger.valueOf(denominator));
    BigInteger common = above.gcd(below);
    return above.divide(common) + (below.equals(common) ? "" : "/" + below.divide(common));
  }
}

package io.backbone.internal.solver.tree;

import io.backbone.internal.solver.cover.Whole;
import io.backbone.internal.solver.cut.Cut;
import java.util.Arrays;
import java.util.List;

/**
 * A program's prices as whole multiples of 1/{@link #scale} of a cost unit, and what they prove, in
 * exact arithmetic.
 */
public final class TreePrices {
  /** No sum of prices and costs gets above this, so none can overflow. */
  private static final double LARGEST_SUM = 2e18;

  private static final long NEVER = Long.MAX_VALUE / 2;

  /** An entry of one node is worth four links of its price, and takes the room of four nodes. */
  private static final long ENTRY_WORTH = 16;

  private static final int ENTRY_FRAME = 3;
  private static final int CUT_FRAME = 8;
  private static final double THINNING_MARGIN = 0.97;

  final long scale;
  final List<Entry> priced;
  final long[] entries;
  final List<Inequality> pricedRows;
  final List<Cut> cuts;
  final long[] rows;
  final long[] links;
  private final TreeProgram program;
  private final TreeProblem problem;

  /** What each node adds to the bound if it hangs from its best parent. */
  private final long[] hanging;

  private final boolean[] mayBeRoot;
  private long total;

  /** Rounds the prices at the finest power of ten up to {@code finest} that cannot overflow. */
  TreePrices(TreeProgram program, long finest) {
    this.program = program;
    this.problem = program.problem;
    double magnitude = magnitude(program);
    long fitting = finest;
    while (fitting > 1 && magnitude * (double) fitting > LARGEST_SUM) {
      fitting /= 10;
    }
    this.scale = fitting;
    // The costs alone always fit.
    double factor = magnitude <= LARGEST_SUM ? program.unit * (double) scale : 0;
    this.priced = List.copyOf(program.entries);
    this.entries = rounded(program.entryPrices.value, factor);
    this.links = rounded(program.linkPrices.value, factor);
    this.pricedRows = List.copyOf(program.rows);
    this.cuts = program.cuts;
    this.rows = new long[program.rows.size()];
    Arrays.setAll(
        rows,
        i -> (long) (program.rowPrices.value[i] * factor / (double) program.rows.get(i).largest));
    this.hanging = new long[problem.nodes];
    this.mayBeRoot = new boolean[problem.nodes];
    evaluate();
  }

  private static long[] rounded(double[] prices, double factor) {
    long[] whole = new long[prices.length];
    for (int i = 0; i < whole.length; i++) {
      whole[i] = (long) (prices[i] * factor + 0.5);
    }
    return whole;
  }

  /** In cost units, at least the sum of the sizes of all terms. */
  private static double magnitude(TreeProgram program) {
    double prices = 0;
    for (int i = 0; i < program.entries.size(); i++) {
      prices += program.entryPrices.value[i] * (1 + program.entries.get(i).area.length);
    }
    for (int i = 0; i < program.rows.size(); i++) {
      Inequality row = program.rows.get(i);
      double least = Math.abs((double) row.least) / (double) row.largest;
      prices += program.rowPrices.value[i] * (least + row.nodes.length);
    }
    for (double price : program.linkPrices.value) {
      prices += 3 * price;
    }
    double costs = 0;
    for (long cost : program.problem.cost) {
      costs += Math.abs((double) cost);
    }
    return costs + prices * program.unit;
  }

  /** No set within the decisions costs less, in cost units. */
  public long bound() {
    return roundedUp(total);
  }

  /** The bound before rounding, roughly. */
  public double estimate() {
    return (double) total / (double) scale;
  }

  /** The bound if this undecided node were a member, or if it were not. */
  public long boundIf(int node, boolean member) {
    long rise = mayBeRoot[node] ? 0 : Math.max(0, member ? hanging[node] : -hanging[node]);
    return roundedUp(total + rise);
  }

  /** The bound in multiples of 1/scale. */
  long total() {
    return total;
  }

  private long roundedUp(long scaled) {
    return Whole.ceilDiv(scaled, scale);
  }

  /** The row of the first cut. */
  int firstCut() {
    return rows.length - cuts.size();
  }

  /**
   * Keeps a little under this share of the prices of links, entries and cuts, those that are
   * highest for the room that they take. Returns false if there were none.
   */
  boolean thin(double share) {
    int firstEntry = links.length;
    int firstRow = firstEntry + entries.length;
    long[] worth = Arrays.copyOf(links, firstRow + rows.length);
    for (int i = 0; i < entries.length; i++) {
      worth[firstEntry + i] = worth(entries[i], ENTRY_FRAME + priced.get(i).nodes.length);
    }
    for (int row = firstCut(); row < rows.length; row++) {
      Cut cut = cuts.get(row - firstCut());
      worth[firstRow + row] =
          worth(rows[row], CUT_FRAME + cut.elements().length + cut.caps().length);
    }
    long[] sorted = Arrays.stream(worth).filter(each -> each > 0).sorted().toArray();
    if (sorted.length == 0) {
      return false;
    }
    int dropped = Math.max(1, (int) Math.ceil(sorted.length * (1 - THINNING_MARGIN * share)));
    long highestDropped = sorted[dropped - 1];
    int ties = dropped - (int) Arrays.stream(sorted).filter(each -> each < highestDropped).count();
    for (int i = 0; i < worth.length; i++) {
      if (worth[i] == 0
          || worth[i] > highestDropped
          || (worth[i] == highestDropped && ties-- <= 0)) {
        continue;
      }
      if (i < firstEntry) {
        links[i] = 0;
      } else if (i < firstRow) {
        entries[i - firstEntry] = 0;
      } else {
        rows[i - firstRow] = 0;
      }
    }
    evaluate();
    return true;
  }

  private static long worth(long price, int room) {
    return price == 0 ? 0 : 1 + price / room * ENTRY_WORTH;
  }

  private void evaluate() {
    total = 0;
    long[] asRoot = new long[problem.nodes];
    long[] toll = new long[problem.links];
    Arrays.setAll(asRoot, v -> problem.cost[v] * scale);
    chargeRows(asRoot);
    chargeEntries(asRoot, toll);
    int[] endNode = problem.endNode;
    for (int end = 0; end < endNode.length; end++) {
      asRoot[endNode[end]] -= links[end];
      toll[end / 2] += links[end];
    }
    Arrays.fill(hanging, NEVER);
    for (int end = 0; end < endNode.length; end++) {
      int v = endNode[end];
      if (program.possible[endNode[end ^ 1]]) {
        hanging[v] = Math.min(hanging[v], asRoot[v] + toll[end / 2]);
      }
    }
    for (int v = 0; v < problem.nodes; v++) {
      // Any other member without a parent must be a root, for which this is made up below.
      hanging[v] = !problem.inTree(v) ? asRoot[v] : hanging[v] == NEVER ? 0 : hanging[v];
      total += asChild(v);
    }
    for (int[] group : problem.rootGroups) {
      long cheapest = NEVER;
      for (int v : group) {
        mayBeRoot[v] = true;
        cheapest = program.possible[v] ? Math.min(cheapest, asRoot[v] - asChild(v)) : cheapest;
      }
      total += cheapest == NEVER ? 0 : cheapest;
    }
  }

  private long asChild(int node) {
    return program.in[node] || (program.possible[node] && hanging[node] < 0) ? hanging[node] : 0;
  }

  private void chargeRows(long[] asRoot) {
    for (int i = 0; i < rows.length; i++) {
      Inequality row = pricedRows.get(i);
      total += rows[i] * row.least;
      for (int k = 0; rows[i] > 0 && k < row.nodes.length; k++) {
        asRoot[row.nodes[k]] -= rows[i] * row.coefficients[k];
      }
    }
  }

  /** A root earns the price of every area that it is in; a child not those that hold its link. */
  private void chargeEntries(long[] asRoot, long[] toll) {
    for (int i = 0; i < entries.length; i++) {
      long price = entries[i];
      if (price > 0) {
        total += price;
        for (int v : priced.get(i).area) {
          asRoot[v] -= price;
        }
        for (int link : priced.get(i).inner) {
          toll[link] += price;
        }
      }
    }
  }
}

package io.backbone.internal.solver.rules.bound;

import io.backbone.internal.solver.rules.model.Row;
import java.util.Arrays;

/**
 * Moves a program's fractional set, its tree and prices towards their optimum, by primal-dual steps
 * (over-relaxed PDHG with diagonal scaling). Nothing here is a claim.
 *
 * <p>What enters an area is what hangs in it less its inner links, so a step reads each entry's
 * area and inner links once or twice, and never the many links that leave it.
 */
final class Steps {
  /** How much longer the tree's steps are than the prices'. */
  private static final double BALANCE = 4;

  /**
   * A variable's step is in proportion to its weight, which guesses its size: a base that falls
   * with the degree, plus so many times its present value. Most variables stay at 0, and their low
   * weights leave long steps for the rest.
   */
  private static final double TREE_GROWTH = 3;

  private static final double PRICE_GROWTH = 4;

  /** The bases are 1 for a node with this many in its reach. */
  private static final double TYPICAL_REACH = 8;

  private static final double LEFT_OUT_BASE = 2;

  private final Program program;
  private final Tree tree;
  private final double[] cost;

  /** By node: the prices of its rows and links, and those of the entries that it lies in. */
  private final double[] load;

  private final double[] earned;

  /** By link: the prices of the entries that it lies in. */
  private final double[] enclosed;

  /**
   * The tree as the prices see it, a step ahead: each node's share, what it hangs by, and each
   * link's use.
   */
  private final double[] share;

  private final double[] hung;

  /** Under a cap, by node: how far the prices see it left out, and what it then spares. */
  private final double[] lacking;

  private final double[] owed;
  private final boolean[] sureRoot;
  private double[] largest = {};
  private final double[] used;

  /** By end: room for {@link Iterate#climbAll}. */
  private final double[] slope;

  /** By node: the base weight of its parents, and that of its share and its links' prices. */
  private final double[] parentBase;

  private final double[] shareBase;

  Steps(Program program) {
    this.program = program;
    this.tree = program.tree;
    this.cost = new double[tree.nodes];
    this.load = new double[tree.nodes];
    this.earned = new double[tree.nodes];
    this.enclosed = new double[tree.links];
    this.share = new double[tree.nodes];
    this.hung = new double[tree.nodes];
    this.lacking = new double[tree.nodes];
    this.owed = new double[tree.nodes];
    this.sureRoot = new boolean[tree.nodes];
    this.used = new double[tree.links];
    this.slope = new double[2 * tree.links];
    this.parentBase = new double[tree.nodes];
    this.shareBase = new double[tree.nodes];
    Arrays.setAll(parentBase, v -> TYPICAL_REACH / (tree.graph.degree(v) + 1));
    Arrays.setAll(shareBase, v -> Math.sqrt(parentBase[v]));
    Arrays.setAll(cost, v -> (double) program.cost[v] / program.unit);
  }

  /** Sets the prices that no proof holds to where the others leave the tree at rest. */
  void deriveFreePrices() {
    sumPrices();
    double[] linkPrice = program.linkPrices.value;
    double[] leastToll = new double[tree.nodes];
    Arrays.fill(leastToll, Double.POSITIVE_INFINITY);
    for (int end = 0; end < linkPrice.length; end++) {
      int v = tree.endNode[end];
      double toll = linkPrice[end] + linkPrice[end ^ 1] + enclosed[end / 2];
      leastToll[v] = Math.min(leastToll[v], toll);
    }
    double[] parentPrice = program.parentPrices.value;
    for (int v = 0; v < cost.length; v++) {
      boolean whole = program.in[v] || program.shares.value[v] > 0.99;
      parentPrice[v] =
          whole && Double.isFinite(leastToll[v]) ? leastToll[v] - earned[v] : load[v] - cost[v];
    }
    for (int g = 0; g < program.groups.length; g++) {
      double price = Double.POSITIVE_INFINITY;
      for (int v : program.groups[g].nodes()) {
        price = Math.min(price, -earned[v] - parentPrice[v]);
      }
      program.rootPrices.value[g] = price;
    }
  }

  /** Sets the lengths of the steps from the present values, and takes so many. */
  void run(int steps) {
    largest = program.rows.stream().mapToDouble(row -> (double) row.largest()).toArray();
    weighTree();
    setPriceSteps();
    setSteps();
    sumPrices();
    for (int step = 1; step <= steps; step++) {
      moveNodes();
      moveLinks();
      moveEntries();
      moveRows();
    }
  }

  private void moveNodes() {
    Iterate shares = program.shares;
    double[] parentPrice = program.parentPrices.value;
    for (int v = 0; v < cost.length; v++) {
      share[v] = shares.climbToOne(v, load[v] - cost[v] - parentPrice[v]);
      earned[v] += parentPrice[v];
      load[v] = 0;
      hung[v] = 0;
    }
    for (int v = 0; program.capped && v < cost.length; v++) {
      lacking[v] = program.leftOut.climbToOne(v, owed[v] - 1 / program.unit);
      owed[v] = 0;
    }
    Iterate rootPrices = program.rootPrices;
    for (int g = 0; g < program.groups.length; g++) {
      double lack = 1;
      for (int v : program.groups[g].nodes()) {
        hung[v] = program.roots.climb(v, earned[v] + rootPrices.value[g]);
        lack -= hung[v];
      }
      rootPrices.slide(g, lack, program.groups[g].optional());
    }
  }

  private void moveLinks() {
    double[] price = program.linkPrices.value;
    int[] endNode = tree.endNode;
    for (int link = 0; link < used.length; link++) {
      int end = 2 * link;
      double toll = price[end] + price[end + 1] + enclosed[link];
      slope[end] = earned[endNode[end]] - toll;
      slope[end + 1] = earned[endNode[end + 1]] - toll;
    }
    program.parents.climbAll(slope);
    for (int link = 0; link < used.length; link++) {
      int end = 2 * link;
      int a = endNode[end];
      int b = endNode[end + 1];
      double up = slope[end];
      double down = slope[end + 1];
      used[link] = up + down;
      hung[a] += up;
      hung[b] += down;
      slope[end] = up + down - share[a];
      slope[end + 1] = up + down - share[b];
    }
    program.linkPrices.climbAll(slope);
    Arrays.fill(enclosed, 0);
    for (int end = 0; end < endNode.length; end++) {
      load[endNode[end]] += price[end];
    }
    Iterate parentPrices = program.parentPrices;
    for (int v = 0; v < cost.length; v++) {
      parentPrices.slide(v, share[v] - hung[v], tree.loose[v]);
      earned[v] = 0;
    }
  }

  private void moveEntries() {
    Iterate prices = program.entryPrices;
    for (int i = 0; i < prices.value.length; i++) {
      Area entry = program.entries.get(i);
      prices.climb(i, 1 - entering(entry));
      spread(entry, prices.value[i]);
    }
  }

  /** With how far the first node is left out, since the tree then need not enter. */
  private double entering(Area entry) {
    double inside = program.capped ? lacking[entry.nodes[0]] : 0;
    for (int v : entry.area) {
      inside += hung[v];
    }
    // Two sums, since each addition waits for the one before.
    int[] links = entry.inner;
    double even = links.length % 2 == 0 ? 0 : used[links[links.length - 1]];
    double odd = 0;
    for (int i = 1; i < links.length; i += 2) {
      even += used[links[i - 1]];
      odd += used[links[i]];
    }
    return inside - even - odd;
  }

  private void spread(Area entry, double price) {
    if (price != 0) {
      owed[entry.nodes[0]] += price;
      for (int v : entry.area) {
        earned[v] += price;
      }
      for (int link : entry.inner) {
        enclosed[link] += price;
      }
    }
  }

  private void moveRows() {
    Iterate prices = program.rowPrices;
    for (int i = 0; i < prices.value.length; i++) {
      Row row = program.rows.get(i);
      prices.climb(i, ((double) row.least() - row.sum(share) - relief(row)) / largest[i]);
      spread(row, prices.value[i] / largest[i]);
    }
  }

  private double relief(Row row) {
    double sum = 0;
    for (int k = 0; program.capped && k < row.owners().length; k++) {
      sum += lacking[row.owners()[k]];
    }
    return sum == 0 ? 0 : sum * (double) row.relief();
  }

  private void spread(Row row, double price) {
    if (price != 0) {
      row.spread(price, load);
      chargeOwners(row, price);
    }
  }

  private void chargeOwners(Row row, double price) {
    double each = program.capped ? price * (double) row.relief() : 0;
    for (int k = 0; program.capped && k < row.owners().length; k++) {
      owed[row.owners()[k]] += each;
    }
  }

  private void sumPrices() {
    clearSums();
    for (int i = 0; i < program.entries.size(); i++) {
      spread(program.entries.get(i), program.entryPrices.value[i]);
    }
    for (int i = 0; i < program.rows.size(); i++) {
      Row row = program.rows.get(i);
      spread(row, program.rowPrices.value[i] / (double) row.largest());
    }
    for (int end = 0; end < tree.endNode.length; end++) {
      load[tree.endNode[end]] += program.linkPrices.value[end];
    }
  }

  private void clearSums() {
    Arrays.fill(load, 0);
    Arrays.fill(earned, 0);
    Arrays.fill(enclosed, 0);
    Arrays.fill(owed, 0);
  }

  /** Puts each variable's weight in the place of its step; what is decided weighs nothing. */
  private void weighTree() {
    Iterate roots = program.roots;
    Arrays.fill(hung, 0);
    Arrays.fill(sureRoot, false);
    for (Tree.Group group : program.groups) {
      // Among many, each node is seldom the root.
      double rarity = group.optional() ? Math.min(1, TYPICAL_REACH / group.nodes().length) : 1;
      for (int v : group.nodes()) {
        sureRoot[v] = group.isSure();
        weigh(
            roots,
            v,
            program.possible[v] && !sureRoot[v],
            sureRoot[v] ? 1 : 0,
            rarity * parentBase[v]);
        hung[v] = roots.step[v];
      }
    }
    for (int v = 0; v < tree.nodes; v++) {
      boolean in = program.in[v] || sureRoot[v];
      weigh(program.shares, v, program.possible[v] && !in, in ? 1 : 0, shareBase[v]);
      share[v] = program.shares.step[v];
      weigh(program.leftOut, v, program.capped, 0, LEFT_OUT_BASE);
      lacking[v] = program.leftOut.step[v];
    }
    Arrays.fill(used, 0);
    for (int end = 0; end < tree.endNode.length; end++) {
      int v = tree.endNode[end];
      int parent = tree.endNode[end ^ 1];
      boolean open = program.possible[v] && program.possible[parent] && tree.mayBeParent[parent];
      weigh(program.parents, end, open && !sureRoot[v], 0, parentBase[v]);
      hung[v] += program.parents.step[end];
      used[end / 2] += program.parents.step[end];
    }
  }

  private static void weigh(Iterate values, int i, boolean open, double decided, double base) {
    values.value[i] = open ? values.value[i] : decided;
    values.step[i] = open ? base + TREE_GROWTH * values.value[i] : 0;
  }

  /** A price's step is its weight over that of its row. Adds up the weights on each column. */
  private void setPriceSteps() {
    clearSums();
    for (int i = 0; i < program.entries.size(); i++) {
      Area entry = program.entries.get(i);
      spread(
          entry,
          setStep(program.entryPrices, i, TYPICAL_REACH / entry.area.length, entering(entry)));
    }
    for (int i = 0; i < program.rows.size(); i++) {
      Row row = program.rows.get(i);
      // A row's weights all have one sign.
      double sum = row.sum(share);
      double each =
          setStep(program.rowPrices, i, 1, (Math.abs(sum) + relief(row)) / largest[i]) / largest[i];
      row.spread(sum < 0 ? -each : each, load);
      chargeOwners(row, each);
    }
    for (int end = 0; end < tree.endNode.length; end++) {
      int v = tree.endNode[end];
      boolean open = used[end / 2] > 0 && !program.unpriced[end];
      double weight =
          setStep(program.linkPrices, end, shareBase[v], open ? used[end / 2] + share[v] : 0);
      load[v] += weight;
      enclosed[end / 2] -= weight;
    }
    for (int v = 0; v < tree.nodes; v++) {
      double weight = setStep(program.parentPrices, v, 1, tree.inTree(v) ? hung[v] + share[v] : 0);
      load[v] += weight;
      earned[v] += weight;
    }
  }

  /** Returns the price's weight. A row that nothing can change has no price. */
  private static double setStep(Iterate prices, int i, double base, double rowWeight) {
    boolean open = rowWeight > 1e-6;
    double weight = open ? base + PRICE_GROWTH * Math.abs(prices.value[i]) : 0;
    prices.value[i] = open ? prices.value[i] : 0;
    prices.step[i] = open ? weight / rowWeight / BALANCE : 0;
    return weight;
  }

  private void setSteps() {
    for (int g = 0; g < program.groups.length; g++) {
      double mass = 0;
      for (int v : program.groups[g].nodes()) {
        mass += program.roots.step[v];
      }
      double weight = setStep(program.rootPrices, g, 1, mass);
      for (int v : program.groups[g].nodes()) {
        divide(program.roots, v, earned[v] + weight);
      }
    }
    for (int v = 0; v < tree.nodes; v++) {
      divide(program.shares, v, load[v]);
      divide(program.leftOut, v, owed[v]);
    }
    for (int end = 0; end < tree.endNode.length; end++) {
      divide(program.parents, end, earned[tree.endNode[end]] - enclosed[end / 2]);
    }
  }

  private static void divide(Iterate values, int i, double columnWeight) {
    values.step[i] =
        values.step[i] > 0 ? values.step[i] * BALANCE / Math.max(columnWeight, 1e-3) : 0;
  }
}

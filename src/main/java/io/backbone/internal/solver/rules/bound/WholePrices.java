package io.backbone.internal.solver.rules.bound;

import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Whole;
import io.backbone.internal.solver.rules.model.Row;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A program's prices as whole multiples of 1/{@link #scale} of a cost unit, or under a cap of a
 * node, and what they prove, in exact arithmetic.
 */
final class WholePrices {
  /** No sum of prices and costs gets above this, so none can overflow. */
  private static final double LARGEST_SUM = 2e18;

  private static final long NEVER = Long.MAX_VALUE / 2;

  /** An entry of one node is worth four links of its price, and takes the room of four nodes. */
  private static final long ENTRY_WORTH = 16;

  private static final int ENTRY_FRAME = 3;
  private static final int ROW_FRAME = 8;
  private static final double THINNING_MARGIN = 0.97;

  final long scale;
  final List<Area> pricedEntries;
  final long[] entries;
  final List<Row> pricedRows;
  final long[] rows;
  final long[] links;

  private final Program program;
  private final Tree tree;

  /** What each node adds to the bound if it is a member, and hangs from its best parent. */
  private final long[] hanging;

  private final boolean[] mayBeRoot;
  private long total;

  /** Rounds the prices at the finest power of ten up to {@code finest} that cannot overflow. */
  WholePrices(Program program, long finest) {
    this.program = program;
    this.tree = program.tree;
    double magnitude = magnitude(program);
    long fitting = finest;
    while (fitting > 1 && magnitude * (double) fitting > LARGEST_SUM) {
      fitting /= 10;
    }
    scale = fitting;
    // The costs alone always fit.
    double factor = magnitude <= LARGEST_SUM ? program.unit * (double) scale : 0;
    pricedEntries = List.copyOf(program.entries);
    entries = rounded(program.entryPrices.value, factor);
    links = rounded(program.linkPrices.value, factor);
    pricedRows = List.copyOf(program.rows);
    rows = new long[pricedRows.size()];
    Arrays.setAll(
        rows,
        i -> (long) (program.rowPrices.value[i] * factor / (double) pricedRows.get(i).largest()));
    hanging = new long[tree.nodes];
    mayBeRoot = new boolean[tree.nodes];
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
  private static double magnitude(Program program) {
    double prices = 0;
    for (int i = 0; i < program.entries.size(); i++) {
      prices += program.entryPrices.value[i] * (2 + program.entries.get(i).area.length);
    }
    for (int i = 0; i < program.rows.size(); i++) {
      Row row = program.rows.get(i);
      double least = Math.abs((double) row.least()) / (double) row.largest();
      prices += program.rowPrices.value[i] * (2 * least + row.nodes().length);
    }
    for (double price : program.linkPrices.value) {
      prices += 3 * price;
    }
    double costs = program.cost.length;
    for (long cost : program.cost) {
      costs += Math.abs((double) cost);
    }
    return costs + prices * program.unit * (program.capped ? 3 : 1);
  }

  /** No set within the decisions has a lower value. */
  long bound() {
    return Whole.ceilDiv(total, scale);
  }

  /** The bound before rounding, roughly. */
  double estimate() {
    return (double) total / (double) scale;
  }

  /** The bound if this undecided node were a member, or if it were not. */
  long boundIf(int node, boolean member) {
    long rise = mayBeRoot[node] ? 0 : Math.max(0, member ? hanging[node] : -hanging[node]);
    return Whole.ceilDiv(total + rise, scale);
  }

  /** The bound in multiples of 1/scale. */
  long total() {
    return total;
  }

  /** About how many nodes a proof must list for a row; 0 if its price takes no room to speak of. */
  static int room(Row row) {
    return switch (row.reason()) {
      case SEPARATOR -> ENTRY_FRAME + 1 + row.nodes().length;
      case CROWD -> 1;
      case CUT -> 2 * ROW_FRAME;
      default -> 0;
    };
  }

  /**
   * Keeps a little under this share of the prices that take room, those that are highest for it.
   * Returns false if there were none.
   */
  boolean thin(double share) {
    int firstEntry = links.length;
    int firstRow = firstEntry + entries.length;
    long[] worth = Arrays.copyOf(links, firstRow + rows.length);
    for (int i = 0; i < entries.length; i++) {
      worth[firstEntry + i] = worth(entries[i], ENTRY_FRAME + pricedEntries.get(i).nodes.length);
    }
    for (int i = 0; i < rows.length; i++) {
      worth[firstRow + i] = worth(rows[i], room(pricedRows.get(i)));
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
    return price == 0 || room == 0 ? 0 : 1 + price / room * ENTRY_WORTH;
  }

  private void evaluate() {
    total = 0;
    long[] asRoot = new long[tree.nodes];
    long[] owed = new long[tree.nodes];
    long[] toll = new long[tree.links];
    Arrays.setAll(asRoot, v -> program.cost[v] * scale);
    chargeRows(asRoot, owed);
    int[] endNode = tree.endNode;
    for (int end = 0; end < endNode.length; end++) {
      asRoot[endNode[end]] -= links[end];
      toll[end / 2] += links[end];
    }
    Arrays.setAll(hanging, v -> !tree.inTree(v) || tree.loose[v] ? asRoot[v] : NEVER);
    chargeEntries(asRoot, owed, toll);
    for (int end = 0; end < endNode.length; end++) {
      int v = endNode[end];
      int parent = endNode[end ^ 1];
      if (program.possible[parent] && tree.mayBeParent[parent]) {
        hanging[v] = Math.min(hanging[v], asRoot[v] + toll[end / 2]);
      }
    }
    // Any other member without a parent must be a root, for which this is made up below.
    Arrays.setAll(hanging, v -> hanging[v] == NEVER ? 0 : hanging[v]);
    if (program.capped) {
      Arrays.stream(owed).forEach(price -> total += Math.min(0, scale - price));
      chargeCap(asRoot);
    }
    for (int v = 0; v < tree.nodes; v++) {
      total += asChild(v);
    }
    for (Tree.Group group : program.groups) {
      long cheapest = group.optional() ? 0 : NEVER;
      for (int v : group.nodes()) {
        mayBeRoot[v] = true;
        long replaced = program.capped && group.optional() ? 0 : asChild(v);
        cheapest = program.possible[v] ? Math.min(cheapest, asRoot[v] - replaced) : cheapest;
      }
      total += cheapest == NEVER ? 0 : cheapest;
    }
  }

  /** Gives the cap its best price: what the first node that finds no place would have earned. */
  private void chargeCap(long[] asRoot) {
    LongStream children =
        IntStream.range(0, tree.nodes)
            .filter(v -> program.possible[v] && !program.in[v])
            .mapToLong(v -> hanging[v]);
    LongStream roots =
        Arrays.stream(program.groups)
            .filter(Tree.Group::optional)
            .mapToLong(
                group ->
                    Arrays.stream(group.nodes())
                        .filter(v -> program.possible[v])
                        .mapToLong(v -> asRoot[v])
                        .min()
                        .orElse(0));
    long[] offers =
        LongStream.concat(children, roots).filter(offer -> offer < 0).sorted().toArray();
    int places = Math.max(0, program.problem.scope.mostMembers() - Indexed.count(program.in));
    rows[0] = places < offers.length ? -offers[places] : 0;
    total -= rows[0] * program.problem.scope.mostMembers();
    for (int v = 0; v < tree.nodes; v++) {
      hanging[v] += rows[0];
      asRoot[v] += rows[0];
    }
  }

  private long asChild(int node) {
    return program.in[node] || (program.possible[node] && hanging[node] < 0) ? hanging[node] : 0;
  }

  private void chargeRows(long[] asRoot, long[] owed) {
    for (int i = program.capped ? 1 : 0; i < rows.length; i++) {
      Row row = pricedRows.get(i);
      if (rows[i] > 0) {
        total += rows[i] * row.least();
        for (int k = 0; k < row.nodes().length; k++) {
          asRoot[row.nodes()[k]] -= rows[i] * row.weight(k);
        }
        for (int v : row.owners()) {
          owed[v] += rows[i] * row.relief();
        }
      }
    }
  }

  /** A root earns the price of every area that it is in; a child not those that hold its link. */
  private void chargeEntries(long[] asRoot, long[] owed, long[] toll) {
    for (int i = 0; i < entries.length; i++) {
      long price = entries[i];
      if (price > 0) {
        Area entry = pricedEntries.get(i);
        total += price;
        owed[entry.nodes[0]] += price;
        for (int v : entry.area) {
          asRoot[v] -= price;
        }
        for (int link : entry.inner) {
          toll[link] += price;
        }
      }
    }
  }
}

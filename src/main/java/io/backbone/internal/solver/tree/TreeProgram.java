package io.backbone.internal.solver.tree;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.cut.Cut;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The linear program of a tree problem as it stands: its entries and rows, what is decided, and the
 * present fractional tree and prices. Prices are in multiples of {@link #unit}, and a row's is for
 * the row divided by its largest coefficient.
 */
final class TreeProgram {
  final TreeProblem problem;
  final double unit;
  final List<Entry> entries = new ArrayList<>();
  final List<Inequality> rows = new ArrayList<>();

  /** The recipes of the last rows. */
  List<Cut> cuts = List.of();

  /** The nodes that must be members, and those that can be. */
  final boolean[] in;

  final boolean[] possible;

  /** By node: how far it is a member, and how far a root. */
  final Iterate shares;

  final Iterate roots;

  /** By end: how far its node hangs from the other, and the link's price to its node. */
  final Iterate parents;

  final Iterate linkPrices;

  /** The ends whose price stays 0, to keep the proof short. */
  final boolean[] unpriced;

  final Iterate entryPrices = new Iterate(0);
  final Iterate rowPrices = new Iterate(0);

  /** Of any sign, and no part of a proof: for having one parent, and one root in a group. */
  final Iterate parentPrices;

  final Iterate rootPrices;

  /** The entries of single nodes come first, and stay. */
  final int singleEntries;

  private final Set<Long> wideAreas = new HashSet<>();
  private final int[] markedAt;
  private final IntList area = new IntList();
  private final IntList inner = new IntList();
  private int clock;

  TreeProgram(TreeProblem problem) {
    this.problem = problem;
    this.unit = problem.typicalCost();
    this.in = problem.forced.clone();
    this.possible = problem.allowed.clone();
    this.shares = new Iterate(problem.nodes);
    this.roots = new Iterate(problem.nodes);
    this.parents = new Iterate(2 * problem.links);
    this.linkPrices = new Iterate(2 * problem.links);
    this.unpriced = new boolean[2 * problem.links];
    this.parentPrices = new Iterate(problem.nodes);
    this.rootPrices = new Iterate(problem.rootGroups.length);
    this.markedAt = new int[problem.nodes];
    for (int v = 0; v < problem.nodes; v++) {
      if (problem.hasEntry(v)) {
        addIfUseful(entry(new int[] {v}));
      }
      if (problem.hasRow(v)) {
        rows.add(Inequality.counting(problem.reach(v), problem.demand[v]));
      }
    }
    this.singleEntries = entries.size();
    fit();
  }

  /** Adds an entry unless a wide one has its area, and returns the work. {@link #fit} follows. */
  long addEntry(int[] nodes) {
    Entry entry = entry(nodes);
    if (wideAreas.add(fingerprint(entry))) {
      addIfUseful(entry);
    }
    return 2L * entry.size();
  }

  /** An area that holds a sure root is always entered. */
  private void addIfUseful(Entry entry) {
    for (int v : entry.area) {
      if (problem.isSureRoot(v)) {
        return;
      }
    }
    entries.add(entry);
  }

  /** Makes room for the prices of new entries and rows. */
  void fit() {
    entryPrices.resize(entries.size());
    rowPrices.resize(rows.size());
  }

  /** Replaces the cuts. Their prices are for the rows as they are, not divided. */
  void setCuts(List<Cut> recipes, List<Inequality> cutRows, double[] prices) {
    int first = rows.size() - cuts.size();
    rows.subList(first, rows.size()).clear();
    rows.addAll(cutRows);
    cuts = recipes;
    fit();
    for (int i = 0; i < prices.length; i++) {
      rowPrices.value[first + i] = prices[i] * (double) cutRows.get(i).largest;
    }
  }

  /** Drops the entries of several nodes that have no price. */
  void dropIdleEntries() {
    int kept = singleEntries;
    for (int i = singleEntries; i < entries.size(); i++) {
      if (entryPrices.value[i] > 0) {
        entryPrices.value[kept] = entryPrices.value[i];
        entries.set(kept++, entries.get(i));
      } else {
        wideAreas.remove(fingerprint(entries.get(i)));
      }
    }
    entries.subList(kept, entries.size()).clear();
    fit();
  }

  /** Takes these prices, and from now on prices no link or cut that they leave out. */
  void keepOnly(TreePrices prices) {
    double perPrice = 1 / (unit * (double) prices.scale);
    entries.clear();
    entries.addAll(prices.priced);
    fit();
    Arrays.setAll(entryPrices.value, i -> (double) prices.entries[i] * perPrice);
    wideAreas.clear();
    entries.subList(singleEntries, entries.size()).forEach(e -> wideAreas.add(fingerprint(e)));
    dropIdleEntries();
    for (int end = 0; end < unpriced.length; end++) {
      linkPrices.value[end] = (double) prices.links[end] * perPrice;
      unpriced[end] = prices.links[end] == 0;
    }
    List<Inequality> cutRows = new ArrayList<>();
    double[] cutPrices = new double[prices.cuts.size()];
    for (int row = prices.firstCut(); row < prices.rows.length; row++) {
      cutPrices[cutRows.size()] = (double) prices.rows[row] * perPrice;
      cutRows.add(prices.rows[row] > 0 ? prices.pricedRows.get(row) : Inequality.EMPTY);
    }
    setCuts(prices.cuts, cutRows, cutPrices);
  }

  long stepWork() {
    long reads = 0;
    for (Entry entry : entries.subList(singleEntries, entries.size())) {
      reads += entry.size();
    }
    for (Inequality row : rows) {
      reads += 2L * row.nodes.length;
    }
    return problem.stepWork() + reads / TreeProblem.READS_PER_WORK;
  }

  private static long fingerprint(Entry entry) {
    long sum = 0;
    for (int v : entry.area) {
      sum += Rng.mix(v + 1L);
    }
    return sum;
  }

  private Entry entry(int[] nodes) {
    Graph graph = problem.graph;
    clock++;
    area.clear();
    inner.clear();
    for (int v : nodes) {
      for (int arc = graph.firstArc(v); arc <= graph.endArc(v); arc++) {
        int u = arc < graph.endArc(v) ? graph.head(arc) : v;
        if (problem.inTree(u) && markedAt[u] != clock) {
          markedAt[u] = clock;
          area.add(u);
        }
      }
    }
    for (int i = 0; i < area.size(); i++) {
      int u = area.get(i);
      for (int link = problem.firstLink[u]; link < problem.firstLink[u + 1]; link++) {
        inner.addIf(markedAt[problem.endNode[2 * link + 1]] == clock, link);
      }
    }
    return new Entry(nodes, area.toArray(), inner.toArray());
  }
}

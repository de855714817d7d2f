package io.backbone.internal.solver.rules.bound;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.Rooting;
import io.backbone.internal.solver.rules.model.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * The linear program of a problem as it stands: its pool of rows, its tree's entries, what is
 * decided, and the present fractional set and prices. Prices are in multiples of {@link #unit}, and
 * a row's is for the row divided by its largest weight.
 *
 * <p>It minimises the members' cost or, under a cap, the nodes that are left out. The cap is then
 * its first row.
 */
final class Program {
  final Problem problem;
  final Tree tree;
  final boolean capped;
  final long[] cost;
  final double unit;
  final List<Area> entries = new ArrayList<>();
  final List<Row> rows = new ArrayList<>();

  /** The recipes of the rows that are cuts, in their order. */
  List<NodeProof.Cut> cuts = List.of();

  /** The nodes that must be members, and those that can be. */
  final boolean[] in;

  final boolean[] possible;
  final Tree.Group[] groups;

  /** By node: how far it is a member, a root, and left out. */
  final Iterate shares;

  final Iterate roots;
  final Iterate leftOut;

  /** By end: how far its node hangs from the other, and the link's price to its node. */
  final Iterate parents;

  final Iterate linkPrices;

  /** The ends whose price stays 0, to keep the proof short. */
  final boolean[] unpriced;

  final Iterate entryPrices = new Iterate(0);
  final Iterate rowPrices = new Iterate(0);

  /** No part of a proof: for having one parent, and one root in a group. */
  final Iterate parentPrices;

  final Iterate rootPrices;

  /** The entries of single nodes come first, and stay. */
  final int singleEntries;

  /** The rows that were found, which go again when they are idle. */
  private final Set<Row> found = Collections.newSetFromMap(new IdentityHashMap<>());

  private final Set<Long> known = new HashSet<>();
  private final int[] markedAt;
  private final IntList area = new IntList();
  private final IntList inner = new IntList();
  private int clock;

  /** Has only what the checker can confirm. */
  Program(Problem problem, Tree tree, long[] cost, double unit) {
    this.problem = problem;
    this.tree = tree;
    this.cost = cost;
    this.unit = unit;
    capped = problem.scope.isCapped();
    in = problem.pinned();
    possible = Indexed.marked(tree.nodes, problem.model::allowed);
    groups = tree.groups.toArray(new Tree.Group[0]);
    shares = new Iterate(tree.nodes);
    roots = new Iterate(tree.nodes);
    leftOut = new Iterate(tree.nodes);
    parents = new Iterate(2 * tree.links);
    linkPrices = new Iterate(2 * tree.links);
    unpriced = new boolean[2 * tree.links];
    parentPrices = new Iterate(tree.nodes);
    rootPrices = new Iterate(groups.length);
    markedAt = new int[tree.nodes];
    for (int v = 0; v < tree.nodes; v++) {
      if (tree.hasEntry(v)) {
        addIfUseful(entry(new int[] {v}));
      }
    }
    singleEntries = entries.size();
    if (capped) {
      long[] each = new long[tree.nodes];
      Arrays.fill(each, -1);
      rows.add(Row.limit(each, -problem.scope.mostMembers()));
    }
    rows.addAll(Row.withoutImplied(problem.rows.stream().filter(this::takes).toList(), tree.nodes));
    problem.rows.stream()
        .filter(row -> row.reason() == Row.Reason.FORCED)
        .forEach(row -> in[row.owner()] = true);
    fit();
  }

  /** An entry says all that a row with a demand of 1 would, and most of what a separator would. */
  private boolean takes(Row row) {
    return switch (row.reason()) {
      case COVER -> row.least() > 1 || !tree.hasEntry(row.owner());
      case SEPARATOR -> tree.rooting == Rooting.NONE;
      default -> false;
    };
  }

  /** The same program at the same point, to go on from in another way. */
  Program copy() {
    Program copy = new Program(problem, tree, cost, unit);
    copy.entries.clear();
    copy.entries.addAll(entries);
    copy.rows.clear();
    copy.rows.addAll(rows);
    copy.found.addAll(found);
    copy.known.addAll(known);
    copy.cuts = cuts;
    List<Iterate> to = copy.iterates();
    for (int i = 0; i < to.size(); i++) {
      to.get(i).copy(iterates().get(i));
    }
    return copy;
  }

  private List<Iterate> iterates() {
    return List.of(
        shares,
        roots,
        leftOut,
        parents,
        linkPrices,
        entryPrices,
        rowPrices,
        parentPrices,
        rootPrices);
  }

  /** How far the node is served. */
  double served(int node) {
    return 1 - leftOut.value[node];
  }

  /** Adds an entry unless a wide one has its area, and returns the work. {@link #fit} follows. */
  long addEntry(int[] nodes) {
    Area entry = entry(nodes);
    if (known.add(entry.digest())) {
      addIfUseful(entry);
    }
    return 2L * entry.size();
  }

  /** An area that holds a sure root is always entered. */
  private void addIfUseful(Area entry) {
    for (int v : entry.area) {
      if (problem.reach.isGateway(v) && tree.rooting == Rooting.GATEWAYS) {
        return;
      }
    }
    entries.add(entry);
  }

  /** Adds a row that is not in the pool yet. {@link #fit} follows. */
  void addFound(Row row) {
    if (known.add(digest(row))) {
      rows.add(row);
      found.add(row);
    }
  }

  private long digest(Row row) {
    return row.digest() + (capped ? row.owner() : 0);
  }

  /** Makes room for the prices of new entries and rows. */
  void fit() {
    entryPrices.resize(entries.size());
    rowPrices.resize(rows.size());
  }

  /** Drops the wide entries and the found rows that have no price. */
  void dropIdle() {
    int kept = singleEntries;
    for (int i = singleEntries; i < entries.size(); i++) {
      if (entryPrices.value[i] > 0) {
        entryPrices.value[kept] = entryPrices.value[i];
        entries.set(kept++, entries.get(i));
      } else {
        known.remove(entries.get(i).digest());
      }
    }
    entries.subList(kept, entries.size()).clear();
    kept = 0;
    for (int i = 0; i < rows.size(); i++) {
      if (rowPrices.value[i] > 0 || !found.remove(rows.get(i))) {
        rowPrices.value[kept] = rowPrices.value[i];
        rows.set(kept++, rows.get(i));
      } else {
        known.remove(digest(rows.get(i)));
      }
    }
    rows.subList(kept, rows.size()).clear();
    fit();
  }

  /** Takes these prices, and from now on prices no link, cut or separator that they leave out. */
  void keepOnly(WholePrices prices) {
    double perPrice = 1 / (unit * (double) prices.scale);
    entries.clear();
    entries.addAll(prices.pricedEntries);
    rows.clear();
    rows.addAll(prices.pricedRows);
    fit();
    Arrays.setAll(entryPrices.value, i -> (double) prices.entries[i] * perPrice);
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      rowPrices.value[i] = (double) prices.rows[i] * perPrice * (double) row.largest();
      if (prices.rows[i] == 0 && WholePrices.room(row) > 0) {
        rows.set(i, row.emptied());
      }
    }
    dropIdle();
    for (int end = 0; end < unpriced.length; end++) {
      linkPrices.value[end] = (double) prices.links[end] * perPrice;
      unpriced[end] = prices.links[end] == 0;
    }
  }

  long stepWork() {
    long reads = 0;
    for (Area entry : entries.subList(singleEntries, entries.size())) {
      reads += entry.size();
    }
    for (Row row : rows) {
      reads += 3L * row.nodes().length + 12;
    }
    return tree.stepWork() + reads / Tree.READS_PER_WORK;
  }

  private Area entry(int[] nodes) {
    Graph graph = tree.graph;
    clock++;
    area.clear();
    inner.clear();
    for (int v : nodes) {
      for (int arc = graph.firstArc(v); arc <= graph.endArc(v); arc++) {
        int u = arc < graph.endArc(v) ? graph.head(arc) : v;
        if (tree.inTree(u) && markedAt[u] != clock) {
          markedAt[u] = clock;
          area.add(u);
        }
      }
    }
    for (int i = 0; i < area.size(); i++) {
      int u = area.get(i);
      for (int link = tree.firstLink[u]; link < tree.firstLink[u + 1]; link++) {
        inner.addIf(markedAt[tree.endNode[2 * link + 1]] == clock, link);
      }
    }
    return new Area(nodes, area.toArray(), inner.toArray());
  }
}

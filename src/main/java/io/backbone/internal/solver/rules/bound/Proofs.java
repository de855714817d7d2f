package io.backbone.internal.solver.rules.bound;

import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.rules.model.Rooting;
import io.backbone.internal.solver.rules.model.Row;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Writes a program's prices and fractional set as a proof, and reads them back as a start. */
final class Proofs {
  private static final double PARENT_STEPS = 1024;

  private Proofs() {}

  static NodeProof of(Program program, WholePrices prices) {
    long[] ofNodes = new long[program.tree.nodes];
    List<NodeProof.Cut> cuts = new ArrayList<>();
    List<NodeProof.Separator> separators = new ArrayList<>();
    List<NodeProof.Crowd> crowds = new ArrayList<>();
    for (int i = 0; i < prices.rows.length; i++) {
      Row row = prices.pricedRows.get(i);
      long price = prices.rows[i];
      if (row.reason() == Row.Reason.CUT) {
        NodeProof.Cut cut = program.cuts.get(cuts.size());
        cuts.add(new NodeProof.Cut(cut.nodes(), cut.cuts(), cut.caps(), cut.divisor(), price));
      } else if (price > 0 && row.reason() == Row.Reason.COVER) {
        ofNodes[row.owner()] = price;
      } else if (price > 0 && row.reason() == Row.Reason.SEPARATOR) {
        separators.add(new NodeProof.Separator(row.owner(), row.nodes(), price));
      } else if (price > 0 && row.reason() == Row.Reason.CROWD) {
        crowds.add(new NodeProof.Crowd(row.owners(), price));
      }
    }
    return new NodeProof(
        prices.scale,
        BigDecimal.valueOf(Math.max(0, prices.total())).divide(BigDecimal.valueOf(prices.scale)),
        ofNodes,
        cuts,
        program.tree.rooting == Rooting.NONE ? null : treeOf(program, prices),
        program.shares.value.clone(),
        separators,
        crowds);
  }

  private static NodeProof.Tree treeOf(Program program, WholePrices prices) {
    Tree tree = program.tree;
    List<NodeProof.Entry> entries = new ArrayList<>();
    for (int i = 0; i < prices.entries.length; i++) {
      if (prices.entries[i] > 0) {
        entries.add(new NodeProof.Entry(prices.pricedEntries.get(i).nodes, prices.entries[i]));
      }
    }
    List<NodeProof.TreeLink> links = new ArrayList<>();
    List<NodeProof.TreeLink> parents = new ArrayList<>();
    for (int v = 0; v < tree.nodes; v++) {
      addIfAny(parents, v, v, Math.round(program.roots.value[v] * PARENT_STEPS));
      for (int arc = tree.graph.firstArc(v); arc < tree.graph.endArc(v); arc++) {
        int end = tree.endOf(arc);
        if (end >= 0) {
          int other = tree.graph.head(arc);
          addIfAny(links, v, other, prices.links[end]);
          addIfAny(parents, v, other, Math.round(program.parents.value[end] * PARENT_STEPS));
        }
      }
    }
    return new NodeProof.Tree(tree.anchors.toArray(), entries, links, parents);
  }

  private static void addIfAny(List<NodeProof.TreeLink> links, int member, int other, long price) {
    if (price > 0) {
      links.add(new NodeProof.TreeLink(member, other, price));
    }
  }

  /**
   * Puts what still applies of a proof into a new relaxation, and says whether both have a tree.
   */
  static boolean resume(Relaxation relaxation, NodeProof last) {
    Program program = relaxation.program;
    NodeProof.Tree tree = last.tree();
    if (tree == null
        || program.tree.rooting == Rooting.NONE
        || last.shares().length != program.tree.nodes) {
      return false;
    }
    double perPrice = takeRows(program, last, last.shares());
    resumeEntries(program, tree.entries(), perPrice);
    resumeLinks(program.tree, tree.links(), program.linkPrices, perPrice);
    resumeLinks(program.tree, tree.parents(), program.parents, 1 / PARENT_STEPS);
    double[] rootShare = new double[program.tree.nodes];
    for (NodeProof.TreeLink parent : tree.parents()) {
      if (parent.member() == parent.other()) {
        rootShare[parent.member()] = (double) parent.price() / PARENT_STEPS;
      }
    }
    for (Tree.Group group : program.groups) {
      for (int v : group.nodes()) {
        program.roots.value[v] = rootShare[v];
      }
    }
    relaxation.steps.deriveFreePrices();
    return true;
  }

  /** A node's price goes on its row if it has one, and else on its entry, which says no less. */
  static void startFromCover(Relaxation relaxation, NodeProof cover, double[] shares) {
    Program program = relaxation.program;
    double[] withFree = new double[shares.length];
    Arrays.setAll(withFree, v -> program.cost[v] == 0 ? 1 : shares[v]);
    double perPrice = takeRows(program, cover, withFree);
    for (int i = 0; i < program.singleEntries; i++) {
      int v = program.entries.get(i).nodes[0];
      boolean hasRow = program.problem.model.demand(v) > 1;
      program.entryPrices.value[i] = hasRow ? 0 : (double) cover.prices()[v] * perPrice;
    }
    relaxation.firstPoint().hangEvenly();
  }

  /**
   * Takes the shares, the covering rows' prices and the cuts. Returns what a price of 1 becomes.
   */
  private static double takeRows(Program program, NodeProof proof, double[] shares) {
    double perPrice = 1 / (program.unit * (double) proof.scale());
    Arrays.setAll(program.shares.value, v -> program.possible[v] ? shares[v] : 0);
    for (int i = 0; i < program.rows.size(); i++) {
      Row row = program.rows.get(i);
      if (row.reason() == Row.Reason.COVER) {
        program.rowPrices.value[i] = (double) proof.prices()[row.owner()] * perPrice;
      }
    }
    AdoptedCuts.add(program, proof.cuts().isEmpty() ? List.of() : proof.pruned().cuts(), perPrice);
    return perPrice;
  }

  private static void resumeEntries(
      Program program, List<NodeProof.Entry> entries, double perPrice) {
    Model model = program.problem.model;
    double[] single = new double[model.nodeCount()];
    double[] wide = new double[entries.size()];
    for (NodeProof.Entry entry : entries) {
      if (entry.nodes().length == 1) {
        single[entry.nodes()[0]] += (double) entry.price() * perPrice;
      } else if (Arrays.stream(entry.nodes()).anyMatch(v -> model.demand(v) > 0)) {
        int count = program.entries.size();
        program.addEntry(entry.nodes());
        if (program.entries.size() > count) {
          wide[count - program.singleEntries] = (double) entry.price() * perPrice;
        }
      }
    }
    program.fit();
    int singles = program.singleEntries;
    Arrays.setAll(
        program.entryPrices.value,
        i -> i < singles ? single[program.entries.get(i).nodes[0]] : wide[i - singles]);
  }

  private static void resumeLinks(
      Tree tree, List<NodeProof.TreeLink> links, Iterate byEnd, double factor) {
    for (NodeProof.TreeLink link : links) {
      int end = tree.end(link.member(), link.other());
      if (end >= 0) {
        byEnd.value[end] = (double) link.price() * factor;
      }
    }
  }
}

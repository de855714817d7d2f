package io.backbone.internal.solver.tree;

import io.backbone.internal.solver.cut.Cut;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.proof.NodeProof.TreeLink;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Writes a program's prices and fractional tree as a proof, and reads them back as a start. */
final class TreeProofs {
  private static final double PARENT_STEPS = 1024;

  private TreeProofs() {}

  static NodeProof of(TreeProgram program, TreePrices prices) {
    TreeProblem problem = program.problem;
    long[] rowPrices = new long[problem.nodes];
    for (int v = 0, row = 0; v < problem.nodes; v++) {
      rowPrices[v] = problem.hasRow(v) ? prices.rows[row++] : 0;
    }
    List<NodeProof.Entry> entries = new ArrayList<>();
    for (int i = 0; i < prices.entries.length; i++) {
      if (prices.entries[i] > 0) {
        entries.add(new NodeProof.Entry(prices.priced.get(i).nodes, prices.entries[i]));
      }
    }
    List<TreeLink> links = new ArrayList<>();
    List<TreeLink> parents = new ArrayList<>();
    for (int v = 0; v < problem.nodes; v++) {
      addIfAny(parents, v, v, Math.round(program.roots.value[v] * PARENT_STEPS));
      for (int arc = problem.graph.firstArc(v); arc < problem.graph.endArc(v); arc++) {
        int end = problem.endOf(arc);
        if (end >= 0) {
          int other = problem.graph.head(arc);
          addIfAny(links, v, other, prices.links[end]);
          addIfAny(parents, v, other, Math.round(program.parents.value[end] * PARENT_STEPS));
        }
      }
    }
    return new NodeProof(
        prices.scale,
        BigDecimal.valueOf(Math.max(0, prices.total())).divide(BigDecimal.valueOf(prices.scale)),
        rowPrices,
        cutsOf(prices),
        new NodeProof.Tree(problem.anchors, entries, links, parents),
        program.shares.value.clone());
  }

  private static List<NodeProof.Cut> cutsOf(TreePrices prices) {
    List<NodeProof.Cut> cuts = new ArrayList<>();
    for (Cut cut : prices.cuts) {
      long price = prices.rows[prices.firstCut() + cuts.size()];
      cuts.add(new NodeProof.Cut(cut.elements(), cut.cuts(), cut.caps(), 2, price));
    }
    return cuts;
  }

  private static void addIfAny(List<TreeLink> links, int member, int other, long price) {
    if (price > 0) {
      links.add(new TreeLink(member, other, price));
    }
  }

  /** Puts what still applies of a proof into a new relaxation, and says whether it had a tree. */
  static boolean resume(TreeRelaxation relaxation, NodeProof last) {
    TreeProgram program = relaxation.program;
    TreeProblem problem = program.problem;
    NodeProof.Tree tree = last.tree();
    if (tree == null || last.shares().length != problem.nodes) {
      return false;
    }
    double perPrice = 1 / (program.unit * (double) last.scale());
    for (int v = 0, row = 0; v < problem.nodes; v++) {
      program.shares.value[v] = problem.allowed[v] ? last.shares()[v] : 0;
      if (problem.hasRow(v)) {
        program.rowPrices.value[row++] = (double) last.prices()[v] * perPrice;
      }
    }
    TreeCuts.adopt(program, last.pruned().cuts(), perPrice);
    resumeEntries(program, tree.entries(), perPrice);

    resumeLinks(problem, tree.links(), program.linkPrices, perPrice);
    resumeLinks(problem, tree.parents(), program.parents, 1 / PARENT_STEPS);
    double[] rootShare = new double[problem.nodes];
    for (TreeLink parent : tree.parents()) {
      if (parent.member() == parent.other()) {
        rootShare[parent.member()] = (double) parent.price() / PARENT_STEPS;
      }
    }
    for (int[] group : problem.rootGroups) {
      for (int v : group) {
        program.roots.value[v] = rootShare[v];
      }
    }
    relaxation.steps.deriveFreePrices();
    return true;
  }

  /** A node's price goes on its row if it has one, and else on its entry, which says no less. */
  static void startFromCover(TreeRelaxation relaxation, NodeProof cover, double[] shares) {
    TreeProgram program = relaxation.program;
    TreeProblem problem = program.problem;
    double perPrice = 1 / (program.unit * (double) cover.scale());
    long[] prices = cover.prices();
    for (int v = 0, row = 0; v < problem.nodes; v++) {
      program.shares.value[v] = problem.allowed[v] && problem.cost[v] == 0 ? 1 : shares[v];
      if (problem.hasRow(v)) {
        program.rowPrices.value[row++] = (double) prices[v] * perPrice;
      }
    }
    for (int i = 0; i < program.singleEntries; i++) {
      int v = program.entries.get(i).nodes[0];
      program.entryPrices.value[i] = problem.hasRow(v) ? 0 : (double) prices[v] * perPrice;
    }
    TreeCuts.adopt(program, cover.pruned().cuts(), perPrice);
    relaxation.steps.hangEvenly();
  }

  private static void resumeEntries(
      TreeProgram program, List<NodeProof.Entry> entries, double perPrice) {
    int[] demand = program.problem.demand;
    double[] single = new double[demand.length];
    double[] wide = new double[entries.size()];
    for (NodeProof.Entry entry : entries) {
      if (entry.nodes().length == 1) {
        single[entry.nodes()[0]] += (double) entry.price() * perPrice;
      } else if (Arrays.stream(entry.nodes()).anyMatch(v -> demand[v] > 0)) {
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
      TreeProblem problem, List<TreeLink> links, Iterate byEnd, double factor) {
    for (TreeLink link : links) {
      int end = problem.end(link.member(), link.other());
      if (end >= 0) {
        byEnd.value[end] = (double) link.price() * factor;
      }
    }
  }
}

package io.backbone.internal.engine;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.result.Coverage;
import io.backbone.internal.result.Proof;
import io.backbone.internal.solver.proof.NodeCoverage;
import io.backbone.internal.solver.proof.NodeProof;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Puts the solver's prices and cuts in terms of node IDs. */
final class ProofById {
  private ProofById() {}

  static Proof of(NetworkGraph network, NodeProof proof, double bound, long scale) {
    List<Proof.Cut> cuts =
        proof.cuts().stream()
            .map(
                cut ->
                    new Proof.Cut(
                        ids(network, cut.nodes()),
                        Arrays.stream(cut.cuts()).boxed().toList(),
                        ids(network, cut.caps()),
                        cut.divisor(),
                        cut.price()))
            .toList();
    NodeProof.Tree tree = proof.tree();
    return new Proof(
        bound,
        scale,
        prices(network, proof.prices()),
        cuts,
        tree == null ? null : tree(network, tree),
        proof.separators().stream()
            .map(
                each ->
                    new Proof.Separator(
                        network.id(each.node()), ids(network, each.nodes()), each.price()))
            .toList(),
        proof.crowds().stream()
            .map(each -> new Proof.Crowd(ids(network, each.nodes()), each.price()))
            .toList());
  }

  static Coverage coverage(NetworkGraph network, NodeCoverage coverage, int covered) {
    NodeProof proof = coverage.proof();
    return new Coverage(
        covered,
        coverage.upperBound(),
        coverage.checkedBound(),
        coverage.scale(),
        prices(network, coverage.prices()),
        proof == null ? null : of(network, proof, (double) proof.boundInUnits(), proof.scale()));
  }

  static Map<String, Long> prices(NetworkGraph network, long[] prices) {
    Map<String, Long> byId = new LinkedHashMap<>(prices.length / 2);
    for (int v = 0; v < prices.length; v++) {
      if (prices[v] > 0) {
        byId.put(network.id(v), prices[v]);
      }
    }
    return byId;
  }

  private static Proof.Tree tree(NetworkGraph network, NodeProof.Tree tree) {
    return new Proof.Tree(
        ids(network, tree.anchors()),
        tree.entries().stream()
            .map(entry -> new Proof.Entry(ids(network, entry.nodes()), entry.price()))
            .toList(),
        tree.links().stream()
            .map(
                link ->
                    new Proof.TreeLink(
                        network.id(link.member()), network.id(link.other()), link.price()))
            .toList());
  }

  private static List<String> ids(NetworkGraph network, int[] nodes) {
    String[] ids = new String[nodes.length];
    Arrays.setAll(ids, i -> network.id(nodes[i]));
    return List.of(ids);
  }
}

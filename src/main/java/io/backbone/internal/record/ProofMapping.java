package io.backbone.internal.record;

import static io.backbone.internal.graph.NetworkGraph.inIdOrder;

import io.backbone.avro.BoundProof;
import io.backbone.avro.CoverageBound;
import io.backbone.avro.ProofCrowd;
import io.backbone.avro.ProofCut;
import io.backbone.avro.ProofSeparator;
import io.backbone.avro.ProofTree;
import io.backbone.avro.TreeEntry;
import io.backbone.avro.TreeLink;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.result.Coverage;
import io.backbone.internal.result.Proof;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The proofs' part of {@link AvroMapping}. In Avro each ID stands once, and is then named by its
 * position.
 */
final class ProofMapping {
  private ProofMapping() {}

  static @Nullable BoundProof toAvro(@Nullable Proof proof) {
    if (proof == null) {
      return null;
    }
    List<String> ids = mentioned(proof);
    Map<String, Integer> positions = new HashMap<>();
    ids.forEach(id -> positions.put(id, positions.size()));
    Function<String, Integer> at = id -> positions.getOrDefault(id, -1);
    Proof.Tree tree = proof.tree();
    return new BoundProof(
        proof.bound(),
        proof.scale(),
        ids,
        each(ids, id -> proof.prices().getOrDefault(id, 0L)),
        each(
            proof.cuts(),
            cut ->
                new ProofCut(
                    each(cut.nodes(), at),
                    cut.cuts(),
                    each(cut.caps(), at),
                    cut.divisor(),
                    cut.price())),
        tree == null
            ? null
            : new ProofTree(
                each(tree.anchors(), at),
                each(
                    tree.entries(), entry -> new TreeEntry(each(entry.nodes(), at), entry.price())),
                each(
                    tree.links(),
                    link ->
                        new TreeLink(
                            at.apply(link.member()), at.apply(link.other()), link.price()))),
        each(
            proof.separators(),
            one -> new ProofSeparator(at.apply(one.node()), each(one.nodes(), at), one.price())),
        each(proof.crowds(), one -> new ProofCrowd(each(one.nodes(), at), one.price())));
  }

  /** Throws an {@link InputException} if a position names no node. */
  static @Nullable Proof toProof(@Nullable BoundProof avro) {
    if (avro == null) {
      return null;
    }
    List<String> ids = avro.getNodes();
    Function<Integer, String> id =
        position -> {
          if (position < 0 || position >= ids.size()) {
            throw InputException.malformed(
                "the proof names node %d of %d".formatted(position, ids.size()));
          }
          return ids.get(position);
        };
    Map<String, Long> prices = new LinkedHashMap<>();
    for (int i = 0; i < avro.getPrices().size(); i++) {
      if (avro.getPrices().get(i) != 0) {
        prices.put(id.apply(i), avro.getPrices().get(i));
      }
    }
    ProofTree tree = avro.getTree();
    return new Proof(
        avro.getBound(),
        avro.getScale(),
        prices,
        each(
            avro.getCuts(),
            cut ->
                new Proof.Cut(
                    each(cut.getNodes(), id),
                    List.copyOf(cut.getCuts()),
                    each(cut.getCaps(), id),
                    cut.getDivisor(),
                    cut.getPrice())),
        tree == null
            ? null
            : new Proof.Tree(
                each(tree.getAnchors(), id),
                each(
                    tree.getEntries(),
                    entry -> new Proof.Entry(each(entry.getNodes(), id), entry.getPrice())),
                each(
                    tree.getLinks(),
                    link ->
                        new Proof.TreeLink(
                            id.apply(link.getMember()),
                            id.apply(link.getOther()),
                            link.getPrice()))),
        each(
            avro.getSeparators(),
            one ->
                new Proof.Separator(
                    id.apply(one.getNode()), each(one.getNodes(), id), one.getPrice())),
        each(avro.getCrowds(), one -> new Proof.Crowd(each(one.getNodes(), id), one.getPrice())));
  }

  static @Nullable CoverageBound toAvro(@Nullable Coverage coverage) {
    return coverage == null
        ? null
        : new CoverageBound(
            coverage.covered(),
            coverage.upperBound(),
            coverage.checkedBound(),
            coverage.scale(),
            coverage.prices(),
            toAvro(coverage.proof()));
  }

  static @Nullable Coverage toCoverage(@Nullable CoverageBound avro) {
    return avro == null
        ? null
        : new Coverage(
            avro.getCovered(),
            avro.getUpperBound(),
            avro.getCheckedBound(),
            avro.getScale(),
            inIdOrder(avro.getPrices()),
            toProof(avro.getProof()));
  }

  private static List<String> mentioned(Proof proof) {
    Set<String> ids = new HashSet<>(proof.prices().keySet());
    for (Proof.Cut cut : proof.cuts()) {
      ids.addAll(cut.nodes());
      ids.addAll(cut.caps());
    }
    Proof.Tree tree = proof.tree();
    if (tree != null) {
      ids.addAll(tree.anchors());
      tree.entries().forEach(entry -> ids.addAll(entry.nodes()));
      tree.links().forEach(link -> Collections.addAll(ids, link.member(), link.other()));
    }
    for (Proof.Separator separator : proof.separators()) {
      ids.add(separator.node());
      ids.addAll(separator.nodes());
    }
    proof.crowds().forEach(crowd -> ids.addAll(crowd.nodes()));
    return ids.stream().sorted(NetworkGraph.ID_ORDER).toList();
  }

  private static <A, B> List<B> each(List<A> items, Function<A, B> convert) {
    List<B> converted = new ArrayList<>(items.size());
    items.forEach(item -> converted.add(convert.apply(item)));
    return converted;
  }
}

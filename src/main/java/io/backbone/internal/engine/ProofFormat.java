package io.backbone.internal.engine;

import static io.backbone.internal.solver.proof.NodeProof.SHARE_STEPS;
import static io.backbone.internal.solver.proof.NodeProof.steps;

import io.backbone.internal.solver.proof.NodeProof;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stored form of a proof, within a {@link MemoryFormat} from version 2 on. */
final class ProofFormat {
  private ProofFormat() {}

  static void write(Varints.Writer out, @Nullable NodeProof proof) {
    writeOne(out, proof);
    if (proof != null) {
      writeOne(out, proof.start());
    }
  }

  private static void writeOne(Varints.Writer out, @Nullable NodeProof proof) {
    out.flag(proof != null);
    if (proof == null) {
      return;
    }
    out.number(proof.scale());
    out.text(proof.bound().toString());
    out.numbers(proof.prices());
    out.list(Arrays.stream(proof.shares()).mapToInt(NodeProof::steps).toArray());
    out.number(proof.cuts().size());
    for (NodeProof.Cut cut : proof.cuts()) {
      out.list(cut.nodes());
      out.list(cut.cuts());
      out.list(cut.caps());
      out.number(cut.divisor());
      out.number(cut.price());
    }
    out.number(proof.separators().size());
    for (NodeProof.Separator separator : proof.separators()) {
      out.number(separator.node());
      out.list(separator.nodes());
      out.number(separator.price());
    }
    out.number(proof.crowds().size());
    for (NodeProof.Crowd crowd : proof.crowds()) {
      out.list(crowd.nodes());
      out.number(crowd.price());
    }
    NodeProof.Tree tree = proof.tree();
    out.flag(tree != null);
    if (tree != null) {
      out.list(tree.anchors());
      out.number(tree.entries().size());
      for (NodeProof.Entry entry : tree.entries()) {
        out.list(entry.nodes());
        out.number(entry.price());
      }
      writeLinks(out, tree.links());
      writeLinks(out, tree.parents());
    }
  }

  private static void writeLinks(Varints.Writer out, List<NodeProof.TreeLink> links) {
    out.number(links.size());
    for (NodeProof.TreeLink link : links) {
      out.number(link.member());
      out.number(link.other());
      out.number(link.price());
    }
  }

  static @Nullable NodeProof read(Varints.Reader in, int nodeCount, long version) {
    NodeProof proof = readOne(in, nodeCount, version);
    return proof == null || version < 3 ? proof : proof.withStart(readOne(in, nodeCount, version));
  }

  private static @Nullable NodeProof readOne(Varints.Reader in, int nodeCount, long version) {
    if (!in.flag()) {
      return null;
    }
    long scale = in.number();
    BigDecimal bound = new BigDecimal(in.text());
    long[] prices = in.numbers(nodeCount);
    double[] shares =
        Arrays.stream(in.list(SHARE_STEPS + 1))
            .mapToDouble(steps -> (double) steps / SHARE_STEPS)
            .toArray();
    List<NodeProof.Cut> cuts = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      cuts.add(
          new NodeProof.Cut(
              in.list(nodeCount),
              in.list(cuts.size()),
              in.list(nodeCount),
              in.below(Integer.MAX_VALUE),
              in.number()));
    }
    List<NodeProof.Separator> separators = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      separators.add(new NodeProof.Separator(in.below(nodeCount), in.list(nodeCount), in.number()));
    }
    List<NodeProof.Crowd> crowds = new ArrayList<>();
    for (int left = version < 3 ? 0 : in.count(); left > 0; left--) {
      crowds.add(new NodeProof.Crowd(in.list(nodeCount), in.number()));
    }
    return new NodeProof(
        scale,
        bound,
        prices,
        cuts,
        in.flag() ? readTree(in, nodeCount) : null,
        shares,
        separators,
        crowds);
  }

  private static NodeProof.Tree readTree(Varints.Reader in, int nodeCount) {
    int[] anchors = in.list(nodeCount);
    List<NodeProof.Entry> entries = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      entries.add(new NodeProof.Entry(in.list(nodeCount), in.number()));
    }
    return new NodeProof.Tree(anchors, entries, readLinks(in, nodeCount), readLinks(in, nodeCount));
  }

  private static List<NodeProof.TreeLink> readLinks(Varints.Reader in, int nodeCount) {
    List<NodeProof.TreeLink> links = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      links.add(new NodeProof.TreeLink(in.below(nodeCount), in.below(nodeCount), in.number()));
    }
    return links;
  }
}

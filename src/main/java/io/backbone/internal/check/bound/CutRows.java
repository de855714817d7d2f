package io.backbone.internal.check.bound;

import static java.lang.Math.addExact;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.result.Proof;
import java.util.ArrayList;
import java.util.List;

/** Derives a proof's cuts, one after the other, from the rows of the graph. */
public final class CutRows {
  /** The members among these nodes, each times its weight, add up to at least {@code least}. */
  public record Derived(int[] nodes, long[] weights, long least) {}

  private static final Derived UNUSED = new Derived(new int[0], new long[0], 0);

  private final NetworkGraph network;
  private final int[] demands;
  private final ProofReader reader;

  /** The last cut that uses each, or 0. A row is kept only until then. */
  private final int[] lastUse;

  private final List<Derived> earlier = new ArrayList<>();
  private final long[] sum;
  private final boolean[] inSum;
  private final int[] summed;
  private int size;

  CutRows(NetworkGraph network, int[] demands, List<Proof.Cut> cuts, ProofReader reader) {
    this.network = network;
    this.demands = demands;
    this.reader = reader;
    sum = new long[network.nodeCount()];
    inSum = new boolean[sum.length];
    summed = new int[sum.length];
    lastUse = new int[cuts.size()];
    for (int i = 0; i < lastUse.length; i++) {
      for (int used : cuts.get(i).cuts()) {
        if (used < 0 || used >= i) {
          throw new ProofReader.BadProof(
              "has a cut, number " + i + ", that uses a cut that is not earlier");
        }
        lastUse[used] = i;
      }
    }
  }

  /** The cuts of a proof that has passed its check. */
  public static List<Derived> of(NetworkGraph network, int[] demands, List<Proof.Cut> cuts) {
    CutRows rows = new CutRows(network, demands, cuts, new ProofReader(network));
    return cuts.stream().map(rows::next).toList();
  }

  Derived next(Proof.Cut cut) {
    if (cut.divisor() < 1) {
      throw new ProofReader.BadProof(
          "has a cut, number " + earlier.size() + ", that divides by " + cut.divisor());
    }
    Graph graph = network.graph();
    long least = 0;
    for (int v : reader.nodes(cut.nodes())) {
      reader.spend(graph.degree(v) + 1L);
      least += demands[v];
      addIfAllowed(v, 1);
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        addIfAllowed(graph.head(arc), 1);
      }
    }
    for (int u : reader.nodes(cut.caps())) {
      least--;
      addIfAllowed(u, -1);
    }
    for (int position : cut.cuts()) {
      Derived row = earlier.get(position);
      reader.spend(row.nodes().length + 1L);
      least = addExact(least, row.least());
      for (int i = 0; i < row.nodes().length; i++) {
        add(row.nodes()[i], row.weights()[i]);
      }
    }
    Derived row = rounded(least, cut.divisor());
    for (int position : cut.cuts()) {
      if (lastUse[position] == earlier.size()) {
        reader.keep(-earlier.set(position, UNUSED).nodes().length);
      }
    }
    boolean kept = lastUse[earlier.size()] > 0;
    reader.keep(kept ? row.nodes().length : 0);
    earlier.add(kept ? row : UNUSED);
    return row;
  }

  private void addIfAllowed(int node, long weight) {
    if (network.role(node) != NodeRole.EXCLUDED) {
      add(node, weight);
    }
  }

  private void add(int node, long weight) {
    if (!inSum[node]) {
      inSum[node] = true;
      summed[size++] = node;
    }
    sum[node] = addExact(sum[node], weight);
  }

  private Derived rounded(long least, int divisor) {
    Derived row = new Derived(new int[size], new long[size], quotientUp(least, divisor));
    for (int i = 0; i < size; i++) {
      int node = summed[i];
      row.nodes()[i] = node;
      row.weights()[i] = quotientUp(sum[node], divisor);
      sum[node] = 0;
      inSum[node] = false;
    }
    size = 0;
    return row;
  }

  private static long quotientUp(long number, int divisor) {
    long negated = Math.negateExact(number);
    return -(divisor == 2 ? negated >> 1 : Math.floorDiv(negated, divisor));
  }
}

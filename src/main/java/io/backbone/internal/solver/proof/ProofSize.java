package io.backbone.internal.solver.proof;

import io.backbone.internal.graph.NetworkGraph;
import java.util.List;

/**
 * The room for a proof, such that a certification is at most twice its snapshot's size, or 4 KB. It
 * is reckoned both for the Avro records and for compact JSON, and the tighter of the two counts.
 */
public final class ProofSize {
  private static final long LEAST_ROOM = 4000;

  /** All of a certification but its prices and cuts, with a long network ID and topic name. */
  private static final long FIXED_BYTES = 640;

  private final int[] idLength;
  private final long avroRoom;
  private final long jsonRoom;

  /** The witness's prices, by node, take their part of the room. */
  public ProofSize(NetworkGraph network, long[] witnessPrices) {
    idLength = new int[network.nodeCount()];
    long avro = 0;
    long json = 0;
    long witnessAvro = 0;
    long witnessJson = 0;
    for (int v = 0; v < network.nodeCount(); v++) {
      idLength[v] = network.id(v).length();
      long length = idLength[v];
      long degree = network.graph().degree(v);
      avro += length + 21 + degree * (length + 1) + degree / 2;
      json += degree * (length + 13);
      if (witnessPrices[v] > 0) {
        witnessAvro += length + 1 + avroBytes(witnessPrices[v]);
        witnessJson += length + 4 + digits(witnessPrices[v]);
      }
    }
    avroRoom = Math.max(LEAST_ROOM, 2 * avro) - FIXED_BYTES - witnessAvro;
    jsonRoom = Math.max(LEAST_ROOM, 2 * json) - FIXED_BYTES - witnessJson;
  }

  public boolean fits(NodeProof proof) {
    return load(proof) <= 1;
  }

  /** About what share of its cuts a proof can keep, if it is to have this {@link #load}. */
  public double cutShareFitting(NodeProof proof, double wanted) {
    double bare =
        load(
            new NodeProof(
                proof.scale(),
                proof.bound(),
                proof.prices(),
                List.of(),
                proof.tree(),
                new double[0]));
    return bare >= wanted ? 0 : Math.min(1, (wanted - bare) / (load(proof) - bare));
  }

  /** The size of the proof as it would be published, over the room for it. */
  public double load(NodeProof proof) {
    Tally tally = new Tally();
    NodeProof published = proof.pruned();
    for (NodeProof.Cut cut : published.cuts()) {
      tally.item(53, 7, cut.price());
      tally.nodes(cut.nodes());
      tally.nodes(cut.caps());
      for (int earlier : cut.cuts()) {
        tally.item(1, 0, earlier);
      }
    }
    NodeProof.Tree tree = published.tree();
    if (tree != null) {
      tally.nodes(tree.anchors());
      for (NodeProof.Entry entry : tree.entries()) {
        tally.item(21, 2, entry.price());
        tally.nodes(entry.nodes());
      }
      for (NodeProof.TreeLink link : tree.links()) {
        tally.item(28, 0, link.price());
        tally.nodes(link.member(), link.other());
      }
    }
    for (NodeProof.Separator separator : published.separators()) {
      tally.item(30, 2, separator.price());
      tally.nodes(separator.node());
      tally.nodes(separator.nodes());
    }
    for (NodeProof.Crowd crowd : published.crowds()) {
      tally.item(21, 2, crowd.price());
      tally.nodes(crowd.nodes());
    }
    tally.rows(published.prices());
    return Math.max(
        (double) tally.avro / (double) Math.max(1, avroRoom),
        (double) tally.json / (double) Math.max(1, jsonRoom));
  }

  private final class Tally {
    private final boolean[] mentioned = new boolean[idLength.length];
    private long avro;
    private long json;

    void item(int jsonFrame, int avroFrame, long number) {
      json += jsonFrame + digits(number);
      avro += avroFrame + avroBytes(number);
    }

    void nodes(int... nodes) {
      for (int v : nodes) {
        mentioned[v] = true;
        json += idLength[v] + 3;
        avro += avroBytes(v);
      }
    }

    void rows(long[] prices) {
      for (int v = 0; v < prices.length; v++) {
        int length = idLength[v];
        json += prices[v] > 0 ? length + 4 + digits(prices[v]) : 0;
        avro += prices[v] > 0 || mentioned[v] ? length + 1 + avroBytes(prices[v]) : 0;
      }
    }
  }

  private static int avroBytes(long number) {
    return (Long.SIZE - Long.numberOfLeadingZeros(number)) / 7 + 1;
  }

  private static int digits(long number) {
    int digits = 1;
    for (long rest = number; rest >= 10; rest /= 10) {
      digits++;
    }
    return digits;
  }
}

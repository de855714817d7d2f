package io.backbone.internal.solver.paper;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.IntList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Hands out the components of a cascade's residual as covers, layered by breadth-first search. */
final class Layering {
  /**
   * A component whose elements are numbered layer by layer. A candidate covers elements of three
   * adjacent layers at most.
   *
   * @param layerStart each layer's first element, and last the number of elements
   */
  record Layered(Cover cover, int[] layerStart) {
    int layers() {
      return layerStart.length - 1;
    }
  }

  private final Cascade cascade;
  private final Graph links;
  private final boolean[] unseen;
  private final int[] order;
  private final int[] candidateOf;
  private int root;

  Layering(Cascade cascade) {
    this.cascade = cascade;
    links = cascade.links();
    unseen = cascade.present.clone();
    order = new int[cascade.presentCount];
    candidateOf = new int[unseen.length];
    Arrays.fill(candidateOf, -1);
  }

  /** The next component, or null after the last. */
  @Nullable Layered next() {
    while (root < unseen.length && !unseen[root]) {
      root++;
    }
    if (root == unseen.length) {
      return null;
    }
    IntList layerEnds = new IntList();
    unseen[root] = false;
    order[0] = root;
    int size = 1;
    for (int head = 0; head < size; ) {
      layerEnds.add(size);
      for (int layerEnd = size; head < layerEnd; head++) {
        for (int arc = links.firstArc(order[head]); arc < links.endArc(order[head]); arc++) {
          if (unseen[links.head(arc)]) {
            unseen[links.head(arc)] = false;
            order[size++] = links.head(arc);
          }
        }
      }
    }
    return asCover(size, layerEnds);
  }

  private Layered asCover(int size, IntList layerEnds) {
    IntList candidates = new IntList();
    for (int i = 0; i < size; i++) {
      if (cascade.isOpen(order[i])) {
        candidateOf[order[i]] = candidates.size();
        candidates.add(order[i]);
      }
    }
    IntList elements = new IntList();
    IntList demand = new IntList();
    IntList start = new IntList();
    IntList coverers = new IntList();
    start.add(0);
    int[] layerStart = new int[layerEnds.size() + 1];
    for (int i = 0, layer = 0; i < size; i++) {
      int v = order[i];
      int inReach = cascade.need[v] > 0 ? addCoverers(v, coverers) : 0;
      if (inReach > 0) {
        elements.add(v);
        // Only a forest can leave fewer coverers than the need.
        demand.add(Math.min(cascade.need[v], inReach));
        start.add(coverers.size());
      }
      if (i + 1 == layerEnds.get(layer)) {
        layerStart[++layer] = elements.size();
      }
    }
    long[] cost = new long[candidates.size()];
    Arrays.setAll(cost, c -> cascade.model.cost(candidates.get(c)));
    Cover cover =
        new Cover(
            cost,
            demand.toArray(),
            start.toArray(),
            coverers.toArray(),
            candidates.toArray(),
            elements.toArray());
    return new Layered(cover, layerStart);
  }

  private int addCoverers(int v, IntList coverers) {
    int before = coverers.size();
    if (candidateOf[v] >= 0) {
      coverers.add(candidateOf[v]);
    }
    for (int arc = links.firstArc(v); arc < links.endArc(v); arc++) {
      if (candidateOf[links.head(arc)] >= 0) {
        coverers.add(candidateOf[links.head(arc)]);
      }
    }
    return coverers.size() - before;
  }
}

package io.backbone.internal.solver.connected;

import io.backbone.internal.graph.Graph;

/**
 * The links among a window's members, terminals included. They are few, so finding the cut members
 * takes time by the size of the set and not of the window. Allocates nothing after it is built.
 */
final class MemberGraph {
  private final Graph links;
  private final int[] region;
  private final int[] membersOfRegion;

  /** Each member's neighbours among the members, from the offset of its first arc. */
  private final int[] neighbours;

  private final int[] touching;
  private final int[] list;
  private final int[] position;
  private final boolean[] isMember;
  private int size;
  private long work;

  private final long[] rank;
  private final long[] low;
  private final int[] path;
  private final int[] nextSlot;
  private long clock;
  private long analysedAt;

  /** For each member, the biconnected blocks that it lies in; a cut member is in two or more. */
  private final int[] blocks;

  private boolean blocksKnown;

  MemberGraph(ConnectedWindow window) {
    int count = window.vertices;
    links = window.links;
    region = window.region;
    membersOfRegion = new int[count];
    neighbours = new int[2 * links.linkCount()];
    touching = new int[count];
    list = new int[count];
    position = new int[count];
    isMember = new boolean[count];
    rank = new long[count];
    low = new long[count];
    blocks = new int[count];
    path = new int[count];
    nextSlot = new int[count];
    for (int terminal = window.candidates; terminal < count; terminal++) {
      add(terminal);
    }
  }

  int size() {
    return size;
  }

  int member(int index) {
    return list[index];
  }

  boolean has(int vertex) {
    return isMember[vertex];
  }

  /** Whether the members would still be connected with this vertex among them. */
  boolean canAttach(int vertex) {
    return touching[vertex] > 0 || membersOfRegion[region[vertex]] == 0;
  }

  void add(int vertex) {
    int slot = links.firstArc(vertex);
    for (int arc = links.firstArc(vertex); arc < links.endArc(vertex); arc++) {
      int next = links.head(arc);
      if (has(next)) {
        neighbours[slot++] = next;
        neighbours[links.firstArc(next) + touching[next]] = vertex;
      }
      touching[next]++;
    }
    membersOfRegion[region[vertex]]++;
    blocks[vertex] = Math.min(1, touching[vertex]);
    keepBlocks(vertex, 1);
    position[vertex] = size;
    list[size++] = vertex;
    isMember[vertex] = true;
  }

  void remove(int vertex) {
    int last = list[--size];
    list[position[vertex]] = last;
    position[last] = position[vertex];
    isMember[vertex] = false;
    membersOfRegion[region[vertex]]--;
    keepBlocks(vertex, -1);
    for (int arc = links.firstArc(vertex); arc < links.endArc(vertex); arc++) {
      touching[links.head(arc)]--;
    }
    for (int i = 0; i < touching[vertex]; i++) {
      int next = neighbours[links.firstArc(vertex) + i];
      int slot = links.firstArc(next);
      while (neighbours[slot] != vertex) {
        slot++;
      }
      neighbours[slot] = neighbours[links.firstArc(next) + touching[next]];
    }
  }

  /** Most moves are of a leaf, or of a triangle's tip, which leave the other blocks as they are. */
  private void keepBlocks(int vertex, int change) {
    int first = links.firstArc(vertex);
    if (touching[vertex] == 1) {
      blocks[neighbours[first]] += change;
    } else if (touching[vertex] > 1) {
      blocksKnown &= touching[vertex] == 2 && areLinked(neighbours[first], neighbours[first + 1]);
    }
  }

  private boolean areLinked(int member, int other) {
    int first = links.firstArc(member);
    work += touching[member];
    for (int slot = first; slot < first + touching[member]; slot++) {
      if (neighbours[slot] == other) {
        return true;
      }
    }
    return false;
  }

  /** Whether the members next to an outsider are not linked among themselves. */
  boolean bridges(int outsider) {
    if (touching[outsider] < 2) {
      return false;
    }
    long unreached = ++clock;
    // Outsiders are marked too, as no branch is quicker; no member's list leads to one.
    int found = 0;
    for (int arc = links.firstArc(outsider); arc < links.endArc(outsider); arc++) {
      path[found] = links.head(arc);
      rank[links.head(arc)] = unreached;
      found += has(links.head(arc)) ? 1 : 0;
    }
    rank[path[0]] = 0;
    int reached = 1;
    for (int head = 0; head < reached && reached < found; head++) {
      int v = path[head];
      for (int slot = links.firstArc(v); slot < links.firstArc(v) + touching[v]; slot++) {
        if (rank[neighbours[slot]] == unreached) {
          rank[neighbours[slot]] = 0;
          path[reached++] = neighbours[slot];
        }
      }
    }
    work += 2L * links.degree(outsider);
    return reached < touching[outsider];
  }

  /** The work done since the last call. */
  long takeWork() {
    long done = work;
    work = 0;
    return done;
  }

  /** As of the last {@link #findCuts}. */
  boolean isCut(int member) {
    return blocks[member] > 1;
  }

  /** Finds the members whose loss would split their part. */
  void findCuts() {
    if (blocksKnown) {
      work += size;
      return;
    }
    blocksKnown = true;
    analysedAt = ++clock;
    for (int i = 0; i < size; i++) {
      work += 3L * (1 + touching[list[i]]);
      if (rank[list[i]] < analysedAt) {
        explore(list[i]);
      }
    }
  }

  private void explore(int root) {
    int depth = 0;
    enter(root, 0);
    while (true) {
      int v = path[depth];
      if (nextSlot[depth] < links.firstArc(v) + touching[v]) {
        int next = neighbours[nextSlot[depth]++];
        if (rank[next] < analysedAt) {
          enter(next, ++depth);
        } else {
          low[v] = Math.min(low[v], rank[next]);
        }
      } else if (depth == 0) {
        return;
      } else {
        int above = path[--depth];
        if (low[v] < rank[above]) {
          low[above] = Math.min(low[above], low[v]);
        } else {
          blocks[above]++;
        }
      }
    }
  }

  private void enter(int member, int depth) {
    rank[member] = ++clock;
    low[member] = clock;
    blocks[member] = Math.min(1, depth);
    path[depth] = member;
    nextSlot[depth] = links.firstArc(member);
  }
}

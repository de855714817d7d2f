package io.backbone.internal.graph;

import java.util.Arrays;

/**
 * An immutable simple undirected graph on the nodes {@code 0..n-1}.
 *
 * <p>The neighbours of {@code v} are {@code head(arc)} for {@code arc} from {@code firstArc(v)} up
 * to {@code endArc(v)}, in ascending order. Each link is two arcs.
 */
public final class Graph {
  private final int[] start;
  private final int[] heads;

  private Graph(int[] start, int[] heads) {
    this.start = start;
    this.heads = heads;
  }

  /** Builds from the first {@code count} pairs, dropping self-loops and repeats. Linear time. */
  public static Graph of(int nodeCount, int[] sources, int[] targets, int count) {
    int[] start = new int[nodeCount + 1];
    for (int i = 0; i < count; i++) {
      if (sources[i] != targets[i]) {
        start[sources[i] + 1]++;
        start[targets[i] + 1]++;
      }
    }
    for (int v = 0; v < nodeCount; v++) {
      start[v + 1] += start[v];
    }
    int[] next = Arrays.copyOf(start, nodeCount);
    int[] unsorted = new int[start[nodeCount]];
    for (int i = 0; i < count; i++) {
      if (sources[i] != targets[i]) {
        unsorted[next[sources[i]]++] = targets[i];
        unsorted[next[targets[i]]++] = sources[i];
      }
    }
    if (isAscending(start, unsorted)) {
      return new Graph(start, unsorted);
    }
    // The lists are symmetric, so transposing them sorts them.
    System.arraycopy(start, 0, next, 0, nodeCount);
    int[] sorted = new int[unsorted.length];
    for (int v = 0; v < nodeCount; v++) {
      for (int arc = start[v]; arc < start[v + 1]; arc++) {
        sorted[next[unsorted[arc]]++] = v;
      }
    }
    return withoutRepeats(start, sorted);
  }

  /** Whether each row, from its start to the next, is sorted and has no repeats. */
  public static boolean isAscending(int[] start, int[] heads) {
    for (int v = 0; v + 1 < start.length; v++) {
      for (int arc = start[v] + 1; arc < start[v + 1]; arc++) {
        if (heads[arc - 1] >= heads[arc]) {
          return false;
        }
      }
    }
    return true;
  }

  private static Graph withoutRepeats(int[] start, int[] heads) {
    int kept = 0;
    int from = 0;
    for (int v = 0; v + 1 < start.length; v++) {
      int last = -1;
      for (int arc = from; arc < start[v + 1]; arc++) {
        if (heads[arc] != last) {
          last = heads[arc];
          heads[kept++] = last;
        }
      }
      from = start[v + 1];
      start[v + 1] = kept;
    }
    return new Graph(start, kept == heads.length ? heads : Arrays.copyOf(heads, kept));
  }

  public int nodeCount() {
    return start.length - 1;
  }

  public int linkCount() {
    return heads.length / 2;
  }

  public int degree(int node) {
    return start[node + 1] - start[node];
  }

  public int firstArc(int node) {
    return start[node];
  }

  public int endArc(int node) {
    return start[node + 1];
  }

  public int head(int arc) {
    return heads[arc];
  }

  /** All nodes, breadth first from one, and then from the next that was not reached. */
  public int[] breadthFirstFrom(int first) {
    int[] order = new int[nodeCount()];
    boolean[] seen = new boolean[order.length];
    int size = 0;
    int nextRoot = first;
    for (int head = 0; head < order.length; head++) {
      if (head == size) {
        while (seen[nextRoot]) {
          nextRoot = (nextRoot + 1) % order.length;
        }
        seen[nextRoot] = true;
        order[size++] = nextRoot;
      }
      for (int arc = start[order[head]]; arc < start[order[head] + 1]; arc++) {
        if (!seen[heads[arc]]) {
          seen[heads[arc]] = true;
          order[size++] = heads[arc];
        }
      }
    }
    return order;
  }

  /** The arc from one node to the other, or a negative number if they are not linked. */
  public int arc(int from, int to) {
    return Arrays.binarySearch(heads, start[from], start[from + 1], to);
  }
}

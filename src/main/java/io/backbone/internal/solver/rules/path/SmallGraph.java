package io.backbone.internal.solver.rules.path;

import java.util.Arrays;

/** A small graph whose vertices come and go, and its cut vertices (Hopcroft and Tarjan). */
final class SmallGraph {
  private static final int ABSENT = -1;

  private final int firstExtra;
  private int vertices;
  private int[][] links = {};
  private int[] degree = {};
  private int[] present = {};
  private int[] place = {};
  private int size;

  /** For each vertex, the biconnected blocks that it lies in; a cut vertex is in two or more. */
  private int[] blocks = {};

  private boolean blocksKnown;
  private int[] rank = {};
  private int[] low = {};
  private int[] path = {};
  private int[] nextLink = {};
  private int clock;

  SmallGraph(int vertices) {
    this.firstExtra = vertices;
    this.vertices = vertices;
    grow(vertices + 32);
  }

  private void grow(int capacity) {
    int had = place.length;
    links = Arrays.copyOf(links, capacity);
    degree = Arrays.copyOf(degree, capacity);
    present = Arrays.copyOf(present, capacity);
    place = Arrays.copyOf(place, capacity);
    blocks = Arrays.copyOf(blocks, capacity);
    rank = new int[capacity];
    low = new int[capacity];
    path = new int[capacity];
    nextLink = new int[capacity];
    Arrays.fill(place, had, capacity, ABSENT);
  }

  /** Adds a vertex beyond those that were foreseen. */
  int addExtra() {
    if (vertices == place.length) {
      grow(2 * vertices);
    }
    add(vertices);
    return vertices++;
  }

  boolean isExtra(int vertex) {
    return vertex >= firstExtra;
  }

  boolean has(int vertex) {
    return place[vertex] != ABSENT;
  }

  /** Its links follow, and then {@link #added}. */
  void add(int vertex) {
    links[vertex] = links[vertex] == null ? new int[4] : links[vertex];
    degree[vertex] = 0;
    blocks[vertex] = 0;
    place[vertex] = size;
    present[size++] = vertex;
  }

  void link(int vertex, int other) {
    if (!areLinked(vertex, other)) {
      append(vertex, other);
      append(other, vertex);
    }
  }

  private void append(int vertex, int other) {
    if (degree[vertex] == links[vertex].length) {
      links[vertex] = Arrays.copyOf(links[vertex], 2 * degree[vertex]);
    }
    links[vertex][degree[vertex]++] = other;
  }

  void added(int vertex) {
    blocks[vertex] = Math.min(1, degree[vertex]);
    keepBlocks(vertex, 1);
  }

  void remove(int vertex) {
    int last = present[--size];
    present[place[vertex]] = last;
    place[last] = place[vertex];
    place[vertex] = ABSENT;
    keepBlocks(vertex, -1);
    for (int i = 0; i < degree[vertex]; i++) {
      int[] back = links[links[vertex][i]];
      int slot = 0;
      while (back[slot] != vertex) {
        slot++;
      }
      back[slot] = back[--degree[links[vertex][i]]];
    }
  }

  /** Most moves are of a leaf, or of a triangle's tip, which leave the other blocks as they are. */
  private void keepBlocks(int vertex, int change) {
    int[] own = links[vertex];
    if (degree[vertex] == 1) {
      blocks[own[0]] += change;
    } else if (degree[vertex] > 1) {
      blocksKnown &= degree[vertex] == 2 && areLinked(own[0], own[1]);
    }
  }

  private boolean areLinked(int vertex, int other) {
    for (int i = 0; i < degree[vertex]; i++) {
      if (links[vertex][i] == other) {
        return true;
      }
    }
    return false;
  }

  boolean knowsCuts() {
    return blocksKnown;
  }

  boolean isCut(int vertex) {
    return blocks[vertex] > 1;
  }

  /** Returns the work. */
  long findCuts() {
    blocksKnown = true;
    long work = 0;
    clock = 0;
    for (int i = 0; i < size; i++) {
      rank[present[i]] = 0;
      work += 3L * (1 + degree[present[i]]);
    }
    for (int i = 0; i < size; i++) {
      if (rank[present[i]] == 0) {
        explore(present[i]);
      }
    }
    return work;
  }

  private void explore(int root) {
    int depth = 0;
    enter(root, 0);
    while (true) {
      int v = path[depth];
      if (nextLink[depth] < degree[v]) {
        int next = links[v][nextLink[depth]++];
        if (rank[next] == 0) {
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

  private void enter(int vertex, int depth) {
    rank[vertex] = ++clock;
    low[vertex] = clock;
    blocks[vertex] = Math.min(1, depth);
    path[depth] = vertex;
    nextLink[depth] = 0;
  }
}

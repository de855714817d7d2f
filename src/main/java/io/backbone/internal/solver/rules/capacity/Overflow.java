package io.backbone.internal.solver.rules.capacity;

import io.backbone.internal.solver.rules.model.Reach;

/**
 * Where no choice has room for all. With every allowed node as a member, only excluded nodes are
 * clients; a largest matching of those leaves out as few as any set can (Dulmage and Mendelsohn).
 *
 * @param leftOut the last, in ID order, that find no room
 * @param crowded those, and the nodes that could be left out in their place
 * @param full the members that the crowded nodes fill, in every set that leaves out as few
 */
public record Overflow(boolean[] leftOut, boolean[] crowded, boolean[] full) {
  public static Overflow none(int nodeCount) {
    boolean[] none = new boolean[nodeCount];
    return new Overflow(none, none, none);
  }

  public static Overflow of(Reach reach, int[] capacity) {
    int count = capacity.length;
    Overflow overflow = new Overflow(new boolean[count], new boolean[count], new boolean[count]);
    Matching matching = new Matching(reach.graph(), capacity, reach::canRelay);
    for (int v = 0; v < count; v++) {
      if (reach.canServe(v) && !reach.allowed(v) && !matching.seat(v)) {
        overflow.leftOut[v] = true;
        for (int client : matching.crowd()) {
          overflow.crowded[client] = true;
          if (client != v) {
            overflow.full[matching.serverOf(client)] = true;
          }
        }
      }
    }
    return overflow;
  }
}

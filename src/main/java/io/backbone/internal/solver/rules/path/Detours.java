package io.backbone.internal.solver.rules.path;

import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.rules.model.Selection;
import io.backbone.internal.solver.rules.model.Tracker;
import java.util.Arrays;

/**
 * Keeps the members of each block biconnected. A member may leave if its neighbours among the
 * members stay so without it. That is tested in a growing ball around it, until the answer is
 * certain or the ball passes out of sight.
 */
final class Detours implements Tracker {
  private static final int FIRST_BALL = 12;
  private static final int BALL_GROWTH = 5;

  private enum Answer {
    YES,
    NO,
    LOOK_FURTHER
  }

  private final Selection set;
  private final BlockForest blocks;
  private final boolean rooted;
  private final Refusals refusals;

  /** By block: its members, the top aside. */
  private final int[] membersOf;

  private final int[] membersOfRegion;

  /** Stands for the top of the block on the way to a gateway. No path survives its failure. */
  private final int top;

  private final IntList ball = new IntList();
  private final IntList nextToTop = new IntList();
  private final IntList path = new IntList();
  private final long[] inBallAt;
  private final long[] rank;
  private final long[] low;
  private final int[] nextIndex;

  /** 1 for a neighbour of the member that is to leave, and how many of those are under a vertex. */
  private final int[] own;

  private final int[] below;

  /** The same for the vertices that may have links out of the ball. */
  private final int[] open;

  private final int[] openBelow;
  private int terminals;
  private int opens;
  private long ballAt;
  private long clock;
  private int sight = Integer.MAX_VALUE;

  Detours(Selection set, BlockForest blocks) {
    this.set = set;
    this.blocks = blocks;
    rooted = blocks.isRooted();
    refusals = new Refusals(set);
    top = set.graph.nodeCount();
    membersOf = new int[top];
    membersOfRegion = new int[top];
    inBallAt = new long[top + 1];
    rank = new long[top + 1];
    low = new long[top + 1];
    nextIndex = new int[top + 1];
    own = new int[top + 1];
    below = new int[top + 1];
    open = new int[top + 1];
    openBelow = new int[top + 1];
    Arrays.stream(blocks.order()).filter(set::has).forEach(v -> count(v, 1));
  }

  @Override
  public void focus(int[] cell, int members) {
    sight = members;
    refusals.clear();
  }

  private void count(int node, int change) {
    if (blocks.block(node) >= 0) {
      membersOf[blocks.block(node)] += change;
      membersOfRegion[blocks.region(node)] += change;
    }
  }

  @Override
  public void joined(int node) {
    count(node, 1);
    refusals.joined(node);
  }

  @Override
  public void left(int node) {
    count(node, -1);
  }

  /** A newcomer needs two ways into its block, unless it is next to the top or the only member. */
  @Override
  public boolean mayJoin(int node) {
    if (blocks.block(node) < 0) {
      return true;
    }
    int block = blockAround(node);
    if (block < 0) {
      return !rooted && membersOfRegion[blocks.region(node)] == 0;
    }
    int above = blocks.top(block);
    boolean hasTop = above == blocks.root || set.has(above);
    if (rooted) {
      return block == blocks.block(node)
          && (touchesTop(node) ? hasTop : linksInto(node, block) > 1);
    }
    return linksInto(node, block) >= Math.min(2, membersOf[block] + (hasTop ? 1 : 0));
  }

  /** The one block that holds the node's links to members; -1 if none, and -2 if several. */
  private int blockAround(int node) {
    int block = rooted && set.has(node) ? blocks.block(node) : -1;
    for (int i = 0; i < set.nearCount(node); i++) {
      int next = set.near(node, i);
      if (blocks.block(next) >= 0) {
        int each = blocks.blockOfLink(node, next);
        if (block >= 0 && block != each) {
          return -2;
        }
        block = each;
      }
    }
    return block;
  }

  private int linksInto(int node, int block) {
    int links = 0;
    for (int i = 0; i < set.nearCount(node); i++) {
      links += blocks.holds(block, set.near(node, i)) ? 1 : 0;
    }
    return links;
  }

  @Override
  public boolean holds(int member) {
    return refusals.has(member)
        || (blocks.block(member) >= 0 && leavesADeadEnd(member, blocks.block(member)));
  }

  @Override
  public boolean mayLeave(int member) {
    int block = blocks.block(member) < 0 ? -1 : blockAround(member);
    Answer answer = block == -1 ? Answer.YES : block < 0 ? Answer.NO : Answer.LOOK_FURTHER;
    if (answer == Answer.LOOK_FURTHER && leavesADeadEnd(member, block)) {
      answer = Answer.NO;
    }
    for (long size = FIRST_BALL; answer == Answer.LOOK_FURTHER; size *= BALL_GROWTH) {
      growBall(member, block, size);
      answer = terminals <= 1 ? Answer.YES : staysBiconnected();
      answer = answer == Answer.LOOK_FURTHER && size >= sight ? Answer.NO : answer;
    }
    if (answer == Answer.NO) {
      refusals.add(member);
    }
    return answer == Answer.YES;
  }

  /** The commonest refusal: a neighbour would have one link left. */
  private boolean leavesADeadEnd(int member, int block) {
    set.spend(2L + set.nearCount(member));
    for (int i = 0; i < set.nearCount(member) && (rooted || membersOf[block] > 3); i++) {
      int next = set.near(member, i);
      if (set.nearCount(next) <= 2 && blocks.block(next) == block && !touchesTop(next)) {
        return true;
      }
    }
    return false;
  }

  private void growBall(int member, int block, long size) {
    ballAt = ++clock;
    ball.clear();
    nextToTop.clear();
    inBallAt[top] = ballAt;
    own[top] = touchesTop(member) ? 1 : 0;
    inBallAt[member] = ballAt;
    expand(member, block, 1);
    terminals = ball.size() + own[top];
    int head = 0;
    while (head < ball.size() && ball.size() < size && terminals > 1) {
      open[ball.get(head)] = 0;
      expand(ball.get(head++), block, 0);
    }
    inBallAt[member] = 0;
    opens = ball.size() - head;
    open[top] = rooted && opens > 0 ? 1 : 0;
    opens += open[top];
  }

  private void expand(int from, int block, int terminal) {
    for (int i = 0; i < set.nearCount(from); i++) {
      int next = set.near(from, i);
      if (inBallAt[next] != ballAt
          && (rooted ? blocks.block(next) == block : blocks.holds(block, next))) {
        inBallAt[next] = ballAt;
        own[next] = terminal;
        open[next] = 1;
        ball.add(next);
        nextToTop.addIf(touchesTop(next), next);
      }
    }
    set.spend(2L + 2L * set.nearCount(from));
  }

  private boolean touchesTop(int node) {
    return rooted && blocks.isNextToTop(node);
  }

  /** Whether the terminals reach each other in the ball after any one failure. */
  private Answer staysBiconnected() {
    Answer answer = Answer.YES;
    int start = ball.get(0);
    int v = start;
    path.clear();
    enter(v);
    while (true) {
      int next = neighbour(v, nextIndex[v]++);
      if (next < 0 && path.isEmpty()) {
        return below[start] == terminals ? answer : verdictOn(openBelow[start], 0);
      } else if (next < 0) {
        int parent = path.removeLast();
        boolean cutOff = parent != top && low[v] >= rank[parent];
        if (cutOff && below[v] > 0 && below[v] + own[parent] < terminals) {
          answer = verdictOn(openBelow[v], open[parent]);
          if (answer == Answer.NO) {
            return answer;
          }
        }
        low[parent] = Math.min(low[parent], low[v]);
        below[parent] += below[v];
        openBelow[parent] += openBelow[v];
        v = parent;
      } else if (inBallAt[next] == ballAt && rank[next] > ballAt) {
        low[v] = Math.min(low[v], rank[next]);
      } else if (inBallAt[next] == ballAt) {
        path.add(v);
        v = next;
        enter(v);
      }
      set.spend(2);
    }
  }

  /** Two sides that are apart stay so if either has no way out of the ball. */
  private Answer verdictOn(int openOnOneSide, int openBetween) {
    return openOnOneSide == 0 || openOnOneSide + openBetween == opens
        ? Answer.NO
        : Answer.LOOK_FURTHER;
  }

  private void enter(int node) {
    rank[node] = ++clock;
    low[node] = clock;
    nextIndex[node] = 0;
    below[node] = own[node];
    openBelow[node] = open[node];
  }

  /** -1 after the last. */
  private int neighbour(int node, int index) {
    if (node == top) {
      return index < nextToTop.size() ? nextToTop.get(index) : -1;
    }
    if (index < set.nearCount(node)) {
      return set.near(node, index);
    }
    return index == set.nearCount(node) && touchesTop(node) ? top : -1;
  }
}

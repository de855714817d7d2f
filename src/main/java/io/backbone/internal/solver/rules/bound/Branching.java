package io.backbone.internal.solver.rules.bound;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cover.Whole;
import io.backbone.internal.solver.rules.model.Kernel;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Branch and bound on a prover's relaxation, the lowest bound first. It can be stopped and run on.
 * A set's <i>value</i> is what the prover bounds: its cost, or the nodes that it leaves out.
 */
public final class Branching {
  /** The value of a set that is not valid. */
  public static final long INVALID = Long.MAX_VALUE;

  /** With work for fewer steps of the relaxation than this, it would prove nothing. */
  private static final int FEWEST_STEPS = 200;

  private static final int ROOT_ROUNDS = 40;
  private static final int ROUNDS = 3;
  private static final int MOST_IDLE_ROUNDS = 3;

  /** A round that raises the bound by less than this much of a typical cost is idle. */
  private static final double WORTHWHILE_GAIN = 0.02;

  /** Judging a set takes about as long as so many passes over the network. */
  private static final int JUDGING_PASSES = 8;

  /** Beyond this many waiting branches it goes depth first, which keeps the memory bounded. */
  private static final int MOST_WAITING = 200_000;

  /** The sets for which all earlier decisions hold, and these: a node is in, or as ~node out. */
  private record Branch(@Nullable Branch earlier, int[] decisions, long bound, long number) {}

  private final Problem problem;
  private final Kernel kernel;
  private final Prover prover;
  private final List<Row> sideRows;

  private final PriorityQueue<Branch> waiting =
      new PriorityQueue<>(
          Comparator.comparingLong(Branch::bound).thenComparingLong(branch -> -branch.number()));
  private final IntList decided = new IntList();
  private final List<Row> necessary = new ArrayList<>();
  private @Nullable Relaxation relaxation;
  private boolean[] in = {};
  private boolean[] possible = {};
  private long grain = 1;
  private long branches;
  private long floor;

  /** The least value that a fully decided set could have, however it is read. */
  private long unsettled = INVALID;

  private boolean @Nullable [] best;
  private long bestValue = INVALID;

  /**
   * @param sideRows further conditions on a set
   * @param floor a bound that is known already
   */
  public Branching(Problem problem, Kernel kernel, Prover prover, List<Row> sideRows, long floor) {
    this.problem = problem;
    this.kernel = kernel;
    this.prover = prover;
    this.sideRows = sideRows;
    this.floor = floor;

    waiting.add(new Branch(null, new int[0], floor, branches++));
  }

  /** Takes a valid set with its value, unless a better one is known. */
  public void offer(boolean[] members, long value) {
    if (value < bestValue) {
      best = members;
      bestValue = value;
    }
  }

  public boolean @Nullable [] best() {
    return best;
  }

  public long bestValue() {
    return bestValue;
  }

  public long bound() {
    floor = Math.max(floor, prover.bound());
    long open = waiting.isEmpty() ? INVALID : waiting.element().bound();
    return Math.min(bestValue, Math.max(floor, Math.min(unsettled, open)));
  }

  /** Whether more work could not raise the bound. */
  public boolean isDone() {
    return waiting.isEmpty() || Math.max(bound(), waiting.element().bound()) >= bestValue;
  }

  public void run(Budget budget) {
    if (isDone() || budget.left() / FEWEST_STEPS < prover.stepWork()) {
      return;
    }
    Relaxation own = relaxation == null ? begin() : relaxation;
    relaxation = own;
    while (!isDone() && !budget.isOver()) {
      explore(waiting.remove(), own, budget);
    }
  }

  /** From here on, rows that cannot be checked count too. */
  private Relaxation begin() {
    Relaxation own = prover.relaxation().copy();
    Program program = own.program;
    for (Row row : problem.rows) {
      if (row.reason() == Row.Reason.RULE && (program.capped || row.nodes().length > 1)) {
        program.rows.add(row);
      }
      if (row.reason() != Row.Reason.CAUTION && !program.capped) {
        necessary.add(row);
      }
    }
    if (program.capped) {
      necessary.add(program.rows.get(0));
    }
    necessary.addAll(sideRows);
    program.rows.addAll(sideRows);
    program.fit();
    grain = Whole.commonDivisor(program.cost);
    return own;
  }

  /** Closes a branch, or leaves its two halves waiting. */
  private void explore(Branch branch, Relaxation lp, Budget budget) {
    enter(branch);
    long bound = Math.max(branch.bound(), floor);
    double highest = Double.NEGATIVE_INFINITY;
    int rounds = branch.earlier() == null ? ROOT_ROUNDS : ROUNDS;
    for (int round = 0, idle = 0; ; round++) {
      if (!propagate(budget)) {
        return;
      }
      bound = round > 0 ? bound : Math.max(bound, boundOfAllPossible(budget));
      if (bound >= bestValue) {
        return;
      } else if (round == rounds
          || idle == MOST_IDLE_ROUNDS
          || budget.isOver()
          || Arrays.equals(in, possible)) {
        break;
      }
      lp.restrict(in, possible);
      if (round % 2 == 1) {
        budget.share(budget.left(), part -> lp.renew(true, false, part));
      }
      lp.round(budget);
      WholePrices prices = lp.prices();
      bound = Math.max(bound, roundedUp(prices.bound()));
      idle = prices.estimate() > highest + WORTHWHILE_GAIN * lp.program.unit ? 0 : idle + 1;
      highest = Math.max(highest, prices.estimate());
      decideByPrices(prices);
    }
    tryRoundedShares(lp, budget);
    int node = mostDoubtful(lp);
    if (node < 0 && problem.allows(in) && necessary.stream().allMatch(row -> row.isMetBy(in))) {
      unsettled =
          Math.min(
              unsettled, Math.max(bound, Math.max(costOf(in, lp), boundOfAllPossible(budget))));
    }
    // An equal bound makes the newest branch the next.
    long key = waiting.size() > MOST_WAITING ? branch.bound() : bound;
    Branch settled = new Branch(branch, decided.toArray(), key, 0);
    for (int i = 0; node >= 0 && i < 2; i++) {
      waiting.add(new Branch(settled, new int[] {i == 0 ? ~node : node}, key, branches++));
    }
  }

  private void enter(Branch branch) {
    in = kernel.fixed().clone();
    possible = kernel.usable().clone();
    for (Branch each = branch; each != null; each = each.earlier()) {
      for (int decision : each.decisions()) {
        decide(Math.max(decision, ~decision), decision >= 0);
      }
    }
    decided.clear();
  }

  private void decide(int node, boolean member) {
    in[node] = member;
    possible[node] = member;
    decided.add(member ? node : ~node);
  }

  private boolean isOpen(int node) {
    return possible[node] && !in[node];
  }

  /** Decides what the rows leave no choice in; false if one cannot be met. */
  private boolean propagate(Budget budget) {
    budget.spend(2 * problem.size());
    for (Row row : necessary) {
      int[] nodes = row.nodes();
      long room = -row.least();
      for (int i = 0; i < nodes.length; i++) {
        room += (row.weight(i) > 0 ? possible[nodes[i]] : in[nodes[i]]) ? row.weight(i) : 0;
      }
      if (room < 0) {
        return false;
      }
      for (int i = room < row.largest() ? 0 : nodes.length; i < nodes.length; i++) {
        if (isOpen(nodes[i]) && Math.abs(row.weight(i)) > room) {
          decide(nodes[i], row.weight(i) > 0);
        }
      }
    }
    return true;
  }

  /** No set serves a node that all the possible members together do not. */
  private long boundOfAllPossible(Budget budget) {
    budget.spend(JUDGING_PASSES * problem.size());
    long unserved = problem.fewestUnserved(possible);
    return problem.scope.isCapped() ? unserved : unserved > 0 ? INVALID : Long.MIN_VALUE;
  }

  /** Decides each node for which the other choice could not beat the best. */
  private void decideByPrices(WholePrices prices) {
    for (int v = 0; v < in.length; v++) {
      if (isOpen(v) && roundedUp(prices.boundIf(v, true)) >= bestValue) {
        decide(v, false);
      } else if (isOpen(v) && roundedUp(prices.boundIf(v, false)) >= bestValue) {
        decide(v, true);
      }
    }
  }

  private void tryRoundedShares(Relaxation lp, Budget budget) {
    boolean[] set = Indexed.marked(in.length, v -> isOpen(v) ? lp.share(v) > 0.5 : in[v]);
    long cost = costOf(set, lp);
    if (cost < bestValue && necessary.stream().allMatch(row -> row.isMetBy(set))) {
      budget.spend(JUDGING_PASSES * problem.size());
      long unserved = problem.allows(set) ? problem.unserved(set) : INVALID;
      offer(set, lp.program.capped ? unserved : unserved == 0 ? cost : INVALID);
    }
  }

  private static long costOf(boolean[] set, Relaxation lp) {
    return IntStream.range(0, set.length).mapToLong(v -> set[v] ? lp.program.cost[v] : 0).sum();
  }

  /** Undecided shares of costly nodes first, and then large ones; -1 if all is decided. */
  private int mostDoubtful(Relaxation lp) {
    int choice = -1;
    double highest = -1;
    for (int v = 0; v < in.length; v++) {
      double doubt = (0.01 + lp.share(v)) * (1.03 - lp.share(v));
      doubt *= 1 + Math.abs((double) lp.program.cost[v]) / lp.program.unit;
      if (isOpen(v) && doubt > highest) {
        choice = v;
        highest = doubt;
      }
    }
    return choice;
  }

  /** Every value is a multiple of the grain. */
  private long roundedUp(long bound) {
    return Whole.ceilDiv(bound, grain) * grain;
  }
}

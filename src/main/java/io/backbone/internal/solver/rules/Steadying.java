package io.backbone.internal.solver.rules;

import io.backbone.internal.solver.Previous;
import io.backbone.internal.solver.Stage;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.rules.bound.Branching;
import io.backbone.internal.solver.rules.bound.Prover;
import io.backbone.internal.solver.rules.model.Kernel;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.Row;
import io.backbone.internal.solver.rules.model.Scope;
import io.backbone.internal.solver.rules.model.Selection;
import io.backbone.internal.solver.rules.search.Aim;
import io.backbone.internal.solver.rules.search.Search;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Finds a valid set within limits that changes few memberships, under any rules. It repairs the
 * last set, trades membership changes for cost or service at rising rates until the limits are met,
 * and then takes back the changes that it can: by search, and on a small network by branching.
 *
 * <p>If trading fails, it starts from the best set, which may share little with the last. That is
 * why trading may take the whole budget, though it seldom needs to.
 */
final class Steadying {
  /** Two valid sets, of which the one with more changes is within the limits. */
  private record Bracket(boolean[] tooDear, boolean[] fitting) {}

  /** The weight of one membership change. */
  private static final long CHANGE = 1 << 10;

  /** Rates are the membership changes that a usual member's cost or service is worth. */
  private static final double REPAIR_RATE = 1 / 16.0;

  private static final double POLISH_RATE = 2;
  private static final double LOWEST_RATE = 0.5;
  private static final double HIGHEST_RATE = 32;
  private static final int BISECTIONS = 6;

  /** How much each round of trading raises the rate, and the first round's work for each member. */
  private record Trading(double rateStep, double firstWork) {
    /** Where members need only be linked, a short first round mostly does. */
    static final Trading BRISK = new Trading(6, 700);

    static final Trading PATIENT = new Trading(3, 3_000);

    static final double WORK_GROWTH = 1.7;
  }

  private static final int MOST_ROUNDS = 12;
  private static final int TRADE_MEMBERS = 30;
  private static final int POLISH_MEMBERS = 12;
  private static final long POLISH_WORK = 1_000;

  /** Polishing gets so many times more under rules that are harder than links, and under a cap. */
  private static final long DIFFICULT_POLISH = 5;

  private static final long CAPPED_POLISH = 20;

  /** In membership changes. */
  private static final double HEAT = 0.4;

  /** Up to this many members, it branches. */
  private static final int FEW_MEMBERS = 25;

  private final Task task;
  private final Previous last;
  private final Problem problem;
  private final Model model;
  private final Aim.Limits limits;
  private final boolean servesAll;
  private final boolean[] kept;

  /** What making each node a member adds to the number of membership changes. */
  private final int[] change;

  private final Kernel kernel;
  private final Budget budget;
  private final int sight = Search.Cutting.FRESH.sight();
  private double usual = 1;

  /** {@code usable} marks the nodes for which no other can stand in. */
  Steadying(Task task, Previous last, Problem problem, boolean[] usable, Aim.Limits limits) {
    this.task = task;
    this.last = last;
    this.problem = problem;
    this.model = problem.model;
    this.limits = limits;
    servesAll = !problem.scope.isCapped();
    kept = problem.adopt(last.published());
    change = new int[kept.length];
    Arrays.setAll(change, v -> last.published()[v] ? -1 : last.known()[v] ? 1 : 0);
    kernel =
        new Kernel(
            Indexed.marked(kept.length, v -> usable[v] || (change[v] <= 0 && model.allowed(v))),
            problem.pinned());
    budget = new Budget(task.effort().steadyWork(model.nodeCount(), problem.difficulty()));
  }

  /**
   * Returns the last set if it is valid and within the limits, but for needless members that cost
   * nothing, which no limit would ever push out.
   *
   * @param best a valid set within the limits
   */
  boolean[] closest(boolean[] best) {
    task.begin(Stage.STEADY);
    if (Arrays.equals(kept, best)) {
      return best;
    }
    return fits(kept) ? needed(kept) : steadiest(best);
  }

  private boolean isDroppable(int member) {
    return !model.pinned(member) && (model.cost(member) == 0 || !last.published()[member]);
  }

  private boolean[] needed(boolean[] members) {
    boolean any = IntStream.range(0, members.length).anyMatch(v -> members[v] && isDroppable(v));
    return any ? new Pruning(task).needed(problem, members, this::isDroppable) : members;
  }

  private boolean fits(boolean[] members) {
    return model.costOf(members) <= limits.cost()
        && Indexed.count(members) <= limits.members()
        && (servesAll
            ? problem.isSolvedBy(members)
            : problem.unserved(members) <= limits.unserved() && problem.allows(members));
  }

  private boolean[] steadiest(boolean[] cheapest) {
    boolean[] best = cheapest;
    int members = Math.max(1, Indexed.count(best));
    usual =
        Math.max(
            1,
            (servesAll
                    ? (double) model.costOf(best)
                    : Indexed.count(problem.scope.owed()) - limits.unserved())
                / members);

    Search search = servesAll ? repaired() : task.shrinking(problem, kernel, kept, weights(0));
    if (servesAll && last.isDeployed() && !limits.hold(search.set)) {
      Bracket bracket = bisect(new Bracket(search.set.toArray(), best));
      search = task.completing(problem, kernel, bracket.tooDear(), weights(REPAIR_RATE));
      best = bracket.fitting();
    }
    Budget forBranching =
        budget.another(members <= FEW_MEMBERS && servesAll ? budget.left() / 4 : 0);
    Trading pace = servesAll && problem.difficulty() <= 1 ? Trading.BRISK : Trading.PATIENT;
    for (int round = 1;
        round <= MOST_ROUNDS && !limits.hold(search.set) && !budget.isOver();
        round++) {
      double work = pace.firstWork() * StrictMath.pow(Trading.WORK_GROWTH, round - 1);
      trade(search, best, Math.min(HIGHEST_RATE, round * pace.rateStep()), (long) work);
    }
    if (!limits.hold(search.set) || changes(best) < changes(search.set.toArray())) {
      search =
          new Search(
              problem,
              kernel,
              servesAll
                  ? problem.completed(best, weights(REPAIR_RATE))
                  : problem.linked(best, weights(0)),
              task.rng());
    }
    polish(search);
    boolean[] found = new Pruning(task).needed(search, this::isDroppable);
    // Only where all are served do the trackers' vetoes and the rows add up to the rules.
    boolean valid = servesAll ? limits.hold(search.set) : fits(found);
    found = valid && changes(found) <= changes(best) ? found : best;
    boolean[] steadier = forBranching.isOver() ? found : branch(found, forBranching);
    return Arrays.equals(steadier, found) ? found : needed(steadier);
  }

  /**
   * A deployed set may be far from any good one, where trading cell by cell loses its way. So this
   * searches the whole, and closes in on the rate at which the lightest set just fits.
   */
  private Bracket bisect(Bracket start) {
    boolean[] tooDear = start.tooDear();
    boolean[] fitting = start.fitting();
    double low = LOWEST_RATE;
    double high = HIGHEST_RATE;
    long work = task.effort().searchWork(Indexed.count(fitting), 1, problem.difficulty());
    for (int round = 0; round < BISECTIONS; round++) {
      double rate = Math.sqrt(low * high);
      long[] weight = weights(rate);
      boolean[] from = sum(weight, fitting) <= sum(weight, tooDear) ? fitting : tooDear;
      Search search = task.completing(problem, kernel, from, weight);
      search.improve(
          Aim.lightest(weight, Aim.Limits.ofMembers(Scope.NO_CAP), set -> false),
          Search.Cutting.FRESH,
          new Budget(work / 3));
      if (limits.hold(search.set)) {
        high = rate;
        search.readmit(v -> kept[v], limits);
        boolean[] found = search.set.toArray();
        fitting = changes(found) < changes(fitting) ? found : fitting;
      } else {
        low = rate;
        tooDear = search.set.toArray();
      }
    }
    return new Bracket(tooDear, fitting);
  }

  private static long sum(long[] weight, boolean[] members) {
    return IntStream.range(0, members.length).mapToLong(v -> members[v] ? weight[v] : 0).sum();
  }

  /**
   * The last set with the fewest newcomers that a short search finds, less what is spare and too
   * dear.
   */
  private Search repaired() {
    long[] weight = weights(REPAIR_RATE);
    Search search = task.completing(problem, kernel, kept, weight);
    int[] newcomers = search.whole(v -> search.set.has(v) && !kept[v]);
    Aim fewest = Aim.lightest(weight, Aim.Limits.ofMembers(Scope.NO_CAP), set -> false);
    for (int[] cell : search.cellsAround(newcomers, POLISH_MEMBERS)) {
      int[] outsiders = Arrays.stream(cell).filter(v -> !kept[v]).toArray();
      int added = search.membersAmong(outsiders);
      if (added > 1) {
        search.visit(
            outsiders,
            sight,
            fewest,
            Math.min(budget.left() / 8, work(2 * POLISH_WORK * added)),
            budget);
      }
    }
    search.prune(
        v -> true,
        v -> (double) -model.cost(v),
        sight,
        () -> !limits.hold(search.set),
        task.mending());
    return search;
  }

  private long work(long forAConnectedSet) {
    return (long) (problem.difficulty() * (double) forAConnectedSet);
  }

  /** Membership changes and cost in one weight above 0. */
  private long[] weights(double rate) {
    long[] weight = new long[change.length];
    Arrays.setAll(
        weight,
        v -> Math.max(1, Math.round(CHANGE * (change[v] + rate / usual * (double) model.cost(v)))));
    return weight;
  }

  private Aim aim(long[] weight, double rate, Aim.Limits within, Predicate<Selection> enough) {
    long perUnserved = servesAll ? 0 : Math.max(1, Math.round(CHANGE * rate / usual));
    return new Aim(weight, perUnserved, HEAT * CHANGE, within, null, enough);
  }

  private long[] weightsAt(double rate) {
    return servesAll
        ? weights(rate)
        : Arrays.stream(change).mapToLong(each -> each * CHANGE).toArray();
  }

  /** Searches the cells in which the best set saves most, until the limits are met. */
  private void trade(Search search, boolean[] best, double rate, long workPerMember) {
    Selection set = search.set;
    long[] weight = weightsAt(rate);
    if (!servesAll) {
      Aim aim =
          set.size() > limits.members()
              ? fewer(weight, rate)
              : aim(weight, rate, Aim.Limits.ofMembers(limits.members()), limits::hold);
      budget.share(
          work(workPerMember) * (set.size() + 1),
          part -> search.improve(aim, Search.Cutting.ANNEALED, part));
      return;
    }
    List<int[]> cells = new ArrayList<>(search.cells(TRADE_MEMBERS));
    cells.sort(
        Comparator.comparingLong(
            cell ->
                Arrays.stream(cell)
                    .mapToLong(v -> ((best[v] ? 1 : 0) - (set.has(v) ? 1 : 0)) * model.cost(v))
                    .sum()));
    budget.spend(2 * problem.size());
    for (int[] cell : cells) {
      if (!limits.hold(set)) {
        Aim.Limits cheaper =
            new Aim.Limits(Math.max(limits.members(), set.size()), set.cost() - 1, 0);
        search.visit(
            cell,
            sight,
            aim(weight, rate, cheaper, limits::hold),
            work(workPerMember) * search.membersAmong(cell),
            budget);
      }
    }
  }

  /** Mending links may have passed the cap, and a search within the cap cannot start from there. */
  private Aim fewer(long[] changeWeight, double rate) {
    return aim(
        Arrays.stream(changeWeight).map(each -> each + Math.round(CHANGE * rate)).toArray(),
        0,
        Aim.Limits.ofMembers(Scope.NO_CAP),
        set -> set.size() <= limits.members());
  }

  /** Lowers the membership changes within the limits, around each change. */
  private void polish(Search search) {
    Selection set = search.set;
    search.readmit(v -> kept[v], limits);
    int[] changed = search.whole(v -> change[v] != 0 && set.has(v) != kept[v]);
    Aim aim = aim(weightsAt(POLISH_RATE), POLISH_RATE, limits, any -> false).lowering(change);
    for (int[] cell :
        servesAll
            ? search.cellsAround(changed, POLISH_MEMBERS)
            : List.of(search.whole(v -> true))) {
      long changes =
          Arrays.stream(cell).filter(v -> change[v] != 0 && set.has(v) != kept[v]).count();
      if (changes > 1) {
        search.visit(cell, sight, aim, polishWork(changes), budget);
      }
    }
    search.readmit(v -> kept[v], limits);
  }

  private long polishWork(long changes) {
    long times = !servesAll ? CAPPED_POLISH : problem.difficulty() > 1 ? DIFFICULT_POLISH : 1;
    return work(2 * POLISH_WORK * changes * times);
  }

  private boolean[] branch(boolean[] found, Budget work) {
    long[] cost = Arrays.stream(change).asLongStream().toArray();
    long unchanged = changes(kept);
    Prover prover =
        changes(found) <= unchanged + 1
            ? null
            : Prover.ofCost(problem, cost, null, work.left() / 200, task.rng());
    if (prover == null) {
      return found;
    }
    List<Row> within = new ArrayList<>();
    within.add(
        Row.limit(
            Arrays.stream(model.units().byNode()).map(each -> -each).toArray(), -limits.cost()));
    if (limits.members() != Scope.NO_CAP) {
      within.add(Row.limit(Arrays.stream(cost).map(each -> -1).toArray(), -limits.members()));
    }
    Branching tree = new Branching(problem, kernel, prover, within, unchanged);
    tree.offer(found, changes(found));
    tree.run(work);
    return Objects.requireNonNull(tree.best());
  }

  /** Less those of the empty set. */
  private long changes(boolean[] members) {
    return IntStream.range(0, members.length).map(v -> members[v] ? change[v] : 0).sum();
  }
}

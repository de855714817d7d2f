package io.backbone.internal.solver.steady;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.search.CoverSwapSearch;

/**
 * Finds a cover within a cost cap that changes few memberships.
 *
 * <p>The last set is repaired. If that is over the cap, it is brought down with as few newcomers as
 * the search can manage, or else blended with the best set. Then the newcomers are limited, one
 * fewer at a time, for as long as the search still finds a cover within the cap.
 */
public final class SteadyCover {
  /** Low, because these searches are short. */
  private static final int FIRST_WEIGHT = 2;

  /** A try at one limit on newcomers gets this fraction of the work that is left. */
  private static final int TRIES = 200;

  /** The same, once the set is within the cap. */
  private static final int FEWER_TRIES = 3;

  /** For each pair. A small cover has been searched through long before its share is spent. */
  private static final long LONGEST_TRY = 10;

  /** On a large cover, the work follows the change. */
  private static final long TRY_PER_NEWCOMER = 7_000;

  private static final int SMALL_COVER = 100;
  private static final long SHORTEST_TRY = 500;

  private final Model model;
  private final Cover cover;
  private final MembershipChanges changes;
  private final boolean[] passedOver;

  /**
   * Takes the last set by node.
   *
   * @param cover what the model's given nodes leave to cover
   * @param known the nodes that the last snapshot had; the others have no membership to change
   */
  public SteadyCover(Model model, Cover cover, boolean[] last, boolean[] known) {
    this.model = model;
    this.cover = cover;
    changes =
        new MembershipChanges(cover, cover.candidatesAmong(last), cover.candidatesAmong(known));
    passedOver = new boolean[cover.candidates];
  }

  /** The searches will take no newcomer among these candidates, for which others can stand. */
  public SteadyCover passingOver(boolean[] outdone) {
    for (int c = 0; c < outdone.length; c++) {
      passedOver[c] = outdone[c] && changes.isNewcomer()[c];
    }
    return this;
  }

  private CoverSwapSearch searchFrom(boolean[] start, long seed) {
    CoverSwapSearch search =
        new CoverSwapSearch(cover, start, changes.isNewcomer(), FIRST_WEIGHT, seed);
    search.bar(passedOver);
    return search;
  }

  /**
   * The steadiest set found, by node. It holds all the given nodes.
   *
   * @param best a valid set within the cap
   */
  public boolean[] closest(boolean[] best, long cap, long seed, Budget budget) {
    boolean[] members = model.given();
    long room = cap - model.costOf(members);
    boolean[] repaired = changes.repairedLast();
    boolean[] found = repaired;
    if (cover.costOf(repaired) > room) {
      found = changes.blend(repaired, cover.candidatesAmong(best), room);
      if (changes.newcomers(found) > changes.newcomers(repaired)) {
        found = changes.steadier(found, bringDown(repaired, found, room, seed, budget));
      }
    }
    cover.markNodes(minimiseNewcomers(found, room, seed, budget), members);
    return members;
  }

  /** The same for a last set that may be far from any cheap one, with more work. */
  public boolean[] closestFromAfar(boolean[] best, long cap, long seed, Budget budget) {
    boolean[] members = model.given();
    long room = cap - model.costOf(members);
    boolean[] near =
        cover.candidatesAmong(closest(best, cap, seed, budget.another(budget.left() / 8)));
    boolean[] traded =
        new ChangeRates(cover, changes)
            .closest(
                cover.candidatesAmong(best), room, seed, budget.another(budget.left() * 3 / 4));
    Budget rest = budget.another(budget.left() / 8);
    boolean[] found = changes.steadier(near, traded);
    cover.markNodes(changes.steadier(found, minimiseNewcomers(traded, room, seed, rest)), members);
    return members;
  }

  /** Lowers the cost step by step, allowing one more newcomer whenever the search is stuck. */
  private boolean[] bringDown(
      boolean[] repaired, boolean[] fallback, long room, long seed, Budget budget) {
    CoverSwapSearch search = searchFrom(repaired, seed);

    long cost = search.cost();
    int newcomerLimit = search.limitedCount() + 1;
    while (cost > room && !budget.isOver() && newcomerLimit <= changes.newcomers(fallback)) {
      Budget attempt = budget.another(SHORTEST_TRY + budget.left() / TRIES);
      if (search.coverWithin(cost - 1, newcomerLimit, attempt)) {
        cost = search.cost();
        newcomerLimit = search.limitedCount() + 1;
      } else {
        newcomerLimit++;
      }
      budget.spend(attempt.spent() + 1);
    }
    return changes.blend(changes.settle(search.lastCover(), room), fallback, room);
  }

  /** The last try always fails, so no try gets all that is left. */
  private boolean isFoundSoon(CoverSwapSearch search, long room, int newcomerLimit, Budget budget) {
    long longest =
        cover.candidates <= SMALL_COVER
            ? LONGEST_TRY * cover.size()
            : TRY_PER_NEWCOMER * (newcomerLimit + 2L);
    Budget attempt = budget.another(SHORTEST_TRY + Math.min(budget.left() / FEWER_TRIES, longest));
    boolean found = search.coverWithin(room, newcomerLimit, attempt);
    budget.spend(attempt.spent());
    return found;
  }

  private boolean[] minimiseNewcomers(boolean[] from, long room, long seed, Budget budget) {
    boolean[] steadiest = changes.settle(from, room);
    int newcomerLimit = changes.newcomers(steadiest) - 1;
    if (newcomerLimit < changes.fewestNewcomers()) {
      return steadiest;
    }
    CoverSwapSearch search = searchFrom(steadiest, seed);
    while (newcomerLimit >= changes.fewestNewcomers()
        && !budget.isOver()
        && isFoundSoon(search, room, newcomerLimit, budget)) {
      boolean[] settled = changes.settle(search.lastCover(), room);
      steadiest = changes.steadier(steadiest, settled);
      newcomerLimit = changes.newcomers(settled) - 1;
      budget.spend(cover.size() + 2L * cover.candidates);
    }
    return steadiest;
  }
}

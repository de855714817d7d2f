package io.backbone.internal.solver.across;

import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.EffortTable;
import io.backbone.internal.solver.Solution;
import io.backbone.internal.solver.Solver;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Rng;
import java.util.Arrays;

/**
 * A pure function from a history to one set and a bound.
 *
 * <p>A cover of some {@link BlockingRows} gives the bound, and is the answer if it is valid, as it
 * always is at share 1. Otherwise a {@link ShareSearch} mends and improves it, the rows that it
 * missed are added, and while there is work left they are covered again.
 */
public final class AcrossSolver {
  /**
   * A valid set, and the cover of rows that bounds its cost.
   *
   * @param members by node of the history
   * @param cover by node of {@code rows}
   */
  public record Answer(boolean[] members, RowNetwork rows, Solution cover) {}

  private static final int TIGHTENING_ROUNDS = 5;

  /** Further covers may have this many pairs together, and each counts so many more than it has. */
  private static final long REPEATED_PAIRS = 20_000;

  private static final long PAIRS_PER_COVER = 500;

  /** The search gets at most this many times the work that a single snapshot would. */
  private static final long SEARCH_GROWTH = 5;

  private final Contacts contacts;
  private final Settings settings;
  private final Control control;
  private final EffortTable effort;
  private final Rng seeds;
  private final BlockingRows rows;

  private AcrossSolver(Contacts contacts, Settings settings, Control control) {
    this.contacts = contacts;
    this.settings = settings;
    this.control = control;
    effort = EffortTable.of(settings.effort());
    seeds = new Rng(settings.seed());
    rows = new BlockingRows(contacts, seeds.nextLong());
  }

  public static Answer solve(Contacts contacts, Settings settings, Control control) {
    AcrossSolver solver = new AcrossSolver(contacts, settings, control);
    boolean sparesNone = Arrays.stream(contacts.spare).allMatch(spare -> spare == 0);
    return sparesNone ? solver.cover(control) : solver.inRounds();
  }

  private Answer cover(Control how) {
    RowNetwork network = new RowNetwork(contacts, rows.list());
    Solution cover = Solver.solve(network.model(), null, settings, how);
    return new Answer(network.toHistory(cover.members()), network, cover);
  }

  private Answer inRounds() {
    Control bounded =
        new Control(
            control.threads(), Control.Goal.EFFORT, control.stop(), control.onStage(), step -> {});
    rows.tighten(TIGHTENING_ROUNDS, new Budget(0, control.stop()));
    long pairs = Math.min(contacts.cover.size(), SEARCH_GROWTH * contacts.cover.candidates);
    long work =
        Math.min(effort.ceiling(), effort.search() * pairs + SEARCH_GROWTH * effort.baseSearch());
    long pairsLeft = settings.effort() == EffortLevel.FAST ? 0 : REPEATED_PAIRS;
    Answer latest = cover(bounded);
    Answer best = mended(latest, latest, work);
    while (!isProved(best) && !control.stop().getAsBoolean()) {
      boolean grown = rows.addMissed(latest.members()) > 0;
      pairsLeft -= PAIRS_PER_COVER + rows.size();
      if (control.goal() != Control.Goal.EFFORT) {
        control
            .onProgress()
            .accept(Control.Progress.of(contacts.model, cost(best), best.cover().lowerBound()));
        work = Math.min(EffortTable.nextRound(work), effort.ceiling());
      } else if (grown && pairsLeft > 0) {
        work /= 2;
      } else {
        break;
      }
      boolean exhausted = !grown && isProved(latest);
      if (exhausted && control.goal() == Control.Goal.PROOF) {
        break; // Only with redundancy, whose rows do not say all.
      } else if (!exhausted) {
        latest = cover(grown ? bounded : control);
      }
      Answer bound = latest.cover().lowerBound() >= best.cover().lowerBound() ? latest : best;
      Answer next = mended(latest, bound, work);
      best =
          cost(next) < cost(best) ? next : new Answer(best.members(), bound.rows(), bound.cover());
    }
    return best;
  }

  /** A valid set from one answer, with the bound of another. */
  private Answer mended(Answer start, Answer bound, long work) {
    boolean[] members =
        new ShareSearch(contacts, start.members(), seeds.nextLong())
            .cheapest(bound.cover().lowerBound(), new Budget(work, control.stop()));
    return new Answer(members, bound.rows(), bound.cover());
  }

  private boolean isProved(Answer answer) {
    return cost(answer) <= answer.cover().lowerBound();
  }

  private long cost(Answer answer) {
    return contacts.model.costOf(answer.members());
  }
}

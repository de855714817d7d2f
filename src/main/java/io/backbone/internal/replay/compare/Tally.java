package io.backbone.internal.replay.compare;

import io.backbone.internal.replay.history.OutcomeCounts;
import io.backbone.internal.result.SolveResult;
import org.jspecify.annotations.Nullable;

/** A trial's outcomes for one network, or for all, beside the live ones. */
@SuppressWarnings("EnumOrdinal") // An array, since there is one of these for each network.
public final class Tally {
  /**
   * What the live processor, or the replay, made of the records.
   *
   * @param all over all of its sets
   * @param paired over the records for which both sides have a set, so that like is beside like
   */
  public record Side(OutcomeCounts outcomes, Figures all, Figures paired) {
    private Side() {
      this(new OutcomeCounts(), new Figures(), new Figures());
    }

    private void add(Measured own, @Nullable Measured other) {
      outcomes.add(own.outcome());
      SolveResult result = own.published();
      if (result != null) {
        all.add(result);
        if (other != null && other.published() != null) {
          paired.add(result);
        }
      }
    }
  }

  private final Side live = new Side();
  private final Side replay = new Side();
  private final long[] agreements = new long[Agreement.values().length];
  private long setsGained;

  void add(Measured now, @Nullable Measured then, @Nullable Agreement agreement) {
    replay.add(now, then);
    if (then != null && agreement != null) {
      live.add(then, now);
      agreements[agreement.ordinal()]++;
      setsGained += now.published() != null && then.published() == null ? 1 : 0;
    }
  }

  public Side live() {
    return live;
  }

  public Side replay() {
    return replay;
  }

  public long count(Agreement agreement) {
    return agreements[agreement.ordinal()];
  }

  /** Results with the live members, identical or not. */
  public long sameSet() {
    return replay.paired().sets() - count(Agreement.OTHER_SET);
  }

  /** Sets for records that the live processor rejected or withheld. */
  public long setsGained() {
    return setsGained;
  }

  /** Live sets for records that the replay rejected or withheld. */
  public long setsLost() {
    return live.all().sets() - live.paired().sets();
  }
}

package io.backbone.internal.replay.compare;

import io.backbone.internal.result.SolveResult;
import org.jspecify.annotations.Nullable;

/** Every {@link Measure}, added up over published sets. */
@SuppressWarnings("EnumOrdinal") // Arrays, since there are several of these for each network.
public final class Figures {
  private static final Measure[] MEASURES = Measure.values();

  private final double[] sums = new double[MEASURES.length];
  private final long[] terms = new long[MEASURES.length];
  private long sets;

  void add(SolveResult result) {
    sets++;
    for (Measure measure : MEASURES) {
      double value = measure.of(result);
      if (!Double.isNaN(value)) {
        sums[measure.ordinal()] += value;
        terms[measure.ordinal()]++;
      }
    }
  }

  public long sets() {
    return sets;
  }

  /** The mean or total over the sets to which the measure applies; null if there are none. */
  public @Nullable Double get(Measure measure) {
    long count = terms[measure.ordinal()];
    return count == 0 ? null : sums[measure.ordinal()] / (measure.isTotal() ? 1 : count);
  }

  /** The sets to which the measure does not apply. */
  public long without(Measure measure) {
    return sets - terms[measure.ordinal()];
  }
}

package io.backbone.internal.replay.compare;

import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.replay.history.Spill;
import io.backbone.internal.result.SolveResult;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Every {@link Measure} of every set over time, kept on disk and read back in few enough steps to
 * draw. Run 0 is the live processor, and the trials follow.
 */
@SuppressWarnings("EnumOrdinal") // The numbers are stored only for the length of one run.
public final class Timelines implements AutoCloseable {
  public static final int MOST_STEPS = 300;

  private static final Measure[] MEASURES = Measure.values();

  /** The sets of one or more snapshots that lie close in time. */
  public static final class Step {
    private final DoubleSummaryStatistics[] values;
    private final long millis;
    private long snapshots;

    private Step(long millis, int runs) {
      this.millis = millis;
      values = new DoubleSummaryStatistics[runs * MEASURES.length];
      Arrays.setAll(values, i -> new DoubleSummaryStatistics());
    }

    /** The time of its earliest snapshot. */
    public long millis() {
      return millis;
    }

    public long snapshots() {
      return snapshots;
    }

    /** Empty if the run has no set here to which the measure applies. */
    public DoubleSummaryStatistics of(int run, Measure measure) {
      return values[run * MEASURES.length + measure.ordinal()];
    }

    private void add(ByteBuffer measures) {
      snapshots++;
      for (DoubleSummaryStatistics statistics : values) {
        double value = measures.getDouble();
        if (!Double.isNaN(value)) {
          statistics.accept(value);
        }
      }
    }
  }

  private record Extent(int network, long points) {}

  private final SortedStore spill;
  private final int runs;
  private final Map<String, Extent> extents = new HashMap<>();

  public Timelines(Path workDir, int trials) {
    this.spill = Spill.open(workDir);
    this.runs = 1 + trials;
  }

  /** Adds each run's set for a record. An undated snapshot is placed at its arrival. */
  void add(String networkId, long arrival, List<@Nullable SolveResult> sets) {
    SolveResult any = sets.stream().filter(Objects::nonNull).findFirst().orElse(null);
    if (any == null) {
      return;
    }
    Instant stated = any.timestamp();
    long time = stated == null ? arrival : stated.toEpochMilli();
    ByteBuffer point = ByteBuffer.allocate(Long.BYTES + Double.BYTES * runs * MEASURES.length);
    point.putLong(time);
    for (SolveResult set : sets) {
      for (Measure measure : MEASURES) {
        point.putDouble(set == null ? Double.NaN : measure.of(set));
      }
    }
    Extent before = extents.getOrDefault(networkId, new Extent(extents.size(), 0));
    // Keys sort as unsigned numbers, and a time may be before 1970.
    spill.put(key(before.network(), time ^ Long.MIN_VALUE, before.points()), point.array());
    extents.put(networkId, new Extent(before.network(), before.points() + 1));
  }

  public boolean has(String networkId) {
    return extents.containsKey(networkId);
  }

  /** At most {@link #MOST_STEPS}, in the order of time. */
  public List<Step> of(String networkId) {
    Extent extent = extents.get(networkId);
    if (extent == null) {
      return List.of();
    }
    // Equal counts, not equal spans of time: one wrong date would squeeze all else into one step.
    long perStep = (extent.points() + MOST_STEPS - 1) / MOST_STEPS;
    List<Step> steps = new ArrayList<>();
    spill.ascend(
        key(extent.network()),
        key(extent.network() + 1L),
        (key, packed) -> {
          ByteBuffer point = ByteBuffer.wrap(packed);
          long time = point.getLong();
          Step last = steps.isEmpty() ? null : steps.get(steps.size() - 1);
          if (last == null || (last.snapshots >= perStep && time > last.millis)) {
            last = new Step(time, runs);
            steps.add(last);
          }
          last.add(point);
          return true;
        });
    return steps;
  }

  @Override
  public void close() {
    spill.close();
  }

  private static byte[] key(long... numbers) {
    return Spill.CHART_POINTS.key(numbers);
  }
}

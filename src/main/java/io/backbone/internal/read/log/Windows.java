package io.backbone.internal.read.log;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.Numbers;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.text.Notes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;

/** Cuts things that have times into windows [T - span, T), where T is a multiple of the step. */
public final class Windows {
  private record Window(long time, int from, int to) {}

  private Windows() {}

  /** The refusal of a log that nobody has said how to cut. */
  public static InputException unasked(Duration span) {
    return InputException.impossible(
        ("this is a log of %s hours, and merged it would be a network that never existed;"
                + " --window 1h cuts it into snapshots, and --window all merges it")
            .formatted(Numbers.readable(Math.ceil(span.toMillis() / 360_000.0) / 10)));
  }

  /**
   * Sorts the rows, and hands over each window that has any. Windows that overlap are used only
   * where the rows fill them. Windows that do not are all used, so that no row is lost at either
   * end.
   */
  public static <T> void cut(
      List<T> rows,
      ToLongFunction<T> millis,
      Reading reading,
      BiConsumer<Instant, List<T>> snapshots) {
    Duration window = Objects.requireNonNull(reading.options().window());
    long step = Objects.requireNonNullElse(reading.options().step(), window).toMillis();
    rows.sort(Comparator.comparingLong(millis));
    for (Window each :
        windows(
            rows.stream().mapToLong(millis).toArray(), window.toMillis(), step, reading.notes())) {
      snapshots.accept(Instant.ofEpochMilli(each.time()), rows.subList(each.from(), each.to()));
    }
  }

  private static List<Window> windows(long[] times, long span, long step, Notes notes) {
    long first = times[0];
    long last = times[times.length - 1];
    long start = multipleAfter(first + span - 1, step);
    long end = last;
    if (step >= span || start > end) {
      end = multipleAfter(last, step);
      start = step >= span ? multipleAfter(first, step) : end;
    }
    List<Window> windows = new ArrayList<>();
    int from = 0;
    int to = 0;
    long used = 0;
    for (long time = start; time <= end; time += step) {
      int before = to;
      while (to < times.length && times[to] < time) {
        to++;
      }
      while (from < to && times[from] < time - span) {
        from++;
      }
      if (from < to) {
        used += to - Math.max(from, before);
        windows.add(new Window(time, from, to));
      } else if (to < times.length) {
        notes.count("gaps in the log, for which there is no snapshot");
        time = multipleAfter(times[to], step) - step;
      }
    }
    if (used < times.length) {
      notes.say("rows left out that fall in no full window: " + (times.length - used));
    }
    return windows;
  }

  private static long multipleAfter(long time, long step) {
    return (Math.floorDiv(time, step) + 1) * step;
  }
}

package io.backbone.internal.problem.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.oracle.ChangingField;
import java.lang.ref.WeakReference;
import java.util.List;
import org.junit.jupiter.api.Test;

class HistoryTallyTest {
  private final HistoryTally tally = new HistoryTally("field", Settings.DEFAULT);

  private long neighbourhoods() {
    return tally.history().neighbourhoods().stream().mapToLong(List::size).sum();
  }

  @Test
  void snapshotsThatRepeatAddNoNeighbourhoods() {
    List<Snapshot> snapshots = ChangingField.snapshots(30, 4, 0.5, 1);
    snapshots.forEach(tally::add);
    long distinct = neighbourhoods();
    for (int round = 0; round < 100; round++) {
      snapshots.forEach(tally::add);
    }
    assertThat(tally.snapshots()).isEqualTo(404);
    assertThat(neighbourhoods()).isEqualTo(distinct).isGreaterThan(30);
  }

  @Test
  void noSnapshotIsKept() {
    WeakReference<NetworkGraph> added = addOne();
    await()
        .until(
            () -> {
              System.gc();
              return added.get() == null;
            });
    assertThat(neighbourhoods()).isPositive();
  }

  private WeakReference<NetworkGraph> addOne() {
    Snapshot snapshot = ChangingField.snapshots(30, 1, 0, 1).get(0);
    tally.add(snapshot);
    return new WeakReference<>(snapshot.network());
  }

  @Test
  void rulesCannotChangeOnTheWay() {
    Snapshot first = ChangingField.snapshots(30, 1, 0, 1).get(0);
    tally.add(first);
    Overrides twice = Overrides.NONE.with(Option.REDUNDANCY, 2);
    assertThatThrownBy(() -> tally.add(new Snapshot("field", null, first.network(), twice)))
        .hasMessageContaining("redundancy 2 follows redundancy 1");
    assertThat(tally.snapshots()).isEqualTo(1);
  }
}

package io.backbone.internal.monitor.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.kafka.OutputTopic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryIndexTest {
  private static final long NOW = 1_800_000_000_000L;

  @TempDir Path folder;
  private HistoryIndex index;
  private long offset;

  @BeforeEach
  void open() {
    index = HistoryIndex.open(folder);
  }

  @AfterEach
  void close() {
    index.close();
  }

  /** The oracle reads the log backwards for the last thing written that had begun by then. */
  @Test
  void findsTheResultInForceAmongNetworksThatShareAPartitionAndAreRetired() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      List<String> ids = List.of(seed + "n", seed + "n\u0000", seed + "nn");
      Map<String, List<Moment>> logs = new HashMap<>();
      for (int step = 0; step < 60; step++) {
        String id = ids.get(random.nextInt(ids.size()));
        List<Moment> log = logs.computeIfAbsent(id, unused -> new ArrayList<>());
        Moment last = log.isEmpty() ? null : log.get(log.size() - 1);
        boolean alive = last != null && !last.isRetirement();
        if (alive && random.nextInt(7) == 0) {
          log.add(retire(id));
        } else {
          log.add(
              add(id, alive ? last.timeMillis() + random.nextInt(4) : random.nextInt(40) - 20, 1));
        }
      }
      for (Map.Entry<String, List<Moment>> network : logs.entrySet()) {
        List<Moment> newestFirst = new ArrayList<>(network.getValue());
        Collections.reverse(newestFirst);
        for (long time = -22; time <= 100; time++) {
          long at = time == 100 ? Long.MAX_VALUE : time;
          assertThat(index.at(network.getKey(), at))
              .as("seed %d, time %d", seed, at)
              .isEqualTo(newestFirst.stream().filter(one -> one.timeMillis() <= at).findFirst());
        }
      }
    }
  }

  @Test
  void stepsThroughCorrectionsAndOverARetirement() {
    List<Moment> all = new ArrayList<>(List.of(add("n", 5, 1), add("n", 5, 2), add("n", 6, 3)));
    retire("n");
    all.add(add("n", NOW + 1_000, 4));

    for (int i = 0; i < all.size(); i++) {
      assertThat(index.next("n", all.get(i), true)).isEqualTo(all.stream().skip(i + 1).findFirst());
      assertThat(index.next("n", all.get(i), false).orElse(null))
          .isEqualTo(i == 0 ? null : all.get(i - 1));
    }
    assertThat(index.at("n", 5)).hasValue(all.get(1));
    assertThat(index.at("n", NOW + 999).orElseThrow().isRetirement()).isTrue();
  }

  @Test
  void aWrongDateThatWasTakenBackLeavesTheTimelineButAnUndatedResultStays() {
    Moment undated = moment(NOW, 1);
    add("mixed", 10, 1);
    index.addResult("mixed", undated, false);
    add("mixed", 20, 1);
    add("leapt", 10, 1);
    Moment wrong = add("leapt", NOW, 1);
    Moment right = add("leapt", 20, 1);

    assertThat(index.last("mixed")).hasValue(undated);
    assertThat(index.last("leapt")).hasValue(right);
    assertThat(index.of("leapt", wrong.snapshot())).hasValue(wrong);
  }

  @Test
  void listsANodesChangesAroundASnapshotWithoutThoseOfAReplacedPast() {
    List<Moment> moments = new ArrayList<>();
    for (int time = 0; time < 10; time++) {
      moments.add(addChange(time, time % 2 == 0));
    }
    assertThat(changes(moments.get(4), 2)).containsExactly("+6", "-5", "+4", "-3");

    retire("n");
    Moment again = addChange(3, true);
    assertThat(changes(again, 9)).containsExactly("+3", "+2", "-1", "+0");
  }

  @Test
  void knowsAFormerMemberByName() {
    Moment joined = addChange(1, true);
    addChange(2, false);

    List<Member> members = new ArrayList<>();
    index.members("n", members::add);
    assertThat(members).containsExactly(new Member("v", "Müller", joined.snapshot()));
  }

  @Test
  void resultsOfOneTimeKeepTheirOrderWhateverPartitionsTheSnapshotsCameBy() {
    List<Moment> all = new ArrayList<>();
    for (int partition : new int[] {2, 0, 1}) {
      Place at = new Place(0, ++offset);
      all.add(new Moment(at, new Place(partition, 0), Moment.Kind.PUBLISHED, 5, NOW, 1, 1, 1));
      index.addResult("n", all.get(all.size() - 1), true);
    }
    assertThat(Overview.of(index, "n", 0, 9, 9).points()).isEqualTo(all);
  }

  @Test
  void anOverviewIsBoundedAndKeepsTheEndsAndASpike() {
    for (int time = 0; time < 5_000; time++) {
      add("n", time, time == 3_333 ? 99 : 7);
    }
    retire("n");

    Overview whole = Overview.of(index, "n", Long.MIN_VALUE, Long.MAX_VALUE, 50);
    assertThat(whole.thinned()).isTrue();
    assertThat(whole.points().stream().map(Moment::timeMillis).toList())
        .hasSizeBetween(24, 50)
        .isSorted()
        .contains(0L, 3_333L, 4_999L);
    Overview part = Overview.of(index, "n", 100, 149, 50);
    assertThat(part.thinned()).isFalse();
    assertThat(part.points()).hasSize(50);
  }

  @Test
  void outlastsARestartAndForgetsWhatRetentionTook() {
    Moment old = addChange(1, true);
    Moment kept = addChange(2, false);
    try (HistoryIndex ofAnotherInstance = HistoryIndex.open(folder)) {
      assertThat(ofAnotherInstance.last("n")).isEmpty();
    }
    index.close();
    open();

    assertThat(index.checkpoint(OutputTopic.CERTIFICATIONS, 0))
        .hasValue(new HistoryIndex.Checkpoint(kept.certification().offset(), kept.seenMillis()));
    assertThat(index.first("n")).hasValue(old);
    index.prune(
        OutputTopic.CERTIFICATIONS, place -> place.offset() < kept.certification().offset());
    assertThat(index.first("n")).hasValue(kept);
    assertThat(index.set("n", old.snapshot())).isPresent();
    index.prune(OutputTopic.SETS, place -> place.offset() < kept.certification().offset());
    assertThat(index.set("n", old.snapshot())).isEmpty();
    assertThat(changes(kept, 9)).containsExactly("-2");
  }

  /** The files of an open index are what a crash would leave. */
  @Test
  void afterACrashTheCheckpointIsNotAheadOfTheResults(@TempDir Path left) throws IOException {
    Moment kept = add("n", 1, 1);
    close();
    open();
    add("n", 2, 1);
    PathUtils.copyDirectory(folder, left);

    try (HistoryIndex restarted = HistoryIndex.open(left)) {
      Moment last = restarted.last("n").orElseThrow();
      assertThat(restarted.first("n")).hasValue(kept);
      assertThat(restarted.checkpoint(OutputTopic.CERTIFICATIONS, 0))
          .hasValue(new HistoryIndex.Checkpoint(last.certification().offset(), last.seenMillis()));
    }
  }

  @Test
  void aDamagedIndexStartsAnew() throws IOException {
    add("n", 1, 1);
    index.close();
    Files.writeString(folder.resolve("v2/0/CURRENT"), "nonsense");
    open();

    assertThat(index.checkpoint(OutputTopic.CERTIFICATIONS, 0)).isEqualTo(Optional.empty());
    assertThat(add("n", 2, 1)).isEqualTo(index.first("n").orElseThrow());
  }

  private List<String> changes(Moment around, int most) {
    return index.changes("n", "v", around.seenMillis(), most).stream()
        .map(change -> (change.joined() ? "+" : "-") + change.moment().timeMillis())
        .toList();
  }

  private Moment addChange(long time, boolean joins) {
    Moment moment = add("n", time, 1);
    List<String> node = List.of("v");
    index.addSet(
        "n",
        moment.certification(),
        moment.seenMillis(),
        moment.snapshot(),
        new HistoryIndex.Turnover(
            joins ? node : List.of(), joins ? List.of() : node, Map.of("v", "Müller")));
    return moment;
  }

  private Moment add(String id, long time, int size) {
    Moment moment = moment(time, size);
    index.addResult(id, moment, true);
    return moment;
  }

  private Moment moment(long time, int size) {
    Place at = new Place(0, ++offset);
    return new Moment(at, at, Moment.Kind.PUBLISHED, time, NOW + offset, size, size, size);
  }

  private Moment retire(String id) {
    Place at = new Place(0, ++offset);
    index.addRetirement(id, at, NOW + offset);
    return Moment.retirement(at, NOW + offset, NOW + offset);
  }
}

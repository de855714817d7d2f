package io.backbone.internal.monitor.page;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.monitor.metrics.NetworkFigures;
import io.backbone.internal.monitor.metrics.Shortfalls;
import io.backbone.internal.monitor.page.Directory.Side;
import io.backbone.internal.monitor.page.Gist.Changes;
import io.backbone.internal.monitor.page.Gist.Claims;
import io.backbone.internal.monitor.page.Gist.Retired;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

public class DirectoryTest {
  private record Written(String id, Gist gist) {}

  /** The two topics and the look back at each are four readers, which may go in any order. */
  @Test
  void endsWithEachNetworksLastResultHoweverTheReadersInterleave() {
    for (int seed = 0; seed < 2_000; seed++) {
      Random random = new Random(seed);
      List<Written> certifications = new ArrayList<>();
      List<Written> sets = new ArrayList<>();
      Map<String, List<Integer>> sizesSinceRetirement = new HashMap<>();
      for (int offset = 0; offset < 30; offset++) {
        String id = "n" + random.nextInt(4);
        if (random.nextInt(6) == 0) {
          sizesSinceRetirement.remove(id);
          certifications.add(new Written(id, new Retired(at(0, offset), offset)));
          sets.add(new Written(id, new Retired(at(0, offset), offset)));
        } else {
          boolean withheld = random.nextInt(5) == 0;
          sizesSinceRetirement.computeIfAbsent(id, unused -> new ArrayList<>()).add(offset);
          certifications.add(new Written(id, claims(0, offset, withheld)));
          if (!withheld) {
            sets.add(new Written(id, changes(0, offset)));
          }
        }
      }

      Directory directory = new Directory(100);
      List<Deque<Runnable>> readers = new ArrayList<>();
      readers.addAll(readers(directory, Side.CERTIFICATIONS, certifications, random));
      readers.addAll(readers(directory, Side.SETS, sets, random));
      while (directory.isLookingBack() || readers.stream().anyMatch(left -> !left.isEmpty())) {
        Runnable step = readers.get(random.nextInt(4)).poll();
        if (step != null) {
          step.run();
        }
        if (directory.isLookingBack() && readers.get(0).isEmpty() && readers.get(2).isEmpty()) {
          directory.endLookBack();
        }
        for (Listing listing : directory.listings()) {
          assertThat(listing.claims().withheld() ? listing.claims().size() : listing.churn())
              .as("seed %d: both records are of one snapshot", seed)
              .isEqualTo(listing.claims().size());
        }
      }

      Map<String, List<Integer>> found = new HashMap<>();
      for (Listing listing : directory.listings()) {
        List<Integer> sizes =
            directory.history(listing.networkId()).stream().map(SizeHistory.Point::size).toList();
        assertThat(sizes).as("seed %d", seed).endsWith(listing.claims().size());
        found.put(listing.networkId(), sizes);
      }
      assertThat(found).as("seed %d", seed).isEqualTo(sizesSinceRetirement);
    }
  }

  @Test
  void dropsTheStalestWhenFullAndThenRevivesNone() {
    Directory directory = new Directory(40);
    directory.addNewer(Side.CERTIFICATIONS, "retired", new Retired(at(0, 1), 1));
    for (int offset = 2; offset <= 1_000; offset++) {
      directory.addNewer(Side.CERTIFICATIONS, "n" + offset, claims(0, offset, true));
    }
    directory.addOlder(Side.CERTIFICATIONS, "retired", claims(0, 0, true));

    assertThat(directory.hasOverflowed()).isTrue();
    assertThat(directory.listings())
        .hasSizeBetween(37, 40)
        .allMatch(listing -> listing.claims().seenMillis() > 960);
  }

  @Test
  void prefersTheLaterRecordWhenAKeyHasMovedToAnotherPartition() {
    for (int[] order : new int[][] {{1, 2}, {2, 1}}) {
      Directory directory = new Directory(10);
      for (int partition : order) {
        directory.addOlder(Side.CERTIFICATIONS, "n", claims(partition, 10 * partition, false));
        directory.addOlder(Side.SETS, "n", changes(partition, 10 * partition));
      }
      assertThat(directory.find("n").orElseThrow().claims().size()).isEqualTo(20);
    }
  }

  /** Each word is what became of one snapshot. Their topics are read in either order. */
  @ParameterizedTest
  @CsvSource({
    "solved rejected, rejected",
    "rejected solved, solved",
    "rejected, only rejected",
    "solved rejected retired, unknown",
    "rejected retired, unknown",
    "solved retired rejected, only rejected"
  })
  void aRejectionStandsUntilTheNextResultOrRetirement(String outcomes, String expected) {
    for (boolean rejectionsFirst : new boolean[] {true, false}) {
      Directory directory = new Directory(10);
      directory.endLookBack();
      List<String> words = List.of(outcomes.split(" "));
      int rejected = words.indexOf("rejected");
      RecentRejections.Item item =
          new RecentRejections.Item(
              at(0, 0), rejected, "n", "stale", "old", at(0, rejected), false, false);
      if (rejectionsFirst) {
        directory.addRejection(item);
      }
      for (int i = 0; i < words.size(); i++) {
        if (i != rejected) {
          Gist gist = words.get(i).equals("solved") ? claims(0, i, true) : new Retired(at(0, i), i);
          directory.addNewer(Side.CERTIFICATIONS, "n", gist);
        }
      }
      if (!rejectionsFirst) {
        directory.addRejection(item);
      }
      String found =
          directory.standings().stream()
              .map(
                  one ->
                      one.latest() == null
                          ? "only rejected"
                          : one.rejection() == null ? "solved" : "rejected")
              .findAny()
              .orElse("unknown");
      assertThat(found).isEqualTo(expected);
    }
  }

  @Test
  void noNetworkIsSaidToBeUnknownWhileEarlierResultsAreRead() {
    Directory directory = new Directory(10);
    assertThat(directory.whyNoResult("n").response().status()).isEqualTo(503);
    directory.endLookBack();
    assertThat(directory.whyNoResult("n").response().status()).isEqualTo(404);
  }

  /** The look back from a random point of the topic, then the follower from the same point. */
  private static List<Deque<Runnable>> readers(
      Directory directory, Side side, List<Written> topic, Random random) {
    int start = random.nextInt(topic.size() + 1);
    Deque<Runnable> older = new ArrayDeque<>();
    Deque<Runnable> newer = new ArrayDeque<>();
    for (Written record : topic.subList(0, start)) {
      older.push(() -> directory.addOlder(side, record.id(), record.gist()));
    }
    for (Written record : topic.subList(start, topic.size())) {
      newer.add(() -> directory.addNewer(side, record.id(), record.gist()));
    }
    return List.of(older, newer);
  }

  private static Position at(int partition, int offset) {
    return new Position("topic", partition, offset);
  }

  @Test
  void aListingGivesTheGaugesAllThatTheRecordsSay() {
    Position at = at(0, 7);
    Shortfalls lacks = new Shortfalls(2, 3, 4, 5, 6);
    NetworkFigures figures =
        new Listing("n", claims(0, 7, false), new Changes(at, 7, at, 1, lacks)).figures();

    assertThat(figures.checkedBound()).isEqualTo(0.5);
    assertThat(figures.shortfalls()).isEqualTo(lacks);
  }

  /** The offset serves as time, size and churn too, so that a test can tell records apart. */
  public static Claims claims(int partition, int offset, boolean withheld) {
    Position at = at(partition, offset);
    return new Claims(
        at,
        offset,
        at,
        offset,
        99,
        99,
        offset,
        offset,
        1,
        0.5,
        1.0 * offset,
        false,
        !withheld,
        withheld);
  }

  static Changes changes(int partition, int offset) {
    return new Changes(
        at(partition, offset), offset, at(partition, offset), offset, Shortfalls.NONE);
  }
}

package io.backbone.internal.read.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.internal.read.Read;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.draft.Times;
import io.backbone.internal.read.text.Notes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinkLogTest {
  @Test
  void overlappingWindowsAreFullAndTakeTheWorseDirection() {
    Read read =
        Read.of(
            """
            time,src,dst,pdr
            2026-01-01 10:40,b,a,0.2
            2026-01-01 10:00,a,b,1
            2026-01-01 11:00,b,c,0.5
            2026-01-01 11:35,c,d,1
            """,
            Read.windows(60, 30));
    assertThat(timeline(read))
        .containsExactly(
            "2026-01-01T11:00:00Z a b | a-b:0.2", "2026-01-01T11:30:00Z a b c | a-b:0.2 b-c:0.5");
    assertThat(read.said()).contains("fall in no full window: 1", "read as UTC");
  }

  @Test
  void theLastStatusCountsAndGapsYieldNoSnapshot() {
    Read read =
        Read.of(
            """
            Date;Time;From;To;Status
            01/02/2026;10:00;a;b;up
            01/02/2026;10:10;a;b;down
            13/02/2026;10:00;a;b;down
            13/02/2026;10:10;a;b;up
            """,
            Read.windows(60, 60));
    assertThat(timeline(read))
        .containsExactly("2026-02-01T11:00:00Z a b |", "2026-02-13T11:00:00Z a b | a-b");
    assertThat(read.said()).contains("gaps in the log");
  }

  @Test
  void agreesWithScanningEveryWindow() {
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed);
      int window = 1 + random.nextInt(20);
      int step = 1 + random.nextInt(20);
      int[] minutes = random.ints(30, 0, 400).toArray();
      minutes[0] = 3;
      minutes[1] = 405;
      StringBuilder log = new StringBuilder("time,from,to\n");
      for (int i = 0; i < minutes.length; i++) {
        minutes[i] = Math.max(3, minutes[i]);
        log.append(Instant.ofEpochSecond(60L * minutes[i])).append(",hub,").append(i).append('\n');
      }
      List<String> expected = new ArrayList<>();
      for (int end = 0; end < 450; end += step) {
        TreeSet<Integer> rows = new TreeSet<>();
        for (int i = 0; i < minutes.length; i++) {
          if (minutes[i] >= end - window && minutes[i] < end) {
            rows.add(i);
          }
        }
        if (!rows.isEmpty() && (step >= window || (end - window >= 3 && end <= 405))) {
          String ids = rows.toString().replaceAll("[\\[\\],]", "");
          expected.add(Instant.ofEpochSecond(60L * end) + " " + ids + " hub");
        }
      }
      assertThat(timeline(Read.of(log.toString(), Read.windows(window, step))))
          .map(line -> line.substring(0, line.indexOf(" |")))
          .as("seed %d", seed)
          .isEqualTo(expected);
    }
  }

  @Test
  void refusesDatesThatCouldBeEitherOrder() {
    assertThat(Read.of("date,from,to\n01/02/2026,a,b\n", Read.windows(60, 60)).fault())
        .startsWith("f:2:")
        .contains("--date-order");
  }

  @Test
  void readsASpreadsheetsDayNumbersOnlyIfTheWholeColumnHasThem() {
    assertThat(timeline(Read.of("date,from,to\n46023.5,a,b\n", Read.windows(60, 60))))
        .containsExactly("2026-01-01T13:00:00Z a b | a-b");
    assertThat(timeline(Read.of("time,from,to\n0,a,b\n46023,a,b\n", Read.windows(60, 60))))
        .allMatch(line -> line.startsWith("1970-01-01"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-14T15:09:00Z",
        "2026-03-14 15:09",
        "2026-03-14T16:09:00.000+01:00",
        "2026-03-14T10:09:00-0500",
        "2026-03-14T16:09+01:00[Europe/Rome]",
        "2026/3/14 15:09:00 UTC",
        "20260314T150900Z",
        "20260314150900",
        "14.03.2026 15:09",
        "14/03/26 15:09",
        "3/14/2026 3:09\u202fPM",
        "14-Mar-2026 15:09:00",
        "March 14, 2026 at 3:09 pm",
        "Sat, 14 Mar 2026 15:09:00 GMT",
        "1773500940",
        "1773500940000",
        "1773500940000000000",
        "1.77350094E+9"
      })
  void readsOneTimeHoweverItIsSpelled(String text) {
    assertThat(new Times(Read.PLAIN, new Notes()).parse(text)).isEqualTo("2026-03-14T15:09:00Z");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"yesterday", "2026-13-01", "2026-01-01 25:00", "1e99", "2026-01-01 10:00 CET"})
  void refusesWhatIsNoTime(String text) {
    assertThatThrownBy(() -> new Times(Read.PLAIN, new Notes()).parse(text))
        .hasMessageContaining(text);
  }

  @Test
  void takesTheUsersZoneAndOrder() {
    ReadOptions options = Read.flags("--time-zone Europe/Rome --date-order MDY");
    assertThat(new Times(options, new Notes()).parse("07/01/2026 12:00"))
        .isEqualTo("2026-07-01T10:00:00Z");
  }

  private static List<String> timeline(Read read) {
    assertThat(read.faults).isEmpty();
    return read.snapshots.stream()
        .map(snapshot -> snapshot.timestamp() + " " + Read.describe(snapshot.network()))
        .toList();
  }
}

package io.backbone.internal.solver.assign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.engine.Memory;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import io.backbone.oracle.Networks;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AssignmentsTest {
  private static final Settings PLAIN =
      Settings.DEFAULT.with(Option.ASSIGNMENTS, true).with(Option.MAX_LINK_LOSS, 1.0);
  private static final Settings ROOTED = PLAIN.with(Option.TO_GATEWAY, true);
  private static final String DETOUR = "gw:gateway gw-a@0.05 gw-r@1 r-a@1 r-z@1";

  @Test
  void aPoorLinkGivesWayToABetterPathThroughMembers() {
    assertThat(solve(DETOUR, null, ROOTED).result().assignments())
        .containsEntry("a", "r")
        .containsEntry("r", "gw");
  }

  @Test
  void theHopLimitComesBeforeQuality() {
    Settings twoHops = PLAIN.with(Option.MAX_HOPS, 2);
    assertThat(solve(DETOUR, null, twoHops).result().assignments()).containsEntry("a", "r");
    assertThat(solve(DETOUR + " a-y@1", null, twoHops).result().assignments())
        .containsEntry("a", "gw")
        .containsEntry("y", "a");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void jitterKeepsAServerAndAFailingLinkDoesNot(boolean rooted) {
    String network = "p:gateway q:gateway x-p@%s x-q@%s";
    Settings settings = rooted ? ROOTED : PLAIN;
    Memory first = solve(network.formatted(0.8, 0.7), null, settings).memory();
    assertThat(solve(network.formatted(0.65, 0.85), first, settings).result().assignments())
        .containsEntry("x", "p");
    assertThat(solve(network.formatted(0.2, 0.85), first, settings).result().assignments())
        .containsEntry("x", "q");
  }

  @Test
  void redundancyNamesTheOtherMembersInReach() {
    SolveResult result =
        solve("p:pinned q:pinned p-q x-p@0.5 x-q@0.9", null, PLAIN.with(Option.REDUNDANCY, 2))
            .result();
    assertThat(result.assignments()).containsEntry("x", "q");
    assertThat(result.backups())
        .isEqualTo(Map.of("p", List.of("q"), "q", List.of("p"), "x", List.of("p")));
  }

  @Test
  void aNodesOwnCapacityWinsAndAsFewAsPossibleAreLeftOut() {
    SolveResult result =
        solve(
                "hub#2 hub-a hub-b hub-c a:excluded b:excluded c:excluded",
                null,
                PLAIN.with(Option.CAPACITY, 1))
            .result();
    assertThat(result.leftOut()).containsExactly("c");
    assertThat(result.assignments()).isEqualTo(Map.of("hub", "hub", "a", "hub", "b", "hub"));
    assertThat(result.certification().checkedOptimal()).isTrue();
  }

  @Test
  void underACapacityTheLinksTogetherAreTheBestOfAllSeatings() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      double[][] quality = new double[6][3];
      StringBuilder text = new StringBuilder("m0:pinned m1:pinned m2:pinned");
      for (int client = 0; client < 6; client++) {
        for (int member = 0; member < 3; member++) {
          quality[client][member] = (1 + random.nextInt(10)) / 10.0;
          text.append(" c%d-m%d@%s".formatted(client, member, quality[client][member]));
        }
      }
      Map<String, String> servers =
          solve(text.toString(), null, PLAIN.with(Option.CAPACITY, 2)).result().assignments();
      double sum =
          IntStream.range(0, 6)
              .mapToDouble(c -> 1 / quality[c][servers.get("c" + c).charAt(1) - '0'])
              .sum();
      assertThat(sum)
          .as("seed %d", seed)
          .isCloseTo(leastTransmissions(quality, 0, new int[3]), within(0.01));
    }
  }

  private static double leastTransmissions(double[][] quality, int client, int[] load) {
    double least = client == quality.length ? 0 : Double.POSITIVE_INFINITY;
    for (int member = 0; client < quality.length && member < load.length; member++) {
      if (load[member]++ < 2) {
        least =
            Math.min(
                least, 1 / quality[client][member] + leastTransmissions(quality, client + 1, load));
      }
      load[member]--;
    }
    return least;
  }

  private static CheckedResult solve(String network, Memory memory, Settings settings) {
    return Engine.solve(
        new Snapshot("n", null, Networks.of(network), Overrides.NONE),
        memory,
        settings,
        Control.repeatable(1));
  }
}

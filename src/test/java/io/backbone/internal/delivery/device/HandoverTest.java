package io.backbone.internal.delivery.device;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.delivery.device.DeviceRole.Told;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class HandoverTest {
  private static final Duration PATIENCE = Duration.ofSeconds(1000);

  private final Map<String, Told> broker = new TreeMap<>();
  private Instant now = Instant.parse("2026-01-01T00:00:00Z");
  private Handover handover = new Handover("net", PATIENCE);

  @Test
  void membersJoinThenNodesMoveThenMembersLeaveAndOnlyChangesGo() {
    handover = new Handover("net", Duration.ZERO);
    assertThat(want("a:a", "b:a", "c:a", "d:d", "e:d")).containsExactly("+a", "+d", "b", "c", "e");
    assertThat(want("a:c", "b:c", "c:c", "d:d")).containsExactly("+c", "b", "clear e", "a");
    assertThat(want("a:c", "b:c", "c:c", "d:d")).isEmpty();
    assertThat(want()).containsExactly("clear a", "clear b", "clear c", "clear d");
    assertThat(handover.nodes()).isEmpty();
  }

  @Test
  void aMemberLeavesOnceAllThatJoinHaveReported() {
    want("a:a", "b:a", "c:a", "d:a");
    report("a", true);
    assertThat(want("a:b", "b:b", "c:c", "d:c")).containsExactly("+b", "+c");
    assertThat(report("b", true)).isEmpty();
    assertThat(report("c", false)).isEmpty();
    assertThat(handover.status(now).awaitingRelease()).isOne();
    assertThat(handover.status(now).apart()).extracting(each -> each.node()).containsExactly("c");
    assertThat(report("c", true)).containsExactly("d", "a");
    assertThat(handover.isSettled()).isTrue();
  }

  @Test
  void neitherSilenceNorNewerResultsNorRestartsHoldAMemberForLongerThanTheyMay() {
    want("a:a", "b:a", "c:a");
    report("a", true);
    want("a:b", "b:b", "c:b");
    now = now.plus(PATIENCE).minusSeconds(1);
    restart();
    assertThat(want("a:b", "b:b", "c:b")).isEmpty();
    now = now.plusSeconds(1);
    assertThat(send()).containsExactly("c", "a");

    assertThat(want("a:c", "b:c", "c:c")).containsExactly("+c");
    now = now.plus(PATIENCE).minusSeconds(1);
    assertThat(want("a:a", "b:a", "c:a")).containsExactly("+a");
    now = now.plusSeconds(1);
    assertThat(send()).containsExactly("b");
  }

  @Test
  void aBrokerThatHasLostItsMessagesGetsThemAgainWithNobodyReleased() {
    want("a:a", "b:a");
    report("a", true);
    want("a:b", "b:b");
    broker.clear();
    handover.found(Map.of(), now);
    assertThat(want("a:b", "b:b")).containsExactly("+a", "+b");
    assertThat(report("b", true)).containsExactly("a");
  }

  /** On a ring, every node is a member or next to one, by what the devices have really done. */
  @Test
  void slowDevicesKeepTheCoverThroughAnyResults() {
    int ring = 12;
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed);
      broker.clear();
      handover = new Handover("net", PATIENCE);
      Map<String, Deque<Boolean>> inboxes = new HashMap<>();
      boolean[] acts = new boolean[ring];
      boolean covered = false;
      for (int step = 0; step < 900; step++) {
        now = now.plusSeconds(1);
        if (step == 0 || (covered && step < 600 && random.nextInt(12) == 0)) {
          handover.want(randomCover(ring, random), true);
        }
        for (Handover.Change change : handover.next(now)) {
          handover.sent(change);
          inboxes
              .computeIfAbsent(change.node(), node -> new ArrayDeque<>())
              .add(change.told().role().member());
        }
        for (int v = 0; v < ring; v++) {
          Deque<Boolean> inbox = inboxes.getOrDefault("n" + v, new ArrayDeque<>());
          if (!inbox.isEmpty() && random.nextInt(2 + v) == 0) {
            acts[v] = inbox.removeFirst();
            handover.report("n" + v, acts[v], false);
          }
        }
        boolean covers = true;
        for (int v = 0; v < ring; v++) {
          covers &= acts[v] || acts[(v + 1) % ring] || acts[(v + ring - 1) % ring];
        }
        assertThat(covers || !covered).as("seed %d, step %d", seed, step).isTrue();
        covered |= covers && inboxes.values().stream().allMatch(Deque::isEmpty);
      }
      assertThat(covered).isTrue();
      assertThat(handover.status(now).apartCount()).as("seed " + seed).isZero();
      assertThat(handover.isSettled()).as("seed " + seed).isTrue();
    }
  }

  private static Map<String, DeviceRole> randomCover(int ring, Random random) {
    int shift = random.nextInt(3);
    Map<String, DeviceRole> roles = new HashMap<>();
    for (int v = 0; v < ring; v++) {
      int server = ((v + shift) / 3 * 3 + 1 - shift + ring) % ring;
      roles.put("n" + v, new DeviceRole(server == v, "n" + server, List.of()));
    }
    return roles;
  }

  private void restart() {
    handover = new Handover("net", PATIENCE);
    Map<String, Told> parsed = new HashMap<>();
    broker.forEach((node, told) -> parsed.put(node, Told.parse(told.bytes())));
    handover.found(parsed, now);
  }

  /** Each is a node and its server. A member serves itself. */
  private List<String> want(String... nodes) {
    Map<String, DeviceRole> roles = new HashMap<>();
    for (String node : Set.of(nodes)) {
      String[] parts = node.split(":");
      roles.put(parts[0], new DeviceRole(parts[0].equals(parts[1]), parts[1], List.of()));
    }
    handover.want(roles, true);
    return send();
  }

  private List<String> report(String node, boolean member) {
    handover.report(node, member, false);
    return send();
  }

  private List<String> send() {
    List<String> sent = new ArrayList<>();
    for (List<Handover.Change> batch; !(batch = handover.next(now)).isEmpty(); ) {
      for (Handover.Change change : batch) {
        Told told = change.told();
        broker.compute(change.node(), (node, old) -> told);
        sent.add((told == null ? "clear " : told.role().member() ? "+" : "") + change.node());
        handover.sent(change);
      }
    }
    return sent;
  }
}

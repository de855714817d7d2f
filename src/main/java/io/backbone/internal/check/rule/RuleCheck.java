package io.backbone.internal.check.rule;

import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.check.fault.NodeFinder;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.SolveResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a set against every rule in force, and then what a result says of it. */
public final class RuleCheck {
  public final Needs needs;
  private final NetworkGraph network;
  private final Settings settings;
  private final List<Verifier> verifiers = new ArrayList<>();
  private final @Nullable CapacityVerifier capacity;
  private final @Nullable SurvivalVerifier survival;

  /** A new rule gets its line here. */
  public RuleCheck(NetworkGraph network, Settings settings) {
    this.network = network;
    this.settings = settings;
    needs = new Needs(network, settings);
    capacity = settings.hasCapacities(network) ? new CapacityVerifier(needs) : null;
    survival = settings.survivable() ? new SurvivalVerifier(needs, certain()) : null;
    verifiers.add(new CoverVerifier(needs));
    if (settings.rooted()) {
      verifiers.add(new GatewayVerifier(needs));
    }
    if (needs.joinsMembers()) {
      verifiers.add(new ConnectionVerifier(needs));
    }
    Stream.of(capacity, survival).filter(Objects::nonNull).forEach(verifiers::add);
  }

  private boolean isCapped() {
    return settings.maxMembers() > 0;
  }

  private boolean[] certain() {
    return needs.marked(v -> needs.isNeedy(v) && (capacity == null || !capacity.isCrowded(v)));
  }

  /** Checks a set that comes with no claims. Under a cap it need serve nobody. */
  public void checkSet(boolean[] members, Faults faults) {
    check(
        members,
        isCapped() ? needs.marked(v -> true) : roomless(),
        (v, fault) -> faults.add(fault, network.id(v)),
        faults);
  }

  /** Tells of each node for which a rule fails, with its first fault. */
  public void forEachUnserved(boolean[] members, BiConsumer<Integer, String> action) {
    check(members, roomless(), action::accept, new Faults());
  }

  private boolean[] roomless() {
    return needs.marked(v -> capacity != null && capacity.isRoomless(v));
  }

  private void check(
      boolean[] members, boolean[] excused, Verifier.Failures failures, Faults faults) {
    boolean[] owed =
        needs.marked(v -> !excused[v] && (isCapped() ? needs.canServe(v) : needs.isNeedy(v)));
    boolean[] failed = new boolean[owed.length];
    for (Verifier verifier : verifiers) {
      // A node's first fault is the one to mend.
      verifier.check(
          members,
          owed,
          (v, fault) -> {
            if (!failed[v]) {
              failed[v] = true;
              failures.at(v, fault);
            }
          },
          faults);
    }
    if (isCapped() && count(members) > settings.maxMembers()) {
      faults.add(
          "the set has %d members, but at most %d are allowed"
              .formatted(count(members), settings.maxMembers()));
    }
  }

  /** Checks the set and the result's lists. Returns the nodes that it leaves out. */
  public boolean[] checkResult(boolean[] members, SolveResult result, Faults faults) {
    boolean[] leftOut = leftOut(members, result, faults);
    checkNames(
        "uncovered", result.uncovered(), v -> needs.isNeedy(v) && !needs.canServe(v), faults);
    checkNames(
        "belowRedundancy",
        result.belowRedundancy(),
        v -> needs.canServe(v) && needs.demands[v] < settings.redundancy(),
        faults);
    checkNames("leftOut", result.leftOut(), v -> leftOut[v], faults);
    boolean[] single =
        survival == null
            ? new boolean[members.length]
            : survival.singlePoints(needs.marked(needs::isNeedy));
    checkNames("singlePointsOfFailure", result.singlePointsOfFailure(), v -> single[v], faults);
    if (!result.formatVersion().isBefore(FormatVersion.V3)) {
      checkNames(
          "isolatedMembers",
          result.isolatedMembers(),
          v -> members[v] && needs.graph.degree(v) == 0,
          faults);
    }
    if (settings.connected() || result.parts() != null) {
      faults.expect("parts", result.parts(), ConnectionVerifier.parts(needs.graph, members));
    }
    new AssignmentCheck(needs, members, faults)
        .check(result, v -> needs.canServe(v) && !leftOut[v]);
    return leftOut;
  }

  /**
   * Where nodes compete for room, or must reach each other, the set does not settle which are left
   * out. The result then says so, and the rules must hold for all others.
   */
  private boolean[] leftOut(boolean[] members, SolveResult result, Faults faults) {
    boolean[] leftOut = new boolean[members.length];
    if (capacity != null || (isCapped() && survival != null && needs.joinsMembers())) {
      boolean[] stated = NodeFinder.mark(network, result.leftOut(), "leftOut", new Faults());
      boolean[] plausible =
          needs.marked(
              v ->
                  stated[v]
                      && needs.canServe(v)
                      && (isCapped() || (capacity != null && capacity.isCrowded(v))));
      boolean[] roomless = roomless();
      leftOut = isCapped() || count(plausible) == count(roomless) ? plausible : roomless;
    }
    boolean[] found = leftOut;
    check(
        members,
        leftOut.clone(),
        isCapped() ? (v, fault) -> found[v] = true : (v, fault) -> faults.add(fault, network.id(v)),
        faults);
    return found;
  }

  /** The list must name exactly these nodes. */
  private void checkNames(String list, List<String> ids, IntPredicate belongs, Faults faults) {
    Faults inList = faults.in(list);
    boolean[] named = NodeFinder.mark(network, ids, list, inList);
    for (int v = 0; v < named.length; v++) {
      if (named[v] != belongs.test(v)) {
        inList.add(list + (named[v] ? " wrongly names nodes" : " leaves out nodes"), network.id(v));
      }
    }
  }

  /** Whether a set that leaves out these nodes serves as many as it could without a cap. */
  public boolean servesAll(boolean[] leftOut) {
    return !isCapped() || count(leftOut) == count(roomless());
  }

  /** What a bound on the cost of a set that serves all may rest on. */
  public Needs.Promise promiseToAll() {
    boolean[] certain = certain();
    int[] demands = needs.demands.clone();
    boolean[] farSighted =
        settings.connected() && settings.rooted()
            ? ConnectionVerifier.farSighted(needs, certain)
            : null;
    Arrays.setAll(
        demands,
        v -> !certain[v] ? 0 : Math.max(demands[v], farSighted != null && farSighted[v] ? 1 : 0));
    return new Needs.Promise(demands, certain, false);
  }

  /** What a bound on the nodes that a capped set leaves out may rest on. */
  public Needs.Promise promiseToTheServed() {
    return new Needs.Promise(needs.demands, needs.marked(needs::canServe), true);
  }

  /** The members of every set that serves all, but for the pinned ones. */
  public boolean[] forced() {
    boolean[] forced = new boolean[network.nodeCount()];
    verifiers.forEach(verifier -> verifier.force(forced));
    return forced;
  }

  /**
   * How many of a separator's nodes are members if the node is served; 0 if they do not separate.
   */
  public int demandOf(int node, Flood separator, Needs.Promise promise) {
    return !promise.certain()[node]
        ? 0
        : verifiers.stream()
            .mapToInt(verifier -> verifier.demandOf(node, separator, promise))
            .max()
            .orElse(0);
  }

  /** The clients for which a member has room, beyond those that are sure to fill it. */
  public int room(int member, Needs.Promise promise) {
    return capacity != null && !promise.capped() && capacity.isFull(member)
        ? 0
        : needs.capacity(member);
  }

  public static int count(boolean[] marked) {
    int count = 0;
    for (boolean each : marked) {
      count += each ? 1 : 0;
    }
    return count;
  }
}

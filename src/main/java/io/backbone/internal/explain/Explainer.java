package io.backbone.internal.explain;

import io.backbone.internal.check.Checker;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.rules.Rules;
import io.backbone.internal.solver.rules.model.Kernel;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.Reach;
import io.backbone.internal.solver.rules.model.Rooting;
import io.backbone.internal.solver.rules.model.Row;
import io.backbone.internal.solver.rules.model.Selection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Explains the members of one result, under the rules that it was solved with. For one thread.
 *
 * <p>The rows that a failure leaves unmet, and the paths that it breaks, narrow down who could take
 * the member's place. On a small network the rules' judges then try each of those. On a large one
 * their trackers do, which look only so far, and so may take a member for needed or miss a
 * replacement.
 */
public final class Explainer {
  private static final int SMALL_NETWORK = 150;
  private static final int SIGHT = 1_500;

  private final NetworkGraph network;
  private final List<String> ids;
  private final Problem problem;
  private final Reach reach;
  private final boolean[] members;
  private final boolean[] served;
  private final boolean competing;
  private final List<Supply> supplies = new ArrayList<>();
  private final Selection set;

  private Explainer(NetworkGraph network, Settings settings, List<String> ids) {
    this.network = network;
    this.ids = ids;
    members = new boolean[network.nodeCount()];
    ids.forEach(id -> members[node(id)] = true);
    Rules rules = new Rules(network, settings);
    problem = settings.maxMembers() > 0 ? rules.withinCap() : rules.servingAll();
    reach = problem.reach;
    served = problem.served(members);
    competing = rules.hasCapacities();
    // Where nodes compete for seats, another may be served in a node's place.
    boolean[] kept = Indexed.marked(served.length, v -> served[v] && rules.demand(v) > 0);
    boolean joined = settings.connected() || (settings.survivable() && !settings.rooted());
    supplies.add(
        new Supply(
            reach,
            settings.rooted() ? Rooting.GATEWAYS : joined ? Rooting.REGIONS : Rooting.NONE,
            members,
            kept));
    if (settings.rooted() && joined) {
      supplies.add(new Supply(reach, Rooting.REGIONS, members, new boolean[kept.length]));
    }
    set = new Selection(problem, members, Kernel.whole(problem).usable());
    set.focus(new int[0], SIGHT);
  }

  /** {@code asSent} is the result's snapshot, which still has its weak links. */
  public static Explainer of(NetworkGraph asSent, SolveResult result) {
    return new Explainer(
        Checker.solvedGraph(asSent, result), result.settings(), result.dominatingSet());
  }

  /** By member, in ID order. */
  public Map<String, MemberExplanation> explainAll() {
    return explainUntil(() -> false);
  }

  /** The same, but only of the members that it comes to before it is told to stop. */
  public Map<String, MemberExplanation> explainUntil(BooleanSupplier stop) {
    Map<String, MemberExplanation> all = new LinkedHashMap<>();
    for (int i = 0; i < ids.size() && !stop.getAsBoolean(); i++) {
      all.put(ids.get(i), explain(ids.get(i)));
    }
    return all;
  }

  /** Throws an {@link InputException} if the node is no member. */
  public MemberExplanation explain(String id) {
    int member = node(id);
    if (!members[member]) {
      throw InputException.impossible("node " + UserText.quote(id) + " is no member");
    }
    List<int[]> lost = supplies.stream().map(supply -> supply.fail(member)).toList();
    List<Row> unmet = unmetWithout(member);
    boolean needed =
        reach.isGateway(member)
            || lost.stream().anyMatch(nodes -> nodes.length > 0)
            || !holds(member, -1);
    int[] replacements =
        needed && !reach.isGateway(member) ? replacements(member, lost, unmet) : new int[0];
    supplies.forEach(Supply::mend);
    IntStream unseated =
        unmet.stream()
            .filter(row -> needed && row.counted() == Row.Counted.SERVER)
            .mapToInt(Row::owner);
    IntStream strands = IntStream.concat(Arrays.stream(lost.get(0)), unseated);
    return new MemberExplanation(
        idsOf(strands.filter(v -> v != member && served[v]).sorted().distinct()),
        needed,
        idsOf(Arrays.stream(replacements)));
  }

  /** The rows around a member that its failure leaves unmet, of nodes that were served. */
  private List<Row> unmetWithout(int member) {
    int before = set.rows.unmetCount();
    set.drop(member);
    List<Row> unmet = new ArrayList<>();
    for (int i = before; i < set.rows.unmetCount(); i++) {
      Row row = set.rows.row(set.rows.unmet(i));
      if (served[row.owner()]) {
        unmet.add(row);
      }
    }
    set.add(member);
    set.catchUpTo(before);
    return unmet;
  }

  private int[] replacements(int member, List<int[]> lost, List<Row> unmet) {
    List<Row> certain =
        unmet.stream()
            .filter(
                row -> row.counted() == Row.Counted.MEMBERS && row.reason() != Row.Reason.CAUTION)
            .toList();
    int broken =
        IntStream.range(0, lost.size()).filter(i -> lost.get(i).length > 0).findFirst().orElse(-1);
    IntStream candidates;
    if (!certain.isEmpty()) {
      candidates = Arrays.stream(certain.get(0).nodes());
    } else if (broken >= 0) {
      candidates = supplies.get(broken).couldServe(lost.get(broken)[0]);
    } else if (members.length <= SMALL_NETWORK) {
      candidates = IntStream.range(0, members.length);
    } else {
      candidates =
          Arrays.stream(reach.inReach(member, v -> true))
              .flatMap(v -> Arrays.stream(reach.inReach(v, u -> true)));
    }
    return candidates
        .filter(v -> !members[v] && reach.allowed(v))
        .sorted()
        .distinct()
        .filter(
            v -> certain.stream().allMatch(row -> Arrays.stream(row.nodes()).anyMatch(u -> u == v)))
        .filter(
            v -> supplies.stream().allMatch(supply -> supply.isRestoredBy(v)) && holds(member, v))
        .toArray();
  }

  /**
   * Whether the set serves all that it did with the replacement, or with -1 none, for the member.
   */
  private boolean holds(int member, int replacement) {
    if (members.length <= SMALL_NETWORK) {
      boolean[] swapped =
          Indexed.marked(members.length, v -> v == replacement || (members[v] && v != member));
      boolean[] now = problem.served(swapped);
      return problem.allows(swapped)
          && (competing
              ? Indexed.count(now) >= Indexed.count(served)
              : IntStream.range(0, now.length).allMatch(v -> now[v] || !served[v]));
    }
    int unmet = set.rows.unmetCount();
    boolean joins = replacement >= 0 && set.mayAdd(replacement);
    if (joins) {
      set.add(replacement);
    }
    boolean spare = (joins || replacement < 0) && set.dropIfSpare(member);
    if (spare) {
      set.add(member);
    }
    if (joins) {
      set.drop(replacement);
    }
    set.catchUpTo(unmet);
    return spare;
  }

  private List<String> idsOf(IntStream nodes) {
    return nodes.mapToObj(network::id).toList();
  }

  private int node(String id) {
    int node = network.indexOf(id);
    if (node < 0) {
      throw InputException.impossible("the network has no node " + UserText.quote(id));
    }
    return node;
  }
}

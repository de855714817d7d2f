package io.backbone.internal.check;

import io.backbone.internal.check.bound.BoundCheck;
import io.backbone.internal.check.fault.Fault;
import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.check.fault.NodeFinder;
import io.backbone.internal.check.rule.RuleCheck;
import io.backbone.internal.graph.Link;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.BoundSource;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.Coverage;
import io.backbone.internal.result.SolveResult;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Checks a result against its network, in near-linear time and with none of the solver's code.
 *
 * <p>Each method returns each kind of fault once, and an empty list when all holds. The part of a
 * lower bound above the witness and the proof rests on the solver's word: it is checked only
 * against the cost and the rest of the record.
 */
public final class Checker {
  private Checker() {}

  /** Checks every claim that needs no earlier result. {@code asSent} still has its weak links. */
  public static List<Fault> faults(NetworkGraph asSent, SolveResult result) {
    Faults faults = new Faults();
    Settings settings = result.settings();
    NetworkGraph network = solvedGraph(asSent, result, faults);
    boolean[] members = NodeFinder.mark(network, result.dominatingSet(), "the set", faults);
    RuleCheck rules = new RuleCheck(network, settings);
    boolean[] leftOut = rules.checkResult(members, result, faults);
    ChangeCheck.checkAgainstSet(network, members, result, faults);
    Certification claim = result.certification();
    boolean servesAll = rules.servesAll(leftOut);
    BoundCheck bounds = new BoundCheck(rules, faults);
    bounds.checkCost(claim, servesAll);
    Coverage coverage = claim.coverage();
    if ((coverage != null) != (settings.maxMembers() > 0)) {
      faults.in("coverage").add("coverage must be stated when members are capped, and only then");
    } else if (coverage != null) {
      bounds.checkCoverage(
          coverage,
          RuleCheck.count(rules.promiseToTheServed().certain()) - RuleCheck.count(leftOut));
    }
    if (!servesAll && !claim.provedBy().stream().allMatch(BoundSource::isCheckable)) {
      faults.in("provedBy").add("provedBy names means that hold only for sets that serve all");
    }
    VerdictCheck.check(VerdictCheck.costOf(network, members), settings, claim, faults);
    MeansCheck.check(network, result, faults);
    SpareCheck.check(rules, members, result, faults);
    return faults.list();
  }

  /** Checks the certification of a set that was withheld, taking its stated cost on trust. */
  public static List<Fault> withheldFaults(NetworkGraph asSent, SolveResult result) {
    Faults faults = new Faults();
    NetworkGraph network = solvedGraph(asSent, result, faults);
    Certification claim = result.certification();
    new BoundCheck(new RuleCheck(network, result.settings()), faults).checkCost(claim, true);
    VerdictCheck.check(claim.cost(), result.settings(), claim, faults);

    MeansCheck.check(network, result, faults);
    return faults.list();
  }

  /** Checks a set that comes with no claims, such as a PACE solution. */
  public static List<Fault> setFaults(
      NetworkGraph asSent, Settings settings, Collection<String> set) {
    Faults faults = new Faults();
    NetworkGraph network = SolvedGraph.rebuild(asSent, settings, List.of(), faults);
    boolean[] members = NodeFinder.mark(network, set, "the set", faults);
    new RuleCheck(network, settings).checkSet(members, faults);
    return faults.list();
  }

  /** By ID, why a rule fails for each node that a set leaves unserved. A cap excuses none. */
  public static Map<String, String> unserved(
      NetworkGraph asSent, Settings settings, List<Link> heldLinks, Collection<String> set) {
    Faults ignored = new Faults();
    NetworkGraph network = SolvedGraph.rebuild(asSent, settings, heldLinks, ignored);
    Map<String, String> unserved = new TreeMap<>(NetworkGraph.ID_ORDER);
    new RuleCheck(network, settings.withDefault(Option.MAX_MEMBERS))
        .forEachUnserved(
            NodeFinder.mark(network, set, "the set", ignored),
            (v, fault) -> unserved.put(network.id(v), fault));
    return unserved;
  }

  /** Checks added and removed against the last published set, which is empty at first. */
  public static List<Fault> changeFaults(Collection<String> previousSet, SolveResult result) {
    Faults faults = new Faults();
    ChangeCheck.checkAgainstPrevious(previousSet, result, faults);
    return faults.list();
  }

  /** Checks the changes of a network's first result, which are from its current members. */
  public static List<Fault> firstChangeFaults(NetworkGraph network, SolveResult result) {
    List<String> current =
        IntStream.range(0, network.nodeCount())
            .filter(network::isCurrentMember)
            .mapToObj(network::id)
            .toList();
    Faults faults = new Faults();
    ChangeCheck.checkAgainstPrevious(current, result, faults);
    int churn = current.isEmpty() ? 0 : ChangeCheck.churn(network, network, result);
    faults.expect("churn", result.churn(), churn);
    return faults.list();
  }

  /** Checks churn, given the snapshot of the last published set and the result's own. */
  public static List<Fault> churnFaults(NetworkGraph before, NetworkGraph now, SolveResult result) {
    Faults faults = new Faults();
    faults.expect("churn", result.churn(), ChangeCheck.churn(before, now, result));
    return faults.list();
  }

  /**
   * The graph that a result is about: the links that counted, the gateways that were used, and any
   * members that had to be kept, as pinned nodes.
   */
  public static NetworkGraph solvedGraph(NetworkGraph asSent, SolveResult result) {
    return SolvedGraph.withKeptMembers(counted(asSent, result), result, new Faults());
  }

  /** The digest that a result about this network has. */
  public static String digest(NetworkGraph asSent, SolveResult result) {
    return counted(asSent, result).digest();
  }

  private static NetworkGraph counted(NetworkGraph asSent, SolveResult result) {
    return SolvedGraph.of(asSent, result, new Faults());
  }

  /** The part of a faultless result's lower bound that its witness or its proof shows. */
  public static double checkedBound(NetworkGraph asSent, SolveResult result) {
    return MeansCheck.checkedBound(
        BatteryCostCheck.priced(asSent, result, new Faults()), result.certification());
  }

  /** Rebuilds the graph, and checks what the result says of it. */
  private static NetworkGraph solvedGraph(NetworkGraph asSent, SolveResult result, Faults faults) {
    NetworkGraph network = SolvedGraph.of(asSent, result, faults);
    faults.expect("nodeCount", result.nodeCount(), network.nodeCount());
    faults.expect("linkCount", result.linkCount(), network.linkCount());
    if (!result.graphDigest().isEmpty() && !result.graphDigest().equals(network.digest())) {
      faults.add("graphDigest is not this graph's: the result is about another snapshot");
    }
    return SolvedGraph.withKeptMembers(network, result, faults);
  }
}

package io.backbone.internal.verify;

import static io.backbone.internal.message.Numbers.readable;

import io.backbone.internal.check.Checker;
import io.backbone.internal.check.fault.Fault;
import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Link;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.report.ResultText;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.Coverage;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.stored.StoredSettings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One stated result beside its snapshot: its faults, or what was and was not checked. */
final class ResultCheck {
  static final String NO_BOUND = "not claimed: any lower bound, so a smaller set may exist";

  private static final int MOST_STORED = 20;

  private final Snapshot snapshot;
  private final StatedResult stated;
  private final Settings expected;
  private final SolveResult result;

  ResultCheck(Snapshot sent, StatedResult stated, Settings asked) {
    this.snapshot = StoredSettings.asSolved(sent, stated.result());
    this.stated = stated;
    this.expected = snapshot.overrides().applyTo(asked);
    this.result = stated.states("settings") ? stated.result() : stated.result().under(expected);
  }

  /** {@code previous} is the network's last published result, if the file has it. */
  List<String> faults(@Nullable ResultCheck previous) {
    List<String> faults =
        new ArrayList<>(ofStatedFields(Checker.faults(snapshot.network(), result)));
    addSettingFaults(faults);
    addInputFaults(faults);
    List<String> fromCurrent =
        ofStatedFields(Checker.firstChangeFaults(snapshot.network(), result));
    boolean marked = snapshot.network().has(Attribute.CURRENT_MEMBER);
    if (previous == null || result.certification().additions() > 0) {
      faults.addAll(marked && readWithCurrent() ? fromCurrent : List.of());
    } else if (!stated.startsAfresh() && !(marked && fromCurrent.isEmpty())) {
      faults.addAll(ofStatedFields(Checker.changeFaults(previous.result.dominatingSet(), result)));
      if (stated.states("added") && stated.states("removed")) {
        faults.addAll(
            ofStatedFields(
                Checker.churnFaults(previous.snapshot.network(), snapshot.network(), result)));
      }
      previous.addHoldFaults(result.heldLinks(), faults);
    }
    return faults;
  }

  /** If the user names the current members, the first result is held to them. */
  private boolean readWithCurrent() {
    return snapshot.network().provenance().inputOptions().stream()
        .anyMatch(option -> option.startsWith("--current "));
  }

  /** Whether a later snapshot has lost more of this result's links than its settings allow. */
  boolean holdsBack(Snapshot later) {
    Settings settings =
        StoredSettings.asSolved(later, result).overrides().applyTo(result.settings());
    NetworkGraph before = Checker.solvedGraph(snapshot.network(), result);
    NetworkGraph now =
        later.network().withLinks((a, b, quality) -> !(quality < settings.minQuality()));
    return result.certification().additions() == 0
        && before.linksMissingFrom(now) > settings.maxLinkLoss() * before.linkCount();
  }

  /** Other input options are the likeliest cause of a digest that differs. */
  private void addInputFaults(List<String> faults) {
    if (result.formatVersion().isBefore(FormatVersion.V3)) {
      return;
    }
    if (snapshot.network().nodeCount() == 0) {
      faults.add("a snapshot with no nodes has no result");
    }
    List<String> used = result.provenance().inputOptions();
    if (!faults.isEmpty()
        && stated.states("inputOptions")
        && !used.equals(snapshot.network().provenance().inputOptions())) {
      faults.add(
          "its input was read with %s; give verify the same input options"
              .formatted(used.isEmpty() ? "none" : ResultText.inputOptions(result.provenance())));
    }
  }

  /** A field that is not stated has no fault. */
  private List<String> ofStatedFields(List<Fault> faults) {
    return faults.stream()
        .filter(fault -> fault.field() == null || stated.states(fault.field()))
        .map(Fault::sentence)
        .toList();
  }

  /** What a result without faults has shown, and what it has not. */
  List<String> findings() {
    Certification claims = result.certification();
    List<String> findings = new ArrayList<>();
    findings.add(describeSet(result.dominatingSet().size(), snapshot.network(), result.settings()));
    List<String> stored = StoredSettings.of(result).lines();
    if (!stored.isEmpty()) {
      findings.add(
          "with the stored settings that it states: "
              + String.join("; ", stored.subList(0, Math.min(stored.size(), MOST_STORED)))
              + (stored.size() > MOST_STORED
                  ? "; and " + (stored.size() - MOST_STORED) + " more"
                  : ""));
    }
    double cost = cost();
    double proved = checkedBound();
    Coverage coverage = claims.coverage();
    if (coverage != null && !result.leftOut().isEmpty()) {
      findings.add(
          "checked: it serves %d, and the prices prove that no such set serves more than %d"
              .formatted(
                  coverage.covered(),
                  Math.min(coverage.checkedBound(), snapshot.network().nodeCount())));
    } else if (statesBound()) {
      findings.add(
          "checked: the %s proves that no valid set costs less than %s; this one costs %s%s"
              .formatted(
                  claims.statedBound() > claims.witness().bound() ? "proof" : "witness",
                  readable(proved),
                  readable(cost),
                  cost <= proved ? ", so it is optimal" : ""));
    }
    if (coverage != null && coverage.additions() > 0) {
      findings.add(
          "that is about the sets that keep its %d current members and add at most %d"
              .formatted(
                  result.dominatingSet().size() - result.added().size(), coverage.additions()));
    }
    if (!statesBound() && claims.lowerBound() == 0) {
      findings.add(NO_BOUND);
    }
    findings.addAll(onTheSolversWord());
    if (result.formatVersion().isBefore(FormatVersion.V3)) {
      findings.add(
          "made before release 0.3.0, so checked on the graph of its time, in which dead links,"
              + " tunnels and planned links count");
    }
    return findings;
  }

  /** The claims of a result without faults that its record does not prove. */
  List<String> onTheSolversWord() {
    Certification claims = result.certification();
    List<String> findings = new ArrayList<>();
    double cost = cost();
    double proved = checkedBound();
    if (claims.lowerBound() > proved) {
      String means = UserText.escape(String.join(", ", claims.provedBy()));
      List<String> verdicts = new ArrayList<>();
      if (claims.optimal()) {
        verdicts.add("that the set is optimal");
      }
      if (claims.twoApproximation() && cost > 2 * proved) {
        verdicts.add("the factor of 2");
      }
      findings.add(
          "on the solver's word: the lower bound of %s%s%s"
              .formatted(
                  readable(claims.lowerBound()),
                  means.isEmpty() ? "" : " (" + means + ")",
                  verdicts.isEmpty() ? "" : ", and with it " + String.join(" and ", verdicts)));
    }
    Coverage coverage = claims.coverage();
    if (coverage != null
        && coverage.upperBound()
            < Math.min(
                coverage.checkedBound(),
                snapshot.network().nodeCount() - result.uncovered().size())) {
      findings.add(
          "on the solver's word: that no such set serves more than " + coverage.upperBound());
    }
    Double factor = claims.bakerFactor();
    if (factor != null && cost > factor * proved) {
      findings.add("on the solver's word: Baker's factor of " + readable(factor));
    }
    return findings;
  }

  private boolean statesBound() {
    return stated.states("witness") || result.certification().proof() != null;
  }

  private double checkedBound() {
    return Checker.checkedBound(snapshot.network(), result);
  }

  /** The set as one to mend, if it is someone's own and comes with no certificate. */
  List<String> advice(OwnSet.Origin origin) {
    return stated.states("graphDigest")
            || Checker.setFaults(snapshot.network(), result.settings(), result.dominatingSet())
                .isEmpty()
        ? List.of()
        : new OwnSet(snapshot.network(), result.settings(), result.dominatingSet()).advice(origin);
  }

  boolean isCertified() {
    return result.isWithinTwo();
  }

  static String describeSet(int size, NetworkGraph network, Settings settings) {
    List<String> options =
        Option.having(Option.Trait.RULE).stream()
            .filter(option -> !settings.isDefault(option) && !option.equals(Option.ASSIGNMENTS))
            .map(option -> "--" + settings.describe(option))
            .toList();
    return "checked: the set of %s %s of %s%s"
        .formatted(
            size,
            settings.maxMembers() > 0 ? "is a valid backbone" : "covers all that can be covered",
            ResultText.count(network.nodeCount(), "node"),
            options.isEmpty() ? "" : ", under " + String.join(" ", options));
  }

  private double cost() {
    NetworkGraph network = snapshot.network();
    return stated.states("cost")
        ? result.certification().cost()
        : result.dominatingSet().stream()
            .mapToDouble(id -> network.cost(network.indexOf(id)))
            .sum();
  }

  /** A result must not pass by naming easier settings than the user or the snapshot asks for. */
  private void addSettingFaults(List<String> faults) {
    for (Option<?> option : Option.having(Option.Trait.RULE)) {
      Object used = result.settings().get(option);
      Object asked = expected.get(option);
      // Assignments that nobody asked for make nothing easier.
      boolean named =
          snapshot.overrides().get(option) != null && !option.equals(Option.ASSIGNMENTS);
      if ((named || !expected.isDefault(option)) && !used.equals(asked)) {
        faults.add(
            "it was solved with %s %s, but %s is asked for".formatted(option.key(), used, asked));
      }
    }
  }

  /** The margin may hold only links that counted in this, the earlier, result. */
  private void addHoldFaults(List<Link> heldLater, List<String> faults) {
    NetworkGraph network = snapshot.network();
    Set<Link> held = new HashSet<>(result.heldLinks());
    for (Link link : heldLater) {
      int source = network.indexOf(link.source());
      int target = network.indexOf(link.target());
      int arc = source < 0 || target < 0 ? -1 : network.graph().arc(source, target);
      if (arc < 0
          || (network.quality(arc) < result.settings().minQuality() && !held.contains(link))) {
        faults.add(
            "heldLinks names the link from %s to %s, which did not count the time before"
                .formatted(UserText.quote(link.source()), UserText.quote(link.target())));
        return;
      }
    }
  }
}

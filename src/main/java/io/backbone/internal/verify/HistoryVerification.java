package io.backbone.internal.verify;

import static io.backbone.internal.message.Numbers.exact;
import static io.backbone.internal.message.Numbers.readable;
import static io.backbone.internal.message.UserText.escape;
import static io.backbone.internal.report.ResultText.count;

import io.backbone.internal.check.Checker;
import io.backbone.internal.check.HistoryCheck;
import io.backbone.internal.check.fault.Fault;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.problem.history.AcrossRules;
import io.backbone.internal.problem.history.Histories;
import io.backbone.internal.problem.history.History;
import io.backbone.internal.read.draft.MemberList;
import io.backbone.internal.result.Across;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.SolveResult;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Checks one set for each network against all of its snapshots, and says what was found. A set that
 * does not state {@code across} is taken without its claims, at the share that is asked for.
 */
public final class HistoryVerification {
  private static final String UNNAMED = "";

  private final Map<String, StatedResult> waiting = new HashMap<>();
  private final @Nullable PaceSolutions solutions;
  private final @Nullable MemberList list;
  private final @Nullable Double share;
  private final Settings asked;
  private final boolean strict;
  private final PrintWriter out;
  private final Histories histories = new Histories(this::settingsOf);
  private boolean faulty;
  private boolean notCertified;

  /** {@code share} and {@code asked} hold the user's options. */
  public HistoryVerification(
      ResultFile file, @Nullable Double share, Settings asked, boolean strict, PrintWriter out) {
    for (StatedResult stated : file.results()) {
      if (share == null && stated.across() == null) {
        throw InputException.impossible("this is for one snapshot, and others are for a history")
            .at(stated.place());
      } else if (waiting.put(stated.result().networkId(), stated) != null) {
        throw InputException.impossible("a history has one result, and this is a second")
            .at(stated.place());
      }
    }
    this.solutions = file.solutions();
    this.list = file.list();
    this.share = share;
    this.asked = AcrossRules.checked(asked);
    this.strict = strict;
    this.out = out;
  }

  /** Whether the file has a result for a whole history. */
  public static boolean concerns(ResultFile file) {
    return file.results().stream().anyMatch(stated -> stated.across() != null);
  }

  public void add(Snapshot snapshot) {
    if (snapshot.network().nodeCount() > 0) {
      histories.add(snapshot);
    }
  }

  public Verification.Verdict finish() {
    histories.forEach(this::check);
    if (!waiting.isEmpty()) {
      out.println("not checked: " + count(waiting.size(), "result") + " of other networks");
    }
    String leftOver = solutions == null ? null : solutions.leftOver();
    if (leftOver != null) {
      report(leftOver, List.of("more lines follow than the solution's size says"), List.of());
    }
    if (faulty || histories.isEmpty()) {
      return Verification.Verdict.FAULTY;
    }
    return notCertified ? Verification.Verdict.NOT_CERTIFIED : Verification.Verdict.HOLDS;
  }

  private Settings settingsOf(String networkId) {
    StatedResult stated = waiting.getOrDefault(networkId, waiting.get(UNNAMED));
    return stated != null && stated.states("settings") ? stated.result().settings() : asked;
  }

  private void check(History history) {
    String name = escape(history.networkId());
    StatedResult stated =
        waiting.remove(waiting.containsKey(history.networkId()) ? history.networkId() : UNNAMED);
    PaceSolutions.Solution solution = solutions == null ? null : solutions.next(history.network());
    Across across = stated == null ? null : stated.across();
    if (stated != null && across != null) {
      checkResult(name, history, stated, across);
    } else if (stated != null && share != null) {
      checkSet(name, history, share, stated.result().dominatingSet(), settingFaults(history));
    } else if (solution != null && share != null) {
      List<String> faults = settingFaults(history);
      if (solution.members().size() != solution.statedSize()) {
        faults.add("fewer members are listed than the size says");
      }
      checkSet(name, history, share, solution.members(), faults);
    } else if (list != null && share != null) {
      List<String> faults = settingFaults(history);
      Set<String> set = list.match(history.network(), stray -> faults.add(stray.sentence()));
      checkSet(name, history, share, List.copyOf(set), faults);
    } else {
      report(name, List.of("the history has no result"), List.of());
    }
  }

  private void checkSet(
      String name, History history, double least, List<String> set, List<String> faults) {
    faults.addAll(Fault.sentences(HistoryCheck.setFaults(history, least, set)));
    report(name, faults, List.of(describe(history, least, set), ResultCheck.NO_BOUND));
    notCertified |= asked.consistency();
  }

  private void checkResult(String name, History history, StatedResult stated, Across across) {
    SolveResult result = stated.result();
    List<String> faults = settingFaults(history);
    for (Option<?> rule : Option.having(Option.Trait.RULE)) {
      if (stated.states("settings")
          && !result.settings().get(rule).equals(history.settings().get(rule))) {
        faults.add(solvedWith(result.settings().describe(rule), history.settings().describe(rule)));
      }
    }
    if (share != null && share != across.share()) {
      faults.add(solvedWith("across " + exact(across.share()), "across " + exact(share)));
    }
    HistoryCheck.faults(history, result, across).stream()
        .filter(fault -> fault.field() == null || stated.states(fault.field()))
        .forEach(fault -> faults.add(fault.sentence()));
    List<String> findings = new ArrayList<>();
    findings.add(describe(history, across.share(), result.dominatingSet()));
    Certification claims = result.certification();
    double proved = faults.isEmpty() ? Checker.checkedBound(history.network(), result) : 0;
    findings.add(
        claims.lowerBound() == 0
            ? ResultCheck.NO_BOUND
            : "checked: the prices prove that no valid set costs less than " + readable(proved));
    if (faults.isEmpty() && claims.lowerBound() > proved) {
      (strict ? faults : findings)
          .add("on the solver's word: the lower bound of " + readable(claims.lowerBound()));
    }
    report(name, faults, findings);
    notCertified |= asked.consistency() && !result.isWithinTwo();
  }

  /** A result must not pass by naming easier settings than the user asks for. */
  private List<String> settingFaults(History history) {
    List<String> faults = new ArrayList<>();
    for (Option<?> rule : Option.having(Option.Trait.RULE)) {
      if (!asked.isDefault(rule) && !asked.get(rule).equals(history.settings().get(rule))) {
        faults.add(solvedWith(history.settings().describe(rule), asked.describe(rule)));
      }
    }
    return faults;
  }

  private static String solvedWith(String used, String wanted) {
    return "it was solved with %s, but %s is asked for".formatted(used, wanted);
  }

  private static String describe(History history, double least, List<String> set) {
    return "%s, across %s at a share of %s"
        .formatted(
            ResultCheck.describeSet(set.size(), history.network(), history.settings()),
            count(history.snapshots(), "snapshot"),
            exact(least));
  }

  private void report(String name, List<String> faults, List<String> findings) {
    faulty |= !faults.isEmpty();
    out.println(name + (faults.isEmpty() ? ": valid" : ": FAULT"));
    (faults.isEmpty() ? findings : faults).forEach(line -> out.println("  " + line));
  }
}

package io.backbone.internal.verify;

import static io.backbone.internal.message.UserText.escape;

import io.backbone.internal.check.Checker;
import io.backbone.internal.check.fault.Fault;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.MemberList;
import io.backbone.internal.report.ResultText;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Pairs the results of a file with snapshots, has each checked, and says what was found.
 *
 * <p>JSON results pair by network and time, so networks may be interleaved in any way. PACE
 * solutions pair by order. A snapshot or a result that is left without the other is a fault, but
 * results of other networks are only counted, and a snapshot that the engine turns away needs none.
 */
public final class Verification {
  /** How the whole file fared. */
  public enum Verdict {
    HOLDS,
    FAULTY,
    NOT_CERTIFIED
  }

  private static final String UNNAMED = "";

  private final Map<String, Deque<StatedResult>> waiting = new LinkedHashMap<>();
  private final Map<String, NetworkHistory> histories = new HashMap<>();
  private final Map<String, Deque<Snapshot>> asReadBefore = new HashMap<>();
  private final Map<String, Snapshot> lastSnapshot = new HashMap<>();
  private final @Nullable PaceSolutions solutions;
  private final ResultFile file;
  private final Settings asked;
  private final boolean strict;
  private final PrintWriter out;
  private OwnSet.Origin origin;
  private int valid;
  private int faulty;
  private int onTrust;
  private int notCertified;

  /**
   * {@code asked} holds the user's options, which a snapshot's own may override. Under {@code
   * strict}, a claim on the solver's word is a fault.
   */
  public Verification(ResultFile file, Settings asked, boolean strict, PrintWriter out) {
    this.strict = strict;
    for (StatedResult stated : file.results()) {
      waiting.computeIfAbsent(stated.result().networkId(), id -> new ArrayDeque<>()).add(stated);
    }
    this.solutions = file.solutions();
    this.file = file;
    this.asked = asked;
    this.out = out;
    origin = new OwnSet.Origin("stdin", file.name());
  }

  /** The network that all results name, if there is just one. */
  public @Nullable String onlyNetwork() {
    return waiting.size() == 1 && !waiting.containsKey(UNNAMED)
        ? waiting.keySet().iterator().next()
        : null;
  }

  private static String nameOf(Snapshot snapshot) {
    return ResultText.snapshot(snapshot.networkId(), snapshot.timestamp());
  }

  /** The versions of the file's results, oldest first. The snapshots are read under each. */
  public List<FormatVersion> versions() {
    List<FormatVersion> versions =
        waiting.values().stream()
            .flatMap(Deque::stream)
            .map(stated -> stated.result().formatVersion())
            .distinct()
            .sorted(Comparator.comparingInt(FormatVersion::number))
            .toList();
    return versions.isEmpty() ? List.of(FormatVersion.CURRENT) : versions;
  }

  /**
   * Where the file also has results of an earlier version, takes each snapshot as read for those.
   */
  public void keepForEarlierResults(Snapshot snapshot) {
    asReadBefore.computeIfAbsent(snapshot.networkId(), id -> new ArrayDeque<>()).add(snapshot);
  }

  public void check(Snapshot snapshot, String graphFile) {
    origin = new OwnSet.Origin(graphFile, file.name().equals("stdin") ? "-" : file.name());
    MemberList list = file.list();
    String name = nameOf(snapshot);
    lastSnapshot.put(snapshot.networkId(), snapshot);
    boolean paired =
        list != null
            ? checkList(snapshot, list, name)
            : solutions != null
                ? checkSolution(snapshot, solutions, name)
                : checkNext(snapshot, name);
    if (!paired && snapshot.network().nodeCount() == 0) {
      out.println(name + ": it has no nodes, so it has no result");
    } else if (!paired) {
      histories.remove(snapshot.networkId());
      reportFaults(name, List.of("the snapshot has no result"));
    }
  }

  /** Reports results that no snapshot claimed, and sums up. */
  public Verdict finish() {
    int ofOthers = 0;
    for (Map.Entry<String, Deque<StatedResult>> left : waiting.entrySet()) {
      Snapshot last = lastSnapshot.get(left.getKey());
      if (last == null && !left.getKey().equals(UNNAMED)) {
        ofOthers += left.getValue().size();
      } else {
        finishNetwork(last, left.getValue());
      }
    }
    if (ofOthers > 0) {
      out.println("not checked: " + ResultText.count(ofOthers, "result") + " of other networks");
    }
    String leftOver = solutions == null ? null : solutions.leftOver();
    if (leftOver != null) {
      reportFaults(leftOver, List.of("more lines follow than the solution's size says"));
    }
    if (valid + faulty > 1) {
      String trust = onTrust == 0 ? "" : "; " + onTrust + " with a claim on the solver's word";
      out.println(valid + " valid, " + faulty + " faulty" + trust);
    }
    return faulty > 0 ? Verdict.FAULTY : notCertified > 0 ? Verdict.NOT_CERTIFIED : Verdict.HOLDS;
  }

  /** A snapshot that was published twice has two results, and each is checked against it. */
  private void finishNetwork(@Nullable Snapshot last, Deque<StatedResult> results) {
    boolean paired = last != null;
    while (last != null && paired) {
      StatedResult again = next(last);
      paired = again != null;
      if (again != null) {
        checkResult(last, again, nameOf(last));
      }
    }
    for (StatedResult stated : results) {
      String network = escape(stated.result().networkId());
      reportFaults(
          stated.place(), List.of("no snapshot of " + network + " is left for this result"));
    }
  }

  private boolean checkSolution(Snapshot snapshot, PaceSolutions from, String name) {
    NetworkGraph network = snapshot.network();
    PaceSolutions.Solution solution = network.nodeCount() == 0 ? null : from.next(network);
    if (solution == null) {
      return false;
    }
    int size = solution.members().size();
    List<String> faults = new ArrayList<>();
    if (size != solution.statedSize()) {
      faults.add("the size is given as " + solution.statedSize() + ", but " + size + " are listed");
    }
    checkSet(snapshot, solution.members(), faults, name, solution.place());
    return true;
  }

  /** One list is checked against every snapshot. */
  private boolean checkList(Snapshot snapshot, MemberList list, String name) {
    if (snapshot.network().nodeCount() == 0) {
      return false;
    }
    List<String> strays = new ArrayList<>();
    Set<String> members = list.match(snapshot.network(), stray -> strays.add(stray.sentence()));
    if (members.isEmpty() && !strays.isEmpty()) {
      throw InputException.malformed(
          "expected a result in JSON, a PACE solution or a list of members, but " + strays.get(0));
    }
    checkSet(snapshot, members, strays, name, list.file());
    return true;
  }

  private void checkSet(
      Snapshot snapshot,
      Collection<String> members,
      List<String> ofListing,
      String name,
      String place) {
    NetworkGraph network = snapshot.network();
    Settings settings = snapshot.overrides().applyTo(asked);
    List<String> faults =
        new ArrayList<>(Fault.sentences(Checker.setFaults(network, settings, members)));
    boolean invalid = !faults.isEmpty();
    faults.addAll(ofListing);
    if (invalid) {
      faults.addAll(new OwnSet(network, settings, members).advice(origin));
    }
    if (faults.isEmpty()) {
      reportValid(
          name,
          List.of(
              ResultCheck.describeSet(members.size(), network, settings), ResultCheck.NO_BOUND));
      notCertified += asked.consistency() ? 1 : 0;
    } else {
      reportFaults(name + " (" + place + ")", faults);
    }
  }

  /** Says whether the snapshot has a result, or a reason to have none. */
  private boolean checkNext(Snapshot latest, String name) {
    Deque<Snapshot> earlier = asReadBefore.get(latest.networkId());
    Snapshot before = earlier == null ? null : earlier.poll();
    StatedResult stated = next(latest);
    boolean old = stated != null && stated.result().formatVersion().isBefore(FormatVersion.V3);
    Snapshot snapshot = old && before != null ? before : latest;
    if (stated != null && !stated.fits(snapshot) && checkConfirmed(history(snapshot).heldBack())) {
      stated = next(latest);
    }
    boolean fits = stated != null && stated.fits(snapshot);
    if (!fits && snapshot.network().nodeCount() == 0) {
      return false;
    }
    NetworkHistory history = history(snapshot);
    if (history.holdsBack(snapshot) && !(stated != null && fits && isSurelyFirst(stated))) {
      histories.put(snapshot.networkId(), new NetworkHistory(history.last(), snapshot));
      out.println(name + ": it was held back for the links that it lost, so it has no result");
      return true;
    } else if (stated != null) {
      checkResult(snapshot, stated, name);
      checkRepeats(latest, name);
    }
    return stated != null;
  }

  /** Each {@code backbone set} gives the last snapshot a further result. */
  private void checkRepeats(Snapshot snapshot, String name) {
    for (StatedResult again = next(snapshot);
        again != null && again.result().provenance().repeat() && again.fits(snapshot);
        again = next(snapshot)) {
      checkResult(snapshot, again, name);
    }
  }

  /** Otherwise it may be the result of an equal snapshot that follows, and confirms a loss. */
  private static boolean isSurelyFirst(StatedResult stated) {
    return stated.result().timestamp() != null || stated.startsAfresh() || !stated.states("added");
  }

  /** A snapshot that was held back has a result after all if it was published again. */
  private boolean checkConfirmed(@Nullable Snapshot heldBack) {
    StatedResult stated = heldBack == null ? null : next(heldBack);
    if (heldBack == null || stated == null || !stated.fits(heldBack)) {
      return false;
    }
    checkResult(heldBack, stated, nameOf(heldBack));
    checkRepeats(heldBack, nameOf(heldBack));
    return true;
  }

  private NetworkHistory history(Snapshot snapshot) {
    return histories.getOrDefault(snapshot.networkId(), NetworkHistory.NONE);
  }

  private void checkResult(Snapshot snapshot, StatedResult stated, String name) {
    waitingFor(snapshot).remove(stated);
    ResultCheck last = history(snapshot).last();
    histories.put(snapshot.networkId(), new NetworkHistory(last, null));
    if (stated.withheld()) {
      out.println(name + ": the set was withheld, so there is nothing to check");
      notCertified++;
      return;
    }
    ResultCheck check = new ResultCheck(snapshot, stated, asked);
    List<String> faults = check.faults(last);
    if (!faults.isEmpty()) {
      faults.addAll(check.advice(origin));
    } else if (strict) {
      faults = check.onTheSolversWord();
    }
    if (faults.isEmpty()) {
      reportValid(name, check.findings());
      onTrust += check.onTheSolversWord().isEmpty() ? 0 : 1;
      notCertified += asked.consistency() && !check.isCertified() ? 1 : 0;
    } else {
      reportFaults(name + " (" + stated.place() + ")", faults);
    }
    if (!stated.result().withheld()) {
      histories.put(snapshot.networkId(), new NetworkHistory(check, null));
    }
  }

  private Deque<StatedResult> waitingFor(Snapshot snapshot) {
    return waiting.getOrDefault(
        snapshot.networkId(), waiting.getOrDefault(UNNAMED, new ArrayDeque<>()));
  }

  /** The first result that is still waiting and may be this snapshot's. */
  private @Nullable StatedResult next(Snapshot snapshot) {
    return waitingFor(snapshot).stream()
        .filter(stated -> mayBeSameTime(snapshot.timestamp(), stated.result().timestamp()))
        .findFirst()
        .orElse(null);
  }

  /** The topics keep times to the millisecond. */
  private static boolean mayBeSameTime(@Nullable Instant a, @Nullable Instant b) {
    return a == null
        || b == null
        || a.truncatedTo(ChronoUnit.MILLIS).equals(b.truncatedTo(ChronoUnit.MILLIS));
  }

  private void reportValid(String name, List<String> findings) {
    valid++;
    out.println(name + ": valid");
    findings.forEach(finding -> out.println("  " + finding));
  }

  private void reportFaults(String name, List<String> faults) {
    faulty++;
    out.println(name + ": FAULT");
    faults.forEach(fault -> out.println("  " + fault));
  }
}

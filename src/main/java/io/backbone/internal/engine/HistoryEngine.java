package io.backbone.internal.engine;

import io.backbone.internal.check.HistoryCheck;
import io.backbone.internal.check.fault.Fault;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.history.AcrossRules;
import io.backbone.internal.problem.history.History;
import io.backbone.internal.result.Across;
import io.backbone.internal.result.BoundSource;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.PaperReport;
import io.backbone.internal.result.Proof;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.Solution;
import io.backbone.internal.solver.across.AcrossSolver;
import io.backbone.internal.solver.across.Contacts;
import io.backbone.internal.solver.across.RowNetwork;
import io.backbone.internal.solver.proof.NodeProof;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** From a network's history to one checked set for all of it. */
public final class HistoryEngine {
  /** The paper's stages saw only the rows, so their figures say nothing of the network. */
  private static final PaperReport NO_PAPER = new PaperReport(0, 0, 0, false, false);

  private final History history;
  private final NetworkGraph network;
  private final double share;
  private final Contacts contacts;
  private final AcrossSolver.Answer answer;

  /** At share 1 all of the bound is checked, unless a proof by any means was asked for. */
  private final boolean onlyChecked;

  private HistoryEngine(History history, double share, Control control) {
    this.history = history;
    this.network = history.network();
    this.share = AcrossRules.checkedShare(share);
    contacts = new Contacts(history, share);
    answer = AcrossSolver.solve(contacts, history.settings(), control);
    onlyChecked = share == 1 && control.goal() != Control.Goal.PROOF;
  }

  /**
   * Finds a set that serves each node in this share of the snapshots in which it is present.
   *
   * @throws IllegalStateException if the checker finds a fault, so that nothing false is published
   */
  public static CheckedHistory solve(History history, double share, Control control) {
    long began = System.nanoTime();
    HistoryEngine engine = new HistoryEngine(history, share, control);
    return engine.checked(engine.answer.cover().proof(), began);
  }

  /** A proof that is past the checker's limits is left out, and costs no result. */
  private CheckedHistory checked(@Nullable NodeProof proof, long began) {
    Certification claims = certify(proof);
    Across across =
        new Across(
            share,
            history.snapshots(),
            history.from(),
            history.to(),
            sometimesUnserved(),
            pricedRows(claims));
    SolveResult result = describe(claims, across);
    List<Fault> faults = HistoryCheck.faults(history, result, across);
    if (proof != null && faults.contains(Fault.PROOF_PAST_LIMITS)) {
      return checked(null, began);
    } else if (!faults.isEmpty()) {
      throw new IllegalStateException(
          "the result for the history of %s failed its check: %s"
              .formatted(
                  UserText.quote(history.networkId()), String.join("; ", Fault.sentences(faults))));
    }
    return new CheckedHistory(network, result, across, System.nanoTime() - began);
  }

  private Certification certify(@Nullable NodeProof proof) {
    Solution cover = answer.cover();
    long checked =
        Math.max(cover.prices().boundInUnits(), proof == null ? 0 : proof.boundInUnits());
    boolean trusted =
        !onlyChecked
            && (proof != null || cover.proof() == null)
            && !cover.provedBy().contains(BoundSource.BAKER);
    boolean[] members = answer.rows().fromHistory(answer.members());
    Solution solution =
        new Solution(
            members,
            members,
            trusted ? cover.lowerBound() : checked,
            cover.provedBy(),
            false,
            cover.prices(),
            NO_PAPER,
            cover.dp(),
            proof,
            null);
    // No record has to hold the proof, so it may have any size.
    return Certifier.certify(
        answer.rows().model(), solution, history.settings(), Control.Goal.PROOF, 0);
  }

  private Map<String, Across.Presence> sometimesUnserved() {
    int[] served = contacts.served(answer.members());
    Map<String, Across.Presence> byId = new LinkedHashMap<>();
    for (int v = 0; v < served.length; v++) {
      if (served[v] < contacts.present(v)) {
        byId.put(network.id(v), new Across.Presence(contacts.present(v), served[v]));
      }
    }
    return byId;
  }

  private Map<String, Across.Blocker> pricedRows(Certification claims) {
    List<String> named = new ArrayList<>(claims.witness().prices().keySet());
    Proof proof = claims.proof();
    if (proof != null) {
      named.addAll(proof.prices().keySet());
      proof.cuts().forEach(cut -> named.addAll(cut.nodes()));
    }
    RowNetwork rows = answer.rows();
    Map<String, Across.Blocker> byName = new TreeMap<>(NetworkGraph.ID_ORDER);
    named.stream().filter(rows::isRow).forEach(name -> byName.computeIfAbsent(name, rows::row));
    return byName;
  }

  private SolveResult describe(Certification claims, Across across) {
    boolean[] members = answer.members();
    int redundancy = history.settings().redundancy();
    List<String> set = ids(v -> members[v]);
    List<String> belowRedundancy =
        ids(v -> !contacts.lacksChoice(v, 1) && contacts.lacksChoice(v, redundancy));
    Map<String, String> names = new TreeMap<>(NetworkGraph.ID_ORDER);
    Stream.of(set, belowRedundancy, across.sometimesUnserved().keySet())
        .flatMap(listed -> listed.stream())
        .forEach(
            id -> {
              String name = network.name(network.indexOf(id));
              if (name != null && !name.equals(id)) {
                names.put(id, name);
              }
            });
    return new SolveResult(
        history.networkId(),
        null,
        network.nodeCount(),
        network.linkCount(),
        history.digest(),
        history.settings(),
        set,
        set,
        List.of(),
        0,
        ids(v -> contacts.lacksChoice(v, 1)),
        belowRedundancy,
        null,
        List.of(),
        null,
        List.of(),
        List.of(),
        names,
        claims,
        null,
        ids(v -> members[v] && network.graph().degree(v) == 0),
        network.provenance(),
        FormatVersion.CURRENT,
        null);
  }

  private List<String> ids(IntPredicate wanted) {
    return IntStream.range(0, network.nodeCount()).filter(wanted).mapToObj(network::id).toList();
  }
}

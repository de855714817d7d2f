package io.backbone.internal.result;

import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Link;
import io.backbone.internal.graph.Provenance;
import io.backbone.internal.problem.Settings;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that is published about one snapshot. Lists of nodes are in ID order.
 *
 * @param linkCount distinct links that counted, after the quality threshold
 * @param graphDigest the {@code GraphDigest} of the graph that was solved, after that threshold
 * @param settings the settings used, with the snapshot's overrides applied
 * @param added members that the network's last published set lacked
 * @param removed members of the last published set that are no longer members
 * @param churn changes of membership among nodes that are in both this snapshot and that last one
 * @param uncovered nodes that no allowed choice can cover
 * @param belowRedundancy nodes that can have some members in reach, but fewer than asked for
 * @param parts connected parts of the set when settings.connected is on, else null
 * @param heldLinks links below the quality threshold that the margin kept
 * @param assignments the member that serves each covered node, when asked for or under a capacity,
 *     else null
 * @param leftOut nodes that could be served, but not within the budget of members or the capacities
 * @param singlePointsOfFailure under survivable, the nodes whose failure no choice could make up
 *     for
 * @param names by ID, those of the listed nodes that have one
 * @param backups with assignments and a redundancy above 1, each node's further members, best
 *     first; else null
 * @param isolatedMembers members that have no link that counts
 * @param provenance the snapshot's, with the links below the quality threshold
 * @param formatVersion the rules that made it
 * @param costs when batteries are spared, the cost that each node was solved with, which the digest
 *     and the certification are about; else null
 */
public record SolveResult(
    String networkId,
    @Nullable Instant timestamp,
    int nodeCount,
    int linkCount,
    String graphDigest,
    Settings settings,
    List<String> dominatingSet,
    List<String> added,
    List<String> removed,
    int churn,
    List<String> uncovered,
    List<String> belowRedundancy,
    @Nullable Integer parts,
    List<Link> heldLinks,
    @Nullable Map<String, String> assignments,
    List<String> leftOut,
    List<String> singlePointsOfFailure,
    Map<String, String> names,
    Certification certification,
    @Nullable Map<String, List<String>> backups,
    List<String> isolatedMembers,
    Provenance provenance,
    FormatVersion formatVersion,
    @Nullable Map<String, Double> costs) {

  /** Whether {@code --consistency} keeps this set from being published. */
  public boolean withheld() {
    return settings.consistency() && !isWithinTwo();
  }

  /**
   * Whether the set is proved within a factor of 2: in cost or, if a cap leaves nodes out, in nodes
   * served.
   */
  public boolean isWithinTwo() {
    return certification.isWithinTwo(!leftOut.isEmpty());
  }

  /** The same claims, as if made under other settings. */
  public SolveResult under(Settings other) {
    return with(graphDigest, other, certification);
  }

  public SolveResult withoutProof() {
    return with(graphDigest, settings, certification.withoutProof(leftOut.size()));
  }

  /** A result with the deployed members pinned, as one about the graph that pins none of them. */
  public SolveResult ofAdditions(int most, String digest) {
    return with(digest, settings, certification.ofAdditions(most));
  }

  private SolveResult with(String digest, Settings other, Certification claims) {
    return new SolveResult(
        networkId,
        timestamp,
        nodeCount,
        linkCount,
        digest,
        other,
        dominatingSet,
        added,
        removed,
        churn,
        uncovered,
        belowRedundancy,
        parts,
        heldLinks,
        assignments,
        leftOut,
        singlePointsOfFailure,
        names,
        claims,
        backups,
        isolatedMembers,
        provenance,
        formatVersion,
        costs);
  }
}

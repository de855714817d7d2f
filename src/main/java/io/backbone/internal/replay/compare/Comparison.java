package io.backbone.internal.replay.compare;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.SolveResult;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A trial's outcomes beside the live ones. It grows with the networks, not with the records. */
public final class Comparison {
  /** A snapshot in which more nodes are uncovered or left out than were live. */
  public record ServiceLoss(String networkId, Position source, int nodes, int unserved, int live) {}

  private final Trial trial;
  private final Map<String, Tally> networks = new TreeMap<>(NetworkGraph.ID_ORDER);
  private final Tally total = new Tally();
  private @Nullable Position firstDifference;
  private @Nullable String settingsNote;
  private boolean underLiveSettings = true;
  private @Nullable ServiceLoss worstLoss;
  private long losses;

  Comparison(Trial trial) {
    this.trial = trial;
  }

  void add(Position source, String networkId, Measured now, @Nullable Measured then) {
    Agreement agreement = then == null ? null : Agreement.of(now, then);
    networks.computeIfAbsent(networkId, id -> new Tally()).add(now, then, agreement);
    total.add(now, then, agreement);
    if (then == null || agreement == Agreement.IDENTICAL) {
      return;
    }
    if (firstDifference == null) {
      firstDifference = source;
    }
    SolveResult ours = now.result();
    SolveResult theirs = then.result();
    if (ours != null && theirs != null) {
      compareSettings(source, ours.settings(), theirs.settings());
      if (now.published() != null && then.published() != null) {
        compareService(source, ours, theirs);
      }
    }
  }

  public Trial trial() {
    return trial;
  }

  public Map<String, Tally> networks() {
    return networks;
  }

  public Tally total() {
    return total;
  }

  public @Nullable Position firstDifference() {
    return firstDifference;
  }

  /** How many sets serve fewer nodes than the live ones did. */
  public long losses() {
    return losses;
  }

  /** A mean over many snapshots would hide it. */
  public @Nullable ServiceLoss worstLoss() {
    return worstLoss;
  }

  /** The options other than the compared ones that differ from the live ones. */
  @Nullable String settingsNote() {
    return settingsNote;
  }

  /** Whether results differ from the live ones though none has other settings. */
  boolean differsUnderLiveSettings() {
    return underLiveSettings
        && total.count(Agreement.OTHER_SET) + total.count(Agreement.OTHER_CERTIFICATE) > 0;
  }

  private void compareSettings(Position source, Settings ours, Settings theirs) {
    underLiveSettings &= ours.equals(theirs);
    if (settingsNote != null) {
      return;
    }
    StringJoiner changes = new StringJoiner(", ");
    for (Option<?> option : Option.all()) {
      if (!trial.compared().contains(option) && !ours.get(option).equals(theirs.get(option))) {
        String live = theirs.describe(option).substring(option.name().length());
        changes.add(
            "%s (live %s)"
                .formatted(ours.describe(option), live.isEmpty() ? true : live.substring(1)));
      }
    }
    if (changes.length() > 0) {
      settingsNote = "the settings differ from the live ones, first at " + source + ": " + changes;
    }
  }

  private void compareService(Position source, SolveResult ours, SolveResult theirs) {
    int lost = unserved(ours) - unserved(theirs);
    if (lost <= 0) {
      return;
    }
    losses++;
    if (worstLoss == null || lost > worstLoss.unserved() - worstLoss.live()) {
      worstLoss =
          new ServiceLoss(
              ours.networkId(), source, ours.nodeCount(), unserved(ours), unserved(theirs));
    }
  }

  private static int unserved(SolveResult result) {
    return result.uncovered().size() + result.leftOut().size();
  }
}

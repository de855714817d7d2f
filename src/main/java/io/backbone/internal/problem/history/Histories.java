package io.backbone.internal.problem.history;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** The histories of the networks in one input. One that is refused does not stop the others. */
public final class Histories {
  private final Function<String, Settings> settings;
  private final Map<String, HistoryTally> tallies = new TreeMap<>(NetworkGraph.ID_ORDER);
  private final Set<String> refused = new HashSet<>();

  /** Takes the settings for each network ID. */
  public Histories(Function<String, Settings> settings) {
    this.settings = settings;
  }

  /**
   * Counts a snapshot.
   *
   * @throws InputException for a snapshot with no nodes, and for a network's first that asks for
   *     what cannot be kept; that network then has no history
   */
  public void add(Snapshot snapshot) {
    String id = snapshot.networkId();
    if (snapshot.network().nodeCount() == 0) {
      throw InputException.impossible(Snapshot.NO_NODES);
    } else if (refused.contains(id)) {
      return;
    }
    try {
      tallies.computeIfAbsent(id, key -> new HistoryTally(id, settings.apply(id))).add(snapshot);
    } catch (InputException refusal) {
      tallies.remove(id);
      refused.add(id);
      throw InputException.impossible(
          "%s has no result, as %s".formatted(UserText.quote(id), refusal.getMessage()));
    }
  }

  /** Starts a network afresh, and says how many of its snapshots had been counted. */
  public int forget(String networkId) {
    refused.remove(networkId);
    HistoryTally tally = tallies.remove(networkId);
    return tally == null ? 0 : tally.snapshots();
  }

  public boolean isEmpty() {
    return tallies.isEmpty();
  }

  public boolean refusedAny() {
    return !refused.isEmpty();
  }

  /** In the order of their IDs. */
  public void forEach(Consumer<History> consumer) {
    tallies.values().forEach(tally -> consumer.accept(tally.history()));
  }
}

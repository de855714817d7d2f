package io.backbone.internal.replay.audit;

import io.backbone.internal.check.Checker;
import io.backbone.internal.check.fault.Fault;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Option;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.SetRecord;
import io.backbone.internal.replay.history.Packing;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.stored.StoredSettings;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A network's last published set and its snapshot, which changes are counted from.
 *
 * @param published false for a network that is new or was retired
 * @param linkEnds the links that counted, as pairs of places in {@code nodes}; none unless there
 *     was a limit on link loss
 * @param heldBack whether a snapshot has been rejected as suspect since the last result
 * @param stored the JSON of the settings that are stored for the network, if any
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
record Baseline(
    boolean published,
    List<String> set,
    List<String> nodes,
    int[] linkEnds,
    boolean heldBack,
    @Nullable String stored) {
  static final Baseline EMPTY = new Baseline(false, List.of(), List.of(), new int[0], false, null);

  /** The network is the one that was solved. */
  static Baseline of(SolveResult result, NetworkGraph network) {
    Graph graph = network.graph();
    IntStream.Builder ends = IntStream.builder();
    for (int v = 0; v < graph.nodeCount() && result.settings().maxLinkLoss() < 1; v++) {
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        if (v < graph.head(arc)) {
          ends.add(v).add(graph.head(arc));
        }
      }
    }
    List<String> nodes = IntStream.range(0, network.nodeCount()).mapToObj(network::id).toList();
    return new Baseline(
        true,
        result.dominatingSet(),
        nodes,
        ends.build().toArray(),
        false,
        result.provenance().stored());
  }

  static Baseline read(ByteBuffer in) {
    return new Baseline(
        in.getLong() == 1,
        Packing.readTexts(in),
        Packing.readTexts(in),
        Packing.readInts(in),
        in.getLong() == 1,
        Packing.readTexts(in).stream().findFirst().orElse(null));
  }

  void write(Packing packing) {
    packing.number(published ? 1 : 0).texts(set).texts(nodes).ints(linkEnds);
    packing.number(heldBack ? 1 : 0).texts(stored == null ? List.of() : List.of(stored));
  }

  Baseline withHeldBack(boolean now) {
    return new Baseline(published, set, nodes, linkEnds, now, stored);
  }

  /** The same, with the settings that a record of {@code set} leaves if it is not refused. */
  Baseline changedBy(InputRecord input) {
    if (!SetRecord.is(input)) {
      return this;
    }
    String changed = StoredSettings.parse(stored).with(SetRecord.of(input).change()).text();
    return new Baseline(published, set, nodes, linkEnds, heldBack, changed);
  }

  /** The faults of a result's added, removed and churn. */
  List<String> faultsOf(SolveResult result, NetworkGraph now) {
    if (!published) {
      return Fault.sentences(Checker.firstChangeFaults(now, result));
    }
    NetworkBuilder before = new NetworkBuilder(Limits.LOCAL);
    nodes.forEach(before::node);
    List<String> faults = new ArrayList<>(Fault.sentences(Checker.changeFaults(set, result)));
    faults.addAll(Fault.sentences(Checker.churnFaults(before.build(), now, result)));
    return faults;
  }

  /** The fault of a result whose own settings should have held its snapshot back. */
  List<String> linkLossFaults(SolveResult result, NetworkGraph solved) {
    if (heldBack || linkEnds.length == 0) {
      return List.of();
    }
    int[] now = nodes.stream().mapToInt(solved::indexOf).toArray();
    int lost = 0;
    for (int i = 0; i < linkEnds.length; i += 2) {
      int one = now[linkEnds[i]];
      int other = now[linkEnds[i + 1]];
      lost += one >= 0 && other >= 0 && solved.graph().arc(one, other) >= 0 ? 0 : 1;
    }
    int links = linkEnds.length / 2;
    BigDecimal allowed =
        BigDecimal.valueOf(result.settings().maxLinkLoss()).multiply(BigDecimal.valueOf(links));
    return BigDecimal.valueOf(lost).compareTo(allowed) <= 0
        ? List.of()
        : List.of(
            "it has lost %s of %s links, so %s should have held it back as suspect"
                .formatted(lost, links, result.settings().describe(Option.MAX_LINK_LOSS)));
  }
}

package io.backbone.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.cli.option.InputOptions;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.Numbers;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.ReadListener;
import io.backbone.internal.read.draft.ReadOptions;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import picocli.CommandLine;

/** All that reading one file yields. */
public final class Read implements ReadListener {
  public static final ReadOptions PLAIN = ReadOptions.within(Limits.LOCAL);

  public final List<Snapshot> snapshots = new ArrayList<>();
  public final List<String> notes = new ArrayList<>();
  public final List<String> faults = new ArrayList<>();

  public static Read of(String text) {
    return of(text, PLAIN);
  }

  public static Read of(String text, ReadOptions options) {
    return of(text.getBytes(UTF_8), "f", options);
  }

  static Read of(byte[] bytes, String name, ReadOptions options) {
    Read read = new Read();
    SnapshotFiles.read(new ByteArrayInputStream(bytes), name, options, read);
    return read;
  }

  /** The options that these flags of the command line give. */
  public static ReadOptions flags(String line) {
    return line.isEmpty()
        ? PLAIN
        : CommandLine.populateCommand(new InputOptions(), line.split(" ")).options();
  }

  public static ReadOptions columns(String... names) {
    return flags("--columns " + String.join(",", names));
  }

  public static ReadOptions windows(int minutes, int stepMinutes) {
    return flags("--window %dm --step %dm".formatted(minutes, stepMinutes));
  }

  /** Such as {@code a(pinned) b(cost 2) | a-b:0.5}. */
  public static String describe(NetworkGraph network) {
    StringJoiner nodes = new StringJoiner(" ");
    StringJoiner links = new StringJoiner(" ");
    Graph graph = network.graph();
    for (int v = 0; v < network.nodeCount(); v++) {
      nodes.add(network.id(v) + details(network, v));
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        if (v < graph.head(arc)) {
          double quality = network.quality(arc);
          String suffix = Double.isNaN(quality) ? "" : ":" + Numbers.readable(quality);
          links.add(network.id(v) + "-" + network.id(graph.head(arc)) + suffix);
        }
      }
    }
    return (nodes + " | " + links).strip();
  }

  private static String details(NetworkGraph network, int v) {
    StringJoiner details = new StringJoiner(", ", "(", ")").setEmptyValue("");
    if (network.name(v) != null) {
      details.add(network.name(v));
    }
    if (network.role(v) != NodeRole.CANDIDATE) {
      details.add(network.role(v).label());
    }
    if (network.cost(v) != 1) {
      details.add("cost " + Numbers.readable(network.cost(v)));
    }
    if (!Double.isNaN(network.x(v))) {
      details.add("at " + Numbers.readable(network.x(v)) + " " + Numbers.readable(network.y(v)));
    }
    return details.toString();
  }

  public Snapshot only() {
    assertThat(faults).isEmpty();
    assertThat(snapshots).hasSize(1);
    return snapshots.get(0);
  }

  public String graph() {
    return describe(only().network());
  }

  public String fault() {
    assertThat(faults).hasSize(1);
    return faults.get(0);
  }

  public String said() {
    return String.join("\n", notes);
  }

  @Override
  public void snapshot(Snapshot snapshot, String file) {
    snapshots.add(snapshot);
  }

  @Override
  public void note(String sentence) {
    notes.add(sentence);
  }

  @Override
  public void fault(InputException fault) {
    faults.add(fault.getMessage());
  }
}

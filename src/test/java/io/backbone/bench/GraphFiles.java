package io.backbone.bench;

import io.backbone.internal.format.ReadOptions;
import io.backbone.internal.format.SnapshotFiles;
import io.backbone.internal.graph.InputException;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.settings.Snapshot;
import java.util.ArrayList;
import java.util.List;

/** Reads a benchmark's inputs into memory, so that parsing is never timed. */
final class GraphFiles implements SnapshotFiles.Listener {
  private final List<Snapshot> snapshots = new ArrayList<>();

  private GraphFiles() {}

  static List<Snapshot> read(String fileOrFolder) {
    GraphFiles files = new GraphFiles();
    SnapshotFiles.read(fileOrFolder, ReadOptions.within(Limits.LOCAL), files);
    return files.snapshots;
  }

  @Override
  public void snapshot(Snapshot snapshot, String file) {
    snapshots.add(snapshot);
  }

  @Override
  public void note(String sentence) {
    System.err.println(sentence);
  }

  @Override
  public void fault(InputException fault) {
    throw new IllegalStateException(fault.getMessage(), fault);
  }
}

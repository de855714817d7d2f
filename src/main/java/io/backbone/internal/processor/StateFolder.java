package io.backbone.internal.processor;

import io.backbone.internal.folder.FolderLock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/**
 * A folder for one instance's local state: {@code ROOT/CLUSTER/N}, with the lowest free N.
 *
 * <p>So instances on one machine need no folder each, and the state of one cluster is never taken
 * for that of another.
 */
final class StateFolder implements AutoCloseable {
  private final Path path;
  private final FolderLock lock;

  private StateFolder(Path path, FolderLock lock) {
    this.path = path;
    this.lock = lock;
  }

  static StateFolder claim(Path root, String clusterId) {
    try {
      FolderLock.Slot slot =
          FolderLock.firstFree(root.resolve(clusterId.replaceAll("[^a-zA-Z0-9_-]", "_")));
      return new StateFolder(slot.folder(), slot.lock());
    } catch (IOException e) {
      throw new UncheckedIOException("cannot keep state in " + root + " (state-dir)", e);
    }
  }

  Path path() {
    return path;
  }

  @Override
  public void close() {
    lock.close();
  }
}

package io.backbone.internal.embedded;

import io.backbone.internal.folder.FolderLock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.kafka.common.utils.Utils;

/** The folder of the embedded servers, held by one process at a time and marked with its layout. */
final class DataFolder implements AutoCloseable {
  private static final String LAYOUT = "1";

  private final Path root;
  private final FolderLock lock;

  private DataFolder(Path root, FolderLock lock) {
    this.root = root;
    this.lock = lock;
  }

  static DataFolder open(Path path) {
    try {
      // Without the dot, early builds of Java 17 refuse a symbolic link to a folder.
      Path root = Files.createDirectories(path.toAbsolutePath().resolve(".")).toRealPath();
      return lock(root);
    } catch (IOException e) {
      throw new StartupException("cannot use " + path + " as --data-dir", e);
    }
  }

  Path broker() {
    return root.resolve("kafka");
  }

  Path registry() {
    return root.resolve("registry");
  }

  /** A file that was synced can still be lost in a power cut, with the new folder that holds it. */
  void syncFolders() {
    try {
      for (Path folder : Arrays.asList(broker(), registry(), root, root.getParent())) {
        if (folder != null && Files.isReadable(folder)) {
          Utils.flushDir(folder);
        }
      }
    } catch (IOException e) {
      throw new StartupException("cannot sync " + root, e);
    }
  }

  @Override
  public void close() {
    lock.close();
  }

  private static DataFolder lock(Path root) throws IOException {
    FolderLock lock;
    try {
      lock = FolderLock.acquire(root.resolve("lock"));
    } catch (FolderLock.HeldException e) {
      throw inUse(root, e.holder());
    }
    try {
      checkLayout(root);
      lock.writePid();
      return new DataFolder(root, lock);
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  private static void checkLayout(Path root) throws IOException {
    Path file = root.resolve("version");
    String layout = Files.exists(file) ? Files.readString(file).strip() : "";
    if (layout.isEmpty()) {
      Files.writeString(file, LAYOUT + "\n");
      Utils.flushFileIfExists(file);
    } else if (!layout.equals(LAYOUT)) {
      throw new StartupException(
          root
              + " was written by a later Backbone or by another program; use that release, or"
              + " choose another --data-dir");
    }
  }

  private static StartupException inUse(Path root, String holder) {
    return new StartupException(
        "the data folder %s is in use by %s; stop it, or choose another --data-dir"
            .formatted(root, holder));
  }
}

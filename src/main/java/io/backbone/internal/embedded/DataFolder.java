package io.backbone.internal.embedded;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The folder of the embedded servers, held by one process at a time and marked with its layout. */
final class DataFolder implements AutoCloseable {
  private static final String LAYOUT = "1";

  /** Closing any channel to a file drops the process's lock on it, so none is opened twice. */
  private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

  private final Path root;
  private final FileChannel lock;

  private DataFolder(Path root, FileChannel lock) {
    this.root = root;
    this.lock = lock;
  }

  static DataFolder open(Path path) {
    try {
      // Without the dot, early builds of Java 17 refuse a symbolic link to a folder.
      Path root = Files.createDirectories(path.toAbsolutePath().resolve(".")).toRealPath();
      if (!HELD_HERE.add(root)) {
        throw inUse(root, "this process");
      }
      try {
        return lock(root);
      } catch (IOException | RuntimeException e) {
        HELD_HERE.remove(root);
        throw e;
      }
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

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      HELD_HERE.remove(root);
    }
  }

  /** The system frees the lock when its process ends, however it ends. */
  private static DataFolder lock(Path root) throws IOException {
    Path file = root.resolve("lock");
    FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (channel.tryLock() == null) {
        throw inUse(root, "another Backbone process" + holder(file));
      }
      checkLayout(root);
      byte[] pid = (ProcessHandle.current().pid() + "\n").getBytes(StandardCharsets.UTF_8);
      channel.truncate(0).write(ByteBuffer.wrap(pid));
      return new DataFolder(root, channel);
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  private static String holder(Path lockFile) {
    try {
      String pid = Files.readString(lockFile).strip();
      return pid.matches("\\d+") ? " (PID " + pid + ")" : "";
    } catch (IOException lockedAgainstReading) {
      return "";
    }
  }

  private static void checkLayout(Path root) throws IOException {
    Path file = root.resolve("version");
    String layout = Files.exists(file) ? Files.readString(file).strip() : "";
    if (layout.isEmpty()) {
      Files.writeString(file, LAYOUT + "\n");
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

package io.backbone.internal.folder;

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

/** A lock on the file that stands for a folder. The system frees it however its process ends. */
public final class FolderLock implements AutoCloseable {
  /** Someone else has the lock. */
  public static final class HeldException extends Exception {
    private static final long serialVersionUID = 1;

    private final String holder;

    private HeldException(String holder) {
      super("held by " + holder);
      this.holder = holder;
    }

    /** Who has it, in words for the user. */
    public String holder() {
      return holder;
    }
  }

  /** A folder, and the lock that stands for it. */
  public record Slot(Path folder, FolderLock lock) {}

  /** Closing any channel to a file drops the process's lock on it, so none is opened twice. */
  private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  private FolderLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /** Does not wait. The file's folder must be given by its real path, so that it has one name. */
  public static FolderLock acquire(Path file) throws IOException, HeldException {
    if (!HELD_HERE.add(file)) {
      throw new HeldException("this process");
    }
    try {
      return new FolderLock(file, lock(file));
    } catch (IOException | HeldException | RuntimeException e) {
      HELD_HERE.remove(file);
      throw e;
    }
  }

  /** Locks the lowest numbered subfolder that nobody has. It need not exist yet. */
  public static Slot firstFree(Path parent) throws IOException {
    Path real = Files.createDirectories(parent).toRealPath();
    for (int number = 0; ; number++) {
      try {
        return new Slot(
            real.resolve(String.valueOf(number)), acquire(real.resolve(number + ".lock")));
      } catch (HeldException taken) {
        // Another instance has this one.
      }
    }
  }

  /** Lets those who find the lock held name this process. */
  public void writePid() throws IOException {
    byte[] pid = (ProcessHandle.current().pid() + "\n").getBytes(StandardCharsets.UTF_8);
    channel.truncate(0).write(ByteBuffer.wrap(pid));
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      HELD_HERE.remove(file);
    }
  }

  private static FileChannel lock(Path file) throws IOException, HeldException {
    FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (channel.tryLock() == null) {
        throw new HeldException("another Backbone process" + pidIn(file));
      }
      return channel;
    } catch (IOException | HeldException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  private static String pidIn(Path file) {
    try {
      String pid = Files.readString(file).strip();
      return pid.matches("\\d+") ? " (PID " + pid + ")" : "";
    } catch (IOException lockedAgainstReading) {
      return "";
    }
  }
}

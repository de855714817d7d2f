package io.backbone.internal.cli.console;

import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.SnapshotFiles;
import io.backbone.internal.read.draft.ReadListener;
import io.backbone.internal.read.draft.ReadOptions;
import java.io.PrintWriter;
import java.util.List;
import java.util.function.BiConsumer;

/** Reads a command's files, says on stderr what was left out or wrong, and remembers a fault. */
public final class InputLog {
  private final PrintWriter err;
  private boolean sawSnapshot;
  private boolean sawFault;

  public InputLog(PrintWriter err) {
    this.err = err;
  }

  /** Hands each snapshot to the consumer with its file's name, and goes on after a fault. */
  public void read(
      List<String> arguments, ReadOptions options, BiConsumer<Snapshot, String> consumer) {
    ReadListener listener =
        new ReadListener() {
          @Override
          public void snapshot(Snapshot snapshot, String file) {
            sawSnapshot = true;
            consumer.accept(snapshot, file);
          }

          @Override
          public void note(String sentence) {
            InputLog.this.note(sentence);
          }

          @Override
          public void fault(InputException fault) {
            sawFault = true;
            err.println("backbone: " + fault.getMessage());
          }
        };
    SnapshotFiles.read(arguments, options, listener);
    if (!sawSnapshot && !sawFault) {
      listener.fault(InputException.malformed("there is no snapshot to read"));
    }
  }

  public void note(String sentence) {
    err.println("note: " + sentence);
  }

  public boolean sawFault() {
    return sawFault;
  }
}

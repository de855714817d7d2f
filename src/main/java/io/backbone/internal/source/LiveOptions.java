package io.backbone.internal.source;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.text.Inputs;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The input options, which follow edits to the {@code --nodes} file. Thread-safe. */
public final class LiveOptions {
  /** An edit counts once it has been seen twice, this far apart. */
  private static final Duration BETWEEN_LOOKS = Duration.ofMillis(500);

  private final Supplier<ReadOptions> reader;
  private final @Nullable Path nodesFile;
  private ReadOptions current;
  private @Nullable Stamp read;
  private @Nullable Stamp seen;
  private @Nullable String problem;
  private long lookedAt = System.nanoTime();

  /** The reader reads the file again on each call, and throws if it is bad. */
  public LiveOptions(Supplier<ReadOptions> reader, @Nullable Path nodesFile) {
    this.reader = reader;
    this.nodesFile = nodesFile;
    current = reader.get();
  }

  /** The last good ones. */
  public synchronized ReadOptions get() {
    if (nodesFile != null && System.nanoTime() - lookedAt > BETWEEN_LOOKS.toNanos()) {
      lookedAt = System.nanoTime();
      look(nodesFile);
    }
    return current;
  }

  boolean mayChange() {
    return nodesFile != null;
  }

  /** What is wrong with the file as it is now, or null. */
  synchronized @Nullable String problem() {
    return problem;
  }

  private void look(Path file) {
    Stamp before = seen;
    try {
      seen = Stamp.of(file);
      if (seen.equals(before)
          && !seen.equals(read)
          && OpenFiles.beingWritten(Set.of(file.toRealPath())).isEmpty()) {
        read = seen;
        current = reader.get();
        problem = null;
      }
    } catch (InputException e) {
      problem = e.getMessage();
    } catch (IOException e) {
      // An editor may remove the file for a moment as it saves.
      if (before == null) {
        problem = Inputs.explain(e, file.toString()).getMessage();
      }
      seen = null;
      read = null;
    }
  }
}

package io.backbone.internal.monitor.history;

import io.backbone.internal.folder.SortedStore;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/**
 * Gathers the rows of many records for one write, in which a key that they all set stands once. A
 * crash loses them together with their checkpoints. Thread-safe.
 */
final class HeldRows implements AutoCloseable {
  private static final int MOST = 2000;

  private final SortedStore store;
  private final Map<Key, byte[]> rows = new LinkedHashMap<>();

  HeldRows(SortedStore store) {
    this.store = store;
  }

  /** Takes rows that are kept all or not at all. */
  synchronized void add(Consumer<Map<Key, byte[]>> adder) {
    if (rows.size() >= MOST) {
      written();
    }
    adder.accept(rows);
  }

  /** The store, with all rows in it. If that fails, they are held for the next try. */
  synchronized SortedStore written() {
    if (!rows.isEmpty()) {
      store.write(
          batch -> {
            for (Map.Entry<Key, byte[]> row : rows.entrySet()) {
              batch.put(row.getKey().bytes(), row.getValue());
            }
          });
      rows.clear();
    }
    return store;
  }

  @Override
  public void close() {
    writeOrDrop();
    store.close();
  }

  /** A reader that tried them again would hold this lock, and others the store's, as it closes. */
  private synchronized void writeOrDrop() {
    try {
      written();
    } catch (UncheckedIOException e) {
      LoggerFactory.getLogger(HeldRows.class).debug("The last records will be read again", e);
      rows.clear();
    }
  }
}

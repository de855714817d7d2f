package io.backbone.internal.folder;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiPredicate;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompressionType;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.Slice;
import org.rocksdb.Status;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;
import org.slf4j.LoggerFactory;

/**
 * Sorted bytes in RocksDB, in a fixed amount of memory. Thread-safe. A failure, and any use after
 * closing, is an {@link UncheckedIOException}.
 */
public final class SortedStore implements AutoCloseable {
  /** Changes that are kept all or not at all. */
  public interface Changes {
    void addTo(WriteBatch batch) throws RocksDBException;
  }

  private interface Access<T extends @Nullable Object> {
    T run() throws RocksDBException;
  }

  /** Of the write buffer. The cache takes twice as much. */
  private static final long LASTING_BYTES = 4 << 20;

  private static final long TEMPORARY_BYTES = 16 << 20;
  private static final int MOST_OPEN_FILES = 64;

  private final Path folder;

  /** Null for a temporary store, whose folder nobody else knows. */
  private final @Nullable FolderLock claim;

  private final String option;
  private final Cache cache;
  private final Options options;
  private final RocksDB db;

  /** A crash takes the store back to an earlier write, and the rest is read again from Kafka. */
  private final WriteOptions unlogged;

  /** Native code does not survive being closed while it is in use. */
  private final ReadWriteLock inUse = new ReentrantReadWriteLock();

  private boolean closed;

  private SortedStore(Path folder, @Nullable FolderLock claim, String option)
      throws RocksDBException {
    this.folder = folder;
    this.claim = claim;
    this.option = option;
    long bufferBytes = claim == null ? TEMPORARY_BYTES : LASTING_BYTES;
    RocksDB.loadLibrary();
    cache = new LRUCache(2 * bufferBytes, 0);
    unlogged = new WriteOptions().setDisableWAL(true);
    options =
        new Options()
            .setCreateIfMissing(true)
            .setWriteBufferSize(bufferBytes)
            .setTargetFileSizeBase(4 * bufferBytes)
            .setMaxOpenFiles(MOST_OPEN_FILES)
            .setAvoidFlushDuringShutdown(claim == null)
            .setCompressionType(CompressionType.LZ4_COMPRESSION)
            .setInfoLogLevel(InfoLogLevel.ERROR_LEVEL)
            .setKeepLogFileNum(1)
            .setTableFormatConfig(
                new BlockBasedTableConfig()
                    .setBlockCache(cache)
                    .setCacheIndexAndFilterBlocks(true));
    try {
      db = openOrReplace(folder.toString(), options);
    } catch (RocksDBException e) {
      release();
      throw e;
    }
  }

  /** Opens the lowest numbered subfolder that no other instance has. */
  public static SortedStore open(Path root) {
    try {
      FolderLock.Slot slot = FolderLock.firstFree(root);
      return new SortedStore(slot.folder(), slot.lock(), "--state-dir");
    } catch (IOException | RocksDBException e) {
      throw failure(root, "--state-dir", e);
    }
  }

  /**
   * Makes a folder of its own within this one, and deletes it on closing.
   *
   * @param option by which the user names another parent
   */
  public static SortedStore temporary(Path parent, String option) {
    try {
      return new SortedStore(Files.createTempDirectory(parent, "backbone-scratch-"), null, option);
    } catch (IOException | RocksDBException e) {
      throw failure(parent, option, e);
    }
  }

  /** All that the store holds can be read again from Kafka, so a damaged one is thrown away. */
  private static RocksDB openOrReplace(String folder, Options options) throws RocksDBException {
    try {
      return RocksDB.open(options, folder);
    } catch (RocksDBException e) {
      if (e.getStatus() == null || e.getStatus().getCode() != Status.Code.Corruption) {
        throw e;
      }
      RocksDB.destroyDB(folder, options);
      return RocksDB.open(options, folder);
    }
  }

  public byte @Nullable [] get(byte[] key) {
    return this.<byte @Nullable []>use(() -> db.get(key));
  }

  /** A null value deletes. */
  public void put(byte[] key, byte @Nullable [] value) {
    use(
        () -> {
          if (value == null) {
            db.delete(unlogged, key);
          } else {
            db.put(unlogged, key, value);
          }
          return true;
        });
  }

  public void write(Changes changes) {
    use(
        () -> {
          try (WriteBatch batch = new WriteBatch()) {
            changes.addTo(batch);
            db.write(unlogged, batch);
          }
          return true;
        });
  }

  /** Visits keys and values from one key up to, and without, another, while the visitor agrees. */
  public void ascend(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
    walk(from, to, true, visitor);
  }

  /** The same entries, last first. */
  public void descend(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
    walk(from, to, false, visitor);
  }

  private void walk(byte[] from, byte[] to, boolean up, BiPredicate<byte[], byte[]> visitor) {
    if (Arrays.compareUnsigned(from, to) >= 0) {
      return;
    }
    use(
        () -> {
          try (Slice low = new Slice(from);
              Slice high = new Slice(to);
              ReadOptions range =
                  new ReadOptions().setIterateLowerBound(low).setIterateUpperBound(high);
              RocksIterator at = db.newIterator(range)) {
            Runnable start = up ? at::seekToFirst : at::seekToLast;
            Runnable step = up ? at::next : at::prev;
            for (start.run(); at.isValid() && visitor.test(at.key(), at.value()); ) {
              step.run();
            }
            at.status();
          }
          return true;
        });
  }

  private <T extends @Nullable Object> T use(Access<T> access) {
    Lock shared = inUse.readLock();
    shared.lock();
    try {
      if (closed) {
        throw failure(folder, option, new IOException("it is closed"));
      }
      return access.run();
    } catch (RocksDBException e) {
      throw failure(folder, option, e);
    } finally {
      shared.unlock();
    }
  }

  private static UncheckedIOException failure(Path folder, String option, Exception cause) {
    return new UncheckedIOException(
        "cannot use %s (%s); name a folder that can be written and has room with %s"
            .formatted(folder, cause, option),
        new IOException(cause));
  }

  @Override
  public void close() {
    Lock alone = inUse.writeLock();
    alone.lock();
    try {
      if (!closed) {
        closed = true;
        db.close();
        release();
      }
    } finally {
      alone.unlock();
    }
  }

  private void release() {
    unlogged.close();
    options.close();
    cache.close();
    if (claim != null) {
      claim.close();
      return;
    }
    try {
      Utils.delete(folder.toFile());
    } catch (IOException e) {
      LoggerFactory.getLogger(SortedStore.class).warn("Could not delete {}", folder);
    }
  }
}

package io.backbone.internal.processor;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The records that arrived at their home while a stray of their network was on its way there, and
 * took the detour behind it. Later ones must follow too, or they would overtake their own
 * partition.
 *
 * <p>That must hold after a crash, so the offset of each network's last follower (8 bytes) is in
 * the store, under the network's key after the byte 0xFF, which no UTF-8 text has.
 */
final class Followers {
  private static final byte MARK = (byte) 0xFF;

  private final KeyValueStore<byte[], byte[]> store;
  private final Map<Bytes, Long> last = new HashMap<>();

  Followers(KeyValueStore<byte[], byte[]> store) {
    this.store = store;
    try (KeyValueIterator<byte[], byte[]> stored = store.range(new byte[] {MARK}, null)) {
      stored.forEachRemaining(
          entry ->
              last.put(
                  Bytes.wrap(Arrays.copyOfRange(entry.key, 1, entry.key.length)),
                  ByteBuffer.wrap(entry.value).getLong()));
    }
  }

  /** Whether a key of the store is one of these, and so no network's. */
  static boolean owns(byte[] storeKey) {
    return storeKey.length > 0 && storeKey[0] == MARK;
  }

  boolean anyOf(Bytes network) {
    return !last.isEmpty() && last.containsKey(network);
  }

  void sent(Bytes network, long offset) {
    last.put(network, offset);
    store.put(key(network), ByteBuffer.allocate(Long.BYTES).putLong(offset).array());
  }

  void returned(Bytes network, long offset) {
    if (last.remove(network, offset)) {
      store.put(key(network), null);
    }
  }

  private static byte[] key(Bytes network) {
    return ByteBuffer.allocate(1 + network.get().length).put(MARK).put(network.get()).array();
  }
}

package io.backbone.internal.processor;

import io.backbone.internal.kafka.Partitions;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.record.Detour;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Bytes;

/**
 * Which partition has each network's state: the one that Java's producer picks for its key. A
 * record that arrives in another is a <i>stray</i>, and is sent home through the detour topic.
 * Thread-safe.
 */
final class Homes {
  private final String input;
  private final String detour;
  private final int partitions;
  private final int detourBytes;

  /** For each home in this process, the last stray of each network that is on its way there. */
  private final Map<Integer, Map<Bytes, Position>> expected = new ConcurrentHashMap<>();

  /** {@code detourBytes} is the largest record that can take the detour. */
  Homes(String input, String detour, int partitions, int detourBytes) {
    this.input = input;
    this.detour = detour;
    this.partitions = partitions;
    this.detourBytes = detourBytes;
  }

  String input() {
    return input;
  }

  String detour() {
    return detour;
  }

  int partitions() {
    return partitions;
  }

  int detourBytes() {
    return detourBytes;
  }

  int of(byte[] key) {
    return Partitions.of(key, partitions);
  }

  /** Whether a record is a stray, before or on its detour. */
  boolean isStray(ConsumerRecord<byte[], byte[]> record) {
    return record.topic().equals(detour)
        || (record.key() != null && of(record.key()) != record.partition());
  }

  long inputTimestamp(ConsumerRecord<byte[], byte[]> record) {
    return record.topic().equals(detour) ? Detour.inputTimestamp(record) : record.timestamp();
  }

  /**
   * Begins to note the strays that are sent to a home, and gives them as they stand at any time.
   */
  Map<Bytes, Position> open(int home) {
    Map<Bytes, Position> strays = new ConcurrentHashMap<>();
    expected.put(home, strays);
    return strays;
  }

  void close(int home) {
    expected.remove(home);
  }

  void sent(byte[] key, Position stray) {
    Map<Bytes, Position> strays = expected.get(of(key));
    if (strays != null) {
      strays.put(Bytes.wrap(key), stray);
    }
  }
}

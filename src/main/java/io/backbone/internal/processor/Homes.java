package io.backbone.internal.processor;

import io.backbone.internal.kafka.Partitions;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.processor.queue.Routes;
import io.backbone.internal.record.Detour;
import io.backbone.internal.record.InputRecord;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Bytes;

/**
 * Which partition has each network's state: the one that Java's producer picks for its key. A
 * record that arrives in another is a <i>stray</i>, and is sent home through the detour topic.
 * Thread-safe.
 */
final class Homes implements Routes {
  private final String input;
  private final String detour;
  private final int partitions;
  private final int detourBytes;
  private final boolean brokerTime;

  /** For each home in this process, the last stray of each network that is on its way there. */
  private final Map<Integer, Map<Bytes, Position>> expected = new ConcurrentHashMap<>();

  /**
   * The homes among so many partitions.
   *
   * @param detourBytes the largest record that can take the detour
   * @param brokerTime whether the broker sets the input's timestamps
   */
  Homes(String input, String detour, int partitions, int detourBytes, boolean brokerTime) {
    this.brokerTime = brokerTime;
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

  @Override
  public boolean isAtHome(ConsumerRecord<byte[], byte[]> record) {
    return record.key() != null && of(record.key()) == record.partition();
  }

  @Override
  public boolean isDetoured(ConsumerRecord<byte[], byte[]> record) {
    return record.topic().equals(detour);
  }

  @Override
  public long inputTimestamp(ConsumerRecord<byte[], byte[]> record) {
    return isDetoured(record) ? Detour.inputTimestamp(record) : record.timestamp();
  }

  @Override
  public InputRecord asInput(ConsumerRecord<byte[], byte[]> record) {
    InputRecord fetched =
        new InputRecord(
            Position.of(record),
            BackboneTopology.timestampOf(record),
            record.key(),
            record.value(),
            record.headers(),
            brokerTime);
    return isDetoured(record) ? Detour.unwrap(fetched, input) : fetched;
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

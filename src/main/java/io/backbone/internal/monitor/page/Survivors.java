package io.backbone.internal.monitor.page;

import io.backbone.internal.kafka.RangeReader;
import io.backbone.internal.record.OutputDecoder;
import java.util.HashSet;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/**
 * What retention and compaction have left of the start of a partition. Where either has been, no
 * network has two records, so the start is read until one does.
 */
final class Survivors {
  private static final class Repeated extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final Set<Long> offsets = new HashSet<>();
  private long readUpTo;

  Survivors(RangeReader reader, TopicPartition partition, long end) {
    Set<String> networks = new HashSet<>();
    try {
      reader.read(
          partition,
          0,
          end,
          record -> {
            readUpTo = record.offset();
            if (!networks.add(String.valueOf(OutputDecoder.networkId(record)))) {
              throw new Repeated();
            }
            offsets.add(record.offset());
          });
      readUpTo = end;
    } catch (Repeated enough) {
      // From here on, every record is taken to be there.
    }
  }

  boolean lacks(long offset) {
    return offset < readUpTo && !offsets.contains(offset);
  }
}

package io.backbone.internal.kafka;

import org.apache.kafka.common.utils.Utils;

/** Where a key belongs. */
public final class Partitions {
  private Partitions() {}

  /** The partition that Java's producer picks. In the input, that is the network's home. */
  public static int of(byte[] key, int partitions) {
    return Utils.toPositive(Utils.murmur2(key)) % partitions;
  }
}

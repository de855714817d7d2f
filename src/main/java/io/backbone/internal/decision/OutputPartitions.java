package io.backbone.internal.decision;

import io.backbone.internal.kafka.OutputTopic;

/**
 * How many partitions the two result topics have. A network keeps the numbers that it began with,
 * so that its results stay in one partition, and in order, when the topics gain some.
 */
public record OutputPartitions(int sets, int certifications) {

  /** Leaves each record to the producer. */
  public static final OutputPartitions UNKNOWN = new OutputPartitions(0, 0);

  /** 0 where it is not known. */
  int of(OutputTopic topic) {
    return switch (topic) {
      case SETS -> sets;
      case CERTIFICATIONS -> certifications;
      case REJECTIONS -> 0;
    };
  }
}

package io.backbone.internal.stream;

/** Where a record is in Kafka. */
public record Position(String topic, int partition, long offset) {
  @Override
  public String toString() {
    return topic + "-" + partition + "@" + offset;
  }
}

package io.backbone.internal.monitor.page;

import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.monitor.metrics.Shortfalls;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.record.OutputEvent;
import java.time.Instant;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** The few numbers that are kept of an output record. The rest is read again when asked for. */
sealed interface Gist {
  /** Where the record is. */
  Position at();

  /** Its Kafka timestamp: when the snapshot was processed. */
  long seenMillis();

  /** A null value: the network was retired. */
  record Retired(Position at, long seenMillis) implements Gist {}

  /**
   * Of a certification.
   *
   * @param timeMillis the snapshot's own time if it gave one, else seenMillis
   */
  record Claims(
      Position at,
      long seenMillis,
      Position source,
      long timeMillis,
      int nodes,
      int links,
      int size,
      double cost,
      double lowerBound,
      double checkedBound,
      @Nullable Double ratio,
      boolean optimal,
      boolean certified,
      boolean withheld)
      implements Gist {}

  /** Of a dominating set. */
  record Changes(Position at, long seenMillis, Position source, int churn, Shortfalls shortfalls)
      implements Gist {}

  /** Null for a record that is not one of Backbone's. */
  static @Nullable Gist of(ConsumerRecord<byte[], byte[]> record, @Nullable OutputEvent event) {
    Position at = Position.of(record);
    if (event instanceof OutputEvent.OfSet published) {
      return of(at, record.timestamp(), published.set());
    }
    if (event instanceof OutputEvent.OfCertification published) {
      return of(at, record.timestamp(), published.certification());
    }
    return event instanceof OutputEvent.Retired ? new Retired(at, record.timestamp()) : null;
  }

  static Claims of(Position at, long seenMillis, Certification record) {
    Instant time = record.getSource().getTimestamp();
    return new Claims(
        at,
        seenMillis,
        AvroMapping.position(record.getSource()),
        time == null ? seenMillis : time.toEpochMilli(),
        record.getNodeCount(),
        record.getLinkCount(),
        record.getSetSize(),
        record.getCost(),
        record.getLowerBound(),
        AvroMapping.checkedBound(record),
        record.getRatio(),
        record.getOptimal(),
        record.getTwoApproximation(),
        record.getWithheld());
  }

  static Gist of(Position at, long seenMillis, DominatingSet record) {
    return new Changes(
        at,
        seenMillis,
        AvroMapping.position(record.getSource()),
        record.getChurn(),
        new Shortfalls(
            record.getUncovered().size(),
            record.getLeftOut().size(),
            record.getBelowRedundancy().size(),
            record.getSinglePointsOfFailure().size(),
            record.getParts()));
  }
}

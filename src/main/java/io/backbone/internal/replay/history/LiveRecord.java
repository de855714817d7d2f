package io.backbone.internal.replay.history;

import io.backbone.internal.kafka.OutputTopic;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.OutputEvent;
import io.backbone.internal.record.RejectionRecord;
import io.backbone.internal.record.SourceHeaders;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * A record of a live output topic, decoded.
 *
 * @param source the input record that it claims to be about
 * @param turn the time that gave its input a place in the network's order, if that was not the
 *     input's own
 * @param content a set, a certification, an {@link Outcome.Rejected} or an {@link Outcome.Retired}
 */
public record LiveRecord(
    OutputTopic topic,
    Position place,
    byte @Nullable [] key,
    Position source,
    long writtenAt,
    @Nullable Long turn,
    Object content) {

  /** Throws a {@link SerializationException} if it lacks a header that a processor writes. */
  static LiveRecord of(OutputTopic topic, InputRecord record, OutputEvent event) {
    String turn = SourceHeaders.text(record.headers(), RejectionRecord.TURN);
    return new LiveRecord(
        topic,
        record.position(),
        record.key(),
        event.source(),
        record.timestamp(),
        turn != null && turn.matches("\\d{1,18}") ? Long.valueOf(turn) : null,
        contentOf(event));
  }

  private static Object contentOf(OutputEvent event) {
    if (event instanceof OutputEvent.OfSet published) {
      return published.set();
    }
    if (event instanceof OutputEvent.OfCertification published) {
      return published.certification();
    }
    return event instanceof OutputEvent.Rejected rejected
        ? new Outcome.Rejected(rejected.requiredReason(), rejected.requiredMessage())
        : new Outcome.Retired();
  }
}

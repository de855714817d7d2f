package io.backbone.internal.record;

import io.backbone.internal.kafka.Position;
import org.jspecify.annotations.Nullable;

/**
 * A record that gave no result.
 *
 * @param networkId the record's key as the producer wrote it, if that is a usable ID
 * @param message one line for a person, with users' text escaped
 * @param answer null unless the record is a {@link SetRecord}
 */
public record Rejection(
    Position source,
    @Nullable String networkId,
    Reason reason,
    String message,
    @Nullable SetAnswer answer) {
  public Rejection(Position source, @Nullable String networkId, Reason reason, String message) {
    this(source, networkId, reason, message, null);
  }
}

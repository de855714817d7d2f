package io.backbone.internal.replay;

import io.backbone.internal.stream.OutputTopic;
import io.backbone.internal.stream.Position;
import org.jspecify.annotations.Nullable;

/**
 * A record of a live output topic, decoded.
 *
 * @param source the input record that it claims to be about
 * @param content a set, a certification, an {@link Outcome.Rejected} or an {@link Outcome.Retired}
 */
record LiveRecord(
    OutputTopic topic, Position place, byte @Nullable [] key, Position source, Object content) {}

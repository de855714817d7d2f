package io.backbone.internal.kafka;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How missing topics are created.
 *
 * @param create false makes a missing topic an error
 * @param replicationFactor null takes the broker's default
 * @param retention how long a record is kept after it was written; null is not to say, which for a
 *     new topic is {@link #FOR_EVER}
 */
public record TopicLayout(
    boolean create,
    int partitions,
    @Nullable Short replicationFactor,
    @Nullable Duration retention) {

  public static final Duration FOR_EVER = Duration.ofMillis(-1);

  public static final TopicLayout DEFAULT = new TopicLayout(true, 6, null, null);
}

package io.backbone.internal.source;

import io.backbone.internal.endpoint.Access;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.neighbour.ChannelKey;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a source is reached and read.
 *
 * @param overrides solver options that are laid over each snapshot's own
 * @param every the time between polls, and between questions
 * @param maxBytes of one document, packed or unpacked
 */
public record SourceSettings(
    LiveOptions reading,
    Overrides overrides,
    Access access,
    Duration every,
    @Nullable Question question,
    int maxBytes,
    List<ChannelKey> channelKeys) {
  /** The MQTT message that makes a gateway send its map. */
  public record Question(String topic, String payload) {}

  void refuseMerging() {
    if (reading.get().layout().merge()) {
      throw InputException.impossible("--merge is for files that are read once, not for sources");
    }
  }

  public Snapshot withOverrides(Snapshot read) {
    return new Snapshot(
        read.networkId(), read.timestamp(), read.network(), overrides.over(read.overrides()));
  }
}

package io.backbone.internal.decision;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.kafka.OutputTopic;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.Payload;
import io.backbone.internal.record.RejectionRecord;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * A record that a decision sends.
 *
 * @param partitions among how many of the topic's partitions the key chooses; 0 for all
 */
public record OutputRecord(
    OutputTopic topic, byte @Nullable [] key, Payload payload, int partitions) {

  /** All that a decision sends, in order. A set goes before its certification. */
  public static List<OutputRecord> of(InputRecord input, Decision decision, StreamPolicy policy) {
    byte[] state = decision.state();
    NetworkState head = state == null ? null : NetworkState.head(ByteBuffer.wrap(state));
    if (decision instanceof Decision.Reject reject) {
      RejectionRecord rejected = RejectionRecord.of(input, reject.rejection(), policy);
      return List.of(of(OutputTopic.REJECTIONS, rejected.key(), rejected.payload(), input, head));
    }
    Payload set;
    Payload certification;
    if (decision instanceof Decision.Publish publish) {
      set = publish.set();
      certification = publish.certification();
    } else {
      set = new Payload(null, RejectionRecord.sourceHeaders(input.position()));
      certification = set;
    }
    OutputRecord last = of(OutputTopic.CERTIFICATIONS, input.key(), certification, input, head);
    return set == null
        ? List.of(last)
        : List.of(of(OutputTopic.SETS, input.key(), set, input, head), last);
  }

  private static OutputRecord of(
      OutputTopic topic,
      byte @Nullable [] key,
      Payload payload,
      InputRecord input,
      @Nullable NetworkState head) {
    if (head == null) {
      return new OutputRecord(topic, key, payload, 0);
    }
    long turn = head.arrivals().turn();
    Payload sent =
        turn == input.timestamp()
            ? payload
            : new Payload(
                payload.value(),
                new RecordHeaders(payload.headers().toArray())
                    .add(RejectionRecord.TURN, Long.toString(turn).getBytes(UTF_8)));
    return new OutputRecord(topic, key, sent, head.outputs().of(topic));
  }
}

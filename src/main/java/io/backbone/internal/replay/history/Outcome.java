package io.backbone.internal.replay.history;

import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.internal.decision.Decision;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.result.SolveResult;
import org.jspecify.annotations.Nullable;

/** What became of one input record, as consumers see it. Identical outcomes are equal. */
public sealed interface Outcome {

  /** The set is null when it was withheld. */
  record Certified(@Nullable DominatingSet set, Certification certification) implements Outcome {}

  record Retired() implements Outcome {}

  /** The reason is a code, which a later release may have written. */
  record Rejected(String reason, String message) implements Outcome {}

  static Outcome of(Decision decision) {
    if (decision instanceof Decision.Publish publish) {
      SolveResult result = publish.solved().result();
      Position source = publish.solved().source();
      return new Certified(
          result.withheld() ? null : AvroMapping.toSet(result, source),
          AvroMapping.toCertification(result, source));
    }
    return decision instanceof Decision.Reject reject
        ? new Rejected(reject.rejection().reason().code(), reject.rejection().message())
        : new Retired();
  }
}

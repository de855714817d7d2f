package io.backbone.internal.record;

import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.registry.SerdeFactory;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serializer;

/** Encodes results with the chosen Serde, for the sets and certifications of these topics. */
public final class SerdeResultEncoder implements ResultEncoder {
  private final Topics topics;
  private final Serializer<DominatingSet> sets;
  private final Serializer<Certification> certifications;

  public SerdeResultEncoder(SerdeFactory serdes, Topics topics) {
    this.topics = topics;
    this.sets = serdes.create(DominatingSet.class).serializer();
    this.certifications = serdes.create(Certification.class).serializer();
  }

  @Override
  public Payload encode(DominatingSet set) {
    return encode(sets, topics.sets(), set);
  }

  @Override
  public Payload encode(Certification certification) {
    return encode(certifications, topics.certifications(), certification);
  }

  /**
   * Has the Serde register or look up both schemas now, so that a refusal stops the start and not
   * the first record. A Serde does that only for a value, so it is given one that is never sent.
   */
  public SerdeResultEncoder resolveSchemas() {
    NetworkBuilder builder = new NetworkBuilder(Limits.STREAM);
    builder.link(builder.node("a"), builder.node("b"));
    Snapshot sample = new Snapshot("sample", null, builder.build(), Overrides.NONE);
    SolveResult result =
        Engine.solve(sample, null, Settings.DEFAULT, Control.repeatable(1)).result();
    Position nowhere = new Position(topics.snapshots(), 0, 0);
    encode(AvroMapping.toSet(result, nowhere));
    encode(AvroMapping.toCertification(result, nowhere));
    return this;
  }

  private static <T> Payload encode(Serializer<T> serializer, String topic, T value) {
    Headers headers = new RecordHeaders();
    byte[] bytes = SerdeFaults.translating(() -> serializer.serialize(topic, headers, value));
    return new Payload(bytes, headers);
  }
}

package io.backbone.internal.decision;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.fixture.ChildJvm;
import io.backbone.internal.fixture.Wire;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.Payload;
import io.backbone.internal.record.ResultEncoder;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.registry.SerdeFactory;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;

/** Real shortages, in a JVM of their own with a small heap. */
class HeapShortageIT {
  private static final byte[] SNAPSHOT = Wire.json("{'links': [{'source': 'a', 'target': 'b'}]}");

  private static volatile List<byte[]> hoard;

  @Test
  void onlyASnapshotThatIsItselfTooLargeIsRejected() throws Exception {
    Process jvm =
        ChildJvm.java(
                List.of(
                    "-Xmx256m", "-cp", System.getProperty("java.class.path"), getClass().getName()))
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    assertThat(new String(jvm.getInputStream().readAllBytes(), UTF_8).lines())
        .containsExactly(
            "crowded: solved after a shortage",
            "greedy: out-of-memory",
            "beside its queue: out-of-memory");
  }

  public static void main(String[] args) {
    AtomicInteger attempts = new AtomicInteger();
    AtomicInteger looks = new AtomicInteger();
    Decider decider =
        new Decider(
            StreamPolicy.DEFAULT,
            new SnapshotDecoder(SerdeFactory.of("http://127.0.0.1:1"), StreamPolicy.DEFAULT),
            new Unencoded(),
            1,
            // The hoarder lets go only once the decider has been seen to wait for it.
            () -> looks.incrementAndGet() > 1 && (hoard = null) != null,
            (snapshot, memory, settings, control) -> {
              attempts.incrementAndGet();
              megabytes(snapshot.networkId().equals("greedy") ? 1000 : 100);
              return Engine.solve(snapshot, memory, settings, control);
            },
            OutputPartitions.UNKNOWN);

    hoard = megabytes(180);
    for (String network : List.of("crowded", "greedy")) {
      Decision decision =
          decider.decide(
              new InputRecord(
                  new Position("t", 0, 0), 0, Wire.utf8(network), SNAPSHOT, new RecordHeaders()),
              null);
      String solved = attempts.get() > 1 ? "solved after a shortage" : "solved at once";
      System.out.println(
          network
              + ": "
              + (decision instanceof Decision.Reject reject
                  ? reject.rejection().reason().code()
                  : solved));
    }

    // This hoard stays until the decision is made.
    hoard = megabytes(100);
    InputRecord greedy =
        new InputRecord(
            new Position("t", 0, 0), 0, Wire.utf8("greedy"), SNAPSHOT, new RecordHeaders());
    Decision last =
        decider.with(1, () -> looks.incrementAndGet() > 20, () -> 100 << 20).decide(greedy, null);
    System.out.println("beside its queue: " + ((Decision.Reject) last).rejection().reason().code());
  }

  private static List<byte[]> megabytes(int count) {
    return Stream.generate(() -> new byte[1 << 16]).limit(16L * count).toList();
  }

  private static final class Unencoded implements ResultEncoder {
    @Override
    public Payload encode(DominatingSet set) {
      return new Payload(new byte[0], new RecordHeaders());
    }

    @Override
    public Payload encode(Certification certification) {
      return new Payload(new byte[0], new RecordHeaders());
    }
  }
}

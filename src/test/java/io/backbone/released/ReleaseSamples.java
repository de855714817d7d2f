package io.backbone.released;

import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.internal.cli.Invocation;
import io.backbone.internal.decision.Decider;
import io.backbone.internal.decision.Decision;
import io.backbone.internal.fixture.Wire;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.record.AvroMappingTest;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.Payload;
import io.backbone.internal.record.ResultEncoder;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.registry.SerdeFactory;
import io.backbone.internal.result.SolveResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** Writes a release's schemas and samples for this package's tests, given its version. */
public final class ReleaseSamples {
  static final Path FOLDER = Path.of("src/test/resources/released");

  /** Files that each release solves, and that releases have read in different ways. */
  static final String INPUTS = FOLDER.resolve("inputs").toString();

  static final List<String> SCHEMAS = List.of("GraphSnapshot", "DominatingSet", "Certification");

  private ReleaseSamples() {}

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    Path folder = Files.createDirectory(FOLDER.resolve(args[0]));
    for (String name : SCHEMAS) {
      Files.copy(Path.of("schemas", name + ".avsc"), folder.resolve(name + ".avsc"));
    }
    SolveResult result = AvroMappingTest.fullResult();
    for (SpecificRecord record :
        List.of(
            AvroMappingTest.fullSnapshot(),
            AvroMapping.toSet(result, AvroMappingTest.SOURCE),
            AvroMapping.toCertification(result, AvroMappingTest.SOURCE))) {
      Files.write(folder.resolve(record.getSchema().getName() + ".bin"), payload(record).value());
    }
    Decision.Publish first = (Decision.Publish) decide("2026-01-01", 0.9, null);
    Files.write(folder.resolve("state.bin"), first.state());
    Files.writeString(
        folder.resolve("results.jsonl"), Invocation.of("solve", "--format=json", INPUTS).out());
    Files.writeString(
        folder.resolve("results-min-quality.jsonl"),
        Invocation.of("solve", "--format=json", "--min-quality=0.5", INPUTS).out());
    for (RuleSample earlier : RuleSample.all().toList()) {
      earlier.writeAgain(folder);
    }
  }

  /** The folders of the releases. */
  static Stream<Path> releases() throws IOException {
    return Files.list(FOLDER).filter(folder -> Files.exists(folder.resolve("state.bin"))).sorted();
  }

  /** Decides on a star whose options fill every part of the state. One link has this quality. */
  static Decision decide(String day, double quality, byte[] state) {
    byte[] value =
        Wire.json(
            ("{'timestamp': '%sT00:00:00Z', 'links': [{'source': 'hub', 'target': 'a', 'quality':"
                    + " %s}, {'source': 'hub', 'target': 'b'}, {'source': 'hub', 'target': 'c'}],"
                    + " 'options': {'minQuality': 0.5, 'qualityMargin': 0.1, 'assignments': true}}")
                .formatted(day, quality));
    return decide(value, state);
  }

  static Decision decide(byte[] value, byte[] state) {
    ResultEncoder encoder =
        new ResultEncoder() {
          @Override
          public Payload encode(DominatingSet set) {
            return payload(set);
          }

          @Override
          public Payload encode(Certification certification) {
            return payload(certification);
          }
        };
    // JSON needs no registry, so this one is never asked.
    SnapshotDecoder decoder =
        new SnapshotDecoder(SerdeFactory.of("http://127.0.0.1:1"), Limits.STREAM);
    return new Decider(StreamPolicy.DEFAULT, decoder, encoder, 1, () -> false)
        .decide(
            new InputRecord(
                AvroMappingTest.SOURCE, 0, Wire.utf8("net"), value, new RecordHeaders()),
            state);
  }

  private static Payload payload(SpecificRecord record) {
    SpecificDatumWriter<SpecificRecord> writer =
        new SpecificDatumWriter<>(record.getSchema(), SpecificData.getForClass(record.getClass()));
    return new Payload(Wire.framed(1, out -> writer.write(record, out)), new RecordHeaders());
  }
}
